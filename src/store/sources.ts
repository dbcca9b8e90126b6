import type { CellType, DateOrder, Mapping } from "../model/record.ts";
import type { Connection } from "./connection.ts";

export interface StoredSource {
  readonly id: number;
  readonly name: string;
  readonly records: number;
}

export interface StoredLayout {
  readonly id: number;
  readonly sourceId: number;
  readonly source: string;
  readonly columns: readonly string[];
  /** What was detected. The configuration is laid over it. */
  readonly mapping: Mapping;
  readonly dates: DateOrder | null;
  readonly keyColumn: number | null;
}

export interface Reject {
  readonly file: string;
  readonly line: number;
  readonly cause: string;
  readonly text: string;
}

export function listSources(connection: Connection): (StoredSource & { rejects: number })[] {
  return connection.all(
    `SELECT id, name, records, (SELECT count(*) FROM rejects WHERE source_id = sources.id) AS rejects
     FROM sources ORDER BY name`,
  );
}

export function findSource(connection: Connection, name: string): StoredSource | undefined {
  return connection.get("SELECT id, name, records FROM sources WHERE name = ?", name);
}

export function ensureSource(connection: Connection, name: string): StoredSource {
  const known = findSource(connection, name);
  return (
    known ?? {
      id: Number(connection.run("INSERT INTO sources (name) VALUES (?)", name).lastInsertRowid),
      name,
      records: 0,
    }
  );
}

export function addToRecordCount(connection: Connection, sourceId: number, change: number): void {
  if (change) connection.run("UPDATE sources SET records = records + ? WHERE id = ?", change, sourceId);
}

export function deleteSource(connection: Connection, sourceId: number): void {
  deleteRejects(connection, sourceId);
  connection.run("DELETE FROM sampled_names WHERE source_id = ?", sourceId);
  connection.run("DELETE FROM layouts WHERE source_id = ?", sourceId);
  connection.run("DELETE FROM sources WHERE id = ?", sourceId);
}

export const SELECT_LAYOUTS = `
  SELECT layouts.id, source_id AS sourceId, name AS source, columns, mapping, dates, key_column AS keyColumn
  FROM layouts JOIN sources ON sources.id = source_id`;

export type LayoutRow = Omit<StoredLayout, "columns" | "mapping"> & { columns: string; mapping: string };

export function toLayout(row: LayoutRow): StoredLayout {
  return { ...row, columns: JSON.parse(row.columns), mapping: JSON.parse(row.mapping) };
}

export function readLayout(connection: Connection, id: number): StoredLayout {
  return toLayout(connection.get(`${SELECT_LAYOUTS} WHERE layouts.id = ?`, id) as LayoutRow);
}

/** The oldest first. */
export function layoutsOfSource(connection: Connection, sourceId: number): StoredLayout[] {
  return connection.all<LayoutRow>(`${SELECT_LAYOUTS} WHERE source_id = ? ORDER BY layouts.id`, sourceId).map(toLayout);
}

export function insertLayout(connection: Connection, layout: Omit<StoredLayout, "id">): StoredLayout {
  const { lastInsertRowid } = connection.run(
    "INSERT INTO layouts (source_id, columns, mapping, dates, key_column) VALUES (?, ?, ?, ?, ?)",
    layout.sourceId,
    JSON.stringify(layout.columns),
    JSON.stringify(layout.mapping),
    layout.dates,
    layout.keyColumn,
  );
  return { ...layout, id: Number(lastInsertRowid) };
}

export function updateLayout(connection: Connection, { id, mapping, dates }: StoredLayout): void {
  connection.run("UPDATE layouts SET mapping = ?, dates = ? WHERE id = ?", JSON.stringify(mapping), dates, id);
}

export function insertReject(connection: Connection, sourceId: number, reject: Reject & Partial<RejectedRow>): void {
  connection.run(
    `INSERT OR IGNORE INTO rejects (source_id, file, line, cause, text, cells, next_record)
     VALUES (:sourceId, :file, :line, :cause, :text, :cells, :nextRecord)`,
    { sourceId, cells: null, nextRecord: null, ...reject },
  );
}

/** What it takes to give a rejected row back in its place. */
export interface RejectedRow {
  readonly text: string;
  /** A JSON object. */
  readonly cells: string | null;
  readonly nextRecord: number | null;
}

/** In the order that they were read. Those of erased records have no text, and are left out. */
export function rejectedRows(connection: Connection, sourceId: number): RejectedRow[] {
  return connection.all(
    "SELECT text, cells, next_record AS nextRecord FROM rejects WHERE source_id = ? AND text <> '' ORDER BY rowid",
    sourceId,
  );
}

export function deleteRejects(connection: Connection, sourceId: number): void {
  connection.run("DELETE FROM rejects WHERE source_id = ?", sourceId);
}

export function rejectTexts(connection: Connection, sourceId: number): Iterable<{ text: string }> {
  return connection.iterate("SELECT text FROM rejects WHERE source_id = ?", sourceId);
}

/** The text of each file's last reject. */
export function lastRejectTexts(connection: Connection, sourceId: number): string[] {
  return connection.column("SELECT text, max(line) FROM rejects WHERE source_id = ? GROUP BY file", sourceId);
}

export function saveTypes(connection: Connection, layoutId: number, types: readonly CellType[]): void {
  connection.run("UPDATE layouts SET types = ? WHERE id = ?", JSON.stringify(types), layoutId);
}

export function typedColumns(connection: Connection, sourceId: number): { columns: string[]; types: CellType[] }[] {
  return connection
    .rows<[string, string]>(
      "SELECT columns, types FROM layouts WHERE source_id = ? AND types IS NOT NULL ORDER BY id",
      sourceId,
    )
    .map(([columns, types]) => ({ columns: JSON.parse(columns), types: JSON.parse(types) }));
}

export function lastRejectId(connection: Connection): number {
  return connection.value<number>("SELECT coalesce(max(rowid), 0) FROM rejects") as number;
}

export function rejectCells(connection: Connection, sourceId: number, last: number): { id: number; cells: string }[] {
  const sql = "SELECT rowid AS id, cells FROM rejects WHERE source_id = ? AND rowid <= ? AND cells IS NOT NULL";
  return connection.all(sql, sourceId, last);
}

export function deleteReject(connection: Connection, id: number): void {
  connection.run("DELETE FROM rejects WHERE rowid = ?", id);
}
