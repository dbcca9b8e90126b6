import { readSync } from "node:fs";
import { chunksOf } from "../../../base/collections.ts";
import { IdTable } from "../../../base/integers.ts";
import { isStrong } from "../../../model/edge.ts";
import { LEVELS, type Level } from "../../../model/group.ts";
import type { Node } from "../../../model/record.ts";
import type { ChangeWriter } from "../../../store/changes.ts";
import { deleteEdgesOf, RECORDS_PER_READ, updateVerdict } from "../../../store/edges.ts";
import { readGroup } from "../../../store/groups.ts";
import { clearGraph } from "../../../store/parts.ts";
import { fieldDecisionIds, retarget } from "../../../store/roles.ts";
import type { SuspendedIndexes } from "../../../store/suspended-indexes.ts";
import { edgeAt, edgeCount } from "../../steps/edge-list.ts";
import { PackedNodes } from "../../steps/node-batch.ts";
import { BlockChanges } from "../families/block-changes.ts";
import { regroupFamilies } from "../families/regroup.ts";
import type { Packed } from "../threads/packer.ts";
import type { Pool } from "../threads/pool.ts";
import type { Workspace } from "../workspace.ts";
import type { ChangeSet, Progress, ProgressListener } from "./change-set.ts";
import { Drafts } from "./drafts.ts";
import { Memberships } from "./memberships.ts";
import { Reach, recluster } from "./neighbourhoods.ts";
import { Placement } from "./placement.ts";
import { Publisher } from "./publish.ts";
import { idsOf, reindex } from "./reindex.ts";
import { scoreRecords } from "./scoring.ts";

export interface ResolveOptions {
  /** Records from this id up are new in this transaction. */
  readonly firstNewRecord: number;
  /** The database had no records before this transaction. */
  readonly wasEmpty: boolean;
  /** Resolve every record again, keeping ids. Needed once the rules have changed. */
  readonly isRebuild: boolean;
  /** A table's indexes are built once it is full, while the other threads have work. */
  readonly indexes: SuspendedIndexes;
  readonly onProgress?: ProgressListener;
}

/**
 * Brings edges, groups, fused values and families in line with the stored records and decisions. Only the neighbourhoods
 * that the changes reach are read, and the result is the one that a load from scratch would give.
 */
