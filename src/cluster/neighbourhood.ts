import { mapFew, NONE, RecentCache } from "../base/collections.ts";
import type { Role } from "../model/decision.ts";
import { onlyStays } from "../model/decision.ts";
import { type BareEdge, type EdgeStatus, statusByScore, type Thresholds, type Verdict } from "../model/edge.ts";
import type { Level } from "../model/group.ts";
import { compareNodes, type Node } from "../model/record.ts";
import { componentsOf, findBridges, type Join } from "./components.ts";
import { applyDecisions } from "./decisions.ts";
import { Grouping, type Judgement } from "./grouping.ts";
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
  /** Those in which each row is a different company. */
  readonly uniqueSources: ReadonlySet<string>;
  /** Scores any two records, whether or not they were candidates. */
  judge(a: Node, b: Node): Judgement;
  rolesOf(node: Node): readonly Role[];
}

export interface Resolution {
  readonly clusters: readonly Cluster[];
  /** What became of each edge. */
  readonly verdicts: readonly Verdict[];
}

/** Each holds on to both records' names, side by side. */
const KEPT_JUDGEMENTS = 5000;

interface LevelResult {
  readonly partition: Partition;
  readonly components: readonly (readonly number[])[];
  /** By the position of the edge. Nothing for one that is not strong at this level. */
  readonly statuses: readonly (EdgeStatus | undefined)[];
}

/** Resolves a neighbourhood into companies, then each company into locations. */
export function clusterNeighbourhood({ nodes: unordered, edges }: Neighbourhood, context: ClusterContext): Resolution {
  const { thresholds } = context;
  const nodes = unordered.slice().sort(compareNodes);
  const resolver = new LevelResolver(nodes, edges, context);
  const companies = resolver.resolve("company", undefined);
  const locations = resolver.resolve("location", companies.partition);

  const verdicts: Verdict[] = [];
  for (let at = 0; at < edges.length; at++) {
    const company = companies.statuses[at] ?? statusByScore(edges[at].company, thresholds);
    const location = locations.statuses[at];
    verdicts.push({
      company,
      location: location === "rejected" ? company : (location ?? statusByScore(edges[at].location, thresholds)),
    });
  }
  const byRoot: (readonly Node[])[][] = new Array(nodes.length);
  const clusters = mapFew(companies.components, (items): Cluster => {
    const root = companies.partition.find(items[0]);
    byRoot[root] = [];
    return { locations: byRoot[root], exits: exitsOf(companies.partition, root) };
  });
  locations.components.forEach((items) => {
    byRoot[companies.partition.find(items[0])].push(mapFew(items, (item) => nodes[item]));
  });
  return { clusters, verdicts };
}

function exitsOf(partition: Partition, item: number): readonly number[] {
  const labels = partition.labelsOf(item);
  if (!labels) return NONE;
  return [...labels]
    .filter(isOutSide)
    .map(decisionOf)
    .sort((a, b) => a - b);
}

/** Every store of a chain stays in each of its splits, which matters only beside a record that the split took out. */
function bearingRoles(nodes: readonly Node[], context: ClusterContext): (readonly Role[])[] | undefined {
  const decisions = new Set<number>();
  for (const node of nodes)
    for (const role of context.rolesOf(node)) if (!onlyStays(role)) decisions.add(role.decision);
  if (!decisions.size) return undefined;
  return nodes.map((node) => context.rolesOf(node).filter(({ decision }) => decisions.has(decision)));
}

class LevelResolver {
  private readonly positions = new Map<number, number>();
  /** Only where some record has a role. */
  private readonly roles: readonly (readonly Role[])[] | undefined;
  private readonly judged = new RecentCache<number, Judgement>(KEPT_JUDGEMENTS);

  constructor(
    private readonly nodes: readonly Node[],
    private readonly edges: readonly BareEdge[],
    private readonly context: ClusterContext,
  ) {
    for (let position = 0; position < nodes.length; position++) this.positions.set(nodes[position].id, position);
    this.roles = bearingRoles(nodes, context);
  }

  resolve(level: Level, within: Partition | undefined): LevelResult {
    const { nodes, edges, roles } = this;
    const { accept, review } = this.context.thresholds;
    const links = linksAt(level, edges, accept, this.positions, roles);
    const grouping = new Grouping(
      level,
      nodes,
      links,
      accept,
      this.context.uniqueSources,
      (a, b) => this.judge(a, b),
      within,
    );
    const { partition } = grouping;
    if (roles) applyDecisions(level, roles, grouping);
    const statuses: (EdgeStatus | undefined)[] = new Array(edges.length);
    for (let at = 0; at < links.length; at++) statuses[links[at].position] = grouping.follow(links[at]);

    // An edge that was refused early may have both ends in one group by now.
    const inside = links.filter(({ a, b }) => partition.find(a) === partition.find(b));
    const joins: readonly Join[] = grouping.joins.length ? [...inside, ...grouping.joins] : inside;
    const narrow = accept + (accept - review);
    let bridges: Set<number> | undefined;
    for (let at = 0; at < inside.length; at++) {
      const { position, score, tie } = inside[at];
      const isNarrow = score < narrow && !tie;
      if (isNarrow) bridges ??= findBridges(nodes.length, joins);
      statuses[position] = isNarrow && bridges?.has(at) ? "weak" : "accepted";
    }
    return { partition, statuses, components: componentsOf(nodes.length, joins) };
  }

  private judge(a: number, b: number): Judgement {
    const pair = Math.min(a, b) * this.nodes.length + Math.max(a, b);
    const judgement = this.judged.get(pair) ?? this.context.judge(this.nodes[a], this.nodes[b]);
    this.judged.set(pair, judgement);
    return judgement;
  }
}
