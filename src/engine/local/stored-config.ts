// Kept apart from the workspace, so that worker threads need not load the configuration's schema.
import { memoize } from "../../base/collections.ts";
import { type Config, parseConfig } from "../../model/config.ts";
import type { Connection } from "../../store/connection.ts";
import { readSetting } from "../../store/settings.ts";
import { Workspace } from "./workspace.ts";

const ITEMS_PER_WORKSPACE = 5000;

const configOf = memoize((text) => parseConfig(JSON.parse(text), "the stored configuration"), 8);

export function storedConfig(connection: Connection): Config {
  return configOf(readSetting(connection, "config") ?? "{}");
}

export function openWorkspace(connection: Connection): Workspace {
  return new Workspace(connection, storedConfig(connection));
}

/** Pairs each item with a workspace. One keeps every record that it reads, so a long pass takes a new one now and then. */
export function* withFreshWorkspaces<T>(connection: Connection, items: Iterable<T>): Generator<[T, Workspace]> {
  let workspace = openWorkspace(connection);
  let count = 0;
  for (const item of items) {
    if (++count % ITEMS_PER_WORKSPACE === 0) workspace = openWorkspace(connection);
    yield [item, workspace];
  }
}
