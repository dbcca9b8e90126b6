import { append } from "../model/collections.ts";
import { CERTAIN, type EdgeStatus, TWIN_TIE, toProbability } from "../model/edge.ts";
import type { Level } from "../model/group.ts";
import type { Node } from "../model/record.ts";
import type { Joiner } from "./decisions.ts";
import type { Link } from "./links.ts";
import { Partition } from "./partition.ts";

export interface Judgement {
  readonly company: number;
  readonly location: number;
  contradictsAt(level: Level): boolean;
}

/** Scores any two records, whether or not they were candidates. */
export type Judge = (a: Node, b: Node) => Judgement;

/** Two groups are compared through this many of their fullest records each. */
const SPEAKERS = 4;
/** A group of up to this many different records can be too thin to choose between two others. */
const THIN_GROUP = 3;
/** A rival this much weaker, in log-odds, no longer makes a record ambiguous. */
const RIVAL_MARGIN: Record<Level, number> = { company: 2, location: 0.7 };
/** Records that contradict each other but score within this of the threshold may yet be one, and bar nothing. */
const DOUBT = 1.5;
/** The least mean probability, over the pairs of two groups' speakers, for an edge to join the groups. */
const QUORUM: Record<Level, number> = { company: 0.15, location: 0.3 };

/** Grows the groups of one level, strongest edge first, and refuses the edges that would make a bad group. */
export class Grouping implements Joiner {
  readonly partition: Partition;
  /** The pairs that were joined, by a decision or an edge. */
  readonly bonds: [number, number][] = [];
  private readonly speakers: number[][];
  private readonly linksOf = new Map<number, Link[]>();
  private readonly accepted = new Map<number, number>();

  constructor(
    private readonly level: Level,
    private readonly nodes: readonly Node[],
    links: readonly Link[],
    private readonly accept: number,
    private readonly judge: (a: number, b: number) => Judgement,
    /** The groups of the level above, which none of this level may cross. */
    private readonly within?: Partition,
  ) {
    this.partition = new Partition(nodes.length);
    this.speakers = nodes.map((_, item) => [item]);
    for (const link of links) {
      this.accepted.set(link.a * nodes.length + link.b, link.score);
      if (link.edge.tie === TWIN_TIE) continue;
      append(this.linksOf, link.a, link);
      append(this.linksOf, link.b, link);
    }
  }

  bind(a: number, b: number): boolean {
    if (!this.isInside(a, b) || this.partition.areSeparated(a, b)) return false;
    this.join(a, b);
    this.bonds.push([a, b]);
    return true;
  }

  /** Follows the link if it may be followed. "rejected" means that its ends are in different companies. */
  follow(link: Link): EdgeStatus {
    const [p, q] = [this.partition.find(link.a), this.partition.find(link.b)];
    if (p === q) return "accepted";
    if (!this.isInside(p, q)) return "rejected";
    if (this.partition.areSeparated(p, q)) return "decision";
    const refusal = link.score === CERTAIN || link.edge.tie === TWIN_TIE ? undefined : this.refusalOf(link, p, q);
    if (refusal) return refusal;
    this.join(p, q);
    return "accepted";
  }

  private refusalOf(link: Link, p: number, q: number): EdgeStatus | undefined {
    if (this.conflict(p, q)) return "conflict";
    if (this.hasRival(p, q, link.score) || this.hasRival(q, p, link.score)) return "ambiguous";
    const scores = this.speakers[p].flatMap((a) => this.speakers[q].map((b) => this.score(a, b)));
    const support = scores.reduce((sum, score) => sum + toProbability(score - this.accept), 0) / scores.length;
    return support < QUORUM[this.level] ? "outvoted" : undefined;
  }

  /** Whether the thin group fits, nearly as well as `target`, another group that cannot be one with `target`. */
  private hasRival(thin: number, target: number, score: number): boolean {
    if (this.speakers[thin].length > THIN_GROUP) return false;
    for (const item of this.speakers[thin]) {
      for (const link of this.linksOf.get(item) ?? []) {
        if (link.score < score - RIVAL_MARGIN[this.level]) break;
        const rival = this.partition.find(link.a === item ? link.b : link.a);
        if (rival === thin || rival === target || !this.isInside(rival, thin)) continue;
        if (this.conflict(rival, target) && !this.conflict(rival, thin) && !this.partition.areSeparated(rival, thin))
          return true;
      }
    }
    return false;
  }

  private conflict(p: number, q: number): boolean {
    return this.speakers[p].some((a) =>
      this.speakers[q].some((b) => {
        if (this.acceptedScore(a, b) !== undefined) return false;
        const judgement = this.judge(a, b);
        return judgement.contradictsAt(this.level) && judgement[this.level] < this.accept - DOUBT;
      }),
    );
  }

  private score(a: number, b: number): number {
    return this.acceptedScore(a, b) ?? this.judge(a, b)[this.level];
  }

  private acceptedScore(a: number, b: number): number | undefined {
    return this.accepted.get(Math.min(a, b) * this.nodes.length + Math.max(a, b));
  }

  private isInside(a: number, b: number): boolean {
    return !this.within || this.within.find(a) === this.within.find(b);
  }

  private join(a: number, b: number): void {
    const [p, q] = [this.partition.find(a), this.partition.find(b)];
    if (p === q) return;
    const { nodes } = this;
    const all = [...this.speakers[p], ...this.speakers[q]].sort(
      (x, y) => fullness(nodes[y]) - fullness(nodes[x]) || x - y,
    );
    // Twins say the same thing, and the one with the links speaks for them.
    const linked = (item: number): boolean => this.linksOf.has(item);
    const speaks = (item: number): boolean => {
      const twins = all.filter((other) => nodes[other].fingerprint === nodes[item].fingerprint);
      return item === (twins.find(linked) ?? twins[0]);
    };
    this.speakers[this.partition.join(p, q)] = all.filter(speaks).slice(0, SPEAKERS);
  }
}

/** Records that can contradict others come first. */
function fullness({ profile }: Node): number {
  const flags = [
    profile.registrations.length,
    profile.sites.length,
    profile.address,
    profile.latitude,
    profile.phones.length,
  ];
  return flags.reduce<number>((rank, flag) => rank * 2 + (flag ? 1 : 0), 0);
}
