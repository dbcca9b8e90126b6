import { memoize, NONE, plus } from "../base/collections.ts";
import type { Name } from "../model/record.ts";
import { type NameParts, readCharacterName } from "./character-name.ts";
import placeholders from "./data/placeholders.json" with { type: "json" };
import { findForm } from "./form-finder.ts";
import { isEntityForm } from "./legal-forms.ts";
import { Mark, marksOf } from "./marks.ts";
import { namesInCell, namesNobody } from "./name-cell.ts";
import { type Tokens, tokensOf } from "./name-tokens.ts";
import { addWords, foldWord, isBranchWord, isFundWord, isVehicleWord, serialOf } from "./name-words.ts";
import { caselessSet, cleanText, dropUmlautSpelling, hasCharacters, runTogether, squash } from "./text.ts";

const isPlaceholder = caselessSet(placeholders.names);

const STRAY_SIGNS = /^[\\*|,;:\- ]+|[\\*|,;:\- ]+$/g;
const MAY_HAVE_STRAY_SIGNS = Mark.sign | Mark.comma | Mark.dash | Mark.gap;
const OWNER_AFTER_DASH = /^(.{3,}) - (.+)$/;
const OWNER_IN_BRACKETS = /^([^()]{3,}?)\s*\(([^()]+)\)$/;
const NO_WORDS: string[] = [];
export const MAX_NAME_WORDS = 17;
const MAX_CHARACTERS = 200;

/** A name as it is shown, or "" if it is a placeholder such as "Home". */
export function cleanName(raw: string): string {
  const clean = cleanText(raw);
  if (!clean) return "";
  const text =
    marksOf(clean[0] + clean[clean.length - 1]) & MAY_HAVE_STRAY_SIGNS ? clean.replace(STRAY_SIGNS, "") : clean;
  return !text || isPlaceholder(text) || namesNobody(text) || (text[0] === "0" && /^0+$/.test(text)) ? "" : text;
}

/** Few names repeat but those of chains, which a small cache holds. */
const readerIn = memoize((country) => memoize((cell) => readCell(cell, country), 512), 1024);

/** The names in a cell: "Acme Ltd t/a The Kettle" has two. The country tells which short words are legal forms. */
export function parseNames(cell: string, country: string): readonly Name[] {
  return readerIn(country)(cell);
}

export function parseName(cell: string, country = ""): Name | null {
  return parseNames(cell, country)[0] ?? null;
}

/** A town or a category is read in Latin letters, whatever its script, and has no legal form. */
export const parseLabel = memoize((text): Name | null => {
  const tokens = tokensOf(text.slice(0, MAX_CHARACTERS));
  return nameOf(partsOf(tokens, 0, tokens.words.length, tokens.words.length, ""), tokens.words);
}, 2048);

function readCell(cell: string, country: string): readonly Name[] {
  let names: readonly Name[] = NONE;
  for (const text of namesInCell(cell.length > MAX_CHARACTERS ? cell.slice(0, MAX_CHARACTERS) : cell)) {
    for (const part of withOwnerApart(text, country)) {
      const name = hasCharacters(part) ? readCharacters(part, country) : readWords(part, country);
      if (name) names = plus(names, name);
    }
  }
  return names;
}

/** "The Kettle (Maddern & Pryce Ltd)" is a sign and its owner. With a dash between them, it may be one name too. */
function withOwnerApart(text: string, country: string): readonly string[] {
  const isBracketed = text.endsWith(")");
  const parts = isBracketed ? OWNER_IN_BRACKETS.exec(text) : text.includes(" - ") ? OWNER_AFTER_DASH.exec(text) : null;
  if (!parts || hasCharacters(text)) return [text];
  const owner = tokensOf(parts[2]);
  const form = findForm(owner, country);
  const isOwner = form && isEntityForm(form.id) && form.rest === owner.words.length && form.end < form.rest;
  return isOwner && form.end > 1 && !findForm(tokensOf(parts[1]), country) ? parts.slice(isBracketed ? 1 : 0) : [text];
}

