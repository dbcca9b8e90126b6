// What is known of words and brands before any data is counted. Small files have no useful counts of their own.
import { memoize, once } from "../../base/collections.ts";
import { hashText } from "../../base/hash.ts";
import { type KeyTable, KeyTableBuilder, valueIn } from "../../base/key-tables.ts";
import { WordFilter } from "../../base/word-filter.ts";
import { foldPiece, isNamedPlace } from "../../normalize/character-name.ts";
import { isDigit, startsWithDigit } from "../../normalize/marks.ts";
import { foldWord } from "../../normalize/name-words.ts";
import { hasCharacters, spellingMap } from "../../normalize/text.ts";
import { highOf } from "../candidates/key-lookup.ts";
import { KeyKind, keyMaker } from "../candidates/keys.ts";
import brandList from "../data/brands.json" with { type: "json" };
import lexicon from "../data/lexicon.json" with { type: "json" };
import words from "../data/words.json" with { type: "json" };
import { Listed } from "./listed.ts";

export const nameKey = keyMaker("name", KeyKind.name);
export const wordKey = keyMaker("word", KeyKind.word);

/** What is known of a word, as bits. The model learns what each is worth. */
export const Trait = {
  /** It says what a business does, not which one it is. */
  generic: 1,
  trade: 1 << 1,
  /** A kind of body that every town has its own of: "School". */
  institution: 1 << 2,
  /** A part of a business that is listed as a place of its own: "Kiosk". */
  facility: 1 << 3,
  /** A place that holds businesses: "Mall". */
  venue: 1 << 4,
  /** Its job is to tell two otherwise equal names apart: "East". */
  contrast: 1 << 5,
  /** It goes with a person's name: "Dr". */
  title: 1 << 6,
  /** A category of things that are named after the business beside them, such as a bus stop. */
  waypoint: 1 << 7,
  number: 1 << 8,
  /** A store's number, as `#12`. */
  store: 1 << 9,
  /** A company's part in a deal or a fund: "Topco". */
  role: 1 << 10,
  holding: 1 << 11,
  /** A country, or a part of the world. */
  region: 1 << 12,
  /** A body that is named after another: "Friends". */
  offshoot: 1 << 13,
  /** A tier of government: "County". */
  government: 1 << 14,
  /** A part of a body: "Department". */
  unit: 1 << 15,
} as const;

/** How many strangers may have a word by chance, from a word in no list to one that says only what a business does. */
export const Familiarity = { coined: 0, uncommon: 1, known: 2, common: 3, marker: 4, generic: 5 } as const;

export interface Word {
  readonly key: number;
  readonly traits: number;
  readonly familiarity: number;
}

/** The trade that a word names: "dental" for "dentist". */
const TRADES = new Map([...spellingMap(words.trades)].map(([word, trade]) => [foldWord(word), trade]));

const LISTS: readonly (readonly [readonly string[], number])[] = [
  [words.generic, Trait.generic],
  [[...spellingMap(words.trades).keys()], Trait.generic | Trait.trade],
  [words.institution, Trait.generic | Trait.institution],
  [words.facility, Trait.generic | Trait.facility],
  [words.venue, Trait.generic | Trait.venue],
  [words.title, Trait.generic | Trait.title],
  [words.government, Trait.generic | Trait.government],
  [words.unit, Trait.generic | Trait.unit],
  [words.contrast, Trait.contrast],
  [words.role, Trait.role],
  [words.holding, Trait.holding],
  [words.region, Trait.region],
  [words.offshoot, Trait.offshoot],
  [words.waypoint, Trait.waypoint],
];

const listedTraits = once(() => {
  const traitsByWord = new Map<string, number>();
  for (const [list, traits] of LISTS)
    for (const word of list.map((text) => (hasCharacters(text) ? foldPiece(text).join("") : foldWord(text))))
      traitsByWord.set(word, (traitsByWord.get(word) ?? 0) | traits);
  return traitsByWord;
});

/** A word that starts with this many letters of a generic one is that word in another language, case or compound. */
const STEM_LETTERS = 8;
const genericStems = once(() => {
  const long = [...listedTraits()].filter(([word, traits]) => word.length >= STEM_LETTERS && traits & Trait.generic);
  return new Map(
    long.map(([word, traits]) => [word.slice(0, STEM_LETTERS), traits & (Trait.generic | Trait.institution)]),
  );
});

