// The steps as tasks of the pool. Each takes and gives plain data, so it runs in any thread with the same result.

import { cluster } from "../../steps/cluster.ts";
import { fuseGroups } from "../../steps/fuse.ts";
import { match } from "../../steps/match.ts";
import { normalise } from "../../steps/normalise.ts";
import { relate } from "../../steps/relate.ts";
import { probe } from "../probe.ts";
import type { Workspace } from "../workspace.ts";
import { indexKeys } from "./index-keys.ts";
import { type KeptKeys, readKeys } from "./spill.ts";

const TASKS = {
  normalise,
  index: indexKeys,
  match: (workspace: Workspace, { keys, kept }: { keys: KeptKeys; kept: boolean }) =>
    match(workspace, readKeys(keys), kept),
  cluster,
  fuse: fuseGroups,
  relate,
  probe,
};

export type TaskName = keyof typeof TASKS;
export type TaskInput<N extends TaskName> = Parameters<(typeof TASKS)[N]>[1];
export type TaskOutput<N extends TaskName> = ReturnType<(typeof TASKS)[N]>;

export function runTaskHere<N extends TaskName>(workspace: Workspace, name: N, input: TaskInput<N>): TaskOutput<N> {
  return TASKS[name](workspace, input as never) as TaskOutput<N>;
}

/** The unshared buffers inside a task's input or output, which can be moved instead of copied. */
export function movableBuffers(value: unknown, depth = 0): ArrayBuffer[] {
  if (ArrayBuffer.isView(value)) return value.buffer instanceof ArrayBuffer ? [value.buffer] : [];
  if (depth > 2 || typeof value !== "object" || value === null || Array.isArray(value)) return [];
  return Object.values(value).flatMap((inner) => movableBuffers(inner, depth + 1));
}
