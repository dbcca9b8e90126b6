// SQLite reads a database in WAL mode through two files beside it, which a reader with no right to write cannot make.
import { accessSync, chmodSync, constants, copyFileSync, existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import Database from "better-sqlite3";
import { isCurrent, migrate } from "./migrations.ts";

/** What to open, for reading only, in place of a path. */
export interface StandIn {
  readonly file: string;
  remove?(): void;
}

export function isReadOnly(path: string): boolean {
  try {
    accessSync(path, constants.W_OK);
    if (!existsSync(`${path}-shm`)) accessSync(dirname(path), constants.W_OK);
    return false;
  } catch (error) {
    return ["EACCES", "EROFS", "EPERM"].includes((error as NodeJS.ErrnoException).code ?? "");
  }
}

/** The file itself if a writer has it open, else the file as one that cannot change, else a migrated copy. */
export function standInFor(path: string): StandIn {
  const file = existsSync(`${path}-wal`) ? path : `${pathToFileURL(path)}?immutable=1`;
  return opensAsItIs(file, path) ? { file } : migratedCopy(path);
}

function opensAsItIs(file: string, path: string): boolean {
  // The driver reads this once, as it opens its first database.
  const before = process.env.SQLITE_USE_URI;
  process.env.SQLITE_USE_URI = "1";
  let db: Database.Database | undefined;
  try {
    db = new Database(file, { readonly: true });
    return isCurrent(db, path);
  } catch {
    return false;
  } finally {
    db?.close();
    if (before === undefined) delete process.env.SQLITE_USE_URI;
    else process.env.SQLITE_USE_URI = before;
  }
}

function migratedCopy(path: string): StandIn {
  const folder = mkdtempSync(join(tmpdir(), "firmgraph-read-only-"));
  const remove = (): void => rmSync(folder, { recursive: true, force: true });
  const file = join(folder, "copy.db");
  try {
    for (const suffix of existsSync(`${path}-wal`) ? ["", "-wal"] : [""]) {
      copyFileSync(path + suffix, file + suffix, constants.COPYFILE_FICLONE);
      chmodSync(file + suffix, 0o600);
    }
    const db = new Database(file);
    try {
      migrate(db, path);
    } finally {
      db.close();
    }
  } catch (error) {
    remove();
    throw error;
  }
  return { file, remove };
}