export async function resolve(
  pool: Pool,
  changes: ChangeSet,
  feed: ChangeWriter,
  options: ResolveOptions,
): Promise<void> {
  const { workspace } = pool;
  const { connection } = workspace;
  const { firstNewRecord, wasEmpty, isRebuild, indexes } = options;
  const report = (stage: Progress["stage"], fraction: number): void => options.onProgress?.({ stage, fraction });
  const isOld = (id: number): boolean => id < firstNewRecord;
  const [removed, added] = [await changes.removed.finish(), await changes.added.finish()];

  report("matching", 0);
  pool.share({ kind: "deleted", ids: changes.deleted.ids() });
  // A database that was emptied may still have patches of keys, which would take those of returning records out again.
  if (isRebuild || wasEmpty) clearGraph(connection);
  const { rescored, batches, save } = await reindex(
    pool,
    removed,
    added,
    isRebuild ? "all" : wasEmpty ? "added" : "changes",
    () => indexes.restore("records"),
  );
  const removedNodes = workspace.hasDecisions ? nodesOf(removed) : [];
  const former = isRebuild
    ? []
    : detach(workspace, [...rescored.ids().filter(isOld), ...changes.deleted.ids()], removedNodes);
  const scored = await scoreRecords(pool, batches, true, save, (fraction) => report("matching", fraction));
  changes.ignored = scored.ignored;

  report("grouping", 0);
  const reach = new Reach(workspace, scored, [...former, ...changes.decided]);
  const reached = reach.ids();
  const clusters = await recluster(
    pool,
    reach,
    () => indexes.restore("edges"),
    (revised, locations) => {
      for (let index = 0; index < edgeCount(revised); index++) updateVerdict(connection, edgeAt(revised, index));
      report("grouping", Math.min(locations / reached.length, 1));
    },
  );

  await pool.releaseIndex();
  report("saving", 0);
  const before = new Memberships();
  for (const id of wasEmpty ? [] : [...reached.filter(isOld), ...changes.deleted.ids()]) before.read(connection, id);
  const drafts = new Drafts(workspace, clusters, before);
  const regrouped = { clusters, drafts, before, changes, removed: idsOf(removed), isRebuild };
  const placement = new Placement(workspace, regrouped, feed);
  // Only groups that were there before, and decisions, need the stored members to be fused.
  const canWait = wasEmpty && !workspace.hasDecisions;
  if (!canWait) placement.saveMembers();
  const retargeted = retargetOverrides(workspace, changes, reached, removedNodes, placement);
  const isWhole = wasEmpty || isRebuild;
  const companyProfiles = new BlockChanges(pool, isWhole);
  const [companies, locations] = LEVELS.map((level) => {
    const stale = isRebuild || changes.areReread ? { has: () => true } : retargeted[level];
    return new Publisher(
      pool,
      level,
      placement[level],
      stale,
      feed,
      level === "company" ? { companyProfiles, causes: placement.causes } : {},
    );
  });
  if (canWait) placement.saveMembers();
  indexes.restore("members");
  await companies.publish((fraction) => report("saving", fraction / 2));
  await locations.publish((fraction) => report("saving", (1 + fraction) / 2));
  for (const id of isRebuild && changes.isReconfigured ? placement.company.succession.ids : placement.altered.ids())
    if (readGroup(connection, "company", id)) feed.touch(id, "provenance", placement.causes.ofChange(id));

  const companyChanges = {
    isWhole,
    entering: isWhole ? batches : added,
    removed: idsOf(removed).ids(),
    removedNodes: () => nodesOf(removed),
    reached,
    movedUnread: placement.movedUnread,
    companyProfiles,
  };
  await regroupFamilies(changes, companyChanges, feed);
}

function nodesOf(batches: readonly Packed[]): Node[] {
  const packed = new PackedNodes(readSync);
  for (const { nodes } of batches) packed.add(nodes);
  return batches.flatMap(({ nodes }) => Array.from(nodes.ids, (id) => packed.get(id) as Node));
}

/** Deletes the edges of records that changed, and returns the records that those or their decisions held together. */
function detach(workspace: Workspace, records: readonly number[], removed: readonly Node[]): number[] {
  const { connection, model } = workspace;
  const decisions = new Set<number>();
  const neighbours = removed.flatMap((node) => workspace.boundRecords(node, decisions));
  for (const some of chunksOf(records, RECORDS_PER_READ))
    for (const edge of deleteEdgesOf(connection, some)) if (isStrong(edge, model)) neighbours.push(edge.a, edge.b);
  return neighbours;
}

/** A field that a person set follows most of the records that it was set on. Returns the groups that gained or lost one. */
function retargetOverrides(
  workspace: Workspace,
  changes: ChangeSet,
  reached: Int32Array,
  removed: readonly Node[],
  placement: Placement,
): Record<Level, IdTable> {
  const { connection } = workspace;
  const decisions = new Set(changes.fieldDecisions);
  if (placement.movedUnread) for (const id of fieldDecisionIds(connection)) decisions.add(id);
  const roles = workspace.hasDecisions
    ? [...Array.from(reached, (id) => workspace.rolesOfId(id)), ...removed.map((node) => workspace.rolesOf(node))]
    : [];
  for (const own of roles) for (const { kind, decision } of own) if (kind === "set") decisions.add(decision);
  const retargeted = { company: new IdTable(), location: new IdTable() };
  for (const decision of decisions) {
    const { level, before, after } = retarget(connection, decision);
    for (const id of before === after ? [] : [before, after]) {
      if (id === null) continue;
      placement[level].touched.add(id);
      retargeted[level].add(id);
      placement.altered.add(readGroup(connection, level, id)?.company ?? 0);
    }
  }
  return retargeted;
}
