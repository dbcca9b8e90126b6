import { groupBy } from "../model/collections.ts";
import { type Edge, TWIN_TIE } from "../model/edge.ts";
import { compareNodes, type Node, type Profile } from "../model/record.ts";
import { businessCode } from "./business.ts";
import { Comparison } from "./comparison.ts";
import { hubsOf } from "./hubs.ts";
import { EntryBuffer, type KeyIndex, pageOf } from "./key-index.ts";
import { KeyKind, type KeySink, kindOf, pairLimit, withKind } from "./keys.ts";
import type { Model } from "./model.ts";
import { metresBetween } from "./place.ts";
import { type Rarity, Subject } from "./subject.ts";

/** Gives the current record with an id, or nothing if it is gone. */
export type NodeReader = (id: number) => Node | undefined;

/** Two stores of one chain this far apart are not one location, and their hub already makes them one company. */
const SEPARATE_STORES_METRES = 1500;

const twinKey = ({ fingerprint }: Profile): number => withKind(fingerprint, KeyKind.twin);

/** Finds and scores the edges of records. A first load and a change of one record take the same steps. */
export class Matcher {
  private readonly subjects = new Map<number, Subject>();
  private readonly centres = new Map<number, number>();
  private readonly leads = new Map<number, Node>();

  constructor(
    readonly model: Model,
    private readonly index: KeyIndex,
    private readonly readNode: NodeReader,
  ) {}

  /**
   * Takes the old versions of records out of the index and puts the new ones in. Returns every record whose edges
   * may have changed: the new ones, their twins, and the holders of values that became more or less common.
   */
  reindex(removed: readonly Node[], added: readonly Node[]): Set<number> {
    const twins = this.unchangedTwins(removed, added);
    const leaving = [...removed, ...twins];
    const leavingPages = new Set<number>();
    for (const { profile } of leaving) {
      leavingPages.add(pageOf(twinKey(profile)));
      this.visitKeys(profile, (key) => leavingPages.add(pageOf(key)));
    }
    const entries = new EntryBuffer();
    const stale = new Set<number>();
    for (const alike of groupBy([...added, ...twins], ({ profile }) => profile.fingerprint).values()) {
      const lead = first(alike);
      this.visitKeys(lead.profile, (key, owner) => entries.add(key, owner, lead.id));
      for (const { id, profile } of alike) {
        entries.add(twinKey(profile), 0, id);
        stale.add(id);
      }
    }
    const regraded = new Set<number>();
    this.index.update(
      new Set(leaving.map(({ id }) => id)),
      leavingPages,
      entries,
      (id) => stale.has(id) || regraded.add(id),
    );
    for (const id of regraded) {
      const node = this.readNode(id);
      if (node) for (const twin of this.twinsOf(node)) stale.add(twin.id);
    }
    return stale;
  }

  /** Every edge with an end in `records` that is worth keeping: one that reaches the review band. */
  edgesOf(records: ReadonlySet<number>, onProgress?: (done: number) => void): Edge[] {
    const edges: Edge[] = [];
    this.visitCandidates(records, onProgress, (a, b, tie) => {
      const shareHub = this.shareHub(a, b);
      if (shareHub && metresBetween(a.profile, b.profile) > SEPARATE_STORES_METRES && !this.model.hasLocationKeys)
        return;
      const comparison = this.compare(a, b);
      const { company, location } = comparison;
      if (location < this.model.review && (shareHub || company < this.model.review)) return;
      const [low, high] = a.node.id < b.node.id ? [a.node.id, b.node.id] : [b.node.id, a.node.id];
      edges.push({ a: low, b: high, company, location, tie, evidence: comparison.evidence() });
    });
    return edges;
  }

  /** Calls `visit` once for each pair, with an end in `records`, that shares a key. */
  visitCandidates(
    records: ReadonlySet<number>,
    onProgress: ((done: number) => void) | undefined,
    visit: (a: Subject, b: Subject, tie: string) => void,
  ): void {
    let done = 0;
    for (const id of records) {
      const subject = this.subject(id) as Subject;
      for (const [other, tie] of this.candidatesOf(subject.node)) {
        const partner = other > id || (other < id && !records.has(other)) ? this.subject(other) : undefined;
        if (partner) visit(subject, partner, tie);
      }
      if (++done % 2000 === 0) onProgress?.(done);
    }
  }

