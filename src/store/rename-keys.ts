import { columnOf, endsOf, listAttachments, tableOf } from "./attachments.ts";
import type { Connection } from "./connection.ts";
import type { StoredSource } from "./sources.ts";

/** Gives records of a source other keys, all at once, and with them everything that names a record by its key. */
export function renameKeys(connection: Connection, source: StoredSource, renames: ReadonlyMap<string, string>): void {
  connection.db.exec("CREATE TEMP TABLE IF NOT EXISTS renames (old TEXT PRIMARY KEY, new TEXT NOT NULL) WITHOUT ROWID");
  connection.run("DELETE FROM renames");
  for (const pair of renames) connection.run("INSERT INTO renames VALUES (?, ?)", ...pair);
  for (const [table, ofSource, value] of [
    ["records", "source_id = ?", source.id],
    ["decision_records", "source = ?", source.name],
    ["tombstones", "source = ?", source.name],
  ] as const) {
    // Keys are unique after each row, so two can change places only by way of a third.
    connection.run(
      `UPDATE ${table} SET key = char(1) || (SELECT new FROM renames WHERE old = key)
       WHERE ${ofSource} AND key IN (SELECT old FROM renames)`,
      value,
    );
    connection.run(
      `UPDATE OR REPLACE ${table} SET key = substr(key, 2)
       WHERE ${ofSource} AND key IN (SELECT char(1) || new FROM renames)`,
      value,
    );
  }
  for (const attachment of listAttachments(connection).filter((each) => each.source === source.name)) {
    for (const column of endsOf(attachment).ends.map((role) => columnOf(attachment, role)))
      connection.run(`UPDATE ${tableOf(attachment)} SET ${column} = new FROM renames WHERE old = ${column}`);
  }
}
