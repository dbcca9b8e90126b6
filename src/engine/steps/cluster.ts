import { RecentCache } from "../../base/collections.ts";
import { IntList, type Lists, ListsBuilder, TextTable } from "../../base/integers.ts";
import type { Judgement } from "../../cluster/grouping.ts";
import { type Cluster, type ClusterContext, clusterNeighbourhood } from "../../cluster/neighbourhood.ts";
import { formatSignature, type HubSource, hubsOfCluster } from "../../cluster/parts.ts";
import { isDecisiveHub } from "../../match/candidates/hubs.ts";
import { brandKey } from "../../match/names/business.ts";
import type { Subject } from "../../match/subject.ts";
import type { Role } from "../../model/decision.ts";
import type { JudgedEdge, Thresholds } from "../../model/edge.ts";
import { formatRef, type Node } from "../../model/record.ts";
import type { StepContext } from "./context.ts";
import { type EdgeList, EdgeListBuilder, edgeAt } from "./edge-list.ts";
import type { Signatures } from "./match.ts";

type Context = Pick<StepContext, "matcher" | "nodes" | "rolesOf">;

const KEPT_SUBJECTS = 5000;

export interface Neighbourhoods {
  readonly thresholds: Thresholds;
  readonly records: Lists;
  /** The strong edges of all of them, in order, and where each neighbourhood's start. */
  readonly edges: EdgeList;
  readonly edgeStarts: Int32Array;
  /** For each record, the signature that it has by itself, or -1 if that is not known or it has a part in a decision. */
  readonly known: Signatures;
}

export interface Clustered {
  /** The records of each location. */
  readonly locations: Lists;
  /** How many of those locations each cluster has. */
  readonly sizes: Int32Array;
  readonly signatures: Signatures;
  /** The edges whose verdict has changed. */
  readonly revised: EdgeList;
}

export function cluster(context: Context, input: Neighbourhoods): Clustered {
  const clustering = new Clustering(context, input);
  input.edgeStarts.subarray(1).forEach((_, index) => {
    clustering.resolve(index);
  });
  return clustering.build();
}

class Clustering implements ClusterContext, HubSource {
  readonly thresholds: Thresholds;
  readonly uniqueSources: ReadonlySet<string>;
  private readonly locations = new ListsBuilder();
  private readonly sizes = new IntList();
  private readonly numbers = new IntList();
  private readonly signatures = new TextTable();
  private readonly revised = new EdgeListBuilder();
  /** Of the current neighbourhood. */
  private subjects: RecentCache<Node, Subject> | undefined = undefined;

  constructor(
    private readonly context: Context,
    private readonly input: Neighbourhoods,
  ) {
    this.thresholds = input.thresholds;
    this.uniqueSources = context.matcher.model.uniqueSources;
  }

  resolve(index: number): void {
    const { records, known } = this.input;
    const start = records.starts[index];
    if (records.starts[index + 1] > start + 1 || known.numbers[start] < 0) this.resolveInFull(index);
    else {
      this.locations.items.push(records.items[start]);
      this.locations.end();
      this.endCluster(1, known.texts[known.numbers[start]]);
    }
  }

  build(): Clustered {
    return {
      locations: this.locations.build(),
      sizes: this.sizes.toArray(),
      signatures: { numbers: this.numbers.toArray(), texts: this.signatures.texts },
      revised: this.revised.build(),
    };
  }

  judge(a: Node, b: Node): Judgement {
    return this.context.matcher.compare(this.subjectOf(a), this.subjectOf(b));
  }

  rolesOf(node: Node): readonly Role[] {
    return this.context.rolesOf(node);
  }

  hubsOf(node: Node): readonly string[] {
    return this.context.matcher.hubsOf(this.subjectOf(node));
  }

  firmHubsOf(node: Node): readonly string[] {
    const hubs = this.hubsOf(node);
    return this.rolesOf(node).some(({ together }) => together) ? hubs : hubs.filter(isDecisiveHub);
  }

  brandOf({ profile }: Node): string {
    return brandKey(profile);
  }

  private resolveInFull(index: number): void {
    const { records, known, edges: list, edgeStarts } = this.input;
    const [start, end] = [records.starts[index], records.starts[index + 1]];
    const nodes = this.context.nodes(Array.from(records.items.subarray(start, end)));
    const mayHaveHubs = known.numbers.subarray(start, end).some(Boolean);
    const edges: JudgedEdge[] = [];
    for (let at = edgeStarts[index]; at < edgeStarts[index + 1]; at++) edges.push(edgeAt(list, at));
    this.subjects = undefined;
    const { clusters, verdicts } = clusterNeighbourhood({ nodes, edges }, this);
    for (let at = 0; at < edges.length; at++) {
      const { company, location } = edges[at].verdict;
      if (company !== verdicts[at].company || location !== verdicts[at].location)
        this.revised.add(edges[at], verdicts[at]);
    }
    for (let at = 0; at < clusters.length; at++) this.addCluster(clusters[at], mayHaveHubs);
  }

  private addCluster({ locations, exits }: Cluster, mayHaveHubs: boolean): void {
    const nodes: Node[] = [];
    for (let location = 0; location < locations.length; location++) {
      for (let at = 0; at < locations[location].length; at++) {
        nodes.push(locations[location][at]);
        this.locations.items.push(locations[location][at].id);
      }
      this.locations.end();
    }
    const hubs = mayHaveHubs ? hubsOfCluster(nodes, this) : undefined;
    const rows = hubs?.length ? nodes.filter(({ source }) => this.uniqueSources.has(source)).map(formatRef) : [];
    this.endCluster(locations.length, hubs?.length ? formatSignature({ hubs, exits, rows }) : "");
  }

  private endCluster(locations: number, signature: string): void {
    this.sizes.push(locations);
    this.numbers.push(this.signatures.numberOf(signature));
  }

  private subjectOf(node: Node): Subject {
    this.subjects ??= new RecentCache(KEPT_SUBJECTS);
    const subject = this.subjects.get(node) ?? this.context.matcher.subjectOf(node);
    this.subjects.set(node, subject);
    return subject;
  }
}
