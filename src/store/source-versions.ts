// What a source has besides its records, as it was before a run changed it.
import type { Connection, SqlValue } from "./connection.ts";
import { type LayoutRow, SELECT_LAYOUTS, type StoredLayout, toLayout } from "./sources.ts";

export type Rows = SqlValue[][];

const OF_SOURCE = "source_id = (SELECT id FROM sources WHERE name = ?)";
const PARTS = {
  source: "SELECT id FROM sources WHERE name = ?",
  layouts: `SELECT id, columns, mapping, dates, key_column FROM layouts WHERE ${OF_SOURCE} ORDER BY id`,
  // A file of nothing but rejects must not make a text too long to hold.
  rejects: `SELECT file, line, cause, text FROM rejects WHERE ${OF_SOURCE} ORDER BY file, line, text LIMIT 100000`,
  relations: `SELECT child_id, child_name, parent_id, parent_name, rank FROM claims
              WHERE ${OF_SOURCE} AND record_id IS NULL ORDER BY 1, 2, 3, 4, 5`,
};
export type SourcePart = keyof typeof PARTS;
export const SOURCE_PARTS = Object.keys(PARTS) as SourcePart[];

export interface SourceVersion {
  readonly source: string;
  readonly part: SourcePart;
  readonly rows: Rows;
}

/** Call it before a run writes to a source. The function that it returns keeps the parts that have changed by then. */
export function watchSource(connection: Connection, source: string, parts = SOURCE_PARTS): () => void {
  const read = (part: SourcePart): string => JSON.stringify(connection.rows(PARTS[part], source));
  const before = parts.map(read);
  return () => {
    for (const [at, part] of parts.entries()) {
      if (read(part) === before[at]) continue;
      const run = connection.nextId("runs");
      connection.run("INSERT INTO source_versions VALUES (?, ?, ?, ?)", run, source, part, before[at]);
    }
  };
}

/** In the order of `SOURCE_PARTS`, for each source. */
export function sourceVersionsOfRun(connection: Connection, run: number): SourceVersion[] {
  return connection
    .rows<[string, SourcePart, string]>(
      "SELECT source, part, rows FROM source_versions WHERE run_id = ? ORDER BY rowid",
      run,
    )
    .map(([source, part, rows]) => ({ source, part, rows: JSON.parse(rows) }));
}

/** The last run that changed a part after `run`, unless the part is as `run` left it. */
export function laterChangeOf(
  connection: Connection,
  run: number,
  source: string,
  part: SourcePart,
): number | undefined {
  const later = connection.rows<[number, string]>(
    "SELECT run_id, rows FROM source_versions WHERE run_id > ? AND source = ? AND part = ? ORDER BY run_id",
    ...[run, source, part],
  );
  return later[0]?.[1] === JSON.stringify(connection.rows(PARTS[part], source)) ? undefined : later.at(-1)?.[0];
}

export function restoreSource(connection: Connection, id: SqlValue, name: string): void {
  connection.run("INSERT INTO sources (id, name) VALUES (?, ?)", id, name);
}

/** Returns whether a layout that the source still had was read otherwise. */
export function restoreLayouts(connection: Connection, sourceId: number, rows: Rows): boolean {
  let wasRemapped = false;
  for (const row of rows) {
    const stored = connection.rows("SELECT id, columns, mapping, dates, key_column FROM layouts WHERE id = ?", row[0]);
    wasRemapped ||= stored.length > 0 && JSON.stringify(stored[0]) !== JSON.stringify(row);
    connection.run(
      "INSERT OR REPLACE INTO layouts (id, columns, mapping, dates, key_column, source_id) VALUES (?, ?, ?, ?, ?, ?)",
      ...row,
      sourceId,
    );
  }
  return wasRemapped;
}

/** Of those that are not among `rows`, and that no record has. */
export function deleteOtherLayouts(connection: Connection, sourceId: number, rows: Rows): void {
  connection.run(
    `DELETE FROM layouts WHERE source_id = :sourceId AND id NOT IN (SELECT value FROM json_each(:kept))
       AND id NOT IN (SELECT layout_id FROM records WHERE source_id = :sourceId)`,
    { sourceId, kept: JSON.stringify(rows.map(([id]) => id)) },
  );
}

/** A layout of today's, or one that a run deleted. */
export function findLayout(connection: Connection, id: number): StoredLayout | undefined {
  const row = connection.get<LayoutRow>(
    `${SELECT_LAYOUTS} WHERE layouts.id = :id
     UNION ALL SELECT :id, 0, source, value ->> 1, value ->> 2, value ->> 3, value ->> 4
     FROM source_versions, json_each(rows) WHERE part = 'layouts' AND value ->> 0 = :id`,
    { id },
  );
  return row && toLayout(row);
}
