import { type Cluster, clusterNeighbourhood } from "../../cluster/neighbourhood.ts";
import { type Edge, isStrong, statusByScore, type Verdict } from "../../model/edge.ts";
import { LEVELS } from "../../model/group.ts";
import type { Node } from "../../model/record.ts";
import type { ChangeWriter } from "../../store/changes.ts";
import { deleteEdge, edgesAround, insertEdges, type StoredEdge, updateVerdict } from "../../store/edges.ts";
import { writeKeyPages } from "../../store/key-pages.ts";
import { type Membership, readMembership } from "../../store/members.ts";
import { clearGraph } from "../../store/parts.ts";
import { allRecords } from "../../store/records.ts";
import { fieldDecisionIds, retarget } from "../../store/roles.ts";
import type { Workspace } from "../workspace.ts";
import type { ChangeSet, ProgressListener } from "./change-set.ts";
import { draftCompanies } from "./drafts.ts";
import { boundRecords, clusterContextOf, neighbourhoodsOf } from "./neighbourhoods.ts";
import { type Placement, place } from "./placement.ts";
import { publish } from "./publish.ts";

export interface ResolveOptions {
  /** Records from this id up are new in this transaction. */
  readonly firstNewRecord: number;
  /** Resolve every record again, keeping ids. Needed once the rules have changed. */
  readonly isRebuild: boolean;
  readonly onProgress?: ProgressListener;
}

/**
 * Brings edges, groups and fused values in line with the stored records and decisions. Only the neighbourhoods
 * that the changes reach are read, and the result is the one that a load from scratch would give.
 */
export function resolve(workspace: Workspace, changes: ChangeSet, feed: ChangeWriter, options: ResolveOptions): void {
  const { connection, matcher } = workspace;
  const { firstNewRecord, isRebuild, onProgress } = options;
  onProgress?.({ stage: "matching", fraction: 0 });
  if (isRebuild) clearGraph(connection);
  const rescored = isRebuild
    ? matcher.reindex([], everyNode(workspace, changes))
    : matcher.reindex(changes.removed, changes.added);
  writeKeyPages(connection, workspace.index.changedPages());

  const former = isRebuild
    ? []
    : detach(
        workspace,
        [...rescored].filter((id) => id < firstNewRecord),
        changes.removed,
      );
  const fresh = matcher.edgesOf(rescored, (done) =>
    onProgress?.({ stage: "matching", fraction: done / rescored.size }),
  );

  onProgress?.({ stage: "grouping", fraction: 0 });
  const clusters = recluster(workspace, [...rescored, ...former, ...changes.decided], rescored, fresh);
  const nodes = clusters.flatMap(({ locations }) => locations.flat());

  onProgress?.({ stage: "saving", fraction: 0 });
  const removed = changes.removed.map(({ id }) => id);
  const deleted = removed.filter((id) => !workspace.node(id));
  const before = new Map<number, Membership>();
  for (const id of [...nodes.map((node) => node.id), ...deleted]) {
    const membership = id < firstNewRecord ? readMembership(connection, id) : undefined;
    if (membership) before.set(id, membership);
  }
  const drafts = draftCompanies(workspace, clusters, before);
  const placement = place(workspace, { drafts, before, updated: new Set(removed), deleted, isRebuild }, feed);
  retargetOverrides(workspace, changes, nodes, placement);
  LEVELS.forEach((level, index) => {
    onProgress?.({ stage: "saving", fraction: (index + 1) / 3 });
    publish(workspace, level, placement[level], feed);
  });
}

function everyNode(workspace: Workspace, changes: ChangeSet): Node[] {
  const known = new Map(changes.added.map((node) => [node.id, node]));
  return Array.from(allRecords(workspace.connection), (record) => {
    const node = known.get(record.id) ?? workspace.nodeOf(record);
    workspace.remember(node.id, node);
    return node;
  });
}

/** Deletes the edges of records that changed, and returns the records that were held to them. */
function detach(workspace: Workspace, rescored: readonly number[], removed: readonly Node[]): number[] {
  const { connection, model } = workspace;
  const decisions = new Set<number>();
  const neighbours = removed.flatMap((node) => boundRecords(workspace, node, decisions));
  for (const id of new Set([...rescored, ...removed.map((node) => node.id)])) {
    for (const edge of edgesAround(connection, id)) {
      deleteEdge(connection, edge);
      if (isStrong(edge, model)) neighbours.push(edge.a, edge.b);
    }
  }
  return neighbours;
}

/** Resolves the neighbourhoods of the seeds, and stores what became of their edges. */
function recluster(
  workspace: Workspace,
  seeds: readonly number[],
  rescored: ReadonlySet<number>,
  fresh: readonly Edge[],
): Cluster[] {
  const { connection, model } = workspace;
  const context = clusterContextOf(workspace);
  const verdicts = new Map<Edge, Verdict>();
  const onVerdict = (edge: Edge | StoredEdge, verdict: Verdict): void => {
    if (!("verdict" in edge)) verdicts.set(edge, verdict);
    else if (LEVELS.some((level) => edge.verdict[level] !== verdict[level])) updateVerdict(connection, edge, verdict);
  };
  const clusters: Cluster[] = [];
  for (const neighbourhood of neighbourhoodsOf(workspace, seeds, rescored, fresh)) {
    for (const cluster of clusterNeighbourhood(neighbourhood, context, onVerdict)) clusters.push(cluster);
  }
  const byScore = (edge: Edge): Verdict => ({
    company: statusByScore(edge.company, model),
    location: statusByScore(edge.location, model),
  });
  insertEdges(connection, fresh, (edge) => verdicts.get(edge) ?? byScore(edge));
  return clusters;
}

/** A field that a person set follows most of the records that it was set on. */
function retargetOverrides(
  workspace: Workspace,
  changes: ChangeSet,
  nodes: readonly Node[],
  placement: Placement,
): void {
  const { connection } = workspace;
  const decisions = new Set(changes.fieldDecisions);
  if (placement.movedUnread) for (const id of fieldDecisionIds(connection)) decisions.add(id);
  for (const node of workspace.hasDecisions ? [...nodes, ...changes.removed] : []) {
    for (const { kind, decision } of workspace.rolesOf(node)) if (kind === "set") decisions.add(decision);
  }
  for (const decision of decisions) {
    const { level, before, after } = retarget(connection, decision);
    if (before === after) continue;
    for (const id of [before, after]) if (id !== null) placement[level].touched.add(id);
  }
}
