import { existsSync, statSync } from "node:fs";
import { dirname } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import Database from "better-sqlite3";
import { memoize } from "../base/collections.ts";
import { FirmgraphError } from "../model/errors.ts";
import { squash } from "../normalize/text.ts";
import { migrate, notFirmgraph } from "./migrations.ts";
import { isReadOnly, type StandIn, standInFor } from "./read-only.ts";

export type SqlValue = string | number | Uint8Array | null;

export interface OpenOptions {
  /** Make the file if it does not exist. */
  readonly create?: boolean;
  /** How long a write waits for another writer to finish. */
  readonly waitSeconds?: number;
}

const squashed = memoize(squash);

const DEFAULT_WAIT_SECONDS = 30;
const BRIEF_WAIT_MILLISECONDS = 5000;

/** One connection to a firmgraph database, with its statements prepared once. */
export class Connection {
  readonly db: Database.Database;
  /** The file had no bytes, and opening it made it a database. */
  readonly wasEmptyFile: boolean;
  private readonly standIn: StandIn | undefined = undefined;
  private readonly iterators = new Map<Database.Statement, Iterator<unknown>>();
  private readonly statements = new Map<string, Database.Statement>();

  /** A database that `isScratch` is deleted once it is read, so it need not survive a crash. */
  constructor(
    readonly path: string,
    private readonly options: OpenOptions = {},
    isScratch = false,
  ) {
    if (!existsSync(options.create ? dirname(path) : path)) {
      const message = options.create
        ? `The folder of ${path} does not exist. Make it, or name another file with --db.`
        : `There is no database at ${path}. Load a file with "firmgraph ingest", or name a database with --db.`;
      throw new FirmgraphError("NOT_FOUND", message);
    }
    let db: Database.Database | undefined;
    this.wasEmptyFile = !options.create && isEmptyFile(path);
    try {
      if (isReadOnly(path)) this.standIn = standInFor(path);
      db = new Database(this.file, { timeout: BRIEF_WAIT_MILLISECONDS, readonly: this.standIn !== undefined });
      migrate(db, path);
      db.function("is_spelt", { deterministic: true }, (a, b) =>
        Number(a !== null && squashed(String(a)) === squashed(String(b))),
      );
      db.function("squash", { deterministic: true }, (text) => squashed(String(text)));
      db.pragma(`synchronous = ${isScratch ? "OFF" : "FULL"}`);
      db.pragma("cache_size = -32000");
      db.pragma("journal_size_limit = 33554432");
    } catch (error) {
      db?.close();
      this.standIn?.remove?.();
      throw this.explain(error);
    }
    this.db = db;
  }

  /** What SQLite has open, which for a database that cannot be written may not be `path`. */
  get file(): string {
    return this.standIn?.file ?? this.path;
  }

  prepare(sql: string): Database.Statement {
    let statement = this.statements.get(sql);
    // A statement that is being iterated cannot run again until it is done.
    if (!statement || statement.busy) {
      statement = this.db.prepare(sql);
      this.statements.set(sql, statement);
    }
    return statement;
  }

  run(sql: string, ...parameters: unknown[]): Database.RunResult {
    return this.prepare(sql).run(...parameters);
  }

  get<T>(sql: string, ...parameters: unknown[]): T | undefined {
    return this.prepare(sql).get(...parameters) as T | undefined;
  }

  all<T>(sql: string, ...parameters: unknown[]): T[] {
    return this.prepare(sql).all(...parameters) as T[];
  }

  /** Each row as an array, which the driver makes in half the time of an object. */
  rows<T extends readonly SqlValue[]>(sql: string, ...parameters: unknown[]): T[] {
    return this.prepare(sql)
      .raw()
      .all(...parameters) as T[];
  }

  /** The first column of every row. */
  column<T>(sql: string, ...parameters: unknown[]): T[] {
    return this.prepare(sql)
      .pluck()
      .all(...parameters) as T[];
  }

  /** The first column of the first row. */
  value<T>(sql: string, ...parameters: unknown[]): T | undefined {
    return this.prepare(sql)
      .pluck()
      .get(...parameters) as T | undefined;
  }

  iterate<T>(sql: string, ...parameters: unknown[]): IterableIterator<T> {
    return this.opened(this.prepare(sql), parameters);
  }

  /** Each row as an array. */
  iterateRows<T extends readonly SqlValue[]>(sql: string, ...parameters: unknown[]): IterableIterator<T> {
    return this.opened(this.prepare(sql).raw(), parameters);
  }

  private opened<T>(statement: Database.Statement, parameters: unknown[]): IterableIterator<T> {
    for (const other of this.iterators.keys()) if (!other.busy) this.iterators.delete(other);
    const rows = statement.iterate(...parameters) as IterableIterator<T>;
    this.iterators.set(statement, rows);
    return rows;
  }

