import { isUtf8 } from "node:buffer";
import anyAscii from "any-ascii";
import iconv from "iconv-lite";
import { NONE } from "../base/collections.ts";
import placeholders from "./data/placeholders.json" with { type: "json" };
import { isDigit, isLowerLetter, Mark, marksOf } from "./marks.ts";

const isPlaceholder = caselessSet(placeholders.anyField);
const LONGEST_PLACEHOLDER = Math.max(...placeholders.anyField.map((text) => text.length));

// Spreadsheets turn long numbers into "4.42E+11". The digits are gone, and hundreds of
// unrelated businesses end up with the same value.
const ROUNDED_NUMBER = /^\d([.,]\d+)?e\+\d+$/i;
const MAX_VALUES_IN_CELL = 200;
const ESCAPED = /&#?\w{2,6};|^="|<\/?[a-z]/i;
const TAG = /<\/?(?:(br|p|div|li|td)|a|b|i|u|em|strong|span|font|su[bp]|small|mark|h\d)(?:\s[^<>]{0,500})?\/?>/gi;
// How an export keeps a spreadsheet from dropping a leading zero: ="01002".
const TEXT_FORMULA = /^="([^"]*)"$/;
const IS_LATIN = /^[ -~À-ž–—’]*$/;
const LETTER_OR_DIGIT = /[\p{L}\p{N}]/u;
// The lead byte of a UTF-8 sequence and its first follower, as Windows-1252 shows them: "Ã©" for "é".
const DOUBLY_ENCODED = /[Â-ô][\u0080-¿ŒœŠšŸŽžƒˆ˜–—‘-„†-•…‰‹›€™]/;
const ENTITIES: Record<string, string> = {
  amp: "&",
  quot: '"',
  apos: "'",
  nbsp: " ",
  ndash: "-",
  mdash: "-",
  rsquo: "'",
  reg: "",
  trade: "",
};
const UNSPACED_SCRIPT = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}]/u;

const CHARACTERS = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}㈠-㉃㊀-㊰㍿]/u;
const OTHER_LETTER = /[^\P{L}\p{sc=Latin}]/u;

const APOSTROPHE = 0x27;
const BACKTICK = 0x60;
const SMALL_E = 0x65;

let segmenter: Intl.Segmenter | undefined;

/** Tidies a raw value. A placeholder or a ruined value gives "". */
export function cleanText(raw: string): string {
  if (!raw) return "";
  let text = raw;
  let marks = marksOf(raw);
  if (marks & (Mark.foreign | Mark.gap) || (marks & (Mark.ampersand | Mark.sign) && ESCAPED.test(raw))) {
    text = tidy(raw);
    marks = marksOf(text);
  }
  if (text.length > LONGEST_PLACEHOLDER) return text;
  const hasContent = marks & (Mark.letter | Mark.digit) || LETTER_OR_DIGIT.test(text);
  return !hasContent || isPlaceholder(text) || (marks & Mark.plus && ROUNDED_NUMBER.test(text)) ? "" : text;
}

/**
 * Returns the test of whether a text, in any case, is one of some lower-case ones. A text's length and ends rule out
 * most, which spares hashing it.
 */
export function caselessSet(texts: Iterable<string>): (text: string) => boolean {
  const set = new Set(texts);
  const slots = new Int32Array(1 << 10);
  for (const text of set) slots[slotOf(text)] |= 1 << text.length;
  return (text) => (slots[slotOf(text)] & (1 << text.length)) !== 0 && (set.has(text) || set.has(text.toLowerCase()));
}

function slotOf(text: string): number {
  return ((text.charCodeAt(0) & 31) << 5) | (text.charCodeAt(text.length - 1) & 31);
}

