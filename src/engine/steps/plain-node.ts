import { fusionRank } from "../../fuse/sample.ts";
import { outlineOf } from "../../match/candidates/outline.ts";
import { type FieldList, type Values, valuesOf } from "../../model/fields.ts";
import { fingerprintOf } from "../../model/packed-profile.ts";
import { packFields } from "../../model/packing.ts";
import type { Node, Profile, RecordRef } from "../../model/record.ts";
import type { NormalRecord } from "../../normalize/record.ts";

/** A record that was normalised by itself, and is in no batch. */
export class PlainNode implements Node {
  readonly id: number;
  readonly source: string;
  readonly key: string;
  readonly fields: FieldList;
  readonly profile: Profile;
  readonly latitude: number;
  readonly longitude: number;
  readonly siteCode: number;
  readonly countryCode: number;
  readonly initials: number;
  private knownFingerprint: number | undefined = undefined;
  private knownValues: Values | undefined = undefined;

  constructor(
    { id, source, key }: RecordRef & { readonly id: number },
    readonly contentHash: number,
    { fields, profile }: NormalRecord,
  ) {
    this.id = id;
    this.source = source;
    this.key = key;
    this.fields = fields;
    this.profile = profile;
    const outline = outlineOf(profile);
    this.latitude = outline.latitude;
    this.longitude = outline.longitude;
    this.siteCode = outline.siteCode;
    this.countryCode = outline.countryCode;
    this.initials = outline.initials;
  }

  get fingerprint(): number {
    this.knownFingerprint ??= fingerprintOf(this.profile);
    return this.knownFingerprint;
  }

  get rank(): number {
    return fusionRank(this.fields, this.contentHash);
  }

  get values(): Values {
    this.knownValues ??= valuesOf(this.fields);
    return this.knownValues;
  }

  get packedValues(): string {
    return packFields(this.fields);
  }
}
