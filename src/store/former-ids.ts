import type { RecordRef } from "../model/record.ts";
import type { Connection } from "./connection.ts";

export interface FormerIds {
  readonly run: number;
  readonly company: number;
  readonly location: number;
}

export interface RememberedIds extends FormerIds {
  /** 1 if the run moved the record, and 0 if it deleted it. */
  readonly wasMoved: number;
}

/** A deleted record, as far as it is remembered. */
export interface Absentee {
  readonly key: string;
  readonly run: number;
  /** Hashes, with spaces between. */
  readonly marks: string;
}

/** Call it while the record and its membership are still stored. */
export function rememberDeleted(connection: Connection, id: number, source: string, run: number, marks: string): void {
  connection.run(
    `INSERT OR REPLACE INTO former_ids (source, key, run_id, company_id, location_id, content_key, marks)
     SELECT :source, key, :run, company_id, location_id, content_key, :marks
     FROM records CROSS JOIN members ON record_id = records.id WHERE records.id = :id`,
    { id, source, run, marks },
  );
}

/** For a record that another engine saw go. */
export function rememberAbsentee(
  connection: Connection,
  { source, key }: RecordRef,
  ids: FormerIds,
  marks: string,
): void {
  connection.run(
    `INSERT INTO former_ids (source, key, run_id, company_id, location_id, marks)
     VALUES (:source, :key, :run, :company, :location, :marks)`,
    { source, key, ...ids, marks },
  );
}

export function rememberMoved(connection: Connection, { source, key }: RecordRef, ids: FormerIds): void {
  connection.run(
    `INSERT OR IGNORE INTO former_ids (source, key, run_id, company_id, location_id)
     VALUES (:source, :key, :run, :company, :location)`,
    { source, key, ...ids },
  );
}

/** For a record that is back, but not yet with its old ids. From now on it counts as one that was moved. */
export function rememberReturn(connection: Connection, { source, key }: RecordRef): void {
  connection.run("UPDATE former_ids SET marks = NULL, content_key = NULL WHERE source = ? AND key = ?", source, key);
}

export function hasFormerIds(connection: Connection, source: string): boolean {
  return connection.value("SELECT 1 FROM former_ids WHERE source = ? LIMIT 1", source) !== undefined;
}

/** The record last deleted that had this key, or that had kept another through an edit and had this one by its content. */
export function findAbsentee(connection: Connection, { source, key }: RecordRef): Absentee | undefined {
  return connection.get(
    `SELECT key, run_id AS run, marks FROM former_ids WHERE source = :source AND key = :key AND marks IS NOT NULL
     UNION ALL
     SELECT key, run_id, marks FROM former_ids WHERE source = :source AND content_key = :key
     ORDER BY run DESC LIMIT 1`,
    { source, key },
  );
}

/** The earliest first. */
export function formerIdsOf(connection: Connection, { source, key }: RecordRef): RememberedIds[] {
  return connection.all(
    `SELECT run_id AS run, company_id AS company, location_id AS location, marks IS NULL AS wasMoved
     FROM former_ids WHERE source = ? AND key = ? ORDER BY run_id`,
    source,
    key,
  );
}

/** Forgets what is remembered of a record from a run on. */
export function forgetFormerIds(connection: Connection, { source, key }: RecordRef, fromRun: number): void {
  connection.run("DELETE FROM former_ids WHERE source = ? AND key = ? AND run_id >= ?", source, key, fromRun);
}
