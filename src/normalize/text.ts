import { isUtf8 } from "node:buffer";
import anyAscii from "any-ascii";
import iconv from "iconv-lite";
import placeholders from "./data/placeholders.json" with { type: "json" };

const PLACEHOLDERS = new Set(placeholders.anyField);
const LONGEST_PLACEHOLDER = Math.max(...placeholders.anyField.map((text) => text.length));

// Spreadsheets turn long numbers into "4.42E+11". The digits are gone, and hundreds of
// unrelated businesses end up with the same value.
const ROUNDED_NUMBER = /^\d([.,]\d+)?e\+\d+$/i;
const MAX_VALUES_IN_CELL = 200;
const NEEDS_TIDYING = /[^ -~]|^ | $| {2}|&#?\w{2,5};|^="/;
// How an export keeps a spreadsheet from dropping a leading zero: ="01002".
const TEXT_FORMULA = /^="([^"]*)"$/;
const NOT_ASCII = /[^ -~]/;
const LETTER_OR_DIGIT = /[\p{L}\p{N}]/u;
// The lead byte of a UTF-8 sequence and its first follower, as Windows-1252 shows them: "Ã©" for "é".
const DOUBLY_ENCODED = /[Â-ô][\u0080-¿ŒœŠšŸŽžƒˆ˜–—‘-„†-•…‰‹›€™]/;
const ENTITIES: Record<string, string> = { amp: "&", quot: '"', apos: "'", nbsp: " ", "#39": "'", "#039": "'" };
const UNSPACED_SCRIPT = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}]/u;

let segmenter: Intl.Segmenter | undefined;

/** Tidies a raw value. A placeholder or a ruined value gives "". */
export function cleanText(raw: string): string {
  const text = NEEDS_TIDYING.test(raw) ? tidy(raw) : raw;
  if (text.length > LONGEST_PLACEHOLDER) return text;
  return PLACEHOLDERS.has(text.toLowerCase()) || ROUNDED_NUMBER.test(text) || !LETTER_OR_DIGIT.test(text) ? "" : text;
}

function tidy(raw: string): string {
  return repairEncoding(raw)
    .replace(/&(amp|quot|apos|nbsp|#0?39);/g, (_, name: string) => ENTITIES[name])
    .replace(/\p{Cc}\[[\d;]+m|[\u00ad\u200b\u200e\u200f\u202a-\u202e\u2066-\u2069\ufeff]/gu, "")
    .replace(/[\s\p{Cc}]+/gu, " ")
    .replace(/[０-９]/g, (digit) => digit.normalize("NFKC"))
    .trim()
    .replace(TEXT_FORMULA, "$1")
    .normalize("NFC");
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
export function splitCell(raw: string, separators: RegExp): string[] {
  const whole = cleanText(raw.includes("\n") ? raw.replaceAll("\n", "|") : raw);
  if (!whole) return [];
  const text = /^\[.*\]$/.test(whole)
    ? whole.replace(/^\[\s*["']?|["']?\s*\]$/g, "").replace(/["'], ?["']/g, "|")
    : whole;
  return separators.test(text) ? text.split(separators, MAX_VALUES_IN_CELL).map(cleanText).filter(Boolean) : [text];
}

/** Lower-case ASCII. Scripts that are written without spaces get them between words. */
export function foldText(text: string): string {
  if (!NOT_ASCII.test(text)) return text.toLowerCase();
  const plain = text.replace(/[®™©]/g, "").replace(/[\p{Extended_Pictographic}\ufffd]/gu, " ");
  return anyAscii(UNSPACED_SCRIPT.test(plain) ? spaceWords(plain) : plain).toLowerCase();
}

function spaceWords(text: string): string {
  segmenter ??= new Intl.Segmenter("en", { granularity: "word" });
  return Array.from(segmenter.segment(text), ({ segment }) => segment).join(" ");
}

/** The words of folded text. An apostrophe does not end a word. */
export function splitWords(folded: string): string[] {
  return folded.replace(/['`]/g, "").match(/[a-z0-9]+/g) ?? [];
}

/** "Müller" is written both "Muller" and "Mueller", so an e after a, o or u is dropped from every word. */
export function dropUmlautSpelling(word: string): string {
  return /[aou]e/.test(word) ? word.replace(/([aou])e+/g, "$1") : word;
}

/** Text reduced to its letters and digits, for telling whether two spellings are one value. */
export function squash(text: string): string {
  return foldText(text).replace(/[^a-z0-9]+/g, "");
}

/** Turns `{ "st": ["street", "str"] }` into a map from every spelling to its first. */
export function spellingMap(table: Record<string, string[]>): Map<string, string> {
  return new Map(Object.entries(table).flatMap(([word, others]) => [word, ...others].map((other) => [other, word])));
}
