// Deleted records, as far as they are remembered.
import type { Level } from "../model/group.ts";
import type { RecordRef } from "../model/record.ts";
import type { Connection } from "./connection.ts";

/** `company` and `location` are its pasts. */
export interface Absentee extends RecordRef, Readonly<Record<Level, string>> {
  /** The id that its record had, if that was in this database. */
  readonly record: number | null;
  readonly marks: string;
}

/** Follows the key of a record that has given that key up to another business. */
export const PARKED = "~before-";

const SELECT = `
  SELECT source, key, record_id AS record, marks, company_past AS company, location_past AS location FROM absentees`;

/** Call it while the record and its membership are still stored. */
export function rememberDeleted(connection: Connection, id: number, source: string, marks: string): void {
  connection.run(
    `INSERT OR REPLACE INTO absentees
     SELECT :source, key, content_key, id, :marks, coalesce(company_past, company_id || ':0'), coalesce(location_past, location_id || ':0')
     FROM records CROSS JOIN members ON record_id = records.id WHERE records.id = :id`,
    { id, source, marks },
  );
}

/** For a record that another engine saw go. */
export function rememberAbsentee(connection: Connection, absentee: Omit<Absentee, "record">): void {
  connection.run(
    "INSERT OR REPLACE INTO absentees VALUES (:source, :key, NULL, NULL, :marks, :company, :location)",
    absentee,
  );
}

export function hasAbsentees(connection: Connection, source: string): boolean {
  return connection.value("SELECT 1 FROM absentees WHERE source = ? LIMIT 1", source) !== undefined;
}

/** The one with this key, those that gave it up, and those that kept another through an edit and have it by their content. */
export function absenteesAt(connection: Connection, { source, key }: RecordRef): Absentee[] {
  return connection.all(
    `${SELECT} WHERE source = :source AND key = :key
     UNION ALL ${SELECT} WHERE source = :source AND key > :parked AND key < :parked || '~'
     UNION ALL ${SELECT} WHERE source = :source AND content_key = :key`,
    { source, key, parked: key + PARKED },
  );
}

export function absenteeOfRecord(connection: Connection, record: number): Absentee | undefined {
  return connection.get(`${SELECT} WHERE record_id = ?`, record);
}

export function forgetAbsentee(connection: Connection, { source, key }: RecordRef): void {
  connection.run("DELETE FROM absentees WHERE source = ? AND key = ?", source, key);
}
