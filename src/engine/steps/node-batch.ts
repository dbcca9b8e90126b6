import { ByteReader, ByteWriter } from "../../base/bytes.ts";
import { IdTable } from "../../base/integers.ts";
import { fusionRank } from "../../fuse/sample.ts";
import { outlineOf } from "../../match/candidates/outline.ts";
import { type FieldList, type Values, valuesOf } from "../../model/fields.ts";
import { OUTLINE_BYTES, PackedOutline, writeOutline } from "../../model/packed-outline.ts";
import { packProfile, unpackProfile } from "../../model/packed-profile.ts";
import { unpackFields, writeFields } from "../../model/packing.ts";
import type { Node, Profile } from "../../model/record.ts";
import type { NormalRecord } from "../../normalize/record.ts";

/** Normalised records of one source, in memory that threads share. */
export interface NodeBatch {
  readonly source: string;
  readonly ids: Int32Array;
  /** `NUMBERS` for each record, side by side so that one fetch from memory brings them all. */
  readonly numbers: Float64Array;
  /** `OUTLINE_BYTES` for each record. */
  readonly outlines: Uint8Array;
  /** The records' keys, profiles and fields, or where those are in an open file. */
  readonly texts: Uint8Array | { readonly file: number; readonly start: number };
}

/** The last four say where a record's parts start in `texts`, and where the last ends. */
const NUMBERS = {
  contentHash: 0,
  rank: 1,
  fingerprint: 2,
  profile: 3,
  fields: 4,
  key: 5,
  end: 6,
  count: 7,
} as const;
/** A record's place is its batch and its position in that batch, packed into one number. */
const POSITION_BITS = 12;
export const MAX_BATCH_RECORDS = 1 << POSITION_BITS;

export function fingerprintAt({ numbers }: NodeBatch, position: number): number {
  return numbers[position * NUMBERS.count + NUMBERS.fingerprint];
}

/** A thread builds one batch at a time. */
const out = new ByteWriter(1 << 16);

export class NodeBatchBuilder {
  private readonly ids: Int32Array;
  private readonly numbers: Float64Array;
  private readonly outlines: DataView;
  private count = 0;

  constructor(
    private readonly source: string,
    size: number,
  ) {
    this.ids = new Int32Array(new SharedArrayBuffer(size * 4));
    this.numbers = new Float64Array(new SharedArrayBuffer(size * NUMBERS.count * 8));
    this.outlines = new DataView(new SharedArrayBuffer(size * OUTLINE_BYTES));
    out.length = 0;
  }

  /** Returns the record's fingerprint. */
  add(id: number, key: string, contentHash: number, { fields, profile }: NormalRecord): number {
    const { numbers } = this;
    const at = this.count * NUMBERS.count;
    writeOutline(outlineOf(profile), this.outlines, this.count * OUTLINE_BYTES);
    numbers[at + NUMBERS.contentHash] = contentHash;
    numbers[at + NUMBERS.rank] = fusionRank(fields, contentHash);
    numbers[at + NUMBERS.profile] = out.length;
    numbers[at + NUMBERS.fingerprint] = packProfile(profile, out);
    numbers[at + NUMBERS.fields] = out.length;
    writeFields(fields, out);
    numbers[at + NUMBERS.key] = out.length;
    out.text(key);
    numbers[at + NUMBERS.end] = out.length;
    this.ids[this.count++] = id;
    return numbers[at + NUMBERS.fingerprint];
  }

  build(): NodeBatch {
    const { source, ids, numbers } = this;
    const texts = new Uint8Array(new SharedArrayBuffer(out.length));
    out.bytes.copy(texts, 0, 0, out.length);
    return { source, ids, numbers, outlines: new Uint8Array(this.outlines.buffer), texts };
  }
}

/** Fills the start of `bytes` from an open file, as `readSync` does. */
export type FileReader = (file: number, bytes: Buffer, offset: 0, length: number, position: number) => void;

const scratch = Buffer.allocUnsafeSlow(4096);

