import { parseSignature } from "../../cluster/parts.ts";
import type { Workspace } from "../../engine/local/workspace.ts";
import { parseHub } from "../../match/candidates/hubs.ts";
import { LEVELS_RULE } from "../../match/comparison.ts";
import { isBoundAt, lastBoundSide } from "../../model/decision.ts";
import { CERTAIN, isJoining } from "../../model/edge.ts";
import type { Level } from "../../model/group.ts";
import { formatRef, type Node } from "../../model/record.ts";
import { edgesAround, type StoredEdge } from "../../store/edges.ts";
import { partsOnHub } from "../../store/parts.ts";
import { recordsOfDecision } from "../../store/roles.ts";
import { formatProbability } from "./evidence.ts";
import { membershipOf } from "./find.ts";

/** One link of a chain. Its ends are records, or hubs written `rule "value"`. */
export interface PathStep {
  readonly from: string;
  readonly to: string;
  readonly via: "edge" | "decision" | "hub";
  readonly text: string;
}

type Trail = Map<number, { readonly from: number; readonly via: "edge" | "decision"; readonly text: string } | null>;

/** The records that edges and decisions join to `start` at a level, nearest first, each with how it was reached. */
export function walkFrom(
  workspace: Workspace,
  start: Node,
  level: Level,
  options: { goal?: number; skip?: StoredEdge } = {},
): Trail {
  const { connection } = workspace;
  const group = membershipOf(workspace, start)[level];
  const trail: Trail = new Map([[start.id, null]]);
  const decisions = new Set<number>();
  for (const id of trail.keys()) {
    if (options.goal !== undefined && trail.has(options.goal)) break;
    const reach = (other: number, via: "edge" | "decision", text: () => string): void => {
      const node = trail.has(other) ? undefined : workspace.node(other);
      if (node && membershipOf(workspace, node)[level] === group) trail.set(other, { from: id, via, text: text() });
    };
    for (const role of workspace.rolesOf(workspace.node(id) as Node)) {
      if (!isBoundAt(role, level) || decisions.has(role.decision)) continue;
      decisions.add(role.decision);
      const others = recordsOfDecision(connection, role.decision, lastBoundSide(role));
      for (const other of others) reach(other, "decision", () => `decision ${role.decision} holds them together`);
    }
    for (const edge of edgesAround(connection, id).sort((x, y) => y[level] - x[level])) {
      if (!isJoining(edge.verdict[level]) || (edge.a === options.skip?.a && edge.b === options.skip.b)) continue;
      reach(edge.a === id ? edge.b : edge.a, "edge", () => describeEdge(edge, level));
    }
  }
  return trail;
}

/** A shortest chain between two records of one group. */
export function pathBetween(workspace: Workspace, a: Node, b: Node, level: Level): PathStep[] {
  const fromA = walkFrom(workspace, a, level, { goal: b.id });
  if (fromA.has(b.id)) return stepsTo(workspace, fromA, b.id);
  const fromB = walkFrom(workspace, b, level);
  const [hubsA, hubsB] = [nearestByHub(workspace, fromA), nearestByHub(workspace, fromB)];
  const hubs = hubChain(workspace, [...hubsA.keys()], hubsB, membershipOf(workspace, a).company);
  if (!hubs.length) return [];
  const [first, last] = [hubsA.get(hubs[0]) as Node, hubsB.get(hubs[hubs.length - 1]) as Node];
  const names = [formatRef(first), ...hubs.map(hubName), formatRef(last)];
  const across = names.slice(1).map((to, index): PathStep => {
    const isEnd = index === 0 || index === hubs.length;
    return {
      from: names[index],
      to,
      via: "hub",
      text: isEnd ? "many records of one business share it" : "records of the company have both",
    };
  });
  const back = stepsTo(workspace, fromB, last.id).reverse();
  return [
    ...stepsTo(workspace, fromA, first.id),
    ...across,
    ...back.map((step) => ({ ...step, from: step.to, to: step.from })),
  ];
}

export function hubName(hub: string): string {
  const { rule, value } = parseHub(hub);
  return `${rule} "${value}"`;
}

function describeEdge(edge: StoredEdge, level: Level): string {
  const rules = edge.evidence
    .filter(({ rule }) => rule !== LEVELS_RULE)
    .sort((x, y) => y[level] - x[level])
    .filter((item, at) => item[level] > 0.5 || item.rule.startsWith("key_") || (!at && edge[level] !== CERTAIN));
  return `${formatProbability(edge[level])}, on ${rules.map(({ rule }) => rule).join(", ") || "a decisive rule"}`;
}

function stepsTo(workspace: Workspace, trail: Trail, goal: number): PathStep[] {
  const refOf = (id: number): string => formatRef(workspace.node(id) as Node);
  const steps: PathStep[] = [];
  for (let id = goal, step = trail.get(id); step; id = step.from, step = trail.get(id)) {
    steps.unshift({ from: refOf(step.from), to: refOf(id), via: step.via, text: step.text });
  }
  return steps;
}

function nearestByHub(workspace: Workspace, trail: Trail): Map<string, Node> {
  const nearest = new Map<string, Node>();
  for (const id of trail.keys()) {
    const subject = workspace.subject(id);
    for (const hub of workspace.matcher.hubsOf(subject)) if (!nearest.has(hub)) nearest.set(hub, subject.node);
  }
  return nearest;
}

function hubChain(
  { connection }: Workspace,
  starts: readonly string[],
  goals: ReadonlyMap<string, Node>,
  company: number,
): string[] {
  const chains = new Map(starts.map((hub) => [hub, [hub]]));
  for (const [hub, chain] of chains) {
    if (goals.has(hub)) return chain;
    for (const part of partsOnHub(connection, hub).filter((stored) => stored.company === company)) {
      for (const next of parseSignature(part.signature).hubs) if (!chains.has(next)) chains.set(next, [...chain, next]);
    }
  }
  return [];
}
