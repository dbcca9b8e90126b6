import { userInfo } from "node:os";
import { isDeepStrictEqual } from "node:util";
import { ChangeSet, type ProgressListener } from "../engine/local/resolve/change-set.ts";
import { resolve } from "../engine/local/resolve/resolve.ts";
import { reviseValueRules } from "../engine/local/resolve/value-rules.ts";
import { isOutdated } from "../engine/local/stamp.ts";
import { storedConfig } from "../engine/local/stored-config.ts";
import { Pool } from "../engine/local/threads/pool.ts";
import { CACHED_IN_A_RUN, Workspace } from "../engine/local/workspace.ts";
import { resolverStamp } from "../engine/steps/stamp.ts";
import { weightWarnings } from "../match/model/given-weights.ts";
import type { Config } from "../model/config.ts";
import { sourceConfigOf } from "../model/config.ts";
import { FirmgraphError } from "../model/errors.ts";
import { CLAIM_STATUSES, type ClaimStatus } from "../model/family.ts";
import { ChangeWriter, lastChangeId, type Tally } from "../store/changes.ts";
import type { Connection } from "../store/connection.ts";
import { lastDecisionId, valueDecisions } from "../store/decisions.ts";
import { sweep } from "../store/erasure.ts";
import { hasRecords } from "../store/records.ts";
import { hasDecisions } from "../store/roles.ts";
import { expireRuns, insertRun, lastRunId, runsAfter } from "../store/runs.ts";
import { readSetting, writeSetting } from "../store/settings.ts";
import { listSources } from "../store/sources.ts";
import { SuspendedIndexes } from "../store/suspended-indexes.ts";
import { lostDecisionWarnings } from "./correct/log.ts";
import { type Example, examplesOf } from "./history/examples.ts";

export interface WriteOptions {
  /** Do all the work and report it, but keep nothing. */
  readonly dryRun?: boolean;
  /** Who makes the change. By default, the user who runs the process. */
  readonly author?: string;
  /** The `basedOn` of a dry run. If the database has changed since, so that the outcome could differ, nothing is done. */
  readonly basedOn?: number;
  readonly onProgress?: ProgressListener;
  /** How many threads compute. By default, one for each core where there is enough work. The result is the same. */
  readonly threads?: number;
}

export interface RunSummary {
  /** Null for a dry run. */
  readonly run: number | null;
  /** Every record was resolved again, because the configuration or the rules had changed. */
  readonly rebuilt: boolean;
  readonly changes: Tally;
  readonly warnings: readonly string[];
  /** Only for a dry run: a few of the records that would change, and of the companies that would merge or split. */
  readonly examples?: readonly Example[];
  /** Only for a dry run: the latest run that it saw. */
  readonly basedOn?: number;
}

export interface Task<T, R> {
  readonly kind: string;
  readonly files?: readonly string[];
  /** Gives the configuration that holds from this run on. */
  readonly configure?: (stored: Config) => Config;
  /** The same, for settings that the run itself still needs. */
  readonly configureAfter?: (config: Config) => Config;
  readonly rebuild?: boolean;
  /** It writes decisions. Other threads would not see them before the commit, so none is used. */
  readonly decides?: boolean;
  /** Writes records or decisions, and notes them in `changes`. Only a task that writes groups itself needs `run`. */
  write(
    workspace: Workspace,
    changes: ChangeSet,
    run: { feed: ChangeWriter; indexes: SuspendedIndexes },
  ): T | Promise<T>;
  describe(written: T): string;
  /** Reads the outcome, before a dry run is rolled back. */
  report(workspace: Workspace, written: T, changes: ChangeSet): R & { readonly warnings?: readonly string[] };
}

const NAMED_FILES = 20;
const DAY_MILLISECONDS = 86_400_000;
const NOT_SWEPT =
  "the file may still hold erased values in its free pages, since another process is using it or the disk is full. The next write tries again to clear them.";

export function defaultAuthor(): string {
  try {
    return userInfo().username;
  } catch {
    // A container may run as a user that has no name.
    return "unknown";
  }
}

/** Runs a task and resolves what it changed, in one transaction. */
export async function runTask<T, R>(
  connection: Connection,
  task: Task<T, R>,
  options: WriteOptions = {},
): Promise<R & RunSummary> {
  const summary = await transact(connection, task, options);
  return options.dryRun || sweep(connection) ? summary : { ...summary, warnings: [...summary.warnings, NOT_SWEPT] };
}