/** A batch as one thread reads it. */
class HeldBatch {
  readonly source: string;
  readonly numbers: Float64Array;
  readonly outlines: DataView;
  private readonly bytes: Buffer | undefined;
  private readonly file: number = -1;
  private readonly start: number = 0;

  constructor(
    { source, numbers, outlines, texts }: NodeBatch,
    private readonly readFile: FileReader | undefined,
  ) {
    this.source = source;
    this.numbers = numbers;
    this.outlines = new DataView(outlines.buffer);
    if (texts instanceof Uint8Array) this.bytes = Buffer.from(texts.buffer, texts.byteOffset, texts.length);
    else ({ file: this.file, start: this.start } = texts);
  }

  /** Of the part whose start is at `slot` in `numbers`. */
  reader(slot: number): ByteReader {
    const from = this.numbers[slot] | 0;
    const to = this.numbers[slot + 1] | 0;
    return this.bytes ? new ByteReader(this.bytes, from, to) : new ByteReader(this.fetch(from, to), 0, to - from);
  }

  text(slot: number): string {
    const from = this.numbers[slot] | 0;
    const to = this.numbers[slot + 1] | 0;
    return this.bytes ? this.bytes.toString("utf8", from, to) : this.fetch(from, to).toString("utf8", 0, to - from);
  }

  private fetch(from: number, to: number): Buffer {
    const bytes = to - from > scratch.length ? Buffer.allocUnsafe(to - from) : scratch;
    (this.readFile as FileReader)(this.file, bytes, 0, to - from, this.start + from);
    return bytes;
  }
}

/** A record of a batch. Each of its parts is unpacked when it is first asked for. */
class PackedNode extends PackedOutline implements Node {
  /** Where its numbers start. */
  private readonly at: number;
  private unpackedProfile: Profile | undefined = undefined;
  private unpackedFields: FieldList | undefined = undefined;
  private unpackedValues: Values | undefined = undefined;

  constructor(
    readonly id: number,
    private readonly batch: HeldBatch,
    position: number,
  ) {
    super(batch.outlines, position * OUTLINE_BYTES);
    this.at = position * NUMBERS.count;
  }

  get source(): string {
    return this.batch.source;
  }

  get contentHash(): number {
    return this.batch.numbers[this.at + NUMBERS.contentHash];
  }

  get fingerprint(): number {
    return this.batch.numbers[this.at + NUMBERS.fingerprint];
  }

  get rank(): number {
    return this.batch.numbers[this.at + NUMBERS.rank];
  }

  get key(): string {
    return this.batch.reader(this.at + NUMBERS.key).text();
  }

  get packedValues(): string {
    return this.batch.text(this.at + NUMBERS.fields);
  }

  get fields(): FieldList {
    this.unpackedFields ??= unpackFields(this.packedValues);
    return this.unpackedFields;
  }

  get values(): Values {
    this.unpackedValues ??= valuesOf(this.fields);
    return this.unpackedValues;
  }

  get profile(): Profile {
    this.unpackedProfile ??= unpackProfile(this.batch.reader(this.at + NUMBERS.profile), this.latitude, this.longitude);
    return this.unpackedProfile;
  }
}

/** The records of some batches, by id. */
export class PackedNodes {
  private readonly batches: HeldBatch[] = [];
  private readonly places = new IdTable();

  /** `readFile` is needed only for batches whose texts are in a file. */
  constructor(private readonly readFile?: FileReader) {}

  add(batch: NodeBatch): void {
    const { ids } = batch;
    const number = this.batches.push(new HeldBatch(batch, this.readFile));
    for (let position = 0; position < ids.length; position++)
      this.places.set(ids[position], (number << POSITION_BITS) + position);
  }

  get(id: number): Node | undefined {
    const place = this.places.get(id);
    if (!place) return undefined;
    const position = place & (MAX_BATCH_RECORDS - 1);
    return new PackedNode(id, this.batches[(place >>> POSITION_BITS) - 1], position);
  }
}
