// How much it says of a family that two companies have a word in common. It rests on lists, and on no count, so that
// it is the same in a file of two rows as in one of a million.
import { once } from "../../base/collections.ts";
import { type KeyTable, valueIn } from "../../base/key-tables.ts";
import { WordFilter } from "../../base/word-filter.ts";
import type { Profile } from "../../model/record.ts";
import { isNamedPlace } from "../../normalize/character-name.ts";
import { hasCharacters } from "../../normalize/text.ts";
import lexicon from "../data/lexicon.json" with { type: "json" };
import { highOf } from "../candidates/key-lookup.ts";
import { wordsOfCountry } from "../place.ts";
import { Trait, traitsOf, wordKey } from "../names/vocabulary.ts";
import { Listed } from "../names/listed.ts";

export const LEXICON_DIGEST = lexicon.digest;

/** The sorts of word, each written as one letter. */
export const Sort = {
  /** In no list: "Zalvex". */
  coined: "c",
  /** In a large dictionary, a small town, or three letters: "Kestrel", "BNP". */
  uncommon: "u",
  /** A town, or a word that is frequent in some language: "Brookfield". */
  known: "k",
  /** A common English word, a personal name or a region: "Harbor", "Patel". */
  common: "w",
  /** A trade, or a word that businesses pick again and again: "Bakery", "Premier". */
  plain: "p",
  /** It tells the members of a group apart: "Holdings", "Togo", "II". */
  member: "m",
  /** The company's own town. */
  place: "t",
  /** A kind of public body: "School". */
  institution: "i",
} as const;
export type Sort = (typeof Sort)[keyof typeof Sort];

const WORTH: Readonly<Record<Sort, number>> = { c: 3, u: 2.25, w: 1.25, k: 1, p: 0.75, m: 0.5, t: 0.25, i: 0.25 };
const MEMBER_TRAITS = Trait.structure | Trait.role | Trait.number | Trait.store | Trait.contrast;

const filter = once(() => new WordFilter(Buffer.from(lexicon.bits, "base64")));

export function worthOf(sort: string): number {
  return WORTH[sort as Sort];
}

export function isRare(sort: string): boolean {
  return sort === Sort.coined || sort === Sort.uncommon;
}

export function sortOf(word: string, { city, region, country }: Profile, commonWords: KeyTable): Sort {
  const key = wordKey(word);
  const traits = traitsOf(word, key);
  if (traits & Trait.institution) return Sort.institution;
  if (traits & MEMBER_TRAITS) return Sort.member;
  if (word === region || city?.words.includes(word)) return Sort.place;
  if (traits & (Trait.generic | Trait.ordinary) || word.length < 2) return Sort.plain;
  const use = valueIn(commonWords, highOf(key), key | 0);
  if (hasCharacters(word)) return isNamedPlace(word) ? Sort.place : use ? Sort.plain : sortByLength(word);
  const isCommon = word.length < 3 || isListed(word, Listed.common);
  if (isCommon && (filter().has(word, Listed.country) || wordsOfCountry(country)(word))) return Sort.member;
  if (use > 1) return Sort.plain;
  if (isCommon) return Sort.common;
  if (use || isListed(word, Listed.known)) return Sort.known;
  return word.length < 4 || isListed(word, Listed.uncommon) ? Sort.uncommon : Sort.coined;
}

/** Thousands of strangers take the same two characters for a name. */
function sortByLength({ length }: string): Sort {
  return length < 3 ? Sort.common : Sort.uncommon;
}

/** "Patels" is as common as "Patel". */
function isListed(word: string, list: number): boolean {
  return filter().has(word, list) || (word.length > 4 && word.endsWith("s") && filter().has(word.slice(0, -1), list));
}
