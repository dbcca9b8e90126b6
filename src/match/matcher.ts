import { once, RecentCache } from "../base/collections.ts";
import type { BareEdge } from "../model/edge.ts";
import type { Node } from "../model/record.ts";
import { CandidateFinder, FAR_METRES, type KeyGraph, type Listed, type NodeSource } from "./candidates/finder.ts";
import { type ChainNames, hubsOf, mayMakeHub } from "./candidates/hubs.ts";
import { type KeyList, type KeyLookup, keyAt } from "./candidates/key-lookup.ts";
import { countsOwners, gradeOf, kindOf } from "./candidates/keys.ts";
import { KeyListBuilder } from "./candidates/record-keys.ts";
import { Comparison } from "./comparison.ts";
import { type Habits, USUAL_TIDINESS } from "./habits.ts";
import type { Model } from "./model/model.ts";
import { Pair } from "./pair.ts";
import { metresBetween } from "./place.ts";
import { type Rarity, Subject } from "./subject.ts";

export type PairVisitor = (a: Subject, b: Subject, tie: string) => void;

const CACHED_SUBJECTS = 200_000;
/** Decisions may have put the twins of a row in different companies. */
const TRIED_TWINS = 3;
const NOT_LISTED: Listed = { has: () => false };

/** Its comparison gives its evidence, most cheaply before the next pair is scored. */
export interface ScoredEdge extends BareEdge {
  readonly comparison: Comparison;
}

export interface Probe {
  readonly subject: Subject;
  /** With it, some stored record's values would be more common than they are. */
  readonly changesGrades: boolean;
  /** A stored record that it repeats, or else those that a load would compare it with. */
  candidates(): Subject[];
  /** A stored record, with the counts as they would be. */
  subjectOf(node: Node): Subject;
}

/** Finds and scores the edges of records. A first load and a change of one record take the same steps. */
export class Matcher {
  private readonly graph: KeyGraph;
  private readonly subjects = new RecentCache<number, Subject>(CACHED_SUBJECTS);
  private readonly chains: ChainNames = new Map();

  constructor(
    readonly model: Model,
    private readonly index: KeyLookup,
    private readonly nodes: NodeSource,
    private readonly habits: Habits,
  ) {
    this.graph = { index, nodes, takesAll: model.comparesAll, firsts: new Map() };
  }

  /** It passes over the candidates that have no hope by the built-in weights. */
  finderFor(keys: KeyList, listed: Listed): CandidateFinder {
    return new CandidateFinder(this.graph, keys, listed, this.model.isBuiltIn);
  }

  /** The edge between two candidates, if it is worth keeping: one that reaches the review band. */
  edgeBetween(a: Subject, b: Subject, tie: string): ScoredEdge | undefined {
    const { review, comparesAll } = this.model;
    const shareHub = this.shareHub(a, b);
    // Their hub makes them one company already.
    if (shareHub && !comparesAll && metresBetween(a.profile, b.profile) > FAR_METRES) return undefined;
    const pair = new Pair(a, b);
    if (this.model.isBuiltIn && this.model.isPlain && pair.areStrangers) return undefined;
    const comparison = new Comparison(this.model, pair);
    const { company, location } = comparison;
    if (location < review && (shareHub || company < review)) return undefined;
    return {
      a: Math.min(a.node.id, b.node.id),
      b: Math.max(a.node.id, b.node.id),
      company,
      location,
      tie,
      comparison,
    };
  }

  /** Visits each pair of candidates with an end among the records, once. */
  visitAllCandidates(records: ReadonlySet<number>, visit: PairVisitor): void {
    for (const id of records) {
      const subject = this.subject(id) as Subject;
      const finder = this.finderFor(this.keysOf(subject.node), records);
      for (const { node, tie } of finder.candidatesOf(subject.node, 0))
        visit(subject, this.subject(node.id) as Subject, tie);
    }
  }

  /** The records that share a key with a stored one, or with the twin that holds its keys. */
  candidatesOf({ node }: Subject): Subject[] {
    return this.finderFor(this.keysOf(node), NOT_LISTED)
      .byKeys(node, 0)
      .map((found) => this.subject(found.node.id) as Subject);
  }

  /** Records that are not stored, each with all counts as they would be if it alone were. */
  *probe(nodes: readonly Node[], tidiness = USUAL_TIDINESS): Generator<Probe> {
    const { index, model } = this;
    const builder = new KeyListBuilder(model, nodes.length);
    for (const { id, fingerprint, profile } of nodes) builder.add(id, fingerprint, profile);
    const keys = builder.build();
    const finder = once(() => this.finderFor(keys, NOT_LISTED));
    for (const [position, node] of nodes.entries()) {
      const [start, end] = [keys.starts[position], keys.starts[position + 1]];
      const twins = index
        .holders(keyAt(keys, start))
        .slice(0, TRIED_TWINS)
        .flatMap((id) => this.nodes.node(id) ?? []);
      const changed = new Map<number, number>();
      // A twin holds no keys of its own, so it changes no count.
      for (let at = start + 1; at < end && !twins.length; at++) {
        const key = keyAt(keys, at);
        const grade = countsOwners(key) ? gradeOf(key, index.countsWith(key, keys.owners[at])) : 0;
        if (grade && grade !== index.gradeOf(key)) changed.set(key, grade);
      }
      const rarity: Rarity = changed.size ? { gradeOf: (key) => changed.get(key) ?? index.gradeOf(key) } : index;
      const subjectOf = (record: Node): Subject => this.subjectOf(record, rarity);
      const candidates = (): Subject[] =>
        (twins.length
          ? twins
          : finder()
              .byKeys(node, position)
              .map((found) => found.node)
        ).map(subjectOf);
      const subject = new Subject(node, rarity, model.commonWords, tidiness);
      yield { subject, changesGrades: changed.size > 0, candidates, subjectOf };
    }
  }

  compare(a: Subject, b: Subject): Comparison {
    return new Comparison(this.model, new Pair(a, b));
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
  subjectOf(node: Node, rarity: Rarity = this.index): Subject {
    return new Subject(node, rarity, this.model.commonWords, this.habits.get(node.source) ?? USUAL_TIDINESS);
  }

  hubsOf(subject: Subject): readonly string[] {
    return hubsOf(subject, this.model, subject.rarity === this.index ? this.chains : new Map());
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