  /** Rows that were left unread, as by a writer that failed before its first, would keep the connection busy. */
  private rollBack(): void {
    for (const rows of this.iterators.values()) rows.return?.();
    this.iterators.clear();
    if (this.db.inTransaction) this.run("ROLLBACK");
  }

  /** The id that the next row of a table gets. It is above any that was ever used. */
  nextId(table: "records" | "companies" | "locations" | "families" | "runs"): number {
    return (this.value<number>("SELECT seq FROM sqlite_sequence WHERE name = ?", table) ?? 0) + 1;
  }

  /** No id under `next` will be given to a new row. */
  reserveIds(table: "companies" | "locations" | "families" | "runs", next: number): void {
    const last = Math.max(next, this.nextId(table)) - 1;
    this.run("DELETE FROM sqlite_sequence WHERE name = ?", table);
    this.run("INSERT INTO sqlite_sequence (name, seq) VALUES (?, CAST(? AS INTEGER))", table, last);
  }

  /** Runs `work` on one consistent state of the database. */
  read<T>(work: () => T): T {
    if (this.db.inTransaction) return work();
    try {
      this.run("BEGIN");
      return work();
    } catch (error) {
      throw this.explain(error);
    } finally {
      if (this.db.inTransaction) this.run("ROLLBACK");
    }
  }

  /** Like `read`, for work that streams. Nothing else may use the connection meanwhile. */
  async readSlowly<T>(work: () => Promise<T>): Promise<T> {
    try {
      this.run("BEGIN");
      return await work();
    } catch (error) {
      throw this.explain(error);
    } finally {
      this.rollBack();
    }
  }

  /** Runs `work` as one transaction, which is kept only if it succeeds and `keep` is true. */
  async write<T>(work: () => T | Promise<T>, keep = true): Promise<T> {
    try {
      if (this.standIn) throw this.unwritable();
      await this.lock();
      const result = await work();
      if (keep) this.run("COMMIT");
      return result;
    } catch (error) {
      throw this.explain(error);
    } finally {
      if (this.db.inTransaction) this.run("ROLLBACK");
    }
  }

  close(): void {
    this.db.close();
    this.standIn?.remove?.();
  }

  /** Waits for the write lock without blocking the thread. */
  private async lock(): Promise<void> {
    const deadline = Date.now() + (this.options.waitSeconds ?? DEFAULT_WAIT_SECONDS) * 1000;
    for (;;) {
      try {
        this.db.pragma("busy_timeout = 0");
        // This keeps the transaction's statement journals in memory. On disk they take twice the bytes of the load itself.
        this.db.pragma("temp_store = MEMORY");
        this.run("BEGIN IMMEDIATE");
        return;
      } catch (error) {
        if (!codeOf(error).startsWith("SQLITE_BUSY") || Date.now() >= deadline) throw error;
      } finally {
        this.db.pragma(`busy_timeout = ${BRIEF_WAIT_MILLISECONDS}`);
        // Sorting still goes to disk, since it has no bound.
        this.db.pragma("temp_store = DEFAULT");
      }
      await sleep(50);
    }
  }

  /** A failure of SQLite's as one that the user can act on. */
  explain(cause: unknown): unknown {
    const code = codeOf(cause);
    const { path } = this;
    if (code === "SQLITE_NOTADB") return notFirmgraph(path, cause);
    if (code.startsWith("SQLITE_BUSY")) {
      return new FirmgraphError(
        "BUSY",
        `Another process is writing to ${path}. Nothing was changed. Try again when it is done.`,
        { cause },
      );
    }
    if (code.startsWith("SQLITE_CORRUPT")) {
      return new FirmgraphError("BAD_DATABASE", `${path} is damaged. Restore it from a backup.`, { cause });
    }
    if (code === "SQLITE_FULL" || code.startsWith("SQLITE_IOERR")) {
      return new FirmgraphError(
        "STORAGE",
        `${path} could not be written: the disk is full or failing. Nothing was changed. Free some space and try again.`,
        { cause },
      );
    }
    if (code.startsWith("SQLITE_CANTOPEN") || code.startsWith("SQLITE_READONLY")) return this.unwritable(cause);
    const { syscall, code: systemCode } = (cause ?? {}) as NodeJS.ErrnoException;
    if (syscall === "copyfile") {
      const fault = `cannot be written to, nor copied to be read (${systemCode})`;
      return new FirmgraphError("STORAGE", `${path} ${fault}. Check its permissions, and the space in TMPDIR.`, {
        cause,
      });
    }
    return cause;
  }

  private unwritable(cause?: unknown): FirmgraphError {
    const message = `${this.path} cannot be opened for writing. Check that it is a file, and its own and its folder's permissions.`;
    return new FirmgraphError("STORAGE", message, { cause });
  }
}

export function isEmptyFile(path: string): boolean {
  return existsSync(path) && statSync(path).isFile() && statSync(path).size === 0;
}

export function codeOf(error: unknown): string {
  return error instanceof Database.SqliteError ? error.code : "";
}
