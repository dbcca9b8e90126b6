// Takes every trace of erased records out of the file.
import { parseIdHistory } from "../cluster/lasting-ids.ts";
import { OUTLINE_BYTES } from "../model/packed-outline.ts";
import type { RecordRef } from "../model/record.ts";
import { columnOf, endsOf, listAttachments, tableOf } from "./attachments.ts";
import { type Connection, codeOf } from "./connection.ts";
import { writeOutlines } from "./outlines.ts";
import { readSetting, writeSetting } from "./settings.ts";
import { PARKED, tombstoneOfRecord } from "./tombstones.ts";

const UNSWEPT = "unswept";
const ABOUT_ERASED = "about an erased record";

export interface Traces {
  readonly records: readonly (RecordRef & { readonly id: number })[];
  /** Whether a text has one of their names or contacts, and whether it has any of their telling values. */
  names(text: string): boolean;
  mentions(text: string): boolean;
}

export function readErasures(connection: Connection): number[][] {
  return connection.column<string>("SELECT hashes FROM erasures").map((text) => text.split(" ").map(Number));
}

export function insertErasure(connection: Connection, hashes: readonly number[]): void {
  connection.run("INSERT INTO erasures VALUES (?, ?)", connection.nextId("runs"), hashes.join(" "));
}

/** By the first of its hashes. Returns whether there was one. */
export function deleteErasure(connection: Connection, hash: number): boolean {
  return connection.run("DELETE FROM erasures WHERE hashes || ' ' GLOB ?", `${hash} *`).changes > 0;
}

/** The deleted records that had a key, each with the key that it has now. */
export function deletedWithKey(connection: Connection, { source, key }: RecordRef): (RecordRef & { id: number })[] {
  return connection.all(
    `SELECT id, source, coalesce((SELECT key FROM tombstones WHERE record_id = id), key) AS key FROM deleted_records
     WHERE source = :source AND id NOT IN (SELECT id FROM records) AND (key = :key OR instr(key, :parked) = 1
       OR id IN (SELECT record_id FROM record_versions WHERE source = :source AND key = :key))`,
    { source, key, parked: key + PARKED },
  );
}

/** Call it once the records are deleted and their groups resolved. */
export function removeTraces(connection: Connection, { records, names, mentions }: Traces): void {
  connection.db.function("names", (text) => Number(names(String(text ?? ""))));
  connection.db.function("mentions", (text) => Number(mentions(String(text ?? ""))));
  const decisions = new Set(
    connection.column<number>("SELECT id FROM decisions WHERE mentions(summary || ' ' || note)"),
  );
  for (const record of records) for (const id of removeRecord(connection, record)) decisions.add(id);
  for (const id of decisions) blankDecision(connection, id);
  connection.run(
    `UPDATE changes SET detail = NULL WHERE detail IS NOT NULL AND (mentions(detail)
       OR EXISTS (SELECT 1 FROM json_each(detail, '$.records') WHERE value IN (SELECT value FROM json_each(?))))`,
    JSON.stringify(records.map(({ id }) => id)),
  );
  connection.run(
    "UPDATE runs SET description = ? WHERE kind IN ('delete', 'decision', 'undo') AND mentions(description)",
    ABOUT_ERASED,
  );
  connection.run("UPDATE rejects SET cells = NULL WHERE names(text)");
  for (const table of ["rejects", "attachment_rejects"])
    connection.run(
      `UPDATE OR REPLACE ${table} SET text = '', cause = iif(names(cause), 'it is ${ABOUT_ERASED}', cause) WHERE names(text)`,
    );
  connection.run(
    `UPDATE source_versions SET rows = (SELECT json_group_array(json(value)) FROM json_each(rows) WHERE NOT names(value))
     WHERE part IN ('rejects', 'relations') AND names(rows)`,
  );
  // Until its segments are merged, the index only marks a row as deleted.
  connection.run("INSERT INTO company_search (company_search) VALUES ('optimize')");
  writeSetting(connection, UNSWEPT, "1");
}

export function deleteEmbeddings(connection: Connection, text: string): void {
  connection.run("DELETE FROM embeddings WHERE text = ?", text);
}

/** Returns the decisions that named it. Its key stays for the change feed, unless that says who it was. */
function removeRecord(connection: Connection, { id, source, key }: Traces["records"][number]): number[] {
  connection.run("DELETE FROM record_versions WHERE record_id = ?", id);
  for (const [company] of parseIdHistory(tombstoneOfRecord(connection, id)?.company))
    connection.run("UPDATE changes SET detail = NULL WHERE entity = 0 AND kind > 0 AND entity_id = ?", company);
  connection.run("DELETE FROM tombstones WHERE record_id = ? OR (source = ? AND key = ?)", id, source, key);
  connection.run("UPDATE deleted_records SET key = 'erased-' || id WHERE id = ? AND mentions(key)", id);
  writeOutlines(connection, Int32Array.of(id), new Uint8Array(OUTLINE_BYTES));
  for (const attachment of listAttachments(connection).filter((each) => each.source === source)) {
    for (const role of endsOf(attachment).ends)
      connection.run(`DELETE FROM ${tableOf(attachment)} WHERE ${columnOf(attachment, role)} = ?`, key);
  }
  const decisions = connection.column<number>(
    "DELETE FROM decision_records WHERE source = ? AND key = ? RETURNING decision_id",
    source,
    key,
  );
  for (const decision of decisions)
    connection.run("UPDATE decisions SET record_count = record_count - 1 WHERE id = ?", decision);
  return decisions;
}

/** A value that was set stays only while it holds for some other record. */
function blankDecision(connection: Connection, id: number): void {
  connection.run("UPDATE decisions SET summary = ?, note = '' WHERE id = ?", ABOUT_ERASED, id);
  connection.run(
    "UPDATE decisions SET value = '', along = NULL WHERE id = ? AND kind = 'set' AND (undone_at IS NOT NULL OR record_count = 0)",
    id,
  );
  connection.run(
    "UPDATE runs SET description = :start || :text WHERE kind IN ('decision', 'undo') AND instr(description, :start) = 1",
    { start: `${id}: `, text: ABOUT_ERASED },
  );
}

/**
 * Deleted rows linger in free pages and in the log, so after an erasure the file is written afresh. It cannot be part of
 * the transaction, and is tried after each write until it succeeds. Returns false if it must be tried again.
 */
export function sweep(connection: Connection): boolean {
  if (!readSetting(connection, UNSWEPT)) return true;
  try {
    connection.db.exec("VACUUM");
    if (connection.value("PRAGMA wal_checkpoint(TRUNCATE)")) return false;
    connection.run("DELETE FROM settings WHERE name = ?", UNSWEPT);
    return true;
  } catch (error) {
    if (codeOf(error)) return false;
    throw error;
  }
}