  /** A record that is not stored, and its candidates, with all counts as they would be if it were. */
  probe(node: Node): { subject: Subject; candidates: Subject[] } {
    const { index } = this;
    const isTwin = this.twinsOf(node).length > 0;
    const own = new Map<number, number>();
    const found = new Set<number>();
    this.visitKeys(node.profile, (key, owner) => {
      if (!isTwin) own.set(key, owner);
      const isCrowded = !index.visitHolders(key, pairLimit(key), (id) => found.add(id));
      if (isCrowded && kindOf(key) === KeyKind.star) found.add(this.centreOf(key));
    });
    const counts = new Map([...own].map(([key, owner]) => [key, index.countsWith(key, owner)]));
    const rarity: Rarity = { counts: (key) => counts.get(key) ?? index.counts(key) };
    const candidates = [...found].flatMap((id) => this.readNode(id) ?? []).map((other) => new Subject(other, rarity));
    return { subject: new Subject(node, rarity), candidates };
  }

  compare(a: Subject, b: Subject): Comparison {
    return new Comparison(this.model, a, b);
  }

  subject(id: number): Subject | undefined {
    let subject = this.subjects.get(id);
    if (!subject) {
      const node = this.readNode(id);
      if (!node) return undefined;
      subject = new Subject(node, this.index);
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

  /** The record's candidates, each with the tie that proposes it, or "". The relation is symmetric. */
  private candidatesOf(node: Node): Map<number, string> {
    const candidates = new Map<number, string>();
    const lead = this.leadOf(node);
    if (lead.id !== node.id) return candidates.set(lead.id, TWIN_TIE);
    const stars: number[] = [];
    const propose = (id: number): unknown => candidates.set(id, "");
    this.visitKeys(node.profile, (key) => {
      if (!this.index.visitHolders(key, pairLimit(key), propose) && kindOf(key) === KeyKind.star) stars.push(key);
    });
    for (const key of stars.sort((x, y) => x - y)) {
      const centre = this.centreOf(key);
      for (const id of centre === node.id ? this.index.holders(key) : [centre]) candidates.set(id, String(key));
    }
    for (const twin of this.twinsOf(node)) candidates.set(twin.id, TWIN_TIE);
    return candidates;
  }

  /** Each of the profile's keys once. */
  private visitKeys(profile: Profile, sink: KeySink): void {
    const business = businessCode(profile);
    const seen: number[] = [];
    const once: KeySink = (key, owner) => {
      if (seen.includes(key)) return;
      seen.push(key);
      sink(key, owner);
    };
    for (const { rule } of this.model.rules) rule.keys?.(profile, once, business);
  }

  private leadOf(node: Node): Node {
    const { fingerprint } = node.profile;
    const known = this.leads.get(fingerprint);
    if (known) return known;
    const twins = this.twinsOf(node);
    if (twins.length < 2) return node;
    this.leads.set(fingerprint, first(twins));
    return first(twins);
  }

  /** The indexed records with the same profile. The record itself is among them while it is indexed. */
  private twinsOf({ profile }: Node): Node[] {
    return this.nodesHolding(twinKey(profile)).filter((twin) => twin.profile.fingerprint === profile.fingerprint);
  }

  private unchangedTwins(removed: readonly Node[], added: readonly Node[]): Node[] {
    const seen = new Set<number>();
    const gone = new Set(removed.map(({ id }) => id));
    return [...removed, ...added].flatMap(({ profile }) => {
      const key = twinKey(profile);
      if (!this.index.counts(key).holders || seen.has(key)) return [];
      seen.add(key);
      return this.index.holders(key).flatMap((id) => (!gone.has(id) && this.readNode(id)) || []);
    });
  }

  private centreOf(key: number): number {
    const centre = this.centres.get(key) ?? first(this.nodesHolding(key)).id;
    this.centres.set(key, centre);
    return centre;
  }

  private nodesHolding(key: number): Node[] {
    return this.index.holders(key).flatMap((id) => this.readNode(id) ?? []);
  }
}

function first(nodes: readonly Node[]): Node {
  return nodes.reduce((least, node) => (compareNodes(node, least) < 0 ? node : least));
}
