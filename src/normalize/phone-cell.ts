// A phone's cell may hold several numbers, and notes such as opening hours.
import { Mark, marksOf } from "./marks.ts";

export const PHONE_SEPARATORS =
  /[|;,]|\s(?:or|\/)\s(?=[+(\d][\d ().-]{8})|\/(?<=\d{7}.)(?=[+\d]{7})| (?=\+)(?<=\d{4}.)/;

const MAX_CHARACTERS = 200;
const [LEAST_DIGITS, USUAL_DIGITS, MOST_DIGITS] = [7, 10.5, 15];
/** No longer text has room for a second number, or for a note in brackets. */
const PLAIN_LENGTH = 15;
const VANITY = /^\+?1?[ (.-]*8\d\d[ ).-]+[\dA-Z.-]*[A-Z][\dA-Z.-]*$/;
const TIMES =
  /\b\d\d?([:.]\d\d)? ?[ap]\.?m\b|(?<![\d.-])\d\d?[:h]\d\d(?!\d)|(?<![\d.])\d\d?\.\d\d ?- ?\d\d?\.\d\d(?![\d.])|\b24\/7\b|(?<= )(\d\d?-)?\d\d? ?(h|uhr)\b/gi;
const LAST_BRACKET = /(?<=(\d\D{0,2}){7})\([\d -]{1,5}\)$/;
const NUMBER = /(\+ ?\(?|\(\+?)?\d[\d ()./\u2010-\u2015-]{5,}\d/g;
const FAX = /(fax|факс|传真|傳真|팩스|ファックス|\bf)\W*$/i;

const countDigits = (text: string): number => text.replace(/\D/g, "").length;

/** The text of each number in the parts of a cell. */
export function numbersIn(parts: readonly string[]): readonly string[] {
  return parts.every(isOneNumber) ? parts : parts.flatMap((part) => (isOneNumber(part) ? part : findNumbers(part)));
}

function isOneNumber(text: string): boolean {
  if (marksOf(text) & (Mark.letter | Mark.foreign | Mark.hash)) return VANITY.test(text);
  return (
    text.length <= PLAIN_LENGTH ||
    (text.length < 24 && countDigits(text) <= MOST_DIGITS && !/[):]/.test(text.slice(-3)))
  );
}

function findNumbers(cell: string): string[] {
  const text = cell
    .slice(0, MAX_CHARACTERS)
    .normalize("NFKC")
    .replace(/(?<=\d)[ー−](?=\d)/g, "-")
    .replace(TIMES, ";")
    .replace(LAST_BRACKET, "");
  const found = [...text.matchAll(NUMBER)].filter(([number]) => countDigits(number) >= LEAST_DIGITS);
  const isFax = ({ 0: number, index }: RegExpExecArray): boolean =>
    FAX.test(text.slice(0, index)) || /^ ?\(fax\)/i.test(text.slice(index + number.length));
  // "Tel/Fax" is both.
  const phones = found.length > 1 ? found.filter((number) => !isFax(number)) : found;
  return phones.flatMap(([number]) =>
    splitEvenly(number.replace(/ ?\([^)]*$/, (open) => (open.length < number.length / 2 ? "" : open))),
  );
}

/** Numbers with only spaces between them are about equally long. */
function splitEvenly(text: string): string[] {
  const total = countDigits(text.replace(/^00/, ""));
  if (total <= MOST_DIGITS) return [text];
  const share = total / Math.max(Math.round(total / USUAL_DIGITS), 2);
  const gapOf = (at: number): number => Math.abs(countDigits(text.slice(0, at)) - share);
  const [cut] = Array.from(text.matchAll(/[ /]/g), ({ index }) => index).sort((a, b) => gapOf(a) - gapOf(b));
  return cut === undefined || gapOf(cut) > 3 ? [text] : [text.slice(0, cut), ...splitEvenly(text.slice(cut + 1))];
}
