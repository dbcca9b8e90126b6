// Finds the legal form among the words of a name.
import { distance } from "fastest-levenshtein";
import { append, once } from "../base/collections.ts";
import table from "./data/legal-forms.json" with { type: "json" };
import { governingForm, isAtHome, type LegalForm, legalForms } from "./legal-forms.ts";
import type { Tokens } from "./name-tokens.ts";
import { hasCharacters, isLatin, squash } from "./text.ts";

export interface FoundForm {
  readonly id: string;
  /** The name's own words run from `start` to `end`. Those from `rest` on follow the form. */
  readonly start: number;
  readonly end: number;
  readonly rest: number;
}

interface Spelling {
  /** Its words run together, so that "S.A.", "S A" and "SA" are one. */
  readonly letters: string;
  readonly form: LegalForm;
  readonly isNative: boolean;
}

interface Match extends Spelling {
  readonly end: number;
}

const setOf = (list: string): Set<string> => new Set(list.split(", ").map((text) => text.replaceAll(" ", "")));
const UNMISTAKABLE = setOf(table.unmistakable);
const ALSO_WORDS = setOf(table.alsoWords);
const ONLY_AT_HOME = setOf(table.onlyAtHome);
const LEAD_ANYWHERE = setOf(table.leadAnywhere);
const OFTEN_MISSPELT = table.oftenMisspelt.split(", ");
const CONNECTORS = new Set(["and", "und", "u", "et", "e", "y", "en", "i"]);
/** A form of this many letters is spelt out. It is still known with a slip in it, or cut short. */
const SPELT_OUT = 12;

/** The spellings by their letters, and by every start of them. */
const spellings = once(() => {
  const whole = new Map<string, Spelling[]>();
  const starting = new Map<string, Spelling[]>();
  for (const form of legalForms().values()) {
    for (const text of form.spellings.filter((spelling) => !hasCharacters(spelling))) {
      const spelling = { letters: squash(text), form, isNative: !isLatin(text) };
      append(whole, spelling.letters, spelling);
      for (let length = 1; length <= spelling.letters.length; length++)
        append(starting, spelling.letters.slice(0, length), spelling);
    }
  }
  return { whole, starting };
});

export function findForm(tokens: Tokens, country: string): FoundForm | undefined {
  const { words } = tokens;
  let form: LegalForm | undefined;
  let start = 0;
  for (let match = matchAt(tokens, 0, country); match && match.end < words.length; ) {
    if (!mayLead(match, tokens, country)) break;
    form = governingForm(form, match.form);
    start = match.end;
    match = matchAt(tokens, start, country);
  }
  // "The Company" would be left with "the".
  for (let at = words[start] === "the" ? start + 2 : start + 1; at < words.length; at++) {
    const run = runAt(tokens, at, country);
    if (!run || isFollowedByForm(tokens, run[run.length - 1].end, country)) continue;
    for (const match of run) form = governingForm(form, match.form);
    return { id: (form as LegalForm).id, start, end: ownEnd(words, start, at), rest: run[run.length - 1].end };
  }
  return form && { id: form.id, start, end: words.length, rest: words.length };
}

/** The forms that follow each other from a word on, as in "GmbH & Co. KG", if they can be nothing else there. */
function runAt(tokens: Tokens, at: number, country: string): Match[] | undefined {
  const { words, pauses } = tokens;
  let match = matchAt(tokens, at, country);
  if (!match || continuesInitials(words, at, match)) return undefined;
  const run: Match[] = [];
  let certain = 0;
  while (match && ((run.length && match.form.kind === "any") || isPlausible(match, tokens, country))) {
    run.push(match);
    const end: number = match.end;
    if (end === words.length || pauses & (1 << end) || mayStandInside(match, tokens, country)) certain = run.length;
    match =
      matchAt(tokens, end, country) ?? (CONNECTORS.has(words[end]) ? matchAt(tokens, end + 1, country) : undefined);
  }
  return certain ? run.slice(0, certain) : undefined;
}

/** The "Corp" of "Acme Corp (UK) Ltd" is a word of the name. */
function isFollowedByForm(tokens: Tokens, from: number, country: string): boolean {
  const { length } = tokens.words;
  for (let at = from + 1; at <= from + 2 && at < length; at++) {
    const last = runAt(tokens, at, country)?.at(-1);
    if (last?.end === length && last.form.kind !== "any") return true;
  }
  return false;
}

/** The end of the name's own words, without the "& C." of "Rossi & C. Srl" or the "&" of "Smith & Co". */
function ownEnd(words: readonly string[], start: number, form: number): number {
  const end = form - start > 2 && words[form - 1] === "c" && CONNECTORS.has(words[form - 2]) ? form - 1 : form;
  const last = words[end - 1];
  return end - start > 1 && CONNECTORS.has(last) && (last.length > 1 || /^c/.test(words[end])) ? end - 1 : end;
}

