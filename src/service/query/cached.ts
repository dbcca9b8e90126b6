import type { Workspace } from "../../engine/local/workspace.ts";
import type { Connection } from "../../store/connection.ts";
import { lastRunId } from "../../store/runs.ts";

/** Keeps the result of a costly read until the database is next written. */
export function cachedUntilWrite<T>(compute: (workspace: Workspace) => T): (workspace: Workspace) => T {
  const cache = new WeakMap<Connection, { run: number; value: T }>();
  return (workspace) => {
    const run = lastRunId(workspace.connection);
    const known = cache.get(workspace.connection);
    if (known?.run === run) return known.value;
    const value = compute(workspace);
    cache.set(workspace.connection, { run, value });
    return value;
  };
}
