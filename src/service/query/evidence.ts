import type { Workspace } from "../../engine/local/workspace.ts";
import type { Comparison } from "../../match/comparison.ts";
import { type Model, priorOf } from "../../match/model/model.ts";
import { CERTAIN, probabilityOf, toProbability } from "../../model/edge.ts";
import type { Node } from "../../model/record.ts";
import { valuesCompared } from "./compared-values.ts";

export interface EvidenceView {
  readonly rule: string;
  /** What the rule found, in plain words. */
  readonly text: string;
  /** Log-odds: positive for the records being one company, or one location, and negative against. */
  readonly company: number;
  readonly location: number;
  /** The user made this rule decisive, and it settled the edge. */
  readonly decisive: boolean;
  /** What each of the two records has for the rule to compare, or "". */
  readonly values: readonly [string, string];
}

export interface Score {
  /** The probabilities that two records are one company, and one location. */
  readonly company: number;
  readonly location: number;
  /** The log-odds before any evidence. */
  readonly prior: { readonly company: number; readonly location: number };
  readonly evidence: readonly EvidenceView[];
}

export function compareRecords(workspace: Workspace, a: Node, b: Node): Comparison {
  return workspace.matcher.compare(workspace.subject(a.id), workspace.subject(b.id));
}

export function formatProbability(logOdds: number): string {
  if (logOdds === CERTAIN) return "certain";
  const percent = toProbability(logOdds) * 100;
  return percent > 99.9
    ? "over 99.9%"
    : percent < 0.1
      ? "under 0.1%"
      : `${percent.toFixed(percent > 99 || percent < 1 ? 1 : 0)}%`;
}

/** `first` is the record whose values are to come first. */
export function viewScore(comparison: Comparison, model: Model, first?: Node): Score {
  const { a, b } = comparison.pair;
  const subjects = b.node.id === first?.id ? [b, a] : [a, b];
  const evidence = comparison.evidenceInWords().map(({ rule, text, company, location }) => ({
    rule,
    text,
    company,
    location,
    decisive: rule === comparison.decisiveRule,
    values: valuesCompared(rule, subjects, model),
  }));
  return {
    company: probabilityOf(comparison.company),
    location: probabilityOf(comparison.location),
    prior: priorOf(model),
    evidence,
  };
}
