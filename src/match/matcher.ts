import { RecentCache } from "../model/collections.ts";
import { type Edge, TWIN_TIE } from "../model/edge.ts";
import { compareNodes, type Node, type Point } from "../model/record.ts";
import { Comparison } from "./comparison.ts";
import { hubsOf } from "./hubs.ts";
import { type KeyIndex, type KeyList, keyAt } from "./key-index.ts";
import { farPointsOf, KeyKind, kindOf, pairLimit } from "./keys.ts";
import type { Model } from "./model.ts";
import { metresBetween } from "./place.ts";
import { KeyListBuilder } from "./record-keys.ts";
import { Rarity, Subject } from "./subject.ts";

export interface NodeSource {
  /** The current record with an id, or nothing if it is gone. */
  node(id: number): Node | undefined;
  /** Its coordinates, which can be had more cheaply than the record. */
  pointOf(id: number): Point;
}

export type PairVisitor = (a: Subject, b: Subject, tie: string) => void;

/** Records this far apart are not one location, and a key of their place says nothing of their company. */
const FAR_METRES = 1500;
/** Records that are far apart need one strong key in common, or two weak ones. Others need any one. */
const NEEDED_POINTS = 2;

/** Finds and scores the edges of records. A first load and a change of one record take the same steps. */
export class Matcher {
  private readonly subjects: RecentCache<number, Subject>;
  private readonly rarity: Rarity;
  /** The centre of each crowded star, by its key, and the lead of each set of twins, by their negated fingerprint. */
  private readonly firsts = new Map<number, number>();

  constructor(
    readonly model: Model,
    private readonly index: KeyIndex,
    private readonly nodes: NodeSource,
    cacheSize: number,
  ) {
    this.subjects = new RecentCache(cacheSize);
    this.rarity = new Rarity((key) => index.counts(key));
  }

