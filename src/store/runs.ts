import { lastChangeId, type Tally } from "./changes.ts";
import type { Connection } from "./connection.ts";

export interface Run {
  readonly id: number;
  readonly kind: string;
  readonly description: string;
  readonly startedAt: string;
  readonly milliseconds: number;
  readonly changes: Tally;
  /** Null for a run of an earlier release. */
  readonly author: string | null;
  readonly files: readonly string[];
  /** The run that took it back, if one has. */
  readonly rolledBackBy: number | null;
}

/** What a rollback needs of a run, besides the versions that it kept. */
export interface RunExtent {
  /** The records that it added have ids from here, up to `endRecord`. */
  readonly firstRecord: number;
  readonly endRecord: number;
  /** The JSON of the configuration before it, if it changed that. */
  readonly config: string | null;
}

const SELECT_RUNS = `
  SELECT id, kind, description, started_at AS startedAt, milliseconds, tally, author, files, rolled_back_by AS rolledBackBy
  FROM runs`;

type RunRow = Omit<Run, "changes" | "files"> & { tally: string; files: string | null };

function toRun({ tally, files, ...run }: RunRow): Run {
  return { ...run, changes: JSON.parse(tally), files: JSON.parse(files ?? "[]") };
}

export function insertRun(connection: Connection, run: Omit<Run, "id" | "rolledBackBy"> & RunExtent): number {
  const { lastInsertRowid } = connection.run(
    `INSERT INTO runs (kind, description, started_at, milliseconds, last_change, tally, author, files, first_record, end_record, config)
     VALUES (:kind, :description, :startedAt, :milliseconds, :last, :changes, :author, :files, :firstRecord, :endRecord, :config)`,
    { ...run, last: lastChangeId(connection), changes: JSON.stringify(run.changes), files: JSON.stringify(run.files) },
  );
  return Number(lastInsertRowid);
}

export function readRun(connection: Connection, id: number): Run | undefined {
  const row = connection.get<RunRow>(`${SELECT_RUNS} WHERE id = ?`, id);
  return row && toRun(row);
}

/** The latest first, from before `before` unless it is 0. */
export function listRuns(connection: Connection, before: number, limit: number): Run[] {
  return connection
    .all<RunRow>(`${SELECT_RUNS} WHERE id < ? ORDER BY id DESC LIMIT ?`, before || Number.MAX_SAFE_INTEGER, limit)
    .map(toRun);
}

export function runOfChange(connection: Connection, change: number): Run {
  return toRun(
    connection.get(`${SELECT_RUNS} WHERE last_change >= ? ORDER BY last_change, id LIMIT 1`, change) as RunRow,
  );
}

/** Changes with every write that is kept. */
export function lastRunId(connection: Connection): number {
  return connection.value<number>("SELECT coalesce(max(id), 0) FROM runs") as number;
}

export function summariseLoads(connection: Connection): {
  count: number;
  last: Pick<Run, "startedAt" | "milliseconds"> | undefined;
} {
  return {
    count: connection.value<number>("SELECT count(*) FROM runs WHERE kind = 'ingest'") as number,
    last: connection.get(
      "SELECT started_at AS startedAt, milliseconds FROM runs WHERE kind = 'ingest' ORDER BY id DESC LIMIT 1",
    ),
  };
}

/** Nothing if what the run replaced is no longer kept. */
export function extentOfRun(connection: Connection, id: number): RunExtent | undefined {
  return connection.get(
    "SELECT first_record AS firstRecord, end_record AS endRecord, config FROM runs WHERE id = ? AND first_record IS NOT NULL",
    id,
  );
}

/** Each later run that changed the configuration, with the JSON of the one before it. The earliest is first. */
export function configsAfter(connection: Connection, run: number): { run: number; config: string }[] {
  return connection.all("SELECT id AS run, config FROM runs WHERE id > ? AND config IS NOT NULL ORDER BY id", run);
}

export function runThatAdded(connection: Connection, record: number): number | undefined {
  return connection.value("SELECT id FROM runs WHERE first_record <= :record AND end_record > :record", { record });
}

/** To take back a rollback is to put in force again the run that it took back. */
export function markRolledBack(connection: Connection, run: number, by: number): void {
  connection.run("UPDATE runs SET rolled_back_by = NULL WHERE rolled_back_by = ?", run);
  connection.run("UPDATE runs SET rolled_back_by = ? WHERE id = ?", by, run);
}

/** Deletes the earlier rows and values that the runs which started before a time had kept. */
export function expireRuns(connection: Connection, before: string): void {
  for (;;) {
    const oldest = connection.get<{ id: number; startedAt: string; lastChange: number }>(
      `SELECT id, started_at AS startedAt, last_change AS lastChange FROM runs INDEXED BY runs_kept
       WHERE first_record IS NOT NULL ORDER BY id LIMIT 1`,
    );
    if (!oldest || oldest.startedAt > before) return;
    const { id, lastChange } = oldest;
    for (const table of ["record_versions", "source_versions"])
      connection.run(`DELETE FROM ${table} WHERE run_id = ?`, id);
    connection.run(
      `UPDATE changes SET detail = NULL
       WHERE id > coalesce((SELECT last_change FROM runs WHERE id < :id ORDER BY id DESC LIMIT 1), 0) AND id <= :lastChange
         AND detail IS NOT NULL`,
      { id, lastChange },
    );
    connection.run("UPDATE runs SET first_record = NULL, config = NULL WHERE id = ?", id);
  }
}

export function runsAfter(connection: Connection, id: number): Pick<Run, "id" | "kind">[] {
  return connection.all("SELECT id, kind FROM runs WHERE id > ? ORDER BY id", id);
}
