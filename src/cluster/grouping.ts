import { NONE, plus } from "../base/collections.ts";
import { CERTAIN, type EdgeStatus, TWIN_TIE, toProbability } from "../model/edge.ts";
import type { Level } from "../model/group.ts";
import type { Node } from "../model/record.ts";
import type { Join } from "./components.ts";
import type { Joiner } from "./decisions.ts";
import type { Link } from "./links.ts";
import { Partition } from "./partition.ts";

export interface Judgement {
  readonly company: number;
  readonly location: number;
  /** Their names have something in common, so a low score says more than that the names are two. */
  readonly areNamedAlike: boolean;
  /** Each is written in full, with its legal form, so neither is short for the other. */
  readonly areLegalNames: boolean;
  readonly sharedContacts: number;
  /** The rule by which the records differ in a value that both give, or "". */
  differenceAt(level: Level): string;
}

/** Two groups are compared through this many of their fullest records each. */
const REPRESENTATIVES = 5;
/** Past this size, a group takes in the rest of a crowded block unless its fullest record contradicts them. */
const LARGE_GROUP = 256;
/** A group of up to this many different records can be too thin to choose between two others. */
const THIN_GROUP = 3;
/** The centre of a crowded block has an edge to every other record in it. */
const MOST_RIVALS = 64;
/** A rival this much weaker, in log-odds, no longer makes a record ambiguous. */
const RIVAL_MARGIN = 0.7;
/** Records that differ but score within this of the threshold may yet be one, and bar nothing. */
const DOUBT = { legalNames: 0.5, others: 3 };
/** The least mean probability, over the pairs of two groups' representatives, for an edge to join the groups. */
const QUORUM: Record<Level, number> = {
  company: 0.42,
  location: 0.3,
};
/** A sign and its owner have nothing in common, and a third record may have both names. */
const VOTE_OF_STRANGERS = 0.2;

/** Whether two records that are judged so keep their groups from joining. */
export function bars(judgement: Judgement, level: Level, accept: number): boolean {
  return (
    judgement[level] < accept - (judgement.areLegalNames ? DOUBT.legalNames : DOUBT.others) &&
    judgement.differenceAt(level) !== ""
  );
}

/** Grows the groups of one level, strongest edge first, and refuses the edges that would make a bad group. */
export class Grouping implements Joiner {
  readonly partition: Partition;
  /** The pairs that a decision joined. */
  readonly joins: Join[] = [];
  private readonly representatives: number[][] = [];
  private readonly linksOf: (readonly Link[])[] = [];
  /** The sources in which each row is a different company, of which each group has a row. */
  private readonly uniqueRows: (readonly string[])[] = [];
  private readonly accepted = new Map<number, number>();

  constructor(
    private readonly level: Level,
    private readonly nodes: readonly Node[],
    links: readonly Link[],
    private readonly accept: number,
    uniqueSources: ReadonlySet<string>,
    private readonly judge: (a: number, b: number) => Judgement,
    /** The groups of the level above, which none of this level may cross. */
    private readonly within?: Partition,
  ) {
    this.partition = new Partition(nodes.length);
    const { representatives, linksOf } = this;
    for (let item = 0; item < nodes.length; item++) {
      representatives.push([item]);
      linksOf.push(NONE);
      this.uniqueRows.push(level === "company" && uniqueSources.has(nodes[item].source) ? [nodes[item].source] : NONE);
    }
    for (let at = 0; at < links.length; at++) {
      const link = links[at];
      this.accepted.set(link.a * nodes.length + link.b, link.score);
      if (link.tie === TWIN_TIE) continue;
      linksOf[link.a] = plus(linksOf[link.a], link);
      linksOf[link.b] = plus(linksOf[link.b], link);
    }
  }

  bind(a: number, b: number): boolean {
    if (!this.isInside(a, b) || this.partition.areSeparated(a, b)) return false;
    this.join(a, b);
    this.joins.push({ a, b });
    return true;
  }

  /** Follows the link if it may be followed. "rejected" means that its ends are in different companies. */
  follow(link: Link): EdgeStatus {
    const p = this.partition.find(link.a);
    const q = this.partition.find(link.b);
    if (p === q) return "accepted";
    if (!this.isInside(p, q)) return "rejected";
    if (this.partition.areSeparated(p, q)) return "decision";
    if (this.haveRowsOfOneSource(p, q)) return "conflict";
    const refusal = link.score === CERTAIN || link.tie === TWIN_TIE ? undefined : this.refusalOf(link, p, q);
    if (refusal) return refusal;
    this.join(p, q);
    return "accepted";
  }

