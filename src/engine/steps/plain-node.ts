import { fusionRank } from "../../fuse/sample.ts";
import { type FieldList, type Values, valuesOf } from "../../model/fields.ts";
import { fingerprintOf } from "../../model/packed-profile.ts";
import { packFields } from "../../model/packing.ts";
import { type Node, type Profile, type RecordRef, siteCodeOf } from "../../model/record.ts";
import type { NormalRecord } from "../../normalize/record.ts";

/** A record that was normalised by itself, and is in no batch. */
export class PlainNode implements Node {
  readonly id: number;
  readonly source: string;
  readonly key: string;
  readonly fields: FieldList;
  readonly profile: Profile;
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
  }

  get latitude(): number {
    return this.profile.latitude;
  }

  get longitude(): number {
    return this.profile.longitude;
  }

  get fingerprint(): number {
    this.knownFingerprint ??= fingerprintOf(this.profile);
    return this.knownFingerprint;
  }

  get siteCode(): number {
    return siteCodeOf(this.profile);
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
