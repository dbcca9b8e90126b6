import type { KeyList } from "../../match/key-index.ts";
import { mainNameOf } from "../../normalize/record.ts";
import { type RecordStamp, readRecord, type StoredRecord } from "../../store/records.ts";
import type { SourceLayout } from "../workspace.ts";
import { MAX_BATCH_RECORDS } from "./node-batch.ts";
import type { Pool } from "./pool.ts";
import type { Normalised } from "./tasks.ts";

const BATCH_RECORDS = MAX_BATCH_RECORDS / 2;
const BATCH_CHARACTERS = 2_000_000;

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

interface Open {
  readonly ids: number[];
  readonly keys: string[];
  readonly contentHashes: number[];
  readonly rows: string[];
  characters: number;
}

/** Gathers rows into batches and has the pool normalise them. */
export class Packer {
  private readonly open = new Map<SourceLayout, Open>();
  private readonly batches: Promise<Packed>[] = [];
  private awaited = 0;

  constructor(private readonly pool: Pool) {}

  get isEmpty(): boolean {
    return !this.open.size && !this.batches.length;
  }

  /** `cells` is a JSON array. */
  add({ id, key, contentHash }: Omit<RecordStamp, "contentKey">, layout: SourceLayout, cells: string): void {
    let batch = this.open.get(layout);
    if (!batch) {
      batch = { ids: [], keys: [], contentHashes: [], rows: [], characters: 0 };
      this.open.set(layout, batch);
    }
    batch.ids.push(id);
    batch.keys.push(key);
    batch.contentHashes.push(contentHash);
    batch.rows.push(cells);
    batch.characters += cells.length;
    if (batch.ids.length === BATCH_RECORDS || batch.characters > BATCH_CHARACTERS) this.submit(layout, batch);
  }

  addStored(id: number): StoredRecord & { source: string } {
    const { workspace } = this.pool;
    const record = readRecord(workspace.connection, id) as StoredRecord;
    const layout = workspace.layout(record.layoutId);
    this.add(record, layout, record.cells);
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

  private submit(layout: SourceLayout, { ids, keys, contentHashes, rows }: Open): void {
    this.open.delete(layout);
    this.pool.expect(ids.length);
    const normalise = (sketches?: string[]): Promise<Normalised> =>
      this.pool.run("normalise", { layout, ids, keys, contentHashes, cells: `[${rows.join(",")}]`, sketches });
    const embedded = this.pool.embedder?.sketches(rows.map((row) => mainNameOf(JSON.parse(row), layout)));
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
