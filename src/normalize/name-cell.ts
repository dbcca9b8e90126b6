// A cell may hold more than a name: a second name, an agent, a status, or a bank's words around a payee.

import { parseCountry, regionCode } from "./country.ts";
import notes from "./data/name-notes.json" with { type: "json" };
import placeholders from "./data/placeholders.json" with { type: "json" };
import streetWords from "./data/street-words.json" with { type: "json" };
import { Mark, marksOf } from "./marks.ts";
import { caselessSet, foldText, spellingMap, splitWords } from "./text.ts";

const anyOf = (texts: readonly string[]): string =>
  texts
    .toSorted((a, b) => b.length - a.length)
    .map((text) => text.replace(/[.*+?()|]/g, "\\$&"))
    .join("|");
const pattern = (source: string): RegExp => new RegExp(source, "i");

const END = String.raw`(?![a-zà-ÿ\d])`;
const PHRASES = notes.statuses.filter((status) => /[ .]/.test(status));
const CARE_OF = pattern(String.raw`(?<=\D)[\s,(;-]+(?:${anyOf(notes.careOf)})${END}.*\S.*$`);
/** "Now" and "was" are also words of names, unless a bracket or a dash comes first. */
const OTHER_NAME = pattern(
  String.raw`(?<=\S\S)(?:[\s,(\[;/-]+(?:${anyOf(notes.alsoKnownAs)})|\s*(?:[(\[]|\s-\s)\s*(?:${anyOf(notes.onlyAfterBreak)})(?=[\s.:-]))${END}[.:-]?\s*(?=\S\S)`,
);
/** Clerks sort a dead account to the end of a list with these. "ZZ Tiling" is a name. */
const SORTED_LAST =
  /^(?:[zZ]{3,}|[xX]{3,}(?![a-zA-Z])|zz(?![a-z])|[zZxX]{1,2}(?=[_*~!])|[zZ]{2}(?=\s?-)|z(?=[A-Z][a-z]))[\s_*~!.-]*(?=\S{3})/;
const ACCOUNT_NUMBER =
  /^(?:[a-z]{1,5}[-_]?\d{4,}|\d{3,}(?=\s?[:|]|\s-\s)|[([]\w?\d{3,}[)\]]|(\d{5,}))[\s:|_-]+(?=\p{L}.{2})/iu;
const PARTS = /(\s+-+\s+|\s*[*!]{2,}\s*|\s*[([][^()[\]]*[)\]]\s*|:\s)/;
const REMARK = pattern(
  String.raw`^[\s(\[*]*(?:${anyOf([...notes.statuses, ...notes.remarks])})${END}(?:[\s,.:#/-]+(?:${anyOf([...notes.remarkFillers, ...notes.statuses, ...notes.remarks])}|\w{0,4}-?\d+)${END})*[\s.)\]*]*$`,
);
/** Two scripts, with the Latin one first or last. */
const OTHER_SCRIPT = String.raw`[^\P{L}\p{sc=Latin}]`;
const LATIN_NAME = String.raw`\p{sc=Latin}[\p{sc=Latin}\d.,&'-]*(?: [\p{sc=Latin}\d.,&'-]+)+`;
const NATIVE_NAME = String.raw`${OTHER_SCRIPT}{2}[^\p{sc=Latin}]*${OTHER_SCRIPT}[»"]?`;
const TWO_SCRIPTS = new RegExp(
  String.raw`^(${LATIN_NAME})[\s/|(（-]+(${NATIVE_NAME})[)）]?$|^(${NATIVE_NAME})[\s/|(（-]+(${LATIN_NAME})[)）]?$`,
  "u",
);
const STREET_TYPES = spellingMap(streetWords.types);
const isNoName = caselessSet(placeholders.noName);
const isNoNameFiller = caselessSet(placeholders.noNameFillers);
const STATUS = pattern(
  String.raw`(?:^|[\s,(\[*-]+)(?:${anyOf(PHRASES)})${END}[)\]*]*|(?:[(\[*]+|\s-\s)\s*(?:${anyOf(notes.statuses)})\s*(?:[)\]*]+|$)`,
);
const SECURITY = pattern(
  String.raw`(?<=\S\S)[\s,(-]+(?:(?:class|cl|series) [a-z] )?(?:${anyOf(notes.securities)})(?:ares?|s|ock|k|in\w+|inarie|\b).*$`,
);
const OPENING = pattern(
  String.raw`^(?:${anyOf(notes.paymentOpenings)})${END}(?:[\s,:-]+(?:${anyOf(notes.paymentFillers)}|\d[\d/.-]{3,})${END})*[\s,:-]+`,
);
const PROCESSOR = pattern(String.raw`^(?:[a-z]{2,3}|${anyOf(notes.processors)})[\s_]?\*\s?(?=[a-z]{2}.{2})`);
const ORDER_CODE = /(?<=\w{3})\s?\*\s?[a-z]*\d\w{3,}.*$/i;
const REFERENCE = pattern(
  String.raw`(?<=\w\w\W?)[\s,(-]+(?:(?:${anyOf(notes.references)})[\s.:#]*(?:n[or]\.?\s?)?[a-z]{0,3}-?\d[\d/-]{3,}|\d{7,}|\d\d[/.]\d\d[/.]\d{2,4})[\d\s/.,)-]*$`,
);
/** Only a reference tells a bank's code from the start of a name, as in "SO Energy". */
const PAYMENT_CODE = pattern(String.raw`^(?:${anyOf(notes.paymentCodes)})\s+(?=\S{3})`);
const TITLE = pattern(String.raw`^(?:${anyOf(notes.titles)})\.?\s+(?=\S\S)`);
/** A bank's opening is also a trade, as in "Payment Solutions Ltd", unless a proper name is left. */
const LEFT_OF_PAYMENT = /^\S+\s+\S+\s+\S|^\S{3,}\s+\S{4,}|^\S{5,}$/;

