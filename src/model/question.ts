import type { FieldValue } from "./decision.ts";
import { FirmgraphError } from "./errors.ts";
import type { AnyLevel } from "./group.ts";

/** "join": should two groups be one? "keep": should the two parts of a group stay one? */
export const QUESTION_KINDS = ["join", "keep"] as const;
export type QuestionKind = (typeof QUESTION_KINDS)[number];

/** Why a question is asked. The last two are of the kind "keep". */
export const DOUBTS = ["review", "conflict", "ambiguous", "outvoted", "weak", "disagreement"] as const;
export type Doubt = (typeof DOUBTS)[number];

export const kindOfDoubt = (doubt: Doubt): QuestionKind =>
  doubt === "weak" || doubt === "disagreement" ? "keep" : "join";

/** A question is known by its level and by the ids of a record of each side. */
export interface Topic {
  readonly level: AnyLevel;
  readonly a: number;
  readonly b: number;
}

export interface OpenQuestion extends Topic {
  readonly doubt: Doubt;
  /** The groups of the two records at the level, or their companies for a family. They are equal in a "keep". */
  readonly groups: readonly [number, number];
  readonly companies: readonly [number, number];
  /** The probability that the two records are one. */
  readonly score: number;
  /** Roughly, the probability that the present result is wrong. */
  readonly risk: number;
  /** How many pairs of records a wrong result touches. */
  readonly pairs: number;
  readonly sources: readonly string[];
  readonly countries: readonly string[];
  /** What the two records both have. */
  readonly shared: readonly FieldValue[];
  /** Only a family's question has a reason of its own. */
  readonly reason?: string;
  /** Where the queue is ordered by a column: its total over the two groups, as a plain number. */
  readonly amount?: string;
}

export const formatTopic = ({ level, a, b }: Topic): string => `${level}-${a}-${b}`;

export function parseTopic(id: string): Topic {
  const [, level, a, b] = /^(company|location|family)-(\d{1,15})-(\d{1,15})$/.exec(id) ?? [];
  if (level) return { level: level as AnyLevel, a: Number(a), b: Number(b) };
  throw new FirmgraphError("USAGE", `"${id}" is not a question's id. The review queue gives them, like company-12-40.`);
}