function readCharacters(text: string, country: string): Name | null {
  const parts = readCharacterName(text, country);
  // "ABC株式会社" has no character left, and "恒瑞达 Co., Ltd." a Latin form.
  const latin = parts.form ? undefined : findForm({ ...tokensOf(""), words: parts.head }, country);
  const own = latin ? { ...parts, head: parts.head.slice(latin.start, latin.end), form: latin.id } : parts;
  const { head, tail, form } = own;
  return nameOf(head.length ? own : { head: tail, tail: [], form }, [...head, ...tail].map(squash).filter(Boolean));
}

function readWords(text: string, country: string): Name | null {
  const tokens = tokensOf(text);
  const { length } = tokens.words;
  const { id = "", start = 0, end = length, rest = length } = findForm(tokens, country) ?? {};
  return nameOf(partsOf(tokens, start, end, rest, id), tokens.words);
}

/** All that stands before an entity's legal form is its name, brackets too. Other names end at a dash or a bracket. */
function partsOf({ words, breaks, pauses }: Tokens, start: number, end: number, rest: number, form: string): NameParts {
  const endsInForm = end < rest && isEntityForm(form);
  let cut = start + 1;
  while (cut < end && !(breaks & (1 << cut) && !endsInForm) && !(form && isBranchWord(words[cut]))) cut++;
  const head: string[] = [];
  addWords(head, words, start, Math.min(cut, end), endsInForm);
  if (cut >= end && rest === words.length) return { head, tail: NO_WORDS, form };
  // "Acme Acquisition Corp. II".
  const isLast = rest + 1 === words.length || (pauses & (1 << (rest + 1))) !== 0;
  const serial = endsInForm && isLast && !(breaks & (1 << rest)) ? serialOf(words[rest] ?? "") : "";
  if (serial) head.push(serial);
  const all = head.slice();
  addWords(all, words, cut, end);
  addWords(all, words, serial ? rest + 1 : rest, words.length);
  return { head, tail: all.slice(head.length), form };
}

/** A fund, a compartment, a plan or a trust's account is an entity of its own, whatever company its name starts with. */
function withVehicle(parts: NameParts): NameParts {
  const { head, tail, form } = parts;
  const isAccount = (): boolean => tail.some((word) => /\d{5}/.test(word)) && head.some(isVehicleWord);
  const isVehicle = form
    ? tail.length > 0 && (form === "sicav" || tail.some(isVehicleWord) || isAccount())
    : head.some((word, at) => at > 1 && isFundWord(word));
  return isVehicle ? { head: [...head, ...tail], tail: NO_WORDS, form: form || "fund" } : parts;
}

/** `written` is every word as it was written, in Latin letters. */
function nameOf(parts: NameParts, written: readonly string[]): Name | null {
  const { head, tail, form } = withVehicle(parts);
  if (!head.length) return null;
  const words = tail.length ? [...head, ...new Set(tail.filter((word) => !head.includes(word)))] : head;
  if (words.length > MAX_NAME_WORDS) words.length = MAX_NAME_WORDS;
  let initials = "";
  let spelling = "";
  for (let at = 0; at < written.length; at++) {
    const word = written[at][0] === "#" ? written[at].slice(1) : written[at];
    initials += word[0];
    spelling += word;
  }
  const headLength = Math.min(head.length, words.length);
  const key = dropUmlautSpelling(runTogether(isEntityForm(form) ? words.slice(0, headLength) : words));
  const ofAt = positionAfterOf(written, head);
  return { words, key, headLength, ofAt, spelling: dropUmlautSpelling(spelling), initials, form };
}

/** Where in the head the words after "of" start, or 0. In "Bank of Des Moines" the first of them is not kept. */
function positionAfterOf(written: readonly string[], head: readonly string[]): number {
  const of = written.indexOf("of");
  for (let at = of + 1; of > 0 && at < written.length; at++) {
    const position = head.indexOf(foldWord(written[at]));
    if (position >= 0) return position;
  }
  return 0;
}
