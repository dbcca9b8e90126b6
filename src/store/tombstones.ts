// Deleted records, as far as they are remembered.
import type { Level } from "../model/group.ts";
import type { RecordRef } from "../model/record.ts";
import type { Connection } from "./connection.ts";

/** `company` and `location` are its id histories. */
export interface Tombstone extends RecordRef, Readonly<Record<Level, string>> {
  /** The id that its record had, if that was in this database. */
  readonly record: number | null;
  readonly marks: string;
}

/** Follows the key of a record that has given that key up to another business. */
export const PARKED = "~before-";

const SELECT = `
  SELECT source, key, record_id AS record, marks, company_ids AS company, location_ids AS location FROM tombstones`;

/** Call it while the record and its membership are still stored. */
export function rememberDeleted(connection: Connection, id: number, source: string, marks: string): void {
  connection.run(
    `INSERT OR REPLACE INTO tombstones
     SELECT :source, key, content_key, id, :marks, coalesce(company_ids, company_id || ':0'), coalesce(location_ids, location_id || ':0')
     FROM records CROSS JOIN members ON record_id = records.id WHERE records.id = :id`,
    { id, source, marks },
  );
}

/** For a record that another engine saw go. */
export function rememberTombstone(connection: Connection, tombstone: Omit<Tombstone, "record">): void {
  connection.run(
    "INSERT OR REPLACE INTO tombstones VALUES (:source, :key, NULL, NULL, :marks, :company, :location)",
    tombstone,
  );
}

export function hasTombstones(connection: Connection, source: string): boolean {
  return connection.value("SELECT 1 FROM tombstones WHERE source = ? LIMIT 1", source) !== undefined;
}

/** The one with this key, those that gave it up, and those that kept another through an edit and have it by their content. */
export function tombstonesAt(connection: Connection, { source, key }: RecordRef): Tombstone[] {
  return connection.all(
    `${SELECT} WHERE source = :source AND key = :key
     UNION ALL ${SELECT} WHERE source = :source AND key > :parked AND key < :parked || '~'
     UNION ALL ${SELECT} WHERE source = :source AND content_key = :key`,
    { source, key, parked: key + PARKED },
  );
}

export function tombstoneOfRecord(connection: Connection, record: number): Tombstone | undefined {
  return connection.get(`${SELECT} WHERE record_id = ?`, record);
}

export function forgetTombstone(connection: Connection, { source, key }: RecordRef): void {
  connection.run("DELETE FROM tombstones WHERE source = ? AND key = ?", source, key);
}
