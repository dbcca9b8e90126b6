import { once, RecentCache } from "../base/collections.ts";
import type { Edge } from "../model/edge.ts";
import type { Node } from "../model/record.ts";
import { CandidateFinder, FAR_METRES, type KeyGraph, type Listed, type NodeSource } from "./candidates/finder.ts";
import { Comparison } from "./comparison.ts";
import { hubsOf, mayMakeHub } from "./candidates/hubs.ts";
import { type KeyList, type KeyLookup, keyAt } from "./candidates/key-lookup.ts";
import { gradeOf, kindOf } from "./candidates/keys.ts";
import type { Model } from "./model/model.ts";
import { metresBetween } from "./place.ts";
import { KeyListBuilder } from "./candidates/record-keys.ts";
import { type Rarity, Subject } from "./subject.ts";

export type PairVisitor = (a: Subject, b: Subject, tie: string) => void;

const CACHED_SUBJECTS = 200_000;
const NOT_LISTED: Listed = { has: () => false };

export interface Probe {
  readonly subject: Subject;
  /** The stored records that hold its twin key. */
  readonly twins: readonly number[];
  candidates(): Subject[];
}

/** Finds and scores the edges of records. A first load and a change of one record take the same steps. */
export class Matcher {
  private readonly graph: KeyGraph;
  private readonly subjects = new RecentCache<number, Subject>(CACHED_SUBJECTS);

  constructor(
    readonly model: Model,
    private readonly index: KeyLookup,
    private readonly nodes: NodeSource,
  ) {
    this.graph = { index, nodes, takesAll: model.comparesAll, firsts: new Map() };
  }

  /** For a load, which passes over the candidates that have no hope by the built-in weights. */
  finderFor(keys: KeyList, listed: Listed): CandidateFinder {
    return new CandidateFinder(this.graph, keys, listed, this.model.isBuiltIn);
  }

  /** The edge between two candidates, if it is worth keeping: one that reaches the review band. */
  edgeBetween(a: Subject, b: Subject, tie: string): Edge | undefined {
    const { review, comparesAll } = this.model;
    const shareHub = this.shareHub(a, b);
    // Their hub makes them one company already.
    if (shareHub && !comparesAll && metresBetween(a.profile, b.profile) > FAR_METRES) return undefined;
    const wanted = { company: shareHub ? Number.POSITIVE_INFINITY : review, location: review };
    const comparison = new Comparison(this.model, a, b, wanted);
    const { company, location } = comparison;
    if (location < review && (shareHub || company < review)) return undefined;
    return {
      a: Math.min(a.node.id, b.node.id),
      b: Math.max(a.node.id, b.node.id),
      company,
      location,
      tie,
      evidence: comparison.evidence(),
    };
  }

  /** Visits each pair of candidates with an end among the records, once. */
  visitAllCandidates(records: ReadonlySet<number>, visit: PairVisitor): void {
    for (const id of records) {
      const subject = this.subject(id) as Subject;
      const finder = new CandidateFinder(this.graph, this.keysOf(subject.node), records, false);
      for (const { node, tie } of finder.candidatesOf(subject.node, 0))
        visit(subject, this.subject(node.id) as Subject, tie);
    }
  }

  /** Records that are not stored, each with all counts as they would be if it alone were. */
  *probe(nodes: readonly Node[], isThrifty = false): Generator<Probe> {
    const { index, model } = this;
    const builder = new KeyListBuilder(model, nodes.length);
    for (const { id, fingerprint, profile } of nodes) builder.add(id, fingerprint, profile);
    const keys = builder.build();
    const grades = new Int8Array(keys.lows.length).fill(-1);
    const finder = once(() => new CandidateFinder(this.graph, keys, NOT_LISTED, isThrifty && model.isBuiltIn));
    for (const [position, node] of nodes.entries()) {
      const [start, end] = [keys.starts[position], keys.starts[position + 1]];
      const twins = index.holders(keyAt(keys, start));
      // A twin holds no keys of its own, so it changes no count.
      const rarity: Rarity = twins.length
        ? index
        : {
            gradeOf(key) {
              let at = start;
              while (at < end && keys.lows[at] !== key >>> 0) at++;
              if (at === end) return index.gradeOf(key);
              if (grades[at] < 0) grades[at] = gradeOf(key, index.countsWith(key, keys.owners[at]));
              return grades[at];
            },
          };
      const subjectOf = (record: Node): Subject => new Subject(record, rarity, model.commonWords);
      const candidates = (): Subject[] => {
        const found = finder()
          .byKeys(node, position)
          .map((candidate) => candidate.node);
        const twin = twins.length && !found.some(({ id }) => id === twins[0]) && this.nodes.node(twins[0]);
        return (twin ? [twin, ...found] : found).map(subjectOf);
      };
      yield { subject: subjectOf(node), twins, candidates };
    }
  }

  compare(a: Subject, b: Subject): Comparison {
    return new Comparison(this.model, a, b);
  }

  /** It is kept for the next call. */
  subject(id: number): Subject | undefined {
    let subject = this.subjects.get(id);
    if (!subject) {
      const node = this.nodes.node(id);
      if (!node) return undefined;
      subject = this.subjectOf(node);
      this.subjects.set(id, subject);
    }
    return subject;
  }

  /** It is not kept. In a large load, making one again costs less than collecting it from the old generation. */
  subjectOf(node: Node): Subject {
    return new Subject(node, this.index, this.model.commonWords);
  }

  hubsOf(subject: Subject): readonly string[] {
    return hubsOf(subject, this.model);
  }

  /** For each record, 0 if its keys show that it has no hubs and ignores no value. */
  mayHaveHubs({ ids, starts, highs, lows }: KeyList): Uint8Array {
    const marks = new Uint8Array(ids.length);
    for (let position = 0; position < ids.length; position++) {
      for (let at = starts[position]; at < starts[position + 1] && !marks[position]; at++)
        if (mayMakeHub(kindOf(lows[at]), highs[at], lows[at], this.index)) marks[position] = 1;
    }
    return marks;
  }

  shareHub(a: Subject, b: Subject): boolean {
    const hubs = this.hubsOf(a);
    return hubs.length > 0 && this.hubsOf(b).some((hub) => hubs.includes(hub));
  }

  private keysOf({ id, fingerprint, profile }: Node): KeyList {
    return new KeyListBuilder(this.model).add(id, fingerprint, profile).build();
  }
}
