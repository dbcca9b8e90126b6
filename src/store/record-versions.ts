// Records as they were before a run changed them.
import type { Connection } from "./connection.ts";
import type { RecordStamp, StoredRecord } from "./records.ts";

export type RecordState = StoredRecord & RecordStamp;

export interface RecordVersion {
  readonly run: number;
  readonly record: number;
  readonly source: string;
  /** Nothing if the record was not there. */
  readonly state: RecordState | undefined;
}

type Row = { run: number; source: string } & (RecordState | { id: number; cells: null });

const SELECT = `
  SELECT run_id AS run, record_id AS id, source, key, content_key AS contentKey, content_hash AS contentHash,
         layout_id AS layoutId, cells
  FROM record_versions`;

function toVersion({ run, source, ...state }: Row): RecordVersion {
  return { run, source, record: state.id, state: state.cells === null ? undefined : state };
}

/** Keeps a record as it is stored. `key` is the one that it had when the run began. */
export function keepVersion(connection: Connection, run: number, record: number, source: string, key: string): void {
  connection.run(
    `INSERT INTO record_versions
     SELECT :run, id, :source, :key, content_key, content_hash, layout_id, cells FROM records WHERE id = :record`,
    { run, record, source, key },
  );
}

export function keepAbsence(connection: Connection, run: number, record: number, source: string): void {
  connection.run("INSERT INTO record_versions (run_id, record_id, source) VALUES (?, ?, ?)", run, record, source);
}

export function versionsOfRun(connection: Connection, run: number): RecordVersion[] {
  return connection.all<Row>(`${SELECT} WHERE run_id = ? ORDER BY record_id`, run).map(toVersion);
}

/** From before a run and each later one, the earliest first. */
export function versionsOfRecord(connection: Connection, record: number, fromRun: number, limit = -1): RecordVersion[] {
  return connection
    .all<Row>(`${SELECT} WHERE record_id = ? AND run_id >= ? ORDER BY run_id LIMIT ?`, record, fromRun, limit)
    .map(toVersion);
}

export function currentState(connection: Connection, record: number): RecordState | undefined {
  return connection.get(
    `SELECT id, key, content_key AS contentKey, content_hash AS contentHash, layout_id AS layoutId, cells
     FROM records WHERE id = ?`,
    record,
  );
}

/** The first records that the run under way has updated, or has deleted. */
export function someWritten(connection: Connection, run: number, kind: "updated" | "deleted", limit: number): number[] {
  return connection.column(
    `SELECT record_id FROM record_versions
     WHERE run_id = ? AND cells IS NOT NULL AND EXISTS (SELECT 1 FROM records WHERE id = record_id) = ? ORDER BY record_id LIMIT ?`,
    ...[run, Number(kind === "updated"), limit],
  );
}