function transact<T, R>(connection: Connection, task: Task<T, R>, options: WriteOptions): Promise<R & RunSummary> {
  return connection.write(async () => {
    const started = new Date();
    const basedOn = lastRunId(connection);
    if (options.basedOn !== undefined) requireUnchanged(connection, options.basedOn, task.kind);
    const stored = storedConfig(connection);
    const config = task.configure?.(stored) ?? stored;
    const isEmpty = !hasRecords(connection);
    const stamp = resolverStamp(config);
    const isStale = readSetting(connection, "resolver") !== stamp;
    if (!task.rebuild && isOutdated(connection))
      options.onProgress?.({ stage: "reading", fraction: 0, isUpgrade: true });
    let isRebuild = !isEmpty && (task.rebuild === true || isStale || readsDifferently(connection, stored, config));
    const isReconfigured = !isDeepStrictEqual(config, stored);
    if (config !== stored) writeSetting(connection, "config", JSON.stringify(config));
    if (isStale) writeSetting(connection, "resolver", stamp);

    const isBulk = isEmpty && task.kind === "ingest" && !hasDecisions(connection);
    const indexes = new SuspendedIndexes(connection);
    if (isBulk) indexes.suspend();
    const workspace = new Workspace(connection, config, CACHED_IN_A_RUN);
    const pool = new Pool(workspace, task.decides ? 1 : options.threads);
    if (task.decides) pool.share({ kind: "values", decisions: valueDecisions(connection) });
    const changes = new ChangeSet(pool);
    changes.isReconfigured = isReconfigured;
    const cursor = lastChangeId(connection);
    const feed = new ChangeWriter(connection);
    const firstNewRecord = connection.nextId("records");
    let written: T;
    let closing: Promise<void> | undefined;
    try {
      written = await task.write(workspace, changes, { feed, indexes });
      if (task.decides) await reviseValueRules(changes);
      isRebuild ||= changes.needsRebuild;
      if (isRebuild || !changes.isEmpty) {
        await resolve(pool, changes, feed, {
          firstNewRecord,
          wasEmpty: isEmpty,
          isRebuild,
          indexes,
          onProgress: options.onProgress,
        });
      }
      closing = pool.close();
      feed.flush();
      indexes.restore();
    } finally {
      await (closing ?? pool.close());
    }

    const report = task.report(workspace, written, changes);
    const last = task.configureAfter?.(config) ?? config;
    if (last !== config) writeSetting(connection, "config", JSON.stringify(last));
    const run = insertRun(connection, {
      kind: task.kind,
      description: task.describe(written),
      startedAt: started.toISOString(),
      milliseconds: Date.now() - started.getTime(),
      changes: feed.tally,
      author: options.author || defaultAuthor(),
      files: task.files?.slice(0, NAMED_FILES) ?? [],
      firstRecord: firstNewRecord,
      endRecord: connection.nextId("records"),
      config: isReconfigured || !isDeepStrictEqual(last, config) ? JSON.stringify(stored) : null,
    });
    const examples = options.dryRun
      ? { examples: examplesOf(connection, { id: run, kind: task.kind }, cursor), basedOn }
      : {};
    expireRuns(connection, new Date(started.getTime() - config.history.days * DAY_MILLISECONDS).toISOString());
    const lost = lastDecisionId(connection) ? lostDecisionWarnings(connection, changes.deleted.ids()) : [];
    const warnings = [
      ...(report.warnings ?? []),
      ...lost,
      ...faultWarnings(changes.faults),
      ...weightWarnings(config.match),
    ];
    return {
      ...report,
      run: options.dryRun ? null : run,
      rebuilt: isRebuild,
      changes: feed.tally,
      warnings,
      ...examples,
    };
  }, !options.dryRun);
}

/** Stewards answer all day, and that changes no record. It does change what training learns from. */
function requireUnchanged(connection: Connection, basedOn: number, kind: string): void {
  const later = runsAfter(connection, basedOn).find(
    (run) => kind === "train" || !["decision", "undo"].includes(run.kind),
  );
  if (later)
    throw new FirmgraphError(
      "CONFLICT",
      `Run ${later.id} (${later.kind}) has changed the database since the preview, so nothing was done. Preview it again.`,
    );
}

/** Whether the stored rows of some source now map to other values, or are matched otherwise. */
function readsDifferently(connection: Connection, before: Config, after: Config): boolean {
  const reading = (config: Config, source: string): string => {
    const { map = {}, set = {}, dates, unique = false, tidiness } = sourceConfigOf(config, source);
    return JSON.stringify([Object.entries(map).sort(), Object.entries(set).sort(), dates, unique, tidiness]);
  };
  return before !== after && listSources(connection).some(({ name }) => reading(before, name) !== reading(after, name));
}

function faultWarnings(faults: ReadonlyMap<ClaimStatus, number>): string[] {
  return [...faults].sort().map(([status, count]) => {
    const subject = count === 1 ? "1 statement" : `${count.toLocaleString("en")} statements`;
    return `in ${subject} of a parent, ${CLAIM_STATUSES[status]}. "firmgraph report families" lists them.`;
  });
}
