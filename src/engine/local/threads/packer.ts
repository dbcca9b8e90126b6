import { chunksOf } from "../../../base/collections.ts";
import { IntList } from "../../../base/integers.ts";
import { type Lines, LinesBuilder, LinesReader } from "../../../base/lines.ts";
import { parseCells, writeCells } from "../../../model/packing.ts";
import { mainNameOf } from "../../../normalize/record.ts";
import { type RecordStamp, readRecord, readRecords, type StoredRecord } from "../../../store/records.ts";
import { MAX_BATCH_RECORDS } from "../../steps/node-batch.ts";
import type { Normalised } from "../../steps/normalise.ts";
import type { SourceLayout } from "../workspace.ts";
import type { Pool } from "./pool.ts";
import type { KeptKeys } from "./spill.ts";

const BATCH_RECORDS = MAX_BATCH_RECORDS / 2;
const BATCH_BYTES = 2_000_000;
const FIRST_BYTES = 4096;

export interface Packed extends Omit<Normalised, "keys"> {
  readonly layout: SourceLayout;
  readonly keys: KeptKeys;
}

/** The rows of one layout that are not sent yet. */
class OpenBatch {
  readonly ids = new IntList();
  readonly keys: string[] = [];
  readonly contentHashes: number[] = [];

  constructor(readonly rows: LinesBuilder) {}
}

/** Gathers rows into batches and has the pool normalise them. */
export class Packer {
  private readonly open = new Map<SourceLayout, OpenBatch>();
  private readonly batches: Promise<Packed>[] = [];
  private awaited = 0;
  /** The size of each layout's last batch, which the next is given room for. */
  private readonly lastBytes = new Map<SourceLayout, number>();

  /** Records that are only compared with others need no keys. */
  constructor(
    private readonly pool: Pool,
    private readonly withKeys = true,
  ) {}

  get isEmpty(): boolean {
    return !this.open.size && !this.batches.length;
  }

  /** Takes the cells, or their stored text. Returns them as they are stored: a JSON array in UTF-8. */
  add(
    { id, key, contentHash }: Omit<RecordStamp, "contentKey">,
    layout: SourceLayout,
    cells: readonly string[] | string,
  ): Uint8Array {
    let batch = this.open.get(layout);
    if (!batch) {
      batch = new OpenBatch(new LinesBuilder((this.lastBytes.get(layout) ?? FIRST_BYTES) * 2));
      this.open.set(layout, batch);
    }
    const { out } = batch.rows;
    const start = out.length;
    if (typeof cells === "string") out.utf8(cells);
    else writeCells(cells, out);
    batch.rows.end();
    batch.ids.push(id);
    batch.keys.push(key);
    batch.contentHashes.push(contentHash);
    if (batch.ids.length === BATCH_RECORDS || out.length > BATCH_BYTES) this.submit(layout, batch);
    return out.since(start);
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
    while (this.batches.length - this.awaited > this.pool.widthFor("normalise")) await this.batches[this.awaited++];
  }

  /** Every batch so far. */
  finish(): Promise<Packed[]> {
    for (const [layout, batch] of this.open) this.submit(layout, batch);
    return Promise.all(this.batches);
  }

  private submit(layout: SourceLayout, batch: OpenBatch): void {
    const { keys } = batch;
    const rows = batch.rows.build();
    const input = {
      layout,
      ids: batch.ids.toArray(),
      keys,
      contentHashes: new Float64Array(batch.contentHashes),
      rows,
    };
    this.lastBytes.set(layout, rows.bytes.length);
    this.open.delete(layout);
    this.pool.expect(keys.length);
    const normalise = (sketches?: string[]): Promise<Normalised> =>
      this.pool.run("normalise", { ...input, sketches, withKeys: this.withKeys });
    const embedded = this.pool.embedder?.sketches(mainNamesOf(rows, layout));
    const packed = (embedded?.then(normalise) ?? normalise()).then((output) => ({
      ...this.pool.spill.keep(output),
      starts: output.starts,
      unusable: output.unusable,
      layout,
    }));
    packed.catch(() => {});
    this.batches.push(packed);
  }
}

function mainNamesOf(rows: Lines, layout: SourceLayout): string[] {
  const reader = new LinesReader(rows);
  return Array.from(rows.ends, (_, index) => mainNameOf(parseCells(reader.textAt(index)), layout));
}

/** Normalises records that are stored. */
export async function packStored(pool: Pool, ids: readonly number[] | Int32Array, withKeys = true): Promise<Packed[]> {
  const { workspace } = pool;
  const packer = new Packer(pool, withKeys);
  for (const some of chunksOf(ids, BATCH_RECORDS)) {
    for (const record of readRecords(workspace.connection, some))
      packer.add(record, workspace.layout(record.layoutId), record.cells);
    await packer.keepPace();
  }
  return packer.finish();
}
