import { readdirSync, readFileSync } from "node:fs";
import type Database from "better-sqlite3";
import { PACKAGE_ROOT } from "../base/package-root.ts";
import { FirmgraphError } from "../model/errors.ts";

/** "FGRF" in the file's header marks it as firmgraph's. */
const APPLICATION_ID = 0x46475246;
const FOLDER = new URL("migrations/", PACKAGE_ROOT);

function migrationFiles(): string[] {
  return readdirSync(FOLDER)
    .filter((name) => /^\d{3}-.*\.sql$/.test(name))
    .sort();
}

/** The file's format version: 0 if it is empty. Refuses a file that is another program's, or newer than this one. */
function readFormatVersion(db: Database.Database, path: string): number {
  const version = db.pragma("user_version", { simple: true }) as number;
  const isEmpty = version === 0 && !db.prepare("SELECT 1 FROM sqlite_schema").get();
  if (!isEmpty && db.pragma("application_id", { simple: true }) !== APPLICATION_ID) throw notFirmgraph(path);
  const latest = migrationFiles().length;
  if (version > latest) {
    throw new FirmgraphError(
      "BAD_DATABASE",
      `${path} was written by a newer firmgraph (format ${version}; this one reads up to ${latest}). Upgrade firmgraph.`,
    );
  }
  return version;
}

export function notFirmgraph(path: string, cause?: unknown): FirmgraphError {
  return new FirmgraphError("BAD_DATABASE", `${path} is not a firmgraph database. Name another file with --db.`, {
    cause,
  });
}

export function isCurrent(db: Database.Database, path: string): boolean {
  return readFormatVersion(db, path) === migrationFiles().length;
}

/** Brings the file up to the latest format, whole or not at all. */
export function migrate(db: Database.Database, path: string): void {
  if (isCurrent(db, path)) return;
  const files = migrationFiles();
  db.pragma("page_size = 8192");
  db.pragma("journal_mode = WAL");
  db.transaction(() => {
    // Another process may have migrated it while this one waited for the lock.
    for (const file of files.slice(readFormatVersion(db, path))) db.exec(readFileSync(new URL(file, FOLDER), "utf8"));
    db.pragma(`application_id = ${APPLICATION_ID}`);
    db.pragma(`user_version = ${files.length}`);
  }).immediate();
}