/** The "S A" of "U S A" is no form. */
function continuesInitials(words: readonly string[], at: number, { letters }: Match): boolean {
  return words[at].length === 1 && letters.length < 3 && /^[a-hj-uwyz]$/.test(words[at - 1]);
}

/** The longest spelling that starts at a word. */
function matchAt(tokens: Tokens, at: number, country: string): Match | undefined {
  const { words } = tokens;
  const { whole, starting } = spellings();
  let best: Match | undefined;
  let candidates: readonly Spelling[] | undefined;
  let letters = "";
  let end = at;
  for (; end < words.length; end++) {
    const next = starting.get(letters + words[end]);
    if (!next) break;
    candidates = next;
    letters += words[end];
    const exact = whole.get(letters)?.filter((spelling) => isInScript(spelling, tokens, country));
    if (!exact?.length) continue;
    const { form, isNative } = exact.find((spelling) => isAtHome(spelling.form, country)) ?? exact[0];
    best = { letters, form, isNative, end: end + 1 };
  }
  if (!candidates) return at === words.length - 1 ? misspeltWord(words[at], words.length) : undefined;
  if (end < words.length) return (letters.length >= 6 && misspeltPhrase(candidates, words, at)) || best;
  return best?.end === end ? best : (cutShort(candidates, letters, end - at, end) ?? best);
}

/** Transliterated, a short form of another script is often a Latin word. */
function isInScript({ letters, form, isNative }: Spelling, tokens: Tokens, country: string): boolean {
  // The initials "А.С." are no Norwegian form.
  if (!isNative) return tokens.isLatin || letters.length > 2 || /[a-z]/i.test(tokens.text);
  if (!tokens.isLatin || letters.length > 4) return true;
  return UNMISTAKABLE.has(letters) || LEAD_ANYWHERE.has(letters) || (form.leads && isAtHome(form, country));
}

function misspeltWord(word: string, end: number): Match | undefined {
  if (word.length < 6) return undefined;
  const meant = OFTEN_MISSPELT.find((text) => text[0] === word[0] && distance(text, word) === 1);
  return meant ? { ...(spellings().whole.get(meant) as Spelling[])[0], end } : undefined;
}

function misspeltPhrase(candidates: readonly Spelling[], words: readonly string[], at: number): Match | undefined {
  let best: Match | undefined;
  for (const spelling of candidates) {
    const { length } = spelling.letters;
    if (length < SPELT_OUT + 4 || length <= (best?.letters.length ?? 0)) continue;
    for (let end = at, letters = ""; end < words.length && letters.length < length; end++) {
      letters += words[end];
      if (letters.length >= length - 2 && distance(letters, spelling.letters) <= 2)
        best = { ...spelling, end: end + 1 };
    }
  }
  return best;
}

/** A field of fixed width ends in the middle of the form. */
function cutShort(candidates: readonly Spelling[], letters: string, words: number, end: number): Match | undefined {
  const spelling =
    words === 1
      ? candidates.find((other) => OFTEN_MISSPELT.includes(other.letters) && letters.length >= other.letters.length - 3)
      : candidates.find((other) => letters.length >= Math.max(SPELT_OUT, other.letters.length * 0.4));
  return spelling && letters.length >= 5 ? { ...spelling, end } : undefined;
}

/** Only its dots, its capitals or its country tell an Italian "S.p.A." from a day spa. */
function isPlausible({ letters, form, isNative }: Match, tokens: Tokens, country: string): boolean {
  if (!ONLY_AT_HOME.has(letters) || isAtHome(form, country) || (isNative && !tokens.isLatin)) return true;
  return isDotted(letters, tokens) || (letters === "spa" && tokens.text.includes(" SpA"));
}

function isDotted(letters: string, { text }: Tokens): boolean {
  return text.toLowerCase().includes([...letters].join("."));
}

function mayStandInside({ letters, form, isNative }: Match, tokens: Tokens, country: string): boolean {
  if (UNMISTAKABLE.has(letters)) return true;
  if (ALSO_WORDS.has(letters)) return false;
  if (letters.length >= 4 && !ONLY_AT_HOME.has(letters)) return true;
  if (isNative && !tokens.isLatin) return letters.length >= 3;
  const isSure = letters.length >= 3 || !ONLY_AT_HOME.has(letters);
  return isAtHome(form, country) ? isSure : letters.length >= 3 && isDotted(letters, tokens);
}

function mayLead({ letters, form, isNative }: Match, tokens: Tokens, country: string): boolean {
  if (isNative && !tokens.isLatin) return form.leads || letters.length >= 3;
  if (!form.leads) return letters === "llc";
  if (isAtHome(form, country) || UNMISTAKABLE.has(letters)) return true;
  if (letters.length >= 4) return !ALSO_WORDS.has(letters) && !ONLY_AT_HOME.has(letters);
  return !country && LEAD_ANYWHERE.has(letters);
}
