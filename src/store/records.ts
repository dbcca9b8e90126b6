import type { RecordRef } from "../model/record.ts";
import { Batch } from "./batch.ts";
import type { Connection } from "./connection.ts";

export interface StoredRecord {
  readonly id: number;
  readonly key: string;
  readonly contentHash: number;
  readonly layoutId: number;
  /** A JSON array. */
  readonly cells: string;
}

/** Enough of a record to tell whether a row has changed it. */
export interface RecordStamp {
  readonly id: number;
  readonly key: string;
  readonly contentKey: string | null;
  readonly contentHash: number;
}

const RECORD_COLUMNS = "id, key, content_hash AS contentHash, layout_id AS layoutId, cells";
const STAMP_COLUMNS = "id, key, content_key AS contentKey, content_hash AS contentHash";

export function readRecord(connection: Connection, id: number): StoredRecord | undefined {
  return connection.get(`SELECT ${RECORD_COLUMNS} FROM records WHERE id = ?`, id);
}

export function readRecords(connection: Connection, ids: readonly number[]): StoredRecord[] {
  const rows = connection.rows<[number, string, number, number, string]>(
    "SELECT records.id, records.key, content_hash, layout_id, cells FROM json_each(?) CROSS JOIN records ON records.id = value",
    JSON.stringify(ids),
  );
  return rows.map((row) => ({ id: row[0], key: row[1], contentHash: row[2], layoutId: row[3], cells: row[4] }));
}

export function someRecordsOfSource(connection: Connection, sourceId: number, limit: number): StoredRecord[] {
  return connection.all(`SELECT ${RECORD_COLUMNS} FROM records WHERE source_id = ? LIMIT ?`, sourceId, limit);
}

export function allRecordIds(connection: Connection): number[] {
  return connection.column("SELECT id FROM records ORDER BY id");
}

export function refOfRecord(connection: Connection, id: number): RecordRef {
  return connection.get(
    "SELECT name AS source, key FROM records JOIN sources ON sources.id = source_id WHERE records.id = ?",
    id,
  ) as RecordRef;
}

export function findRecordId(connection: Connection, { source, key }: RecordRef): number | undefined {
  return connection.value(
    "SELECT records.id FROM records JOIN sources ON sources.id = source_id WHERE name = ? AND key = ?",
    source,
    key,
  );
}

/** The records with this key, in any source. */
export function findRecordIdsByKey(connection: Connection, key: string): number[] {
  return connection.column(
    "SELECT records.id FROM sources CROSS JOIN records ON source_id = sources.id AND key = ?",
    key,
  );
}

export function* stampsOfSource(connection: Connection, sourceId: number): Generator<RecordStamp> {
  // The subquery puts the ids in order, so that the table is read from front to back and not in the order of the keys.
  const rows = connection
    .prepare(
      "SELECT id, key, content_key, content_hash FROM records WHERE id IN (SELECT id FROM records WHERE source_id = ?)",
    )
    .raw()
    .iterate(sourceId) as Iterable<[number, string, string | null, number]>;
  for (const row of rows) yield { id: row[0], key: row[1], contentKey: row[2], contentHash: row[3] };
}

export function stampByKey(connection: Connection, sourceId: number, key: string): RecordStamp | undefined {
  return connection.get(`SELECT ${STAMP_COLUMNS} FROM records WHERE source_id = ? AND key = ?`, sourceId, key);
}

export function stampByContentKey(
  connection: Connection,
  sourceId: number,
  contentKey: string,
): RecordStamp | undefined {
  return connection.get(
    `SELECT ${STAMP_COLUMNS} FROM records WHERE source_id = ? AND content_key = ?`,
    sourceId,
    contentKey,
  );
}

/** Adds records and replaces those whose id exists. */
export class RecordWriter {
  private readonly batch: Batch;

  constructor(connection: Connection) {
    const head = "INSERT OR REPLACE INTO records (id, source_id, key, content_key, content_hash, layout_id, cells)";
    this.batch = new Batch(connection, head, "?, ?, ?, ?, ?, ?, CAST(? AS TEXT)");
  }

  /** `cells` is a JSON array in UTF-8. */
  put(sourceId: number, stamp: RecordStamp, layoutId: number, cells: Uint8Array): void {
    this.batch.add(stamp.id, sourceId, stamp.key, stamp.contentKey, stamp.contentHash, layoutId, cells);
  }

  flush(): void {
    this.batch.flush();
  }
}

/** Leaves the record's name behind for the change feed. */
export function deleteRecord(connection: Connection, id: number, { source, key }: RecordRef): void {
  connection.run("DELETE FROM records WHERE id = ?", id);
  connection.run("INSERT OR REPLACE INTO deleted_records (id, source, key) VALUES (?, ?, ?)", id, source, key);
}

export function hasRecords(connection: Connection): boolean {
  return connection.value("SELECT 1 FROM records LIMIT 1") !== undefined;
}

export function countRecordsOfLayout(connection: Connection, sourceId: number, layoutId: number): number {
  return connection.value(
    "SELECT count(*) FROM records WHERE source_id = ? AND layout_id = ?",
    sourceId,
    layoutId,
  ) as number;
}

/** The cells of the first records that were loaded with a layout. */
export function firstCellsOfLayout(
  connection: Connection,
  sourceId: number,
  layoutId: number,
  limit: number,
): string[] {
  return connection.column(
    `SELECT cells FROM records WHERE id IN (SELECT id FROM records WHERE source_id = ?) AND layout_id = ?
     ORDER BY id LIMIT ?`,
    sourceId,
    layoutId,
    limit,
  );
}
