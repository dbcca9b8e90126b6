// What is known of words and brands before any data is counted. Small files have no useful counts of their own.
import { once } from "../../base/collections.ts";
import { hashText } from "../../base/hash.ts";
import { type KeyTable, KeyTableBuilder, valueIn } from "../../base/key-tables.ts";
import { foldPiece } from "../../normalize/character-name.ts";
import { isDigit, startsWithDigit } from "../../normalize/marks.ts";
import { foldWord } from "../../normalize/name-words.ts";
import { hasCharacters, spellingMap } from "../../normalize/text.ts";
import brandList from "../data/brands.json" with { type: "json" };
import words from "../data/words.json" with { type: "json" };
import { highOf } from "../candidates/key-lookup.ts";
import { KeyKind, keyMaker } from "../candidates/keys.ts";

export const nameKey = keyMaker("name", KeyKind.name);
export const wordKey = keyMaker("word", KeyKind.word);

/** What is known of a word, as bits. */
export const Trait = {
  /** It says what a business does, not which one it is. */
  generic: 1,
  /** Unrelated businesses pick it for their names again and again. */
  ordinary: 2,
  /** A kind of business that every town has its own of, often under the same name. */
  institution: 4,
  /** A part of a business that is listed as a place of its own. */
  facility: 8,
  /** A place that always holds other businesses, one that often does, and any other word. */
  mall: 16,
  venue: 32,
  notVenue: 64,
  /** Its job is to tell two otherwise equal names apart. */
  contrast: 128,
  title: 256,
  /** A category of things that are named after the business beside them, such as a bus stop. */
  waypoint: 512,
  trade: 1024,
  number: 2048,
  /** A store's number, as `#12`. */
  store: 4096,
  /** It names a company's part in a deal or a fund, as "Topco" and "GP" do. */
  role: 8192,
  /** It tells the members of a group apart, as "Holdings" and "UK" do. */
  structure: 16384,
} as const;

/** The trade that a word names: "dental" for "dentist". */
const TRADES = new Map([...spellingMap(words.trades)].map(([word, trade]) => [foldWord(word), trade]));

const LISTS: readonly (readonly [readonly string[], number])[] = [
  [words.generic, Trait.generic],
  [words.ordinary, Trait.ordinary],
  [words.institution, Trait.generic | Trait.institution],
  [words.facility, Trait.generic | Trait.facility],
  [words.mall, Trait.generic | Trait.mall | Trait.venue],
  [words.venue, Trait.generic | Trait.venue],
  [words.contrast, Trait.ordinary | Trait.contrast],
  [words.title, Trait.generic | Trait.title],
  [words.role, Trait.ordinary | Trait.role],
  [words.structure, Trait.ordinary | Trait.structure],
  [words.waypoint, Trait.waypoint],
  [[...spellingMap(words.trades).keys()], Trait.generic | Trait.trade],
];

const traitTable = once((): KeyTable => {
  const traitsByWord = new Map<string, number>();
  for (const [list, traits] of LISTS)
    for (const word of list.map((text) => (hasCharacters(text) ? foldPiece(text).join("") : foldWord(text))))
      traitsByWord.set(word, (traitsByWord.get(word) ?? 0) | traits);
  const table = new KeyTableBuilder();
  for (const [word, traits] of traitsByWord) table.add(highOf(wordKey(word)), wordKey(word), traits);
  return table.build();
});

/** `key` is the word's key. */
export function traitsOf(word: string, key = wordKey(word)): number {
  const listed = valueIn(traitTable(), highOf(key), key | 0);
  const form = word[0] === "#" ? Trait.store : isNumber(word) ? Trait.number : 0;
  return listed | form | (listed & Trait.venue ? 0 : Trait.notVenue);
}

/** "12", "2nd" or a code such as "t400990". */
function isNumber(word: string): boolean {
  return startsWithDigit(word) || (isDigit(word.charCodeAt(word.length - 1)) && /\d{3}/.test(word));
}

export function isGeneric(word: string, key = wordKey(word)): boolean {
  return (valueIn(traitTable(), highOf(key), key | 0) & Trait.generic) !== 0;
}

/** The word bucket that each of the common words has before any are counted. */
export function commonWordTable(buckets: readonly string[]): KeyTable {
  const table = new KeyTableBuilder();
  buckets.forEach((text, at) => {
    for (const key of text ? text.split(" ").map((word) => wordKey(word)) : []) table.add(highOf(key), key, at + 1);
  });
  return table.build();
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

/** Whether two lists of words name a trade in common. Unknown unless both name one. */
export function compareTrades(a: readonly string[], b: readonly string[]): "same" | "different" | "unknown" {
  let result: "different" | "unknown" = "unknown";
  for (let i = 0; i < a.length; i++) {
    const trade = TRADES.get(a[i]);
    for (let j = 0; trade && j < b.length; j++) {
      const other = TRADES.get(b[j]);
      if (other === trade) return "same";
      if (other) result = "different";
    }
  }
  return result;
}

/** Changes when the lists do, and with them the results. */
export function vocabularyHash(): number {
  return hashText(JSON.stringify([words, brandList]));
}
