import type { Attachment, ColumnRole } from "../model/attachment.ts";
import { Batch } from "./batch.ts";
import type { Connection } from "./connection.ts";
import type { Reject } from "./sources.ts";

export const tableOf = ({ id }: Attachment): string => `attached_${id}`;

/** The SQL for the column that has a role, which is NULL if none has. */
export function columnOf({ roles }: Attachment, role: ColumnRole): string {
  return roles[role] === undefined ? "NULL" : `c${roles[role]}`;
}

/** Joins `members AS alias` on the record whose key is `key`. It is looked up afresh, so totals follow merges and splits. */
export function joinMember({ id }: Attachment, key: string, alias: string): string {
  return `
    LEFT JOIN main.records AS ${alias}_record ON ${alias}_record.key = ${key} AND ${alias}_record.source_id =
      (SELECT sources.id FROM main.sources JOIN main.attachments ON source = sources.name WHERE attachments.id = ${id})
    LEFT JOIN main.members AS ${alias} ON ${alias}.record_id = ${alias}_record.id`;
}

/** The roles by which the rows point at records, and the joins that give the members of each as `ROLE_end`. */
export function endsOf(attachment: Attachment): { ends: ColumnRole[]; joins: string } {
  const ends: ColumnRole[] =
    attachment.source === null ? [] : attachment.kind === "facts" ? ["record"] : ["from", "to"];
  return {
    ends,
    joins: ends.map((role) => joinMember(attachment, columnOf(attachment, role), `${role}_end`)).join(""),
  };
}

export function listAttachments(connection: Connection): Attachment[] {
  return connection
    .all<Omit<Attachment, "columns" | "roles"> & { columns: string; roles: string }>(
      "SELECT * FROM attachments ORDER BY name",
    )
    .map((row) => ({ ...row, columns: JSON.parse(row.columns), roles: JSON.parse(row.roles) }));
}

/** Returns whether there was one. */
export function dropAttachment(connection: Connection, name: string): boolean {
  const id = connection.value<number>("DELETE FROM attachments WHERE name = ? RETURNING id", name);
  if (id === undefined) return false;
  connection.run("DELETE FROM attachment_rejects WHERE attachment_id = ?", id);
  connection.db.exec(`DROP TABLE attached_${id}`);
  return true;
}

/** Makes the table. A row of `rows` has a value for each column, and last the time in ISO form. */
export function createAttachment(
  connection: Connection,
  described: Omit<Attachment, "id">,
): { attachment: Attachment; rows: Batch } {
  const { name, kind, source, columns, roles } = described;
  const { lastInsertRowid } = connection.run(
    "INSERT INTO attachments (name, kind, source, columns, roles) VALUES (?, ?, ?, ?, ?)",
    name,
    kind,
    source,
    JSON.stringify(columns),
    JSON.stringify(roles),
  );
  const attachment = { ...described, id: Number(lastInsertRowid) };
  const declared = columns.map(({ type }, index) => `c${index} ${type}`).join(", ");
  connection.db.exec(`CREATE TABLE ${tableOf(attachment)} (${declared}, time TEXT) STRICT`);
  return { attachment, rows: new Batch(connection, `INSERT INTO ${tableOf(attachment)}`, columns.length + 1) };
}

export function indexFacts(connection: Connection, facts: Attachment): void {
  connection.db.exec(`CREATE INDEX ${tableOf(facts)}_by_record ON ${tableOf(facts)} (${columnOf(facts, "record")})`);
}

export function insertAttachmentReject(connection: Connection, { id }: Attachment, reject: Reject): void {
  connection.run("INSERT INTO attachment_rejects VALUES (:id, :file, :line, :cause, :text)", { id, ...reject });
}

/** The rows that name a record which the source does not have. */
export function countUnmatchedRows(connection: Connection, attachment: Attachment): number {
  const { ends, joins } = endsOf(attachment);
  if (!ends.length) return 0;
  return connection.value<number>(
    `SELECT count(*) FROM ${tableOf(attachment)} ${joins}
     WHERE ${ends.map((role) => `${role}_end.record_id IS NULL`).join(" OR ")}`,
  ) as number;
}
