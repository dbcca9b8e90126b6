// The words of a name as they are compared: respelt, with numerals as digits, and without words such as "the".
import lists from "./data/name-words.json" with { type: "json" };
import { isLowerLetter, startsWithDigit } from "./marks.ts";
import { caselessSet, dropUmlautSpelling, spellingMap } from "./text.ts";

const isSmallWord = caselessSet(lists.smallWords);
const SPELLINGS = spellingMap(lists.spellings);
const isRespelt = caselessSet(SPELLINGS.keys());
const isNumberWord = caselessSet(lists.numberWords);
/** A number or a letter after one of these tells sisters apart: "Fund V", "Series E". */
export const isNumbered = caselessSet(lists.numberedWords);
export const isFundWord = caselessSet(lists.fundWords);
export const isVehicleWord = caselessSet([...lists.fundWords, ...lists.vehicleWords]);
export const isBranchWord = caselessSet(lists.branchWords);

/** "2nd", "2." and "Zweite" are all 2. "First" stays apart from "One": both start many names. */
const ORDINAL_ENDING = /(?<=^\d+)(st|nd|rd|th|te|eme|ere)$/;
const ROMAN = /^(xl|lx{0,3}|x{0,3})(ix|iv|vi{0,3}|i{0,3})$/;
const ROMAN_VALUES: Record<string, number> = { i: 1, v: 5, x: 10, l: 50 };

/** The form in which a word of a name is compared. */
export function foldWord(word: string): string {
  if (word[0] === "0") return word.replace(/^0+(?=\d+$)/, "");
  const respelt = isRespelt(word) && SPELLINGS.get(word);
  return !respelt && startsWithDigit(word) ? word.replace(ORDINAL_ENDING, "") : dropUmlautSpelling(respelt || word);
}

/** Adds the tokens from `start` to `end` to `words`. `endsInForm` says that a legal form follows them. */
export function addWords(
  words: string[],
  all: readonly string[],
  start: number,
  end: number,
  endsInForm = false,
): void {
  const before = words.length;
  for (let at = start; at < end; at++) {
    let word = all[at];
    const next = at + 1 < end ? all[at + 1] : "";
    if (next && isNumberWord(word) && /^(#?\d|[ivx]+$)/.test(next) && at > start) continue;
    if (word[0] === "#") word = endsInForm ? word.slice(1) : `#${foldWord(word.slice(1))}`;
    else if (isNumeral(all, at, start, end, endsInForm)) word = String(valueOfRoman(word));
    else if ((isSmallWord(word) && (next || !endsInForm)) || isConnector(all, at, start, end)) continue;
    else if (isInitial(word)) {
      // "A B C" and "A and B" become one word each.
      for (let step = initialAfter(all, at, end); step; step = initialAfter(all, at, end)) {
        at += step;
        word += all[at];
      }
    }
    words.push(foldWord(word));
  }
  if (!before && !words.length) for (let at = start; at < end; at++) words.push(foldWord(all[at]));
}

function isInitial(word: string): boolean {
  return word.length === 1 && isLowerLetter(word.charCodeAt(0));
}

function initialAfter(all: readonly string[], at: number, end: number): number {
  const step = all[at + 1] === "and" ? 2 : 1;
  return at + step < end && isInitial(all[at + step]) ? step : 0;
}

/** The "and" of Italian, Portuguese and Spanish. */
function isConnector(all: readonly string[], at: number, start: number, end: number): boolean {
  if ((all[at] !== "e" && all[at] !== "y") || at === start || at + 1 === end) return false;
  return all[at - 1].length > 1 && all[at + 1].length > 1 && !isNumbered(all[at - 1]);
}

/** "II" is a numeral anywhere. "V", "Li" and "XL" are more often an initial, a surname and a size. */
function isNumeral(all: readonly string[], at: number, start: number, end: number, endsInForm: boolean): boolean {
  const word = all[at];
  if (!(word[0] in ROMAN_VALUES) || word.length > 7 || word === "l" || !ROMAN.test(word)) return false;
  if (at === start) return word.length > 1 && word[0] === "i";
  if (word.length > 1 && !word.includes("l")) return true;
  if (isNumbered(all[at - 1]) || isNumberWord(all[at - 1])) return true;
  return at + 1 === end && all[at - 1].length > 1 && all[at - 1] !== "and" && (word.length === 1 || endsInForm);
}

/** The number that a word after a legal form gives to the company, or "". */
export function serialOf(word: string): string {
  if (/^\d\d?$/.test(word)) return foldWord(word);
  return /^[ivx]+$/.test(word) && ROMAN.test(word) ? String(valueOfRoman(word)) : "";
}

function valueOfRoman(numeral: string): number {
  const values = Array.from(numeral, (letter) => ROMAN_VALUES[letter]);
  return values.reduce((sum, value, at) => sum + (value < values[at + 1] ? -value : value), 0);
}
