import { groupBy } from "../model/collections.ts";
import type { Role } from "../model/decision.ts";
import { type BareEdge, type EdgeStatus, statusByScore, type Thresholds, type Verdict } from "../model/edge.ts";
import type { Level } from "../model/group.ts";
import { compareNodes, type Node } from "../model/record.ts";
import { type Bond, componentsOf, findBridges } from "./components.ts";
import { applyDecisions } from "./decisions.ts";
import { Grouping, type Judge, type Judgement } from "./grouping.ts";
import { linksAt } from "./links.ts";
import { decisionOf, isOutSide, type Partition } from "./partition.ts";

/** Records that strong edges and decisions connect, directly or not, and those edges. It is resolved alone. */
export interface Neighbourhood {
  readonly nodes: readonly Node[];
  readonly edges: readonly BareEdge[];
}

/** A company as far as edges and decisions make it. Hubs may join it to others. */
export interface Cluster {
  readonly locations: readonly (readonly Node[])[];
  /** The company splits whose side 0 it holds. */
  readonly exits: readonly number[];
}

export interface ClusterContext {
  readonly thresholds: Thresholds;
  readonly judge: Judge;
  rolesOf(node: Node): readonly Role[];
}

interface LevelResult {
  readonly partition: Partition;
  readonly components: readonly (readonly number[])[];
  readonly statuses: ReadonlyMap<BareEdge, EdgeStatus>;
}

const NO_EXITS: readonly number[] = [];

/** Resolves a neighbourhood into companies, then each company into locations, and says what became of each edge. */
export function clusterNeighbourhood(
  neighbourhood: Neighbourhood,
  context: ClusterContext,
  onVerdict: (edge: BareEdge, verdict: Verdict) => void,
): Cluster[] {
  const { edges } = neighbourhood;
  if (neighbourhood.nodes.length === 1 && !context.rolesOf(neighbourhood.nodes[0]).length) {
    return [{ locations: [neighbourhood.nodes], exits: NO_EXITS }];
  }
  const nodes = neighbourhood.nodes.toSorted(compareNodes);
  const resolveLevel = levelResolver(nodes, edges, context);
  const companies = resolveLevel("company");
  const locations = resolveLevel("location", companies.partition);

  for (const edge of edges) {
    const company = companies.statuses.get(edge) ?? statusByScore(edge.company, context.thresholds);
    const location = locations.statuses.get(edge);
    onVerdict(edge, {
      company,
      location: location === "rejected" ? company : (location ?? statusByScore(edge.location, context.thresholds)),
    });
  }
  const locationsOf = groupBy(locations.components, ([item]) => companies.partition.find(item));
  return companies.components.map(([item]) => ({
    locations: (locationsOf.get(companies.partition.find(item)) ?? []).map((items) => items.map((i) => nodes[i])),
    exits: [...(companies.partition.labelsOf(item) ?? [])]
      .filter(isOutSide)
      .map(decisionOf)
      .sort((a, b) => a - b),
  }));
}

function levelResolver(
  nodes: readonly Node[],
  edges: readonly BareEdge[],
  { thresholds: { accept, review }, judge, rolesOf }: ClusterContext,
): (level: Level, within?: Partition) => LevelResult {
  const positions = new Map(nodes.map(({ id }, position) => [id, position]));
  const roles = nodes.map(rolesOf);
  const judged = new Map<number, Judgement>();
  const judgeOnce = (a: number, b: number): Judgement => {
    const pair = Math.min(a, b) * nodes.length + Math.max(a, b);
    if (!judged.has(pair)) judged.set(pair, judge(nodes[a], nodes[b]));
    return judged.get(pair) as Judgement;
  };

  return (level, within) => {
    const links = linksAt(level, edges, accept, positions, roles);
    const grouping = new Grouping(level, nodes, links, accept, judgeOnce, within);
    const { partition } = grouping;
    applyDecisions(level, roles, grouping);
    const statuses = new Map(links.map((link) => [link.edge, grouping.follow(link)]));

    // An edge that was refused early may have both ends in one group by now.
    const inside = links.filter(({ a, b }) => partition.find(a) === partition.find(b));
    const bonds: Bond[] = [...inside.map(({ a, b }): Bond => [a, b]), ...grouping.bonds];
    const isNarrow = (score: number): boolean => score < accept + (accept - review);
    const bridges = inside.some(({ score }) => isNarrow(score)) ? findBridges(nodes.length, bonds) : undefined;
    inside.forEach(({ edge, score }, index) => {
      statuses.set(edge, isNarrow(score) && bridges?.has(index) && !edge.tie ? "weak" : "accepted");
    });
    return { partition, statuses, components: componentsOf(nodes.length, bonds) };
  };
}
