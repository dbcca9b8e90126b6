// What taking back a run would restore, and what stands in its way.
import { isDeepStrictEqual } from "node:util";
import { append } from "../../base/collections.ts";
import { type Config, parseConfig } from "../../model/config.ts";
import { FirmgraphError } from "../../model/errors.ts";
import { formatRef } from "../../model/record.ts";
import { REVERSIBLE_RUNS } from "../../model/run.ts";
import type { Connection } from "../../store/connection.ts";
import { currentState, type RecordState, versionsOfRecord, versionsOfRun } from "../../store/record-versions.ts";
import { findRecordId, refOfRecord } from "../../store/records.ts";
import { configsAfter, extentOfRun, type Run, type RunExtent, readRun, runThatAdded } from "../../store/runs.ts";
import { laterChangeOf, type SourceVersion, sourceVersionsOfRun } from "../../store/source-versions.ts";

/** A record as it is, and as it is to be. */
export interface Reversal {
  readonly record: number;
  readonly source: string;
  readonly now: RecordState | undefined;
  readonly before: RecordState | undefined;
}

export interface RollbackPlan {
  readonly run: Run;
  readonly reversals: readonly Reversal[];
  /** Those that no later run has changed again. */
  readonly parts: readonly SourceVersion[];
  readonly config: Config;
}

const SHOWN = { runs: 5, things: 3 };

/** By each later run, what it has changed of the things that this one did. */
type Obstacles = Map<number, string[]>;

export function planRollback(connection: Connection, id: number, stored: Config): RollbackPlan {
  const [run, extent] = requireReversible(connection, id, stored);
  const obstacles: Obstacles = new Map();
  const reversals = reversalsOf(connection, id, extent, obstacles);
  const own = sourceVersionsOfRun(connection, id);
  for (const source of new Set([...reversals, ...own].map((each) => each.source))) {
    const later = laterChangeOf(connection, id, source, "source");
    if (later) append(obstacles, later, `the source ${source}`);
  }
  const parts = own.filter(({ source, part }) => {
    const later = laterChangeOf(connection, id, source, part);
    if (later && part === "relations") append(obstacles, later, `the relations of ${source}`);
    return !later;
  });
  const config = extent.config === null ? stored : configBefore(connection, id, extent.config, stored, obstacles);
  if (obstacles.size) throw blocked(connection, id, obstacles);
  return { run, reversals, parts, config };
}

function requireReversible(connection: Connection, id: number, { history }: Config): [Run, RunExtent] {
  const run = readRun(connection, id);
  if (!run) throw new FirmgraphError("NOT_FOUND", `There is no run ${id}. "firmgraph runs" lists them.`);
  if (!REVERSIBLE_RUNS.includes(run.kind)) {
    const remedy =
      run.kind === "decision"
        ? ` Take this one back with "firmgraph undo ${Number.parseInt(run.description, 10)}".`
        : "";
    throw new FirmgraphError(
      "USAGE",
      `Run ${id} is of the kind "${run.kind}". Only a load, an upsert, a deletion, the removal of a source, training or a rollback can be rolled back.${remedy}`,
    );
  }
  if (run.rolledBackBy)
    throw new FirmgraphError(
      "CONFLICT",
      `Run ${id} was rolled back by run ${run.rolledBackBy}. To restore it, roll that one back.`,
    );
  const extent = extentOfRun(connection, id);
  if (extent) return [run, extent];
  const cause =
    run.author === null ? "was made by an earlier release" : `is older than the ${history.days} days of history.days`;
  throw new FirmgraphError(
    "REFUSED",
    `Run ${id} ${cause}, so what it replaced is not kept. Load the earlier file again, or restore a backup.`,
  );
}

function reversalsOf(connection: Connection, run: number, extent: RunExtent, obstacles: Obstacles): Reversal[] {
  const reversals: Reversal[] = [];
  const isInForce = (id: number): boolean => {
    const { kind, rolledBackBy } = readRun(connection, id) as Run;
    return kind !== "rollback" && !rolledBackBy;
  };
  const note = (record: number, before?: RecordState, given?: string): void => {
    const now = currentState(connection, record);
    const later = versionsOfRecord(connection, record, run + 1);
    const last = later.at(-1);
    const after = last ? later[0].state : now;
    if (last && (after?.key !== now?.key || after?.contentHash !== now?.contentHash))
      append(
        obstacles,
        (later.findLast((version) => isInForce(version.run)) ?? last).run,
        formatRef({ source: last.source, key: (after ?? now)?.key ?? "" }),
      );
    else if (now || before)
      reversals.push({ record, source: given ?? refOfRecord(connection, record).source, now, before });
  };
  for (const { record, state, source } of versionsOfRun(connection, run)) note(record, state, source);
  for (let record = extent.firstRecord; record < extent.endRecord; record++) note(record);
  const touched = new Set(reversals.map(({ record }) => record));
  for (const { source, before, now } of reversals) {
    const holder =
      before && before.key !== now?.key ? findRecordId(connection, { source, key: before.key }) : undefined;
    if (!before || !holder || touched.has(holder)) continue;
    const taker = versionsOfRecord(connection, holder, run + 1).at(-1)?.run ?? runThatAdded(connection, holder);
    append(obstacles, taker as number, formatRef({ source, key: before.key }));
  }
  return reversals;
}

/** The stored configuration, with each part that the run changed as it was before. */
function configBefore(connection: Connection, run: number, text: string, stored: Config, obstacles: Obstacles): Config {
  const later = configsAfter(connection, run);
  const before = parseConfig(JSON.parse(text));
  const after = later.length ? parseConfig(JSON.parse(later[0].config)) : stored;
  const restored = <T>(name: string, read: (config: Config) => T): T => {
    if (isDeepStrictEqual(read(before), read(after))) return read(stored);
    if (!isDeepStrictEqual(read(stored), read(after)))
      append(obstacles, later[later.length - 1].run, `the settings of ${name}`);
    return read(before);
  };
  const sources = Object.keys({ ...before.sources, ...stored.sources }).flatMap((name) => {
    const own = restored(name, (config) => (Object.hasOwn(config.sources, name) ? config.sources[name] : undefined));
    return own ? [[name, own] as const] : [];
  });
  const parts = (["match", "fuse", "history"] as const).map((part) => [part, restored(part, (config) => config[part])]);
  return parseConfig({ sources: Object.fromEntries(sources), ...Object.fromEntries(parts) });
}

function blocked(connection: Connection, id: number, obstacles: Obstacles): FirmgraphError {
  const runs = [...obstacles].sort(([a], [b]) => b - a);
  const lines = runs.slice(0, SHOWN.runs).map(([later, things]) => {
    const { kind, description } = readRun(connection, later) as Run;
    const more = things.length > SHOWN.things ? ` and ${(things.length - SHOWN.things).toLocaleString("en")} more` : "";
    return `  run ${later} (${kind} ${description}) changed ${things.slice(0, SHOWN.things).join(", ")}${more}`;
  });
  return new FirmgraphError(
    "CONFLICT",
    [
      `Later runs have changed what run ${id} wrote, so nothing was done:`,
      ...lines,
      ...(runs.length > lines.length ? [`  and ${runs.length - lines.length} more runs`] : []),
      "Roll those back first, the latest first, or load the right file.",
    ].join("\n"),
  );
}
