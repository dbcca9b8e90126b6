import { compareText, groupBy } from "../model/collections.ts";
import type { Strategy } from "../model/config.ts";
import { compareNodes } from "../model/record.ts";
import type { Offer } from "./offers.ts";
import type { Policy } from "./policy.ts";

/** One value with all the records that offer it. */
export interface Candidate {
  /** The offer whose spelling stands for the value. */
  readonly best: Offer;
  readonly offers: readonly Offer[];
  readonly sourceRank: number;
  /** The latest update among its records, or "". */
  readonly updatedAt: string;
}

export type Criterion = "tier" | "source" | "votes" | "recency" | "completeness" | "position" | "spelling" | "order";

/** Negative if the first candidate is the better. */
const CRITERIA: Record<Criterion, (a: Candidate, b: Candidate) => number> = {
  tier: (a, b) => b.best.tier - a.best.tier,
  source: (a, b) => a.sourceRank - b.sourceRank,
  votes: (a, b) => b.offers.length - a.offers.length,
  recency: (a, b) => compareText(b.updatedAt, a.updatedAt),
  completeness: (a, b) => b.best.completeness - a.best.completeness,
  position: (a, b) => a.best.position - b.best.position,
  spelling: (a, b) => b.best.polish - a.best.polish,
  order: (a, b) => compareText(a.best.text, b.best.text) || compareNodes(a.best.node, b.best.node),
};

const TIE_BREAKS: readonly Criterion[] = [
  "votes",
  "source",
  "recency",
  "position",
  "spelling",
  "completeness",
  "order",
];
const ORDERS: Record<Strategy, readonly Criterion[]> = {
  source_priority: ["source", "tier", ...TIE_BREAKS],
  majority: ["tier", ...TIE_BREAKS],
  most_recent: ["recency", "tier", ...TIE_BREAKS],
  most_complete: ["tier", "completeness", ...TIE_BREAKS],
  union: ["votes", "position", "order"],
};

/** The criterion on which the first candidate beats the second. */
export function decidingCriterion(strategy: Strategy, winner: Candidate, loser: Candidate): Criterion {
  return ORDERS[strategy].find((criterion) => CRITERIA[criterion](winner, loser) !== 0) ?? "order";
}

/** Gathers offers into candidates, the winner first. */
export function elect(offers: readonly Offer[], strategy: Strategy, policy: Policy): Candidate[] {
  const candidates = [...groupBy(offers, ({ key }) => key).values()].map((alike) =>
    toCandidate(alike, strategy, policy),
  );
  return candidates.sort((a, b) => CRITERIA[decidingCriterion(strategy, a, b)](a, b));
}

function toCandidate(offers: readonly Offer[], strategy: Strategy, policy: Policy): Candidate {
  const rank = ({ node }: Offer): number => policy.rankOf(node.source);
  const time = ({ node }: Offer): string => node.values.updated_at ?? "";
  const uses = new Map<string, number>();
  for (const { text } of offers) uses.set(text, (uses.get(text) ?? 0) + 1);
  const compare = (a: Offer, b: Offer): number =>
    (strategy === "source_priority" ? rank(a) - rank(b) : 0) ||
    (strategy === "most_recent" ? compareText(time(b), time(a)) : 0) ||
    b.tier - a.tier ||
    (strategy === "most_complete" ? b.completeness - a.completeness : 0) ||
    b.polish - a.polish ||
    (uses.get(b.text) as number) - (uses.get(a.text) as number) ||
    rank(a) - rank(b) ||
    a.text.length - b.text.length ||
    compareText(a.text, b.text) ||
    a.position - b.position ||
    compareNodes(a.node, b.node);
  return {
    best: offers.reduce((best, offer) => (compare(offer, best) < 0 ? offer : best)),
    offers,
    sourceRank: offers.reduce((least, offer) => Math.min(least, rank(offer)), Number.POSITIVE_INFINITY),
    updatedAt: offers.map(time).sort().at(-1) ?? "",
  };
}
