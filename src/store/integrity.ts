import Database from "better-sqlite3";
import { hashInteger, hashText } from "../base/hash.ts";
import { type Connection, codeOf } from "./connection.ts";
import { everyKeyPage } from "./key-index/stored-pages.ts";
import { StoredOutlines } from "./outlines.ts";
import { allRecordIds } from "./records.ts";

/** What SQLite finds wrong with the file, and the tables that disagree with each other. */
export function findDamage(connection: Connection): string[] {
  const faults = connection.column<string>("PRAGMA integrity_check(10)").filter((line) => line !== "ok");
  const checks = {
    "records have no layout": "SELECT count(*) FROM records WHERE layout_id NOT IN (SELECT id FROM layouts)",
    "memberships have no record": "SELECT count(*) FROM members WHERE record_id NOT IN (SELECT id FROM records)",
    "sources have a wrong count of records":
      "SELECT count(*) FROM sources WHERE records <> (SELECT count(*) FROM records WHERE source_id = sources.id)",
    "companies are missing from the search index":
      "SELECT count(*) FROM companies WHERE id NOT IN (SELECT rowid FROM company_search)",
  };
  if (faults.length) return faults;
  return Object.entries(checks).flatMap(([fault, sql]) => {
    const count = connection.value<number>(sql);
    return count ? `${count} ${fault}` : [];
  });
}

const FAMILY_TABLES = [
  "SELECT * FROM kins",
  "SELECT * FROM family_blocks",
  "SELECT * FROM family_links",
  "SELECT * FROM family_sides",
  "SELECT source_id, record_id, child_id, parent_id, parent_name, child, parent, missing, is_stranger, status FROM claims",
];

/** Sums of hashes of the tables that no export shows in full. They do not depend on the order of loading. */
export function graphDigests(connection: Connection): Record<"edges" | "index" | "parts" | "families", number> {
  const digest = (sql: string): number => {
    let sum = 0;
    for (const row of connection.iterate<object>(sql)) sum = (sum + hashText(JSON.stringify(row))) % 2 ** 52;
    return sum;
  };
  let index = 0;
  for (const [page, entries] of everyKeyPage(connection)) {
    for (let at = 0; at < entries.length; at += 3) {
      index = (index + hashInteger(hashInteger(entries[at], entries[at + 1]), entries[at + 2] ^ page)) % 2 ** 52;
    }
  }
  const outlines = new StoredOutlines(connection);
  for (const record of allRecordIds(connection)) {
    const { latitude, longitude, siteCode, countryCode, initials } = outlines.get(record) ?? {};
    index = (index + hashText(`${latitude} ${longitude} ${siteCode} ${countryCode} ${initials}`, record)) % 2 ** 52;
  }
  return {
    edges: digest("SELECT * FROM edges"),
    index,
    parts: digest("SELECT signature, company_id, records, locations FROM parts"),
    families: FAMILY_TABLES.reduce((sum, sql) => (sum + digest(sql)) % 2 ** 52, 0),
  };
}

/** Writes one consistent state of the database to a new file, while others go on using it. */
export function copyDatabase(connection: Connection, path: string): void {
  try {
    connection.run("VACUUM INTO ?", path);
  } catch (cause) {
    // Other failures are the new file's, which the caller knows the name of.
    throw /^SQLITE_(CORRUPT|NOTADB|BUSY)/.test(codeOf(cause)) ? connection.explain(cause) : cause;
  }
  const copy = new Database(path);
  try {
    copy.pragma("journal_mode = WAL");
  } finally {
    copy.close();
  }
}
