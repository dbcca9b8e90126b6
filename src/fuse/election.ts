import { compareText, groupBy, increment } from "../base/collections.ts";
import type { Strategy } from "../model/config.ts";
import { AT } from "../model/fields.ts";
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

/** Negative if the first candidate is the better. */
function compareOn(criterion: Criterion, a: Candidate, b: Candidate): number {
  switch (criterion) {
    case "tier":
      return b.best.tier - a.best.tier;
    case "source":
      return a.sourceRank - b.sourceRank;
    case "votes":
      return b.offers.length - a.offers.length;
    case "recency":
      return compareText(b.updatedAt, a.updatedAt);
    case "completeness":
      return b.best.completeness - a.best.completeness;
    case "position":
      return a.best.position - b.best.position;
    case "spelling":
      return b.best.polish - a.best.polish;
    case "order":
      return compareText(a.best.text, b.best.text) || compareNodes(a.best.node, b.best.node);
  }
}

/** The criterion on which the first candidate beats the second. */
export function decidingCriterion(strategy: Strategy, winner: Candidate, loser: Candidate): Criterion {
  return ORDERS[strategy].find((criterion) => compareOn(criterion, winner, loser) !== 0) ?? "order";
}

/** Gathers offers into candidates, the winner first. */
export function elect(offers: readonly Offer[], strategy: Strategy, policy: Policy): Candidate[] {
  if (offers.every(({ key }) => key === offers[0].key)) return [toCandidate(offers, strategy, policy)];
  const candidates: Candidate[] = [];
  groupBy(offers, ({ key }) => key).forEach((alike) => {
    candidates.push(toCandidate(alike, strategy, policy));
  });
  return candidates.sort((a, b) => compareOn(decidingCriterion(strategy, a, b), a, b));
}

const timeOf = ({ node }: Offer): string => node.fields[AT.updated_at];

function toCandidate(offers: readonly Offer[], strategy: Strategy, policy: Policy): Candidate {
  const rank = ({ node }: Offer): number => policy.rankOf(node.source);
  let uses: Map<string, number> | undefined;
  const usesOf = ({ text }: Offer): number => {
    uses ??= countSpellings(offers);
    return uses.get(text) as number;
  };
  let best = offers[0];
  let sourceRank = rank(best);
  let updatedAt = timeOf(best);
  for (let at = 1; at < offers.length; at++) {
    const offer = offers[at];
    const order =
      (strategy === "source_priority" ? rank(offer) - rank(best) : 0) ||
      (strategy === "most_recent" ? compareText(timeOf(best), timeOf(offer)) : 0) ||
      best.tier - offer.tier ||
      (strategy === "most_complete" ? best.completeness - offer.completeness : 0) ||
      best.polish - offer.polish ||
      (offer.text === best.text ? 0 : usesOf(best) - usesOf(offer)) ||
      rank(offer) - rank(best) ||
      offer.text.length - best.text.length ||
      compareText(offer.text, best.text) ||
      offer.position - best.position ||
      compareNodes(offer.node, best.node);
    if (order < 0) best = offer;
    sourceRank = Math.min(sourceRank, rank(offer));
    if (timeOf(offer) > updatedAt) updatedAt = timeOf(offer);
  }
  return { best, offers, sourceRank, updatedAt };
}

function countSpellings(offers: readonly Offer[]): Map<string, number> {
  const uses = new Map<string, number>();
  for (let at = 0; at < offers.length; at++) increment(uses, offers[at].text);
  return uses;
}
