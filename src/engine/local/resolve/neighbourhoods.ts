import { distribute, IdTable, IntList, sliceLists, TextTable } from "../../../base/integers.ts";
import { onlyStays } from "../../../model/decision.ts";
import { isStrong, type Thresholds } from "../../../model/edge.ts";
import type { Node } from "../../../model/record.ts";
import { EDGE_ENDS, edgesAt, RECORDS_PER_READ } from "../../../store/edges.ts";
import type { Neighbourhoods } from "../../steps/cluster.ts";
import { Clusters } from "../../steps/clusters.ts";
import type { EdgeList } from "../../steps/edge-list.ts";
import { EDGE_NUMBERS, edgeCount, pickEdges } from "../../steps/edge-list.ts";
import type { Signatures } from "../../steps/match.ts";
import type { Pool } from "../threads/pool.ts";
import type { Workspace } from "../workspace.ts";
import type { Scored } from "./scoring.ts";

const RECORDS_PER_TASK = 4000;

/** The records that a run must group again: its seeds, and all that strong edges and decisions connect to them. */
export class Reach {
  /** Each record's parent in a forest whose trees are the neighbourhoods. A root is its tree's lowest id. */
  private readonly parents = new IdTable();
  private readonly pending = new IntList();

  /** `scored` has all the strong edges of the records that it scored. Those of any other record are read. */
  constructor(
    private readonly workspace: Workspace,
    private readonly scored: Omit<Scored, "ignored">,
    seeds: Iterable<number>,
  ) {
    const { numbers } = scored.strong.build();
    scored.signatureOf.ids().forEach((id) => {
      this.reach(id);
    });
    for (const id of seeds) if (workspace.exists(id)) this.reach(id);
    for (let at = 0; at < numbers.length; at += EDGE_NUMBERS) this.join(numbers[at], numbers[at + 1]);
    this.walk();
  }

  /** In ascending order. */
  ids(): Int32Array {
    return this.parents.ids();
  }

  /** The neighbourhoods in the order of their lowest ids, a few thousand records to a task. */
  *tasks(thresholds: Thresholds): Generator<Neighbourhoods> {
    const ids = this.ids();
    const numberOf = new IdTable();
    let count = 0;
    // A root comes before the rest of its tree.
    ids.forEach((id) => {
      const root = this.rootOf(id);
      numberOf.set(id, root === id ? count++ : numberOf.get(root));
    });
    const strong = this.scored.strong.build();
    const members = distribute(ids.length, count, (at) => numberOf.get(ids[at]));
    const links = distribute(edgeCount(strong), count, (at) => numberOf.get(strong.numbers[at * EDGE_NUMBERS]));
    for (let first = 0, end = 0; first < count; first = end) {
      while (end < count && members.starts[end] - members.starts[first] < RECORDS_PER_TASK) end++;
      const { items, starts } = sliceLists(members, first, end);
      const edges = sliceLists(links, first, end);
      const records = items.map((at) => ids[at]);
      yield {
        thresholds,
        records: { items: records, starts },
        edges: pickEdges(strong, edges.items),
        edgeStarts: edges.starts,
        known: this.knownSignatures(records),
      };
    }
  }

  private knownSignatures(records: Int32Array): Signatures {
    const { scored, workspace } = this;
    const table = new TextTable();
    const numbers = records.map((id) => {
      const number = workspace.rolesOfId(id).every(onlyStays) ? scored.signatureOf.get(id) : 0;
      return number ? table.numberOf(scored.signatures.texts[number - 1]) : -1;
    });
    return { numbers, texts: table.texts };
  }

  private walk(): void {
    const { workspace, scored, pending } = this;
    const decisions = new Set<number>();
    for (let next = 0; next < pending.length; ) {
      const unscored: number[] = [];
      for (; next < pending.length && unscored.length < RECORDS_PER_READ; next++) {
        const id = pending.at(next);
        if (!scored.signatureOf.has(id)) unscored.push(id);
        if (workspace.rolesOfId(id).every(onlyStays)) continue;
        for (const other of workspace.boundRecords(workspace.node(id) as Node, decisions)) this.join(id, other);
      }
      if (unscored.length) this.followStoredEdges(unscored);
    }
  }

  /** Both ends of an edge are reached in the end, so it is kept when it is read for its first. */
  private followStoredEdges(ids: readonly number[]): void {
    const { workspace, scored } = this;
    for (const end of EDGE_ENDS) {
      for (const edge of edgesAt(workspace.connection, end, ids)) {
        if (!isStrong(edge, workspace.model) || scored.signatureOf.has(edge.a) || scored.signatureOf.has(edge.b))
          continue;
        if (end === "a") scored.strong.add(edge, edge.verdict);
        this.join(edge.a, edge.b);
      }
    }
  }

  private reach(id: number): void {
    if (this.parents.has(id)) return;
    this.parents.set(id, id);
    this.pending.push(id);
  }

  private join(a: number, b: number): void {
    this.reach(a);
    this.reach(b);
    const x = this.rootOf(a);
    const y = this.rootOf(b);
    this.parents.set(Math.max(x, y), Math.min(x, y));
  }

  private rootOf(id: number): number {
    const { parents } = this;
    let root = id;
    for (let parent = parents.get(root); parent !== root; parent = parents.get(root)) {
      parents.set(root, parents.get(parent));
      root = parent;
    }
    return root;
  }
}

/** Resolves the neighbourhoods. `onResult` gets the edges whose verdicts have changed, and how many locations are made so far. */
export async function recluster(
  pool: Pool,
  reach: Reach,
  meanwhile: () => void,
  onResult: (revised: EdgeList, locations: number) => void,
): Promise<Clusters> {
  const { accept, review } = pool.workspace.model;
  const clusters = new Clusters();
  const results = pool.map("cluster", reach.tasks({ accept, review }));
  meanwhile();
  for await (const clustered of results) {
    clusters.add(clustered);
    onResult(clustered.revised, clusters.locationCount);
  }
  return clusters;
}
