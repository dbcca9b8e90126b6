// What is known of words and brands before any data is counted. Small files have no useful counts of their own.
import { once } from "../model/collections.ts";
import { hashText } from "../model/hash.ts";
import { foldWord } from "../normalize/name.ts";
import { spellingMap } from "../normalize/text.ts";
import brandList from "./data/brands.json" with { type: "json" };
import words from "./data/words.json" with { type: "json" };

const fold = (list: readonly string[]): ReadonlySet<string> => new Set(list.map(foldWord));

/** Kinds of business that every town has its own of, often under the same name. */
export const INSTITUTION_WORDS = fold(words.institution);
/** Parts of a business that are listed as places of their own. */
export const FACILITY_WORDS = fold(words.facility);
/** Places that always hold other businesses. */
export const MALL_WORDS = fold(words.mall);
/** Places that often do. */
export const VENUE_WORDS = fold([...words.mall, ...words.venue]);
/** Words whose job is to tell two otherwise equal names apart. */
export const CONTRAST_WORDS = fold(words.contrast);
export const TITLE_WORDS = fold(words.title);
/** Categories of things that are named after the business beside them, such as a bus stop. */
export const WAYPOINT_WORDS = fold(words.waypoint);
/** The trade that a word names: "dental" for "dentist". */
export const TRADES: ReadonlyMap<string, string> = new Map(
  [...spellingMap(words.trades)].map(([word, trade]) => [foldWord(word), trade]),
);
/** Words that say what a business does, not which one it is. */
export const GENERIC_WORDS = fold([
  ...words.generic,
  ...TRADES.keys(),
  ...words.institution,
  ...words.facility,
  ...VENUE_WORDS,
  ...words.title,
]);
/** Words that unrelated businesses pick for their names again and again. */
export const ORDINARY_WORDS = fold([...words.ordinary, ...words.contrast]);

/** Whether a chain of this name is known to trade in the country. Each line of the list is a name and its countries. */
export function isKnownBrand(nameKey: string, country: string): boolean {
  const line = brands().get(nameKey);
  return line !== undefined && (line.length === nameKey.length || line.includes(` ${country}`));
}

const brands = once(() => new Map(brandList.brands.map((line) => [line.split(" ", 1)[0], line])));

/** Whether two lists of words name a trade in common. Unknown unless both name one. */
export function compareTrades(a: readonly string[], b: readonly string[]): "same" | "different" | "unknown" {
  let result: "different" | "unknown" = "unknown";
  for (const word of a) {
    const trade = TRADES.get(word);
    for (const other of trade ? b : []) {
      if (TRADES.get(other) === trade) return "same";
      if (TRADES.has(other)) result = "different";
    }
  }
  return result;
}

/** Changes when the lists do, and with them the results. */
export function vocabularyHash(): number {
  return hashText(JSON.stringify([words, brandList]));
}
