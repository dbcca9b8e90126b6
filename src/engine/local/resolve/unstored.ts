// A first load's steps as far as its groups, for a job that keeps nothing.

import { groupsBy, IdTable, ListsBuilder, listAt } from "../../../base/integers.ts";
import { LinesReader } from "../../../base/lines.ts";
import type { Level } from "../../../model/group.ts";
import type { Groups } from "../../steps/fuse.ts";
import type { Pool } from "../threads/pool.ts";
import type { ChangeSet, ProgressListener } from "./change-set.ts";
import { Drafts } from "./drafts.ts";
import { Memberships } from "./memberships.ts";
import { Reach, recluster } from "./neighbourhoods.ts";
import { reindex } from "./reindex.ts";
import { scoreRecords } from "./scoring.ts";

export interface UnstoredGroups extends Readonly<Record<Level, IdTable>> {
  /** As `packValues` gives them, for the groups of the level that was asked for which have several records. */
  readonly fused: ReadonlyMap<number, string>;
}

const RECORDS_PER_TASK = 4000;

/** Gives each added record the ids that a load into an empty database would. */
export async function resolveUnstored(
  changes: ChangeSet,
  level: Level,
  onProgress?: ProgressListener,
): Promise<UnstoredGroups> {
  const { pool } = changes;
  const nothing = (): void => {};
  const { batches } = await reindex(pool, [], await changes.added.finish(), "added", nothing);
  const scored = await scoreRecords(pool, batches, false, nothing, (fraction) =>
    onProgress?.({ stage: "matching", fraction }),
  );
  onProgress?.({ stage: "grouping", fraction: 0 });
  const clusters = await recluster(pool, new Reach(pool.workspace, scored, []), nothing, nothing);
  const drafts = new Drafts(pool.workspace, clusters, new Memberships());
  const ids = { company: new IdTable(), location: new IdTable() };
  for (let at = 0; at < drafts.count; at++)
    for (const part of drafts.partsOf(at))
      for (const cluster of part.clusters) clusters.visitRecords(cluster, (record) => ids.company.set(record, at + 1));
  for (let at = 0; at < clusters.locationCount; at++)
    clusters.visitLocations(at, at + 1, (record) => ids.location.set(record, at + 1));
  onProgress?.({ stage: "saving", fraction: 0 });
  return { ...ids, fused: await fuseAll(pool, level, ids) };
}

async function fuseAll(pool: Pool, level: Level, ids: Record<Level, IdTable>): Promise<Map<number, string>> {
  const { values, members } = groupsBy(ids[level]);
  const several = Array.from(values.keys()).filter((at) => members.starts[at + 1] - members.starts[at] > 1);
  function* tasks(): Generator<Groups> {
    for (let next = 0; next < several.length; ) {
      const lists = new ListsBuilder();
      for (; next < several.length && lists.items.length < RECORDS_PER_TASK; lists.end())
        for (const record of listAt(members, several[next++])) lists.items.push(record);
      const groups = lists.build();
      const places = level === "company" ? groups.items.map((record) => ids.location.get(record)) : undefined;
      yield { level, groups, places, isIndexed: false };
    }
  }
  const fused = new Map<number, string>();
  for await (const { fields } of pool.map("fuse", tasks())) {
    const lines = new LinesReader(fields);
    for (let at = 0; at < fields.ends.length; at++) fused.set(values[several[fused.size]], lines.textAt(at));
  }
  return fused;
}
