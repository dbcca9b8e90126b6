/** What one rule found about two records. Weights are in log-odds: positive for, negative against. */
export interface Evidence {
  readonly rule: string;
  /** The rule's main finding, such as `phone.same.1`. */
  readonly finding: string;
  readonly company: number;
  readonly location: number;
}

/** Why the resolver did or did not follow an edge, at one level. */
export const EDGE_STATUSES = [
  // It joins its records.
  "accepted",
  // It joins its records, by a narrow margin, and nothing else holds their group together.
  "weak",
  // Its score lies between the two thresholds.
  "review",
  // Its score is under the review threshold.
  "rejected",
  // It would cross a person's decision.
  "decision",
  // It would join two groups that contradict each other.
  "conflict",
  // One of its ends fits two different businesses.
  "ambiguous",
  // It is too little to join two groups whose other records do not match.
  "outvoted",
] as const;
export type EdgeStatus = (typeof EDGE_STATUSES)[number];

/** The link between two records, by their ids, with `a < b`. Scores are in log-odds. */
export interface BareEdge {
  readonly a: number;
  readonly b: number;
  readonly company: number;
  readonly location: number;
  /** Names the value that ties many records to one of them, or is "". Such edges stand for every pair of them. */
  readonly tie: string;
}

export interface Edge extends BareEdge {
  readonly evidence: readonly Evidence[];
}

/** The score of an edge that a decisive rule settles. No sum of evidence reaches it. */
export const CERTAIN = 99;

export function toProbability(logOdds: number): number {
  return 1 / (1 + Math.exp(-logOdds));
}

export function probabilityOf(logOdds: number): number {
  // Only a decisive rule is certain.
  return Math.min(Math.round(toProbability(logOdds) * 10_000), logOdds === CERTAIN ? 10_000 : 9999) / 10_000;
}

export function toLogOdds(probability: number): number {
  return Math.log(probability / (1 - probability));
}

export interface Verdict {
  readonly company: EdgeStatus;
  readonly location: EdgeStatus;
}

export interface JudgedEdge extends BareEdge {
  readonly verdict: Verdict;
}

/** Scores from `accept` up join records, and those from `review` up are put to a person. Both are log-odds. */
export interface Thresholds {
  readonly accept: number;
  readonly review: number;
}

export function statusByScore(score: number, { accept, review }: Thresholds): EdgeStatus {
  return score >= accept ? "accepted" : score >= review ? "review" : "rejected";
}

/** What becomes of an edge unless something stands in its way. */
export function verdictByScore({ company, location }: BareEdge, thresholds: Thresholds): Verdict {
  return { company: statusByScore(company, thresholds), location: statusByScore(location, thresholds) };
}

/** Whether the edge would join its records at some level if nothing stood in its way. */
export function isStrong(edge: BareEdge, { accept }: Thresholds): boolean {
  return edge.company >= accept || edge.location >= accept;
}

export function isJoining(status: EdgeStatus): boolean {
  return status === "accepted" || status === "weak";
}

/** The tie of records whose profiles are equal. */
export const TWIN_TIE = "twin";