  /** The edge between two candidates, if it is worth keeping: one that reaches the review band. */
  edgeBetween(a: Subject, b: Subject, tie: string): Edge | undefined {
    const { review, comparesAll } = this.model;
    const shareHub = this.shareHub(a, b);
    // Their hub makes them one company already.
    if (shareHub && !comparesAll && metresBetween(a.profile, b.profile) > FAR_METRES) return undefined;
    const comparison = this.compare(a, b);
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

  /** Visits the candidates of the record at `position`. A pair whose ends are both `listed` is visited from its lower id. */
  visitCandidates(keys: KeyList, position: number, listed: { has(id: number): boolean }, visit: PairVisitor): void {
    const subject = this.subject(keys.ids[position]) as Subject;
    const { id } = subject.node;
    const isWanted = (other: number): boolean => other > id || (other < id && !listed.has(other));
    for (const [other, tie] of this.candidatesOf(keys, position, subject.profile, isWanted)) {
      const partner = this.subject(other);
      if (partner) visit(subject, partner, tie);
    }
  }

  /** Visits each pair of candidates with an end among the records, once. */
  visitAllCandidates(records: ReadonlySet<number>, visit: PairVisitor): void {
    for (const id of records) {
      const keys = new KeyListBuilder(this.model).add(id, (this.subject(id) as Subject).profile).build();
      this.visitCandidates(keys, 0, records, visit);
    }
  }

  /** A record that is not stored, and its candidates, with all counts as they would be if it were. */
  probe(node: Node): { subject: Subject; candidates: Subject[] } {
    const { index } = this;
    const keys = new KeyListBuilder(this.model).add(node.id, node.profile).build();
    const twins = index.holders(keyAt(keys, 0));
    const counts = new Map(
      Array.from(twins.length ? [] : keys.owners, (owner, at) => [
        keyAt(keys, at),
        index.countsWith(keyAt(keys, at), owner),
      ]),
    );
    const rarity = new Rarity((key) => counts.get(key) ?? index.counts(key));
    const found = [...this.candidatesByKeys(keys, 0, node.profile, () => true).keys()];
    const candidates = [...new Set([...twins.slice(0, 1), ...found])].flatMap((id) => this.nodes.node(id) ?? []);
    return { subject: new Subject(node, rarity), candidates: candidates.map((other) => new Subject(other, rarity)) };
  }

  compare(a: Subject, b: Subject): Comparison {
    return new Comparison(this.model, a, b);
  }

  subject(id: number): Subject | undefined {
    let subject = this.subjects.get(id);
    if (!subject) {
      const node = this.nodes.node(id);
      if (!node) return undefined;
      subject = new Subject(node, this.rarity);
      this.subjects.set(id, subject);
    }
    return subject;
  }

  hubsOf(subject: Subject): readonly string[] {
    return hubsOf(subject, this.model);
  }

  shareHub(a: Subject, b: Subject): boolean {
    const hubs = this.hubsOf(a);
    return hubs.length > 0 && this.hubsOf(b).some((hub) => hubs.includes(hub));
  }

  /** The candidates of the record at `position`, each with the tie that proposes it, or "". The relation is symmetric. */
  private candidatesOf(
    keys: KeyList,
    position: number,
    point: Point,
    isWanted: (id: number) => boolean,
  ): Map<number, string> {
    const id = keys.ids[position];
    const twinKey = keyAt(keys, keys.starts[position]);
    if (this.index.visitHolders(twinKey, 1, () => {})) return this.candidatesByKeys(keys, position, point, isWanted);
    const { fingerprint } = this.nodes.node(id) as Node;
    // The key has fewer bits than the fingerprint, so a holder may be a stranger.
    const twins = (): Node[] => this.nodesHolding(twinKey).filter((twin) => twin.fingerprint === fingerprint);
    const lead = this.firstAmong(-fingerprint, twins);
    if (lead !== id) return new Map(isWanted(lead) ? [[lead, TWIN_TIE]] : []);
    const candidates = this.candidatesByKeys(keys, position, point, isWanted);
    for (const twin of twins()) if (isWanted(twin.id)) candidates.set(twin.id, TWIN_TIE);
    return candidates;
  }

  private candidatesByKeys(
    keys: KeyList,
    position: number,
    point: Point,
    isWanted: (id: number) => boolean,
  ): Map<number, string> {
    const { index, model } = this;
    const others: number[] = [];
    const points: number[] = [];
    const stars: number[] = [];
    let key = 0;
    const propose = (other: number): void => {
      if (!isWanted(other)) return;
      let at = others.indexOf(other);
      if (at < 0) {
        at = others.push(other) - 1;
        points.push(0);
      }
      points[at] += farPointsOf(key);
    };
    for (let at = keys.starts[position] + 1; at < keys.starts[position + 1]; at++) {
      key = keyAt(keys, at);
      if (!index.visitHolders(key, pairLimit(key), propose) && kindOf(key) === KeyKind.star) stars.push(key);
    }

    const isFar = (other: number): boolean =>
      !Number.isNaN(point.latitude) && metresBetween(point, this.nodes.pointOf(other)) > FAR_METRES;
    const candidates = new Map<number, string>();
    others.forEach((other, at) => {
      if (model.comparesAll || points[at] >= NEEDED_POINTS || !isFar(other)) candidates.set(other, "");
    });
    for (const star of stars.sort((x, y) => x - y)) {
      const centre = this.firstAmong(star, () => this.nodesHolding(star));
      for (const other of centre === keys.ids[position] ? index.holders(star) : [centre])
        if (isWanted(other)) candidates.set(other, String(star));
    }
    return candidates;
  }

  private firstAmong(name: number, nodes: () => readonly Node[]): number {
    const first = this.firsts.get(name) ?? firstOf(nodes()).id;
    this.firsts.set(name, first);
    return first;
  }

  private nodesHolding(key: number): Node[] {
    return this.index.holders(key).flatMap((id) => this.nodes.node(id) ?? []);
  }
}

/** The record that leads for its twins, or stands at the centre of a star. */
export function firstOf(nodes: readonly Node[]): Node {
  return nodes.reduce((least, node) => (compareNodes(node, least) < 0 ? node : least));
}
