// Reads a name in Chinese, Japanese or Korean. Its legal form and its branch stand in it with no space around them.
import { once } from "../base/collections.ts";
import { foldCharacters } from "./characters.ts";
import lists from "./data/unspaced-words.json" with { type: "json" };
import { governingForm, isAtHome, type LegalForm, legalForms } from "./legal-forms.ts";
import { foldWord } from "./name-words.ts";
import { foldText, hasCharacters, segmentsOf, splitWords } from "./text.ts";

export interface NameParts {
  /** The words that say which business this is, and those that qualify them. */
  readonly head: string[];
  readonly tail: string[];
  readonly form: string;
}

const HAN = /^\p{sc=Han}$/u;
const KATAKANA = /^[\p{sc=Katakana}ー]+$/u;
const SPELT_LETTERS = /(?<![\p{sc=Katakana}ー])(?:[\p{sc=Katakana}ー]{2,5}・)+[\p{sc=Katakana}ー]+/gu;
/** One wrong character in the six of a Chinese joint-stock company. */
const MISSPELT_FORM = /(?:.份有限公司|股份.限公司|股份有.公司|股份有限.司|股份有限公.)$/;
const NUMERALS = "〇一二三四五六七八九";

const patterns = once(() => {
  const anyOf = (texts: Iterable<string>): string =>
    [...texts]
      .sort((a, b) => b.length - a.length)
      .map((text) => foldCharacters(text).replace(/[()]/g, "\\$&"))
      .join("|");
  const forms = new Map<string, LegalForm[]>();
  for (const form of legalForms().values()) {
    for (const text of form.spellings.filter(hasCharacters).map(foldCharacters))
      forms.set(text, [...(forms.get(text) ?? []), form]);
  }
  const branches = anyOf(lists.branches);
  return {
    forms,
    // A "branch company" is no form.
    form: new RegExp(`(?<!分)(?:${anyOf(forms.keys())})`, "g"),
    branch: new RegExp(`(?<=..)(?: \\S*|(?:${anyOf(lists.places)})[^ ]{0,4}?)?(?:${branches})$`),
    unit: new RegExp(`^(.{2,}?(?:${anyOf(lists.bodies)}))(?![馆社议])(?=.*(?:${anyOf(lists.units)}|${branches})$)`),
    letters: lists.letters.map((names) => new RegExp(`^(?:${names})$`)),
    koreanEnding: new RegExp(`(?<=[가-힣]{2})(?:${anyOf(lists.koreanEndings)})$`),
  };
});

const places = once(() => new Set(lists.places.map(foldCharacters)));

/** A province or a large city, with or without its "市". */
export function isNamedPlace(word: string): boolean {
  return places().has(word) || places().has(word.slice(0, -1));
}

export function readCharacterName(raw: string, country: string): NameParts {
  const text = raw
    .normalize("NFKC")
    .toLowerCase()
    .replace(/(?<=\p{sc=Katakana})[-‐―−─]/gu, "ー")
    .replace(SPELT_LETTERS, readLetters)
    .replace(MISSPELT_FORM, "股份有限公司");
  const folded = foldCharacters(text);
  const { forms, form: formPattern } = patterns();
  let form: LegalForm | undefined;
  let start = 0;
  let end = text.length;
  let rest = end;
  for (const { 0: spelling, index } of folded.matchAll(formPattern)) {
    const candidates = forms.get(spelling) as LegalForm[];
    const found = candidates.find((other) => isAtHome(other, country)) ?? candidates[0];
    const after = index + spelling.length;
    if (!text.slice(start, index).trim() && after < text.length) start = after;
    else if (index > start && (end === text.length || index === rest)) [end, rest] = [Math.min(end, index), after];
    else break;
    form = governingForm(form, found);
  }
  if (end === text.length) end = rest = start + ownLength(folded.slice(start), form !== undefined);
  return { head: wordsOf(text.slice(start, end)), tail: wordsOf(text.slice(rest)), form: form?.id ?? "" };
}

/** "エヌ・ティ・ティ" spells NTT. The last letter may run into the next word. */
function readLetters(text: string): string {
  const letterOf = (name: string): string => {
    const at = patterns().letters.findIndex((names) => names.test(name));
    return at < 0 ? "" : String.fromCharCode(0x61 + at);
  };
  const names = text.split("・");
  let letters = "";
  while (names.length && letterOf(names[0])) letters += letterOf(names.shift() as string);
  const length =
    letters.length > 1 && names.length ? [4, 3, 2].find((end) => letterOf(names[0].slice(0, end))) : undefined;
  if (length) return `${letters}${letterOf(names[0].slice(0, length))} ${names.join("・").slice(length)}`;
  return letters.length > 1 ? `${letters} ${names.join("・")}` : text;
}

/** Where a bracket, a branch or a part of an institution starts. */
function ownLength(folded: string, hasForm: boolean): number {
  const { branch, unit } = patterns();
  const bracket = folded.slice(2).search(/[(【[]/);
  const text = bracket < 0 ? folded : folded.slice(0, bracket + 2).trimEnd();
  const body = unit.exec(text)?.[1];
  if (body && (hasForm || !body.endsWith("会"))) return body.length;
  return branch.exec(text)?.index ?? text.length;
}

/** A dictionary cuts a name that it does not know into single characters, and a loanword anywhere. */
function wordsOf(text: string): string[] {
  const pieces: string[] = [];
  let open: RegExp | undefined;
  for (const segment of segmentsOf(text.replace(/第([一二三四五六七八九])(?![十一-九])(?<=...)/g, ordinalOf))) {
    const kind = HAN.test(segment) ? HAN : KATAKANA.test(segment) && segment.length <= 2 ? KATAKANA : undefined;
    if (kind && kind === open) pieces[pieces.length - 1] += segment;
    else pieces.push(segment);
    open = kind;
  }
  return pieces.flatMap(foldPiece);
}

function ordinalOf(_: string, numeral: string): string {
  return ` ${NUMERALS.indexOf(numeral)} `;
}

export function foldPiece(piece: string): string[] {
  if (!hasCharacters(piece)) return piece === "ー" ? [] : splitWords(foldText(piece)).map(foldWord);
  // Writers differ on where a katakana word has a long vowel.
  const word = foldCharacters(piece).replace(/[^\p{L}\p{N}]|ー/gu, "");
  const ending = patterns().koreanEnding.exec(word);
  return ending ? [word.slice(0, ending.index), ending[0]] : word ? [word] : [];
}
