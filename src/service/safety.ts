import { existsSync, mkdtempSync, realpathSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { isOutdated } from "../engine/local/stamp.ts";
import { openWorkspace } from "../engine/local/stored-config.ts";
import { FirmgraphError } from "../model/errors.ts";
import { formatId } from "../model/group.ts";
import { formatRef, type Node } from "../model/record.ts";
import { FEED_ENTITIES, lastChangeId } from "../store/changes.ts";
import { Connection } from "../store/connection.ts";
import { changesAfter } from "../store/feed.ts";
import { readTotals, type Totals } from "../store/groups.ts";
import { copyDatabase, findDamage, graphDigests } from "../store/integrity.ts";
import { lastRunId } from "../store/runs.ts";
import { writeAllWhole } from "../write/output.ts";
import { rebuild } from "./rebuild.ts";
import type { WriteOptions } from "./run.ts";

export interface CheckResult extends Totals {
  readonly ok: boolean;
  readonly problems: readonly string[];
  /** The result was made by an earlier release's rules. The next write resolves it again. */
  readonly outdated: boolean;
}

const SHOWN_DIFFERENCES = 10;

/** Verifies the file, and resolves a temporary copy from scratch to compare with it. */
export async function check(connection: Connection, options: Pick<WriteOptions, "onProgress">): Promise<CheckResult> {
  const { damage, outdated, totals } = connection.read(() => ({
    damage: connection.wasEmptyFile && !lastRunId(connection) ? ["the file was empty"] : findDamage(connection),
    outdated: isOutdated(connection),
    totals: readTotals(connection),
  }));
  const problems = damage.length ? damage : await differencesFromScratch(connection, options);
  return { ok: !problems.length, problems, outdated, ...totals };
}

async function differencesFromScratch(connection: Connection, options: WriteOptions): Promise<string[]> {
  const folder = mkdtempSync(join(tmpdir(), "firmgraph-check-"));
  let copy: Connection | undefined;
  try {
    await backup(connection, join(folder, "copy.db"), false);
    copy = new Connection(join(folder, "copy.db"));
    const [cursor, before] = [lastChangeId(copy), graphDigests(copy)];
    await rebuild(copy, { onProgress: options.onProgress });
    const [count, after] = [lastChangeId(copy) - cursor, graphDigests(copy)];
    const workspace = openWorkspace(copy);
    const changes = changesAfter(copy, cursor, SHOWN_DIFFERENCES, FEED_ENTITIES).map(
      ({ entity, entityId, kind, fields }) => {
        const name =
          entity === "record"
            ? formatRef(workspace.node(entityId) as Node)
            : entity === "family"
              ? formatId("family", entityId)
              : formatId(entity, entityId);
        return `from scratch, ${entity} ${name} would be ${kind}${fields.length ? ` (${fields.join(", ")})` : ""}`;
      },
    );
    const tables = (["edges", "index", "parts", "families"] as const).filter((table) => before[table] !== after[table]);
    return [
      ...changes,
      ...(count > changes.length ? [`and ${count - changes.length} more differences`] : []),
      ...(tables.length ? [`from scratch, the stored graph would differ (${tables.join(", ")})`] : []),
    ];
  } finally {
    copy?.close();
    rmSync(folder, { recursive: true, force: true });
  }
}

export function requireOtherFile(database: string, path: string): void {
  const own = ["", "-wal", "-shm"].map((suffix) => realpathSync(database) + suffix);
  if (existsSync(path) && own.includes(realpathSync(path)))
    throw new FirmgraphError("USAGE", `${path} is the database itself. Name another file.`);
}

export async function backup(connection: Connection, path: string, overwrite: boolean): Promise<void> {
  requireOtherFile(connection.path, path);
  if (existsSync(`${path}-wal`))
    throw new FirmgraphError("REFUSED", `${path} is a database in use. Name another file.`);
  if (existsSync(path) && !statSync(path).isFile())
    throw new FirmgraphError("USAGE", `${path} is a folder or a device. Name a file to copy the database to.`);
  if (!overwrite && existsSync(path))
    throw new FirmgraphError("REFUSED", `${path} exists. Name another file, or replace it with --force.`);
  await writeAllWhole([path], async (temporary) => copyDatabase(connection, temporary));
}
