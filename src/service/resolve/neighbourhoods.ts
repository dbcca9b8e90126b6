import type { ClusterContext, Neighbourhood } from "../../cluster/neighbourhood.ts";
import { append } from "../../model/collections.ts";
import { isBoundAt, lastBoundSide } from "../../model/decision.ts";
import { type Edge, isStrong, type Thresholds } from "../../model/edge.ts";
import type { Node } from "../../model/record.ts";
import { edgesAround } from "../../store/edges.ts";
import { recordsOfDecision } from "../../store/roles.ts";
import type { Workspace } from "../workspace.ts";

export function clusterContextOf(workspace: Workspace): ClusterContext {
  const { matcher, model } = workspace;
  return {
    thresholds: model,
    judge: (a, b) => matcher.compare(workspace.subject(a.id), workspace.subject(b.id)),
    rolesOf: (node) => workspace.rolesOf(node),
  };
}

/** The records that decisions hold in one company with this one. Decisions in `seen` are skipped, and added to it. */
export function boundRecords(workspace: Workspace, node: Node, seen: Set<number>): number[] {
  return workspace.rolesOf(node).flatMap((role) => {
    if (!isBoundAt(role, "company") || seen.has(role.decision)) return [];
    seen.add(role.decision);
    return recordsOfDecision(workspace.connection, role.decision, lastBoundSide(role));
  });
}

/**
 * Walks out from the seeds along strong edges and decisions, and yields each neighbourhood that it reaches.
 * `fresh` are the edges of the `rescored` records, which are not stored yet; all other edges are.
 */
export function* neighbourhoodsOf(
  workspace: Workspace,
  seeds: Iterable<number>,
  rescored: ReadonlySet<number>,
  fresh: readonly Edge[],
  thresholds: Thresholds = workspace.model,
): Generator<Neighbourhood> {
  const { connection } = workspace;
  const freshAround = new Map<number, Edge[]>();
  for (const edge of fresh) {
    if (!isStrong(edge, thresholds)) continue;
    append(freshAround, edge.a, edge);
    append(freshAround, edge.b, edge);
  }
  const strongAround = (id: number): readonly Edge[] => {
    const edges = freshAround.get(id) ?? [];
    return rescored.has(id)
      ? edges
      : [...edges, ...edgesAround(connection, id).filter((edge) => isStrong(edge, thresholds))];
  };

  const visited = new Set<number>();
  const decisions = new Set<number>();
  for (const seed of seeds) {
    const nodes: Node[] = [];
    const edges: Edge[] = [];
    const stack = [seed];
    for (let id = stack.pop(); id !== undefined; id = stack.pop()) {
      const node = visited.has(id) ? undefined : workspace.node(id);
      if (!node) continue;
      visited.add(id);
      nodes.push(node);
      for (const edge of strongAround(id)) {
        if (edge.a === id) edges.push(edge);
        stack.push(edge.a === id ? edge.b : edge.a);
      }
      if (workspace.hasDecisions) for (const other of boundRecords(workspace, node, decisions)) stack.push(other);
    }
    if (nodes.length) yield { nodes, edges };
  }
}
