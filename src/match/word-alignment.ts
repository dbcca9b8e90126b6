import { distance } from "fastest-levenshtein";
import { dropUmlautSpelling } from "../normalize/text.ts";
import { CONTRAST_WORDS } from "./vocabulary.ts";

/** For each word of two names, how well the other name accounts for it, from 0 to 1. */
export interface Alignment {
  readonly a: number[];
  readonly b: number[];
}

export const ACRONYM_MATCH = 0.7;
const ENDING = /(ing|ers?|ors?|ions?|ies|ic|al|e|y|s)$/;

type Words = readonly string[];

/** Pairs off the words of two names in any order: equal ones first, then joined, similar and abbreviated ones. */
export function alignWords(a: Words, b: Words): Alignment {
  const inA = a.map(() => 0);
  const inB = b.map(() => 0);
  for (let i = 0; i < a.length; i++) {
    for (let j = 0; j < b.length && !inA[i]; j++) if (!inB[j] && a[i] === b[j]) inA[i] = inB[j] = 1;
  }
  if (inA.includes(0) && inB.includes(0)) {
    alignJoined(a, inA, b, inB);
    alignJoined(b, inB, a, inA);
    alignSimilar(a, inA, b, inB);
    alignInitials(a, inA, b, inB);
    alignInitials(b, inB, a, inA);
  }
  return { a: inA, b: inB };
}

/** "Ameri Mark" against "AmeriMark". */
function alignJoined(wholes: Words, inWholes: number[], parts: Words, inParts: number[]): void {
  for (let i = 0; i < wholes.length; i++) {
    for (let start = 0; start < parts.length - 1 && !inWholes[i]; start++) {
      if (inParts[start] || !wholes[i].startsWith(parts[start])) continue;
      let joined = parts[start];
      for (let end = start + 1; end < parts.length && !inParts[end] && joined.length < wholes[i].length; end++) {
        joined = dropUmlautSpelling(joined + parts[end]);
        if (joined !== wholes[i] && `${joined}s` !== wholes[i] && joined !== `${wholes[i]}s`) continue;
        inWholes[i] = 1;
        inParts.fill(1, start, end + 1);
      }
    }
  }
}

function alignSimilar(a: Words, inA: number[], b: Words, inB: number[]): void {
  for (let i = 0; i < a.length; i++) {
    if (inA[i]) continue;
    let best = -1;
    for (let j = 0; j < b.length; j++) {
      const similarity = inB[j] ? 0 : wordSimilarity(a[i], b[j]);
      if (similarity <= inA[i]) continue;
      inA[i] = similarity;
      best = j;
    }
    if (best >= 0) inB[best] = inA[i];
  }
}

/** "TBS" against "Townsend Building Services". */
function alignInitials(short: Words, inShort: number[], long: Words, inLong: number[]): void {
  for (let i = 0; i < short.length; i++) {
    const letters = short[i];
    if (inShort[i] || letters.length < 2 || letters < "a") continue;
    for (let start = 0; start + letters.length <= long.length && !inShort[i]; start++) {
      let length = 0;
      while (length < letters.length && !inLong[start + length] && long[start + length][0] === letters[length])
        length++;
      if (length < letters.length) continue;
      inShort[i] = letters.length > 2 ? ACRONYM_MATCH : 0.5;
      inLong.fill(inShort[i], start, start + length);
    }
  }
}

/** How likely two different words are one word misspelt, inflected or cut short, from 0 to 1. */
export function wordSimilarity(x: string, y: string): number {
  const short = x.length <= y.length ? x : y;
  const long = x.length <= y.length ? y : x;
  if (short < "a" || long < "a") return 0;
  if (long.startsWith(short)) {
    if (long.length === short.length + 1 && long.endsWith("s")) return 0.95;
    return [0, 0.4, 0, 0.6][short.length] ?? 0.8;
  }
  if (short[0] === long[0] && short.length >= 3 && isContraction(short, long)) return 0.8;
  if (short.length < 4) return 0;
  // One slip in "north" does not make "south".
  if (long.length - short.length <= 2 && !(CONTRAST_WORDS.has(x) && CONTRAST_WORDS.has(y))) {
    const edits = distance(short, long);
    if (edits === 1) return long.length >= 6 ? 0.85 : 0.6;
    if (edits === 2 && (short.length >= 9 || isTransposition(short, long))) return 0.75;
  }
  if (short.length < 5 || !long.startsWith(short.slice(0, 4))) return 0;
  const sharesStem = short.length >= 7 && long.startsWith(short.slice(0, 6));
  return sharesStem || short.replace(ENDING, "") === long.replace(ENDING, "") ? 0.7 : 0;
}

/** "Mgt" for "management": no vowel after the first letter, and the letters in order. */
function isContraction(short: string, long: string): boolean {
  if (long.length - short.length < 2 || /.[aeiou]/.test(short)) return false;
  let at = 0;
  for (const letter of long) if (letter === short[at]) at++;
  return at === short.length;
}

function isTransposition(x: string, y: string): boolean {
  let at = 0;
  while (x[at] === y[at]) at++;
  return x.length >= 5 && x[at] === y[at + 1] && x[at + 1] === y[at] && x.slice(at + 2) === y.slice(at + 2);
}