/** A name without signs or digits has a note only if it has the first word of one. */
const opensNote = caselessSet(
  [
    ...notes.careOf,
    ...notes.alsoKnownAs,
    ...PHRASES,
    ...notes.paymentOpenings,
    ...notes.titles,
    ...notes.securities,
  ].map((text) => text.split(" ")[0]),
);

/** The names in a cell, the main one first, without what is no part of them. */
export function namesInCell(cell: string): readonly string[] {
  const marks = marksOf(cell);
  const whole = /^[zx]/i.test(cell) ? cell.replace(SORTED_LAST, "") : cell;
  if (!(marks & ~(Mark.letter | Mark.space | Mark.ampersand)) && !whole.split(" ").some(opensNote)) return [whole];
  let text = withoutOpening(marks & (Mark.dash | Mark.bracket | Mark.sign) ? withoutRemarks(whole) : whole);
  if (marks & Mark.digit) text = withoutAccountNumber(text);
  if (marks & Mark.sign) text = text.replace(PROCESSOR, "").replace(ORDER_CODE, "");
  if (marks & Mark.digit && REFERENCE.test(text)) text = text.replace(REFERENCE, "").replace(PAYMENT_CODE, "");
  text = text.replace(CARE_OF, "").replace(SECURITY, "").replace(STATUS, " ").replace(TITLE, "").trim();
  if (!text) return [cell];
  const names = OTHER_NAME.test(text) ? text.split(OTHER_NAME) : [text];
  return marks & Mark.foreign ? names.flatMap(byScript) : names;
}

/** Whether the text stands where a name should: "Redacted - Personal Data", "Sundry Creditors", "Walk-in Customer". */
export function namesNobody(text: string): boolean {
  const first = /^[\p{L}]+/u.exec(text)?.[0];
  if (!first || !(isNoName(first) || isNoNameFiller(first) || /^(walk|one)$/i.test(first))) return false;
  const words = splitWords(foldText(text).replace(/\b(walk|one)[ -](in|time|off)\b/, "$1$2"));
  return words.some(isNoName) && words.every((word) => isNoName(word) || isNoNameFiller(word));
}

/** Drops each part, between dashes or in brackets, that is all a clerk's words. */
function withoutRemarks(text: string): string {
  const parts = text.split(PARTS);
  if (parts.length === 1 || !parts.some((part) => REMARK.test(part))) return text;
  const kept = parts.map((part) => (REMARK.test(part) ? " " : part)).join("");
  return kept.replace(/^[\s*!:-]+|[\s*!:-]+$/g, "") || text;
}

/** A bare number is part of the name of a building, and of a company that is known by its number and province. */
function withoutAccountNumber(text: string): string {
  const found = ACCOUNT_NUMBER.exec(text);
  if (!found) return text;
  const rest = text.slice(found[0].length);
  if (!found[1]) return rest;
  const words = splitWords(foldText(rest));
  const starts = [1, 2, 3].map((length) => words.slice(0, length).join(" "));
  const isPlace = starts.some((start) => regionCode(start, "CA") || (start.length > 3 && parseCountry(start)));
  return words.length < 3 || isPlace || words.some((word) => STREET_TYPES.has(word)) ? text : rest;
}

/** "Golden Heron Trading Limited 金鷺貿易有限公司" is one name twice. */
function byScript(text: string): readonly string[] {
  const parts = TWO_SCRIPTS.exec(text)?.slice(1).filter(Boolean);
  return parts?.every((part) => part.length >= (/^\p{sc=Latin}/u.test(part) ? 12 : 5)) ? parts : [text];
}

function withoutOpening(text: string): string {
  const opening = OPENING.exec(text)?.[0];
  if (!opening) return text;
  const rest = text.slice(opening.length);
  return /\S[\s,:-]+\S/.test(opening) && LEFT_OF_PAYMENT.test(rest) ? rest : text;
}
