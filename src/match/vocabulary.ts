// What is known of words and brands before any data is counted. Small files have no useful counts of their own.
import { hashText } from "../model/hash.ts";
import { foldWord } from "../normalize/name.ts";
import brandList from "./data/brands.json" with { type: "json" };
import words from "./data/words.json" with { type: "json" };

const fold = (list: readonly string[]): ReadonlySet<string> => new Set(list.map(foldWord));

/** Kinds of business that every town has its own of, often under the same name. */
export const INSTITUTION_WORDS = fold(words.institution);
/** Parts of a business that are listed as places of their own. */
export const FACILITY_WORDS = fold(words.facility);
/** Places that hold other businesses. */
export const VENUE_WORDS = fold(words.venue);
/** Words whose job is to tell two otherwise equal names apart. */
export const CONTRAST_WORDS = fold(words.contrast);
export const TITLE_WORDS = fold(words.title);
/** Words that say what a business does, not which one it is. */
export const GENERIC_WORDS = fold([
  ...words.generic,
  ...words.institution,
  ...words.facility,
  ...words.venue,
  ...words.title,
]);
/** Words that unrelated businesses pick for their names again and again. */
export const ORDINARY_WORDS = fold([...words.ordinary, ...words.contrast]);

const BRANDS = new Map(brandList.brands.map((line) => [line.split(" ", 1)[0], line]));

/** Whether a chain of this name is known to trade in the country. */
export function isKnownBrand(nameKey: string, country: string): boolean {
  const line = BRANDS.get(nameKey);
  return line !== undefined && (line.length === nameKey.length || line.includes(` ${country}`));
}

/** Changes when the lists do, and with them the results. */
export function vocabularyHash(): number {
  return hashText(JSON.stringify([words, brandList]));
}
