// Everything in the model that was fitted to data. docs/accuracy.md says how.
import type { AnyLevel } from "../../model/group.ts";
import commonWords from "../data/common-words.json" with { type: "json" };
import trees from "../data/trees.json" with { type: "json" };
import type { Tree } from "./forest.ts";

export interface Fit {
  readonly trees: Readonly<Record<AnyLevel, readonly Tree[]>>;
  /** Words that many businesses use, for files too small to tell: a text for each word bucket. */
  readonly commonWords: readonly string[];
}

export const DEFAULT_FIT: Fit = { trees: trees as unknown as Fit["trees"], commonWords };
