// Everything in the model that was fitted to data. docs/accuracy.md says how.
import type { Level } from "../../model/group.ts";
import commonWords from "../data/common-words.json" with { type: "json" };
import trees from "../data/trees.json" with { type: "json" };
import weights from "../data/weights.json" with { type: "json" };
import type { Tree } from "./forest.ts";

export interface Weight {
  readonly company: number;
  readonly location: number;
}

/** Log-odds for each finding, and for `prior`: the odds of two candidates of which nothing is known. */
export type Weights = Readonly<Record<string, Weight>>;

export interface Fit {
  readonly weights: Weights;
  readonly trees: Readonly<Record<Level, readonly Tree[]>>;
  /** Words that many businesses use, for files too small to tell: a text for each word bucket from 1 up. */
  readonly commonWords: readonly string[];
}

export const DEFAULT_FIT: Fit = { weights, trees: trees as unknown as Fit["trees"], commonWords };

/** A weight this low is set, not fitted, and forbids a match. */
export const VETO = -6;
