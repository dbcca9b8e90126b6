import { memoize } from "../model/collections.ts";
import type { Name } from "../model/record.ts";
import nameWords from "./data/name-words.json" with { type: "json" };
import placeholders from "./data/placeholders.json" with { type: "json" };
import { LEGAL_FORM_WORDS, withoutLegalForms } from "./legal-forms.ts";
import { isLowerLetter, Mark, marksOf } from "./marks.ts";
import { caselessSet, cleanText, dropUmlautSpelling, foldText, runTogether, spellingMap, splitWords } from "./text.ts";

const UNSPACED_LEGAL_FORMS = new RegExp(nameWords.unspacedLegalForms.join("|").replace(/[()]/g, "\\$&"), "g");
const SMALL_WORDS = new Set(nameWords.smallWords);
const SPELLINGS = spellingMap(nameWords.spellings);
/** Any other word stands in a name as it is. */
const isNotable = caselessSet([...LEGAL_FORM_WORDS, ...SMALL_WORDS, ...SPELLINGS.keys()]);
const isPlaceholder = caselessSet(placeholders.names);

const STRAY_SIGNS = /^[\\*|,;:\- ]+|[\\*|,;:\- ]+$/g;
const MAY_HAVE_STRAY_SIGNS = Mark.sign | Mark.comma | Mark.dash | Mark.gap;
// Only its dots or capitals tell an Italian "S.p.A." from a day spa.
const ITALIAN_COMPANY = /\b(SpA|[Ss]\.[Pp]\.[Aa])\b/;
const QUALIFIER_START = /\s-+\s|[|(@]|:\s/;
const TOP_LEVEL_DOMAIN = /^www\.|\.(com|net|org|io|ca|de|co)(\.[a-z]{2})?\b/g;
// These numerals are initials anywhere but at the end of a name.
const LAST_NUMERAL = /( [ivx])(?<=[a-z]{3}..)(?=,? (l\.?p|llc|ltd|limited|inc)\b|$)/;
const NUMERALS: Record<string, string> = { " i": " 1", " v": " 5", " x": " 10" };
const STORE_NUMBER = /(?=[sbf#])(?<=[a-z].*)(?:\b(?:store|branch|filiale) (?:no\.? ?|# ?)?|# ?)0*(\d+)\b/;
const MAX_WORDS = 16;
/** With a store's number. */
export const MAX_NAME_WORDS = MAX_WORDS + 1;
const MAX_CHARACTERS = 200;

/** A name as it is shown, or "" if it is a placeholder such as "Home". */
export function cleanName(raw: string): string {
  const clean = cleanText(raw);
  if (!clean) return "";
  const text =
    marksOf(clean[0] + clean[clean.length - 1]) & MAY_HAVE_STRAY_SIGNS ? clean.replace(STRAY_SIGNS, "") : clean;
  return !text || isPlaceholder(text) || (text[0] === "0" && /^0+$/.test(text)) ? "" : text;
}

/** The form in which a word of a name is compared. */
export function foldWord(word: string): string {
  return dropUmlautSpelling((isNotable(word) && SPELLINGS.get(word)) || word);
}

/** Few names repeat but those of chains, which a small cache holds. */
export const parseName = memoize(readName, 512);
export const parseTown = memoize(readName, 2048);

function readName(text: string): Name | null {
  const whole = foldName(text.length > MAX_CHARACTERS ? text.slice(0, MAX_CHARACTERS) : text);
  const marks = marksOf(whole);
  const store = marks & Mark.digit ? STORE_NUMBER.exec(whole) : null;
  const folded = store ? whole.replace(STORE_NUMBER, " ") : whole;
  const cut = marks & (Mark.dash | Mark.bracket | Mark.sign) ? folded.search(QUALIFIER_START) : -1;
  const all = splitWords(folded);
  const isPlain = cut <= 0 && !(marks & (Mark.ampersand | Mark.digit));
  const head = coreOf(isPlain ? all : partWords(cut > 0 ? folded.slice(0, cut) : folded), true);
  const tail = cut > 0 ? coreOf(partWords(folded.slice(cut)), false) : undefined;
  const headLength = head.words.length;
  const words = tail ? [...new Set([...head.words, ...tail.words])] : head.words;
  if (!words.length) return null;
  if (words.length > MAX_WORDS) words.length = MAX_WORDS;
  if (store) words.push(`#${store[1]}`);
  let initials = "";
  for (let at = 0; at < all.length; at++) initials += all[at][0];
  const spelling = dropUmlautSpelling(runTogether(all));
  return {
    words,
    key: isPlain && head.isVerbatim && all.length <= MAX_WORDS ? spelling : dropUmlautSpelling(runTogether(words)),
    headLength: Math.min(headLength, words.length) || words.length,
    spelling,
    initials,
    hasLegalForm: head.hasLegalForm || tail?.hasLegalForm === true,
  };
}

function foldName(text: string): string {
  const marks = marksOf(text);
  const spaced = marks & Mark.foreign ? text.replace(UNSPACED_LEGAL_FORMS, " ") : text;
  const plain = ITALIAN_COMPANY.test(spaced) ? spaced.replace(ITALIAN_COMPANY, "SA") : spaced;
  const folded = marks & Mark.foreign ? foldText(plain) : plain.toLowerCase();
  const bare = marks & (Mark.dot | Mark.foreign) ? folded.replace(TOP_LEVEL_DOMAIN, "") : folded;
  return LAST_NUMERAL.test(bare) ? bare.replace(LAST_NUMERAL, (numeral) => NUMERALS[numeral]) : bare;
}

/** "AT&T" is one word, and "Smith&Jones" two, as is "Studio54". */
function partWords(folded: string): string[] {
  const joined = /\w&\w/.test(folded) ? folded.replace(/\b([a-z]{1,2})&([a-z]{1,2})\b/g, "$1$2") : folded;
  return splitWords(/[a-z]\d/.test(joined) ? joined.replace(/([a-z]{3})(\d+)\b/g, "$1 $2") : joined);
}

interface Core {
  readonly words: string[];
  readonly hasLegalForm: boolean;
  /** No word was dropped or respelt. */
  readonly isVerbatim: boolean;
}

function coreOf(parts: readonly string[], isHead: boolean): Core {
  const all = joinInitials(parts);
  const words: string[] = [];
  while (words.length < all.length && !isNotable(all[words.length])) words.push(dropUmlautSpelling(all[words.length]));
  if (words.length === all.length) return { words, hasLegalForm: false, isVerbatim: all === parts };
  const bare = withoutLegalForms(all, isHead ? 1 : 0);
  const core: string[] = [];
  for (let at = 0; at < bare.length; at++) if (!SMALL_WORDS.has(bare[at])) core.push(foldWord(bare[at]));
  if (isHead && !core.length) for (const word of bare) core.push(foldWord(word));
  return { words: core, hasLegalForm: bare.length < all.length, isVerbatim: false };
}

function isInitial(word: string): boolean {
  return word.length === 1 && isLowerLetter(word.charCodeAt(0));
}

/** "A-B-C", "A. B. C." and "A and B" become one word each. */
function joinInitials(words: readonly string[]): readonly string[] {
  if (!words.some(isInitial)) return words;
  const joined: string[] = [];
  let inRun = false;
  for (let at = 0; at < words.length; at++) {
    const word = words[at];
    if (inRun && word === "and" && at + 1 < words.length && isInitial(words[at + 1])) continue;
    if (inRun && isInitial(word)) joined[joined.length - 1] += word;
    else joined.push(word);
    inRun = isInitial(word);
  }
  return joined;
}
