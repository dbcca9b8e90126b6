import { isBoundAt, lastBoundSide } from "../../model/decision.ts";
import { isStrong, type Thresholds } from "../../model/edge.ts";
import { distribute, IdTable, IntList, ListsBuilder, listAt, TextTable } from "../../model/integers.ts";
import type { Node } from "../../model/record.ts";
import { edgesAround } from "../../store/edges.ts";
import { recordsOfDecision } from "../../store/roles.ts";
import { EDGE_NUMBERS, EdgeListBuilder, edgeAt, edgeCount } from "../parallel/edge-list.ts";
import type { Neighbourhoods } from "../parallel/tasks.ts";
import type { Workspace } from "../workspace.ts";
import type { Scored } from "./scoring.ts";

const RECORDS_PER_TASK = 4000;

/** The records that decisions hold in one company with this one. Decisions in `seen` are skipped, and added to it. */
export function boundRecords(workspace: Workspace, node: Node, seen: Set<number>): number[] {
  return workspace.rolesOf(node).flatMap((role) => {
    if (!isBoundAt(role, "company") || seen.has(role.decision)) return [];
    seen.add(role.decision);
    return recordsOfDecision(workspace.connection, role.decision, lastBoundSide(role));
  });
}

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
    for (const id of scored.signatureOf.ids()) this.reach(id);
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
    const { scored, workspace } = this;
    const ids = this.ids();
    const numberOfRoot = new IdTable();
    let count = 0;
    for (const id of ids) if (this.rootOf(id) === id) numberOfRoot.set(id, count++);
    const strong = scored.strong.build();
    const members = distribute(ids.length, count, (at) => numberOfRoot.get(this.rootOf(ids[at])));
    const links = distribute(edgeCount(strong), count, (at) =>
      numberOfRoot.get(this.rootOf(strong.numbers[at * EDGE_NUMBERS])),
    );

    for (let next = 0; next < count; ) {
      const [records, edges, edgeStarts, known, texts] = [
        new ListsBuilder(),
        new EdgeListBuilder(),
        new IntList(),
        new IntList(),
        new TextTable(),
      ];
      const firstLink = links.starts[next];
      for (edgeStarts.push(0); next < count && records.items.length < RECORDS_PER_TASK; next++) {
        for (let at = members.starts[next]; at < members.starts[next + 1]; at++)
          records.items.push(ids[members.items[at]]);
        records.end();
        const isAlone = members.starts[next + 1] - members.starts[next] === 1;
        for (const index of isAlone ? [] : listAt(links, next)) {
          const edge = edgeAt(strong, index);
          edges.add(edge, edge.verdict);
        }
        edgeStarts.push(links.starts[next + 1] - firstLink);
        const first = ids[members.items[members.starts[next]]];
        const isPlain = isAlone && scored.signatureOf.has(first) && !workspace.rolesOfId(first).length;
        known.push(isPlain ? texts.numberOf(scored.signatures.texts[scored.signatureOf.get(first) - 1]) : -1);
      }
      yield {
        thresholds,
        records: records.build(),
        edges: edges.build(),
        edgeStarts: edgeStarts.toArray(),
        known: { numbers: known.toArray(), texts: texts.texts },
      };
    }
  }

  private walk(): void {
    const { workspace, scored } = this;
    const decisions = new Set<number>();
    for (let next = 0; next < this.pending.length; next++) {
      const id = this.pending.at(next);
      for (const edge of scored.signatureOf.has(id) ? [] : edgesAround(workspace.connection, id)) {
        if (!isStrong(edge, workspace.model) || scored.signatureOf.has(edge.a) || scored.signatureOf.has(edge.b))
          continue;
        if (edge.a === id) scored.strong.add(edge, edge.verdict);
        this.join(edge.a, edge.b);
      }
      if (!workspace.rolesOfId(id).length) continue;
      for (const other of boundRecords(workspace, workspace.node(id) as Node, decisions)) this.join(id, other);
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
    const [x, y] = [this.rootOf(a), this.rootOf(b)];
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