function tidy(raw: string): string {
  return repairEncoding(raw)
    .replace(TAG, (_, block) => (block ? " " : ""))
    .replace(/&(?:#(x[\da-f]{2,4}|\d{2,4})|([a-z]{3,6}));/gi, decodeEntity)
    .replace(/\p{Cc}\[[\d;]+m|[\u00ad\u200b\u200e\u200f\u202a-\u202e\u2066-\u2069\ufeff]/gu, "")
    .replace(/[\s\p{Cc}]+/gu, " ")
    .replace(/[０-９]/g, (digit) => digit.normalize("NFKC"))
    .trim()
    .replace(TEXT_FORMULA, "$1")
    .normalize("NFC");
}

const ACCENTS: Record<string, string> = {
  grave: "\u0300",
  acute: "\u0301",
  circ: "\u0302",
  tilde: "\u0303",
  uml: "\u0308",
  cedil: "\u0327",
};

function decodeEntity(entity: string, code: string | undefined, name: string): string {
  if (code) return String.fromCharCode(Number(`0${code}`));
  if (Object.hasOwn(ENTITIES, name)) return ENTITIES[name];
  return Object.hasOwn(ACCENTS, name.slice(1)) ? name[0] + ACCENTS[name.slice(1)] : entity;
}

/** Undoes UTF-8 that was read as Windows-1252 or Latin-1 and saved again, once or twice. */
function repairEncoding(raw: string): string {
  let text = raw;
  for (let round = 0; round < 2 && DOUBLY_ENCODED.test(text); round++) {
    text = text.replace(/[^ -~]{2,}/g, (run) => {
      const bytes = iconv.encode(run, "windows-1252");
      for (let i = 0; i < run.length; i++) if (run.charCodeAt(i) < 0x100) bytes[i] = run.charCodeAt(i);
      return !bytes.includes("?") && isUtf8(bytes) ? bytes.toString("utf8") : run;
    });
  }
  return text;
}

/** The usable values of a cell that may hold several: split on `separators`, or written as a JSON or Python list. */
export function splitCell(raw: string, separators: RegExp): readonly string[] {
  const whole = raw && cleanText(raw.includes("\n") ? raw.replaceAll("\n", "|") : raw);
  if (!whole) return NONE;
  const isList = whole[0] === "[" && /^\[.*\]$/.test(whole);
  const text = isList ? whole.replace(/^\[\s*["']?|["']?\s*\]$/g, "").replace(/["'], ?["']/g, "|") : whole;
  if (!separators.test(text)) return [text];
  const values: string[] = [];
  for (const part of text.split(separators, MAX_VALUES_IN_CELL)) {
    const value = cleanText(part);
    if (value) values.push(value);
  }
  return values;
}

/** Lower-case ASCII. Scripts that are written without spaces get them between words. */
export function foldText(text: string): string {
  if (!(marksOf(text) & Mark.foreign)) return text.toLowerCase();
  if (IS_LATIN.test(text)) return anyAscii(text).toLowerCase();
  const plain = text.replace(/[®™©]/g, "").replace(/[\p{Extended_Pictographic}\ufffd]/gu, " ");
  return anyAscii(UNSPACED_SCRIPT.test(plain) ? segmentsOf(plain).join(" ") : plain).toLowerCase();
}

/** Whether the text has Chinese, Japanese or Korean in it. */
export function hasCharacters(text: string): boolean {
  for (let at = 0; at < text.length; at++) if (text.charCodeAt(at) >= 0x1100) return CHARACTERS.test(text);
  return false;
}

export function isLatin(text: string): boolean {
  return !OTHER_LETTER.test(text);
}

/** The words of a text that has no spaces, by a dictionary. */
export function segmentsOf(text: string): string[] {
  segmenter ??= new Intl.Segmenter("en", { granularity: "word" });
  return Array.from(segmenter.segment(text), ({ segment }) => segment);
}

/** The words of folded text. An apostrophe does not end a word. */
export function splitWords(folded: string): string[] {
  const words: string[] = [];
  let word = "";
  for (let at = 0, start = 0; at <= folded.length; at++) {
    const unit = at < folded.length ? folded.charCodeAt(at) : 0;
    if (isLowerLetter(unit) || isDigit(unit)) continue;
    if (at > start) word += folded.slice(start, at);
    start = at + 1;
    if (!word || unit === APOSTROPHE || unit === BACKTICK) continue;
    words.push(word);
    word = "";
  }
  return words;
}

export function runTogether(words: readonly string[]): string {
  return words.length === 1 ? words[0] : words.join("");
}

/** "Müller" is written both "Muller" and "Mueller", so an e after a, o or u is dropped from every word. */
export function dropUmlautSpelling(word: string): string {
  for (let at = 1; at < word.length; at++) {
    if (word.charCodeAt(at) !== SMALL_E) continue;
    const before = word[at - 1];
    if (before === "a" || before === "o" || before === "u") return word.replace(/([aou])e+/g, "$1");
  }
  return word;
}

/** Text reduced to its letters and digits, for telling whether two spellings are one value. */
export function squash(text: string): string {
  return runTogether(splitWords(foldText(text)));
}

/** Turns `{ "st": ["street", "str"] }` into a map from every spelling to its first. */
export function spellingMap(table: Record<string, string[]>): Map<string, string> {
  return new Map(Object.entries(table).flatMap(([word, others]) => [word, ...others].map((other) => [other, word])));
}
