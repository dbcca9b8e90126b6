import { memoize } from "../model/collections.ts";
import type { Name } from "../model/record.ts";
import nameWords from "./data/name-words.json" with { type: "json" };
import placeholders from "./data/placeholders.json" with { type: "json" };
import { cleanText, dropUmlautSpelling, foldText, spellingMap, splitWords } from "./text.ts";

const LEGAL_FORMS = new Set(nameWords.legalForms);
const LEADING_LEGAL_FORMS = new Set(nameWords.leadingLegalForms);
const UNMISTAKABLE_LEGAL_FORMS = new Set(nameWords.unmistakableLegalForms);
const UNSPACED_LEGAL_FORMS = new RegExp(nameWords.unspacedLegalForms.join("|").replace(/[()]/g, "\\$&"), "g");
const LONGEST_LEGAL_FORM = 5;
const SMALL_WORDS = new Set(nameWords.smallWords);
const SPELLINGS = spellingMap(nameWords.spellings);
const PLACEHOLDER_NAMES = new Set(placeholders.names);

// Only its dots or capitals tell an Italian "S.p.A." from a day spa.
const ITALIAN_COMPANY = /\b(SpA|[Ss]\.[Pp]\.[Aa])\b/;
const QUALIFIER_START = /\s-+\s|[|(@]|:\s/;
const TOP_LEVEL_DOMAIN = /^www\.|\.(com|net|org|io|ca|de|co)(\.[a-z]{2})?\b/g;
// These numerals are initials anywhere but at the end of a name.
const LAST_NUMERAL = /(?<=[a-z]{3} )[ivx](?=,? (l\.?p|llc|ltd|limited|inc)\b|$)/;
const NUMERALS: Record<string, string> = { i: "1", v: "5", x: "10" };
const STORE_NUMBER = /(?<=[a-z].*)(?:\b(?:store|branch|filiale) (?:no\.? ?|# ?)?|# ?)0*(\d+)\b/;
const MAX_WORDS = 16;
const MAX_CHARACTERS = 200;

/** A name as it is shown, or "" if it is a placeholder such as "Home". */
export function cleanName(raw: string): string {
  const text = cleanText(raw).replace(/^[\\*|,;:\- ]+|[\\*|,;:\- ]+$/g, "");
  return PLACEHOLDER_NAMES.has(text.toLowerCase()) || /^0+$/.test(text) ? "" : text;
}

/** The form in which a word of a name is compared. */
export function foldWord(word: string): string {
  return dropUmlautSpelling(SPELLINGS.get(word) ?? word);
}

export const parseName = memoize((text: string): Name | null => {
  const spaced = text.slice(0, MAX_CHARACTERS).replace(UNSPACED_LEGAL_FORMS, " ").replace(ITALIAN_COMPANY, "SA");
  const whole = foldText(spaced)
    .replace(TOP_LEVEL_DOMAIN, "")
    .replace(LAST_NUMERAL, (numeral) => NUMERALS[numeral]);
  const store = STORE_NUMBER.exec(whole);
  const folded = store ? whole.replace(STORE_NUMBER, " ") : whole;
  const cut = folded.search(QUALIFIER_START);
  const head = coreOf(cut > 0 ? folded.slice(0, cut) : folded, true);
  const tail = cut > 0 ? coreOf(folded.slice(cut), false) : undefined;
  const words = (tail ? [...new Set([...head.words, ...tail.words])] : head.words).slice(0, MAX_WORDS);
  if (!words.length) return null;
  if (store) words.push(`#${store[1]}`);
  return {
    words,
    key: dropUmlautSpelling(words.join("")),
    headLength: Math.min(head.words.length, words.length) || words.length,
    spelling: dropUmlautSpelling(folded.replace(/[^a-z0-9]+/g, "")),
    initials: splitWords(folded)
      .map((word) => word[0])
      .join(""),
    hasLegalForm: head.hasLegalForm || tail?.hasLegalForm === true,
  };
});

function coreOf(folded: string, isHead: boolean): { words: string[]; hasLegalForm: boolean } {
  // "AT&T" is one word, and "Smith&Jones" two, as is "Studio54".
  const all = joinInitials(
    splitWords(folded.replace(/\b([a-z]{1,2})&([a-z]{1,2})\b/g, "$1$2").replace(/([a-z]{3})(\d+)\b/g, "$1 $2")),
  );
  const bare = withoutLegalForms(all, isHead ? 1 : 0);
  const core = bare.filter((word) => !SMALL_WORDS.has(word));
  return { words: (core.length || !isHead ? core : bare).map(foldWord), hasLegalForm: bare.length < all.length };
}

/** "A-B-C", "A. B. C." and "A and B" become one word each. */
function joinInitials(words: readonly string[]): string[] {
  const isInitial = (word: string | undefined): boolean => word?.length === 1 && word >= "a";
  const joined: string[] = [];
  let inRun = false;
  words.forEach((word, index) => {
    if (inRun && word === "and" && isInitial(words[index + 1])) return;
    if (inRun && isInitial(word)) joined[joined.length - 1] += word;
    else joined.push(word);
    inRun = isInitial(word);
  });
  return joined;
}

function withoutLegalForms(words: readonly string[], keep: number): readonly string[] {
  let start = 0;
  let end = words.length;
  for (let length = 3; length > 0 && !start; length--) {
    if (length < end && LEADING_LEGAL_FORMS.has(words.slice(0, length).join(" "))) start = length;
  }
  for (let length = Math.min(LONGEST_LEGAL_FORM, end - start - keep); length > 0; length--) {
    const isForm = LEGAL_FORMS.has(length === 1 ? words[end - 1] : words.slice(end - length, end).join(" "));
    // "The Company" would be left with "the".
    if (!isForm || (keep && end - length === 1 && words[0] === "the")) continue;
    end -= length;
    if (words[end - 1] === "and" && end - start > 1) end--;
    length = Math.min(LONGEST_LEGAL_FORM, end - start - keep) + 1;
  }
  return words.slice(start, end).filter((word, index) => index < keep || !UNMISTAKABLE_LEGAL_FORMS.has(word));
}
