// Where a group might come apart: the low edges of the tree that its strongest edges make.

import { groupBy } from "../../base/collections.ts";
import { Partition } from "../../cluster/partition.ts";
import type { Workspace } from "../../engine/local/workspace.ts";
import { isBoundAt } from "../../model/decision.ts";
import { CERTAIN, isJoining, toProbability } from "../../model/edge.ts";
import type { Level } from "../../model/group.ts";
import { edgesAt } from "../../store/edges.ts";
import { memberIds } from "../../store/members.ts";

export interface Cut {
  /** The ends of the edge. `a` is among those that would leave. */
  readonly a: number;
  readonly b: number;
  readonly score: number;
  /** Nothing but this edge joins the two sides. */
  readonly isWeak: boolean;
  readonly leaving: readonly number[];
  readonly staying: number;
  /** The mean probability, over some pairs across the cut, that they are one. */
  readonly agreement: number;
}

interface Join {
  readonly a: number;
  readonly b: number;
  readonly score: number;
  readonly isWeak?: boolean;
}

/** Edges this far over the threshold, in log-odds, are wrong less than once in twenty. */
export const FIRM_MARGIN = 3.5;
const MOST_CUTS = 8;
const REPRESENTATIVES = 4;
const LEAST_AGREEMENT = 0.5;

/** A cut is a weak edge, or one whose two sides do not agree on average. */
export function weakCutsOf(workspace: Workspace, level: Level, group: number): Cut[] {
  const members = memberIds(workspace.connection, level, group);
  const tree = spanningTree(members, [
    ...decidedJoins(workspace, level, members),
    ...edgeJoins(workspace, level, members),
  ]);
  const ends = groupBy(
    tree.flatMap(({ a, b }) => [
      [a, b],
      [b, a],
    ]),
    ([from]) => from,
  );
  const sideOf = (start: number, barred: number): number[] => {
    const reached = new Set([start]);
    for (const record of reached) for (const [, next] of ends.get(record) ?? []) if (next !== barred) reached.add(next);
    return [...reached];
  };
  return tree
    .filter(({ score }) => score < workspace.model.accept + FIRM_MARGIN)
    .slice(-MOST_CUTS)
    .flatMap((join) => cutAt(workspace, level, join, [sideOf(join.a, join.b), sideOf(join.b, join.a)], members.length))
    .filter(({ isWeak, agreement }) => isWeak || agreement < LEAST_AGREEMENT);
}

export function cutBetween(workspace: Workspace, level: Level, group: number, x: number, y: number): Cut | undefined {
  return weakCutsOf(workspace, level, group).find(({ a, b }) => (a === x && b === y) || (a === y && b === x));
}

function edgeJoins({ connection }: Workspace, level: Level, members: readonly number[]): Join[] {
  return edgesAt(connection, "a", members)
    .filter(({ verdict }) => isJoining(verdict[level]))
    .map((edge) => ({
      a: edge.a,
      b: edge.b,
      score: edge.tie ? CERTAIN : edge[level],
      isWeak: edge.verdict[level] === "weak",
    }));
}

function decidedJoins(workspace: Workspace, level: Level, members: readonly number[]): Join[] {
  if (!workspace.hasDecisions) return [];
  const bound = members.flatMap((record) =>
    workspace.rolesOfId(record).flatMap((role) => (isBoundAt(role, level) ? { record, decision: role.decision } : [])),
  );
  return [...groupBy(bound, ({ decision }) => decision).values()].flatMap(([first, ...others]) =>
    others.map(({ record }) => ({ a: first.record, b: record, score: CERTAIN })),
  );
}

/** The strongest first. */
function spanningTree(members: readonly number[], joins: Join[]): Join[] {
  const positions = new Map(members.map((record, at) => [record, at]));
  const partition = new Partition(members.length);
  return joins
    .sort((x, y) => y.score - x.score || x.a - y.a || x.b - y.b)
    .filter(({ a, b }) => {
      const [p, q] = [positions.get(a), positions.get(b)];
      if (p === undefined || q === undefined || partition.find(p) === partition.find(q)) return false;
      partition.join(p, q);
      return true;
    });
}

function cutAt(workspace: Workspace, level: Level, join: Join, sides: readonly number[][], size: number): Cut | [] {
  const { matcher, model } = workspace;
  const representatives = sides.map((side) =>
    side
      .filter((_, at) => at % Math.ceil(side.length / REPRESENTATIVES) === 0)
      .map((record) => workspace.subject(record)),
  );
  const hubs = representatives.map((side) =>
    level === "company" ? side.flatMap((subject) => matcher.hubsOf(subject)) : [],
  );
  // A chain's hub would hold both sides without the edge.
  if (hubs[0].some((hub) => hubs[1].includes(hub))) return [];
  const chances = representatives[0].flatMap((x) =>
    representatives[1].map((y) => toProbability(matcher.compare(x, y)[level] - model.accept)),
  );
  const hasHub = hubs.map((own) => Number(own.length > 0));
  const [leaving, staying] =
    (hasHub[0] - hasHub[1] || sides[0].length - sides[1].length) <= 0 ? sides : sides.toReversed();
  return {
    a: leaving[0],
    b: staying[0],
    score: join.score,
    isWeak: join.isWeak === true,
    leaving,
    staying: size - leaving.length,
    agreement: chances.reduce((sum, chance) => sum + chance, 0) / chances.length,
  };
}
