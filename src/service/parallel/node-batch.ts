import { readSync } from "node:fs";
import { fusionRank } from "../../fuse/sample.ts";
import type { Values } from "../../model/fields.ts";
import { IdTable } from "../../model/integers.ts";
import { packValues, unpackProfile, unpackValues } from "../../model/packing.ts";
import type { Node, Point, Profile } from "../../model/record.ts";
import type { NormalRecord } from "../../normalize/record.ts";

/** Normalised records of one source, in memory that threads share. */
export interface NodeBatch {
  readonly source: string;
  readonly ids: Int32Array;
  /** `NUMBERS` for each record. */
  readonly numbers: Float64Array;
  /** Where the `TEXTS` of each record start in `texts`, and at the end where the last ends. */
  readonly offsets: Uint32Array;
  /** Their bytes, or where those are in an open file. */
  readonly texts: Uint8Array | { readonly file: number; readonly start: number };
}

const NUMBERS = { contentHash: 0, fingerprint: 1, rank: 2, latitude: 3, longitude: 4, count: 5 } as const;
const TEXTS = { profile: 0, values: 1, key: 2, count: 3 } as const;
/** A record's place is its batch and its position in that batch, packed into one number. */
const POSITION_BITS = 12;
export const MAX_BATCH_RECORDS = 1 << POSITION_BITS;

export function fingerprintAt({ numbers }: NodeBatch, position: number): number {
  return numbers[position * NUMBERS.count + NUMBERS.fingerprint];
}

export class NodeBatchBuilder {
  private readonly ids: Int32Array;
  private readonly numbers: Float64Array;
  private readonly offsets: Uint32Array;
  private bytes: Buffer;
  private count = 0;

  constructor(
    private readonly source: string,
    size: number,
  ) {
    this.ids = new Int32Array(new SharedArrayBuffer(size * 4));
    this.numbers = new Float64Array(new SharedArrayBuffer(size * NUMBERS.count * 8));
    this.offsets = new Uint32Array(new SharedArrayBuffer((size * TEXTS.count + 1) * 4));
    this.bytes = Buffer.allocUnsafe(size * 400);
  }

  add(id: number, key: string, contentHash: number, { values, profile, packedProfile }: NormalRecord): void {
    const { numbers, count } = this;
    const at = count * NUMBERS.count;
    numbers[at + NUMBERS.contentHash] = contentHash;
    numbers[at + NUMBERS.fingerprint] = profile.fingerprint;
    numbers[at + NUMBERS.rank] = fusionRank(values, contentHash);
    numbers[at + NUMBERS.latitude] = profile.latitude;
    numbers[at + NUMBERS.longitude] = profile.longitude;
    this.write(count * TEXTS.count + TEXTS.profile, packedProfile);
    this.write(count * TEXTS.count + TEXTS.values, packValues(values));
    this.write(count * TEXTS.count + TEXTS.key, key);
    this.ids[this.count++] = id;
  }

  build(): NodeBatch {
    const { source, ids, numbers, offsets } = this;
    const bytes = new Uint8Array(new SharedArrayBuffer(offsets[offsets.length - 1]));
    this.bytes.copy(bytes, 0, 0, bytes.length);
    return { source, ids, numbers, offsets, texts: bytes };
  }

  private write(slot: number, text: string): void {
    const start = this.offsets[slot];
    const most = start + text.length * 3;
    if (most > this.bytes.length) this.bytes = Buffer.concat([this.bytes], most * 2);
    this.offsets[slot + 1] = start + this.bytes.write(text, start);
  }
}

interface Held extends NodeBatch {
  read(from: number, to: number): string;
}

const scratch = Buffer.allocUnsafeSlow(4096);

function readerOf(texts: NodeBatch["texts"]): Held["read"] {
  if (texts instanceof Uint8Array) {
    const bytes = Buffer.from(texts.buffer, texts.byteOffset, texts.length);
    return (from, to) => bytes.toString("utf8", from, to);
  }
  return (from, to) => {
    const bytes = to - from > scratch.length ? Buffer.allocUnsafe(to - from) : scratch;
    return bytes.toString("utf8", 0, readSync(texts.file, bytes, 0, to - from, texts.start + from));
  };
}

/** A record of a batch. Each of its parts is unpacked when it is first asked for. */
class PackedNode implements Node {
  readonly id: number;
  readonly source: string;
  private unpackedProfile: Profile | undefined;
  private unpackedValues: Values | undefined;

  constructor(
    private readonly batch: Held,
    private readonly position: number,
  ) {
    this.id = batch.ids[position];
    this.source = batch.source;
  }

  get contentHash(): number {
    return this.number(NUMBERS.contentHash);
  }

  get fingerprint(): number {
    return this.number(NUMBERS.fingerprint);
  }

  get rank(): number {
    return this.number(NUMBERS.rank);
  }

  get point(): Point {
    return { latitude: this.number(NUMBERS.latitude), longitude: this.number(NUMBERS.longitude) };
  }

  get key(): string {
    return this.text(TEXTS.key);
  }

  get packedValues(): string {
    return this.text(TEXTS.values);
  }

  get values(): Values {
    this.unpackedValues ??= unpackValues(this.packedValues);
    return this.unpackedValues;
  }

  get profile(): Profile {
    this.unpackedProfile ??= unpackProfile(
      this.text(TEXTS.profile),
      this.number(NUMBERS.latitude),
      this.number(NUMBERS.longitude),
      this.fingerprint,
    );
    return this.unpackedProfile;
  }

  private number(which: number): number {
    return this.batch.numbers[this.position * NUMBERS.count + which];
  }

  private text(which: number): string {
    const { offsets, read } = this.batch;
    const slot = this.position * TEXTS.count + which;
    return read(offsets[slot], offsets[slot + 1]);
  }
}

/** The records of some batches, by id. */
export class PackedNodes {
  private readonly batches: Held[] = [];
  private readonly places = new IdTable();

  add(batch: NodeBatch): void {
    const { texts, ids } = batch;
    const number = this.batches.push({ ...batch, read: readerOf(texts) });
    for (let position = 0; position < ids.length; position++)
      this.places.set(ids[position], (number << POSITION_BITS) + position);
  }

  has(id: number): boolean {
    return this.places.has(id);
  }

  get(id: number): (Node & { readonly point: Point }) | undefined {
    const place = this.places.get(id);
    return place
      ? new PackedNode(this.batches[(place >>> POSITION_BITS) - 1], place & (MAX_BATCH_RECORDS - 1))
      : undefined;
  }
}