const dictionary = once(() => new WordFilter(Buffer.from(lexicon.bits, "base64")));

export const describeWord = memoize((word): Word => {
  const listed = listedTraits().get(word) ?? genericStems().get(word.slice(0, STEM_LETTERS)) ?? 0;
  const familiarity = listed & Trait.generic ? Familiarity.generic : listed ? Familiarity.marker : lookUp(word);
  const isRegion = familiarity === Familiarity.common && dictionary().has(word, Listed.country);
  const shape = word[0] === "#" ? Trait.store : isNumber(word) ? Trait.number : isRegion ? Trait.region : 0;
  return { key: wordKey(word), traits: listed | shape, familiarity };
});

function lookUp(word: string): number {
  // Thousands of strangers take the same two characters for a name.
  if (hasCharacters(word))
    return isNamedPlace(word) ? Familiarity.marker : word.length < 3 ? Familiarity.known : Familiarity.uncommon;
  if (word.length < 2 || startsWithDigit(word) || word[0] === "#") return Familiarity.marker;
  if (word.length < 3 || isListed(word, Listed.common)) return Familiarity.common;
  if (isListed(word, Listed.known)) return Familiarity.known;
  return word.length < 4 || isListed(word, Listed.uncommon) ? Familiarity.uncommon : Familiarity.coined;
}

/** "Patels" is as common as "Patel". */
function isListed(word: string, list: number): boolean {
  const filter = dictionary();
  return filter.has(word, list) || (word.length > 4 && word.endsWith("s") && filter.has(word.slice(0, -1), list));
}

/** "12", "2nd", a code such as "t400990", or an ordinal that is too high for any list. */
function isNumber(word: string): boolean {
  if (word.length > 9 && /(zigste|ssigste|ieme|esim[oa])$/.test(word)) return true;
  return startsWithDigit(word) || (isDigit(word.charCodeAt(word.length - 1)) && /\d{3}/.test(word));
}

export function isGeneric(word: string): boolean {
  return ((listedTraits().get(word) ?? 0) & Trait.generic) !== 0;
}

/** The word bucket that each of the common words has before any are counted. */
export function commonWordTable(buckets: readonly string[]): KeyTable {
  const table = new KeyTableBuilder();
  buckets.forEach((text, bucket) => {
    for (const key of text ? text.split(" ").map((word) => wordKey(word)) : []) table.add(highOf(key), key, bucket);
  });
  return table.build();
}

const RARITY_BY_FAMILIARITY = [8, 7, 5.5, 4.5, 3, 1.5];
export const RARITY_BY_BUCKET = [8, 8, 7, 6, 4.5, 3, 2];

/** How much a word says about which business this is, from 1.5 to 8. `bucket` is that of its users, where they are counted. */
export function rarityOf({ key, familiarity }: Word, commonWords: KeyTable, bucket = 0): number {
  const users = Math.max(bucket, valueIn(commonWords, highOf(key), key | 0));
  return Math.min(RARITY_BY_FAMILIARITY[familiarity], RARITY_BY_BUCKET[users]);
}

/** Whether a chain of this name is known to trade in the country. `key` is the name's key. */
export function isKnownBrand(name: string, key: number, country: string): boolean {
  const { table, lines } = brands();
  const number = valueIn(table, highOf(key), key | 0);
  return (
    number > 0 && (lines[number - 1].length === name.length || lines[number - 1].includes(` ${country}`, name.length))
  );
}

/** Each line of the list is a name and its countries. */
const brands = once(() => {
  const lines = brandList.brands;
  const table = new KeyTableBuilder();
  lines.forEach((line, index) => {
    const key = nameKey(line.includes(" ") ? line.slice(0, line.indexOf(" ")) : line);
    table.add(highOf(key), key, index + 1);
  });
  return { table: table.build(), lines };
});

/** 1 if two lists of words name a trade in common, -1 if each names another, and 0 unless both name one. */
export function compareTrades(a: readonly string[], b: readonly string[]): number {
  let result = 0;
  for (let i = 0; i < a.length; i++) {
    const trade = TRADES.get(a[i]);
    for (let j = 0; trade && j < b.length; j++) {
      const other = TRADES.get(b[j]);
      if (other === trade) return 1;
      if (other) result = -1;
    }
  }
  return result;
}

/** Changes when the lists do, and with them the results. */
export function vocabularyHash(): number {
  return hashText(JSON.stringify([words, brandList, lexicon.digest]));
}
