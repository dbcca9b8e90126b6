import { memoize, NONE } from "../base/collections.ts";
import { LIST_SEPARATOR } from "../model/fields.ts";
import { parseLabel } from "./name.ts";
import { splitCell } from "./text.ts";

export interface Categories {
  readonly text: string;
  readonly words: readonly string[];
}

export const NO_CATEGORIES: Categories = { text: "", words: NONE };

// A comma separates "Bars, Pubs", but not "Cafe, Coffee, and Tea House" or "Marble, Granite & Stone".
const SEPARATORS = /[|;>]|,(?![^|;>]*(?:\band\b|&))/;

/** Splits a cell of categories, and gives their words for comparing. */
export const parseCategories = memoize((raw: string): Categories => {
  const labels = [...new Set(splitCell(raw, SEPARATORS).map((label) => label.replaceAll("_", " ")))];
  const words = labels.flatMap((label) => parseLabel(label)?.words ?? []);
  return { text: labels.join(LIST_SEPARATOR), words: [...new Set(words)].sort() };
});
