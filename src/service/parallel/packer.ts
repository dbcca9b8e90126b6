import type { KeyList } from "../../match/key-index.ts";
import { ByteWriter } from "../../model/bytes.ts";
import { IntList } from "../../model/integers.ts";
import { parseCells, writeCells } from "../../model/packing.ts";
import { mainNameOf } from "../../normalize/record.ts";
import { type RecordStamp, readRecord, type StoredRecord } from "../../store/records.ts";
import type { SourceLayout } from "../workspace.ts";
import { MAX_BATCH_RECORDS } from "./node-batch.ts";
import type { Pool } from "./pool.ts";
import type { Normalised } from "./tasks/normalise.ts";

const BATCH_RECORDS = MAX_BATCH_RECORDS / 2;
const BATCH_BYTES = 2_000_000;
const FIRST_BYTES = 4096;

export interface Packed extends Omit<Normalised, "keys"> {
  readonly layout: SourceLayout;
  readKeys(): KeyList;
}

/** The keys of batches, read as they are needed, and as often. */
export function keysOf(batches: readonly Packed[]): Iterable<KeyList> {
  return {
    *[Symbol.iterator]() {
      for (const batch of batches) yield batch.readKeys();
    },
  };
}

/** The rows of one layout that are not sent yet. */
class OpenBatch {
  readonly ids = new IntList();
  readonly keys: string[] = [];
  readonly contentHashes: number[] = [];
  readonly rows = new ByteWriter(FIRST_BYTES);
  readonly ends = new IntList();
}

/** Gathers rows into batches and has the pool normalise them. */
export class Packer {
  private readonly open = new Map<SourceLayout, OpenBatch>();
  private readonly batches: Promise<Packed>[] = [];
  private awaited = 0;

  constructor(private readonly pool: Pool) {}

  get isEmpty(): boolean {
    return !this.open.size && !this.batches.length;
  }

  /** Returns the cells as they are stored: a JSON array in UTF-8. */
  add(
    { id, key, contentHash }: Omit<RecordStamp, "contentKey">,
    layout: SourceLayout,
    cells: readonly string[],
  ): Uint8Array {
    let batch = this.open.get(layout);
    if (!batch) {
      batch = new OpenBatch();
      this.open.set(layout, batch);
    }
    const { rows } = batch;
    const start = rows.length;
    writeCells(cells, rows);
    batch.ids.push(id);
    batch.keys.push(key);
    batch.contentHashes.push(contentHash);
    batch.ends.push(rows.length);
    if (batch.ids.length === BATCH_RECORDS || rows.length > BATCH_BYTES) this.submit(layout, batch);
    return rows.since(start);
  }

  addStored(id: number): StoredRecord & { source: string } {
    const { workspace } = this.pool;
    const record = readRecord(workspace.connection, id) as StoredRecord;
    const layout = workspace.layout(record.layoutId);
    this.add(record, layout, parseCells(record.cells));
    return { ...record, source: layout.source };
  }

  /** Waits until few enough batches are under way, so that raw rows do not pile up in memory. */
  async keepPace(): Promise<void> {
    while (this.batches.length - this.awaited > this.pool.width * 2) await this.batches[this.awaited++];
  }

  /** Every batch so far. */
  finish(): Promise<Packed[]> {
    for (const [layout, batch] of this.open) this.submit(layout, batch);
    return Promise.all(this.batches);
  }

  private submit(layout: SourceLayout, { ids, keys, contentHashes, rows, ends }: OpenBatch): void {
    this.open.delete(layout);
    this.pool.expect(ids.length);
    const normalise = (sketches?: string[]): Promise<Normalised> =>
      this.pool.run("normalise", {
        layout,
        ids: ids.toArray(),
        keys,
        contentHashes: new Float64Array(contentHashes),
        rows: rows.since(0).slice(),
        ends: ends.toArray(),
        sketches,
      });
    const cellsAt = (index: number): string[] =>
      parseCells(rows.bytes.toString("utf8", index && ends.at(index - 1), ends.at(index)));
    const embedded = this.pool.embedder?.sketches(keys.map((_, index) => mainNameOf(cellsAt(index), layout)));
    const packed = (embedded?.then(normalise) ?? normalise()).then((output) => ({
      ...this.pool.spill.keep(output),
      unusable: output.unusable,
      layout,
    }));
    packed.catch(() => {});
    this.batches.push(packed);
  }
}

/** Normalises records that are stored. */
export async function packStored(pool: Pool, ids: Iterable<number>): Promise<Packed[]> {
  const packer = new Packer(pool);
  let count = 0;
  for (const id of ids) {
    packer.addStored(id);
    if (++count % BATCH_RECORDS === 0) await packer.keepPace();
  }
  return packer.finish();
}