  private refusalOf(link: Link, p: number, q: number): EdgeStatus | undefined {
    if (link.tie && Math.max(this.partition.sizeOf(p), this.partition.sizeOf(q)) > LARGE_GROUP)
      return this.conflict(p, q, 1) ? "conflict" : undefined;
    if (this.conflict(p, q)) return "conflict";
    if (this.hasRival(p, q, link) || this.hasRival(q, p, link)) return "ambiguous";
    const inP = this.representatives[p];
    const inQ = this.representatives[q];
    let support = 0;
    let votes = 0;
    for (let i = 0; i < inP.length; i++) {
      for (let j = 0; j < inQ.length; j++) {
        const accepted = this.acceptedScore(inP[i], inQ[j]);
        const judgement = accepted === undefined ? this.judge(inP[i], inQ[j]) : undefined;
        const vote = judgement?.areNamedAlike === false ? VOTE_OF_STRANGERS : 1;
        support += vote * toProbability((accepted ?? (judgement as Judgement)[this.level]) - this.accept);
        votes += vote;
      }
    }
    return support / votes < QUORUM[this.level] ? "outvoted" : undefined;
  }

  /** Whether the thin group fits, nearly as well as `target`, another group that cannot be one with `target`. */
  private hasRival(thin: number, target: number, { a, b, score }: Link): boolean {
    const representatives = this.representatives[thin];
    if (representatives.length > THIN_GROUP) return false;
    const least = score - RIVAL_MARGIN;
    for (let index = 0; index < representatives.length; index++) {
      const item = representatives[index];
      const links = this.linksOf[item];
      for (let at = 0; at < links.length && at < MOST_RIVALS && links[at].score >= least; at++) {
        const link = links[at];
        const rival = this.partition.find(link.a === item ? link.b : link.a);
        if (rival === thin || rival === target || !this.isInside(rival, thin)) continue;
        if (!this.conflict(rival, target) || this.conflict(rival, thin)) continue;
        // Scores that are near certainty say little of which is the better.
        const isWeaker = this.judge(link.a, link.b).sharedContacts < this.judge(a, b).sharedContacts;
        if (!isWeaker && !this.partition.areSeparated(rival, thin)) return true;
      }
    }
    return false;
  }

  private haveRowsOfOneSource(p: number, q: number): boolean {
    const inP = this.uniqueRows[p];
    return inP.length > 0 && this.uniqueRows[q].some((source) => inP.includes(source));
  }

  /** A large group speaks through `most` of its fullest records. */
  private conflict(p: number, q: number, most = REPRESENTATIVES): boolean {
    if (this.haveRowsOfOneSource(p, q)) return true;
    const [inP, inQ] = [p, q].map((root) =>
      this.partition.sizeOf(root) > LARGE_GROUP
        ? this.representatives[root].slice(0, most)
        : this.representatives[root],
    );
    for (let i = 0; i < inP.length; i++) {
      for (let j = 0; j < inQ.length; j++) {
        if (this.acceptedScore(inP[i], inQ[j]) !== undefined) continue;
        const judgement = this.judge(inP[i], inQ[j]);
        if (bars(judgement, this.level, this.accept)) return true;
      }
    }
    return false;
  }

  private acceptedScore(a: number, b: number): number | undefined {
    return this.accepted.get(Math.min(a, b) * this.nodes.length + Math.max(a, b));
  }

  private isInside(a: number, b: number): boolean {
    return !this.within || this.within.find(a) === this.within.find(b);
  }

  private join(a: number, b: number): void {
    const p = this.partition.find(a);
    const q = this.partition.find(b);
    if (p === q) return;
    const { nodes } = this;
    const representatives = this.representatives[p];
    this.representatives[q].forEach((item) => {
      const twin = representatives.findIndex((other) => nodes[other].fingerprint === nodes[item].fingerprint);
      if (twin < 0) representatives.push(item);
      else representatives[twin] = this.representativeOf(representatives[twin], item);
    });
    if (representatives.length > REPRESENTATIVES) {
      representatives.sort((x, y) => fullness(nodes[y]) - fullness(nodes[x]) || x - y);
      representatives.length = REPRESENTATIVES;
    }
    const root = this.partition.join(p, q);
    const [inP, inQ] = [this.uniqueRows[p], this.uniqueRows[q]];
    this.representatives[root] = representatives;
    this.uniqueRows[root] = inQ.length ? [...new Set([...inP, ...inQ])] : inP;
  }

  /** Twins say the same thing, and the one with the links speaks for them. */
  private representativeOf(a: number, b: number): number {
    const isLinked = this.linksOf[a].length > 0;
    return isLinked === this.linksOf[b].length > 0 ? Math.min(a, b) : isLinked ? a : b;
  }
}

/** Records that can contradict others come first. */
function fullness({ profile: { registrations, sites, address, latitude, phones } }: Node): number {
  return (
    (registrations.length ? 16 : 0) +
    (sites.length ? 8 : 0) +
    (address ? 4 : 0) +
    (latitude ? 2 : 0) +
    (phones.length ? 1 : 0)
  );
}
