import { ByteReader, ByteWriter } from "../../base/bytes.ts";
import type { IdHistory } from "../../cluster/lasting-ids.ts";
import { fusionRank } from "../../fuse/sample.ts";
import { outlineOf } from "../../match/candidates/outline.ts";
import { type FieldList, type Values, valuesOf } from "../../model/fields.ts";
import { packProfile, unpackProfile } from "../../model/packed-profile.ts";
import { packFields, unpackFields } from "../../model/packing.ts";
import type { Node, Profile } from "../../model/record.ts";
import type { NormalRecord } from "../../normalize/record.ts";
import type { JobContext } from "./context.ts";

/** A normalised record as a message. */
export type WireNode = [
  id: number,
  layout: number,
  key: string,
  contentHash: number,
  fingerprint: number,
  latitude: number | null,
  longitude: number | null,
  profile: string,
  ...rest: [] | Details,
];

/** What is left out of a record that is only sent to be compared. */
export type Details = [fields: string, rank: number, marks: string, former: Former | 0, place: number];

/** A record's id histories after the run before, or after an earlier one if it has been absent. */
export type Former = [company: IdHistory, location: IdHistory, wasAbsent: 0 | 1];

export interface Identity {
  readonly number: number;
  readonly layout: number;
  readonly key: string;
  readonly contentHash: number;
  readonly marks: string;
  readonly former: Former | undefined;
}

const scratch = new ByteWriter(1024);

export function toWire(identity: Identity, { fields, profile }: NormalRecord, partitions: number): [WireNode, Details] {
  const { number, layout, key, contentHash, marks, former = 0 } = identity;
  scratch.length = 0;
  const fingerprint = packProfile(profile, scratch);
  const id = number * partitions + (fingerprint % partitions);
  const packed = scratch.bytes.toString("base64", 0, scratch.length);
  return [
    [id, layout, key, contentHash, fingerprint, profile.latitude, profile.longitude, packed],
    [packFields(fields), fusionRank(fields, contentHash), marks, former, 0],
  ];
}

export function numberOfRecord(id: number, partitions: number): number {
  return Math.floor(id / partitions);
}

/** A record that came as a message. `id` is its task's own small number for it. Its parts are unpacked on demand. */
export class ReceivedNode implements Node {
  readonly key: string;
  readonly contentHash: number;
  readonly fingerprint: number;
  readonly latitude: number;
  readonly longitude: number;
  private unpackedProfile: Profile | undefined = undefined;
  private unpackedFields: FieldList | undefined = undefined;
  private unpackedValues: Values | undefined = undefined;

  constructor(
    readonly id: number,
    readonly source: string,
    readonly wire: WireNode,
  ) {
    this.key = wire[2];
    this.contentHash = wire[3];
    this.fingerprint = wire[4];
    this.latitude = wire[5] ?? Number.NaN;
    this.longitude = wire[6] ?? Number.NaN;
  }

  get profile(): Profile {
    if (!this.unpackedProfile) {
      const bytes = Buffer.from(this.wire[7], "base64");
      this.unpackedProfile = unpackProfile(new ByteReader(bytes, 0, bytes.length), this.latitude, this.longitude);
    }
    return this.unpackedProfile;
  }

  get packedValues(): string {
    return this.wire[8] as string;
  }

  get rank(): number {
    return this.wire[9] as number;
  }

  get marks(): string {
    return this.wire[10] as string;
  }

  get former(): Former | undefined {
    return this.wire[11] || undefined;
  }

  /** Equal for the records of one location, once those are known. */
  get place(): number {
    return this.wire[12] as number;
  }

  set place(place: number) {
    this.wire[12] = place;
  }

  get fields(): FieldList {
    this.unpackedFields ??= unpackFields(this.packedValues);
    return this.unpackedFields;
  }

  get values(): Values {
    this.unpackedValues ??= valuesOf(this.fields);
    return this.unpackedValues;
  }

  get siteCode(): number {
    return outlineOf(this.profile).siteCode;
  }

  get countryCode(): number {
    return outlineOf(this.profile).countryCode;
  }

  get initials(): number {
    return outlineOf(this.profile).initials;
  }
}

export function received({ readings }: JobContext, wire: WireNode, id = 0): ReceivedNode {
  return new ReceivedNode(id, readings[wire[1]].source, wire);
}

export function placeOf(node: Node): number {
  return (node as ReceivedNode).place;
}
