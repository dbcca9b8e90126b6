import { distance } from "fastest-levenshtein";
import { isLowerLetter } from "../../normalize/marks.ts";
import { MAX_NAME_WORDS } from "../../normalize/name.ts";
import { dropUmlautSpelling } from "../../normalize/text.ts";
import { soundOf } from "./sound.ts";
import { Trait, traitsOf } from "./vocabulary.ts";

/** For each word of two names, how well the other name accounts for it, from 0 to 1. It is valid until the next is made. */
export interface Alignment {
  readonly a: Float64Array;
  readonly b: Float64Array;
}

export const ACRONYM_MATCH = 0.7;
/** How well the start of a word stands for it, by its length. Two letters are more often a word of their own. */
const SHORT_STARTS = [0, 0.4, 0, 0.6];
const SAME_SOUND = 0.95;
const ENDING = /(ing|ers?|ors?|ions?|ies|ic|al|e|y|s)$/;

type Words = readonly string[];

const alignment: Alignment = { a: new Float64Array(MAX_NAME_WORDS), b: new Float64Array(MAX_NAME_WORDS) };

export function alignEvenly(a: Words, b: Words, match: number): Alignment {
  for (let i = 0; i < a.length; i++) alignment.a[i] = match;
  for (let j = 0; j < b.length; j++) alignment.b[j] = match;
  return alignment;
}

/** Pairs off the words of two names in any order: equal ones first, then joined, similar and abbreviated ones. */
export function alignWords(a: Words, b: Words): Alignment {
  const { a: inA, b: inB } = alignEvenly(a, b, 0);
  let equal = 0;
  for (let i = 0; i < a.length; i++) {
    for (let j = 0; j < b.length && !inA[i]; j++) if (!inB[j] && a[i] === b[j]) equal += inA[i] = inB[j] = 1;
  }
  if (equal < a.length && equal < b.length) {
    alignJoined(a, inA, b, inB);
    alignJoined(b, inB, a, inA);
    alignSimilar(a, inA, b, inB);
    alignCutEnd(a, inA, b, inB);
    alignCutEnd(b, inB, a, inA);
    alignInitials(a, inA, b, inB);
    alignInitials(b, inB, a, inA);
  }
  return alignment;
}

/** "Ameri Mark" against "AmeriMark". */
function alignJoined(wholes: Words, inWholes: Float64Array, parts: Words, inParts: Float64Array): void {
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

function alignSimilar(a: Words, inA: Float64Array, b: Words, inB: Float64Array): void {
  for (let i = 0; i < a.length; i++) {
    if (inA[i]) continue;
    let best = -1;
    for (let j = 0; j < b.length; j++) {
      const similarity = inB[j] || (i + j === 0 && extendsBrand(a, b)) ? 0 : wordSimilarity(a[i], b[j]);
      if (similarity <= inA[i]) continue;
      inA[i] = similarity;
      best = j;
    }
    if (best >= 0) inB[best] = inA[i];
  }
}

/** A trade is shortened, but "Quantum" is not short for "Quantumscape". */
function extendsBrand([x]: Words, [y]: Words): boolean {
  const long = x.length > y.length ? x : y;
  return Math.abs(x.length - y.length) > 2 && long.startsWith(long === x ? y : x) && !(traitsOf(long) & Trait.generic);
}

/** A field of fixed width ends two letters into a word. */
function alignCutEnd(cut: Words, inCut: Float64Array, whole: Words, inWhole: Float64Array): void {
  const last = cut.length - 1;
  if (last < 2 || last >= whole.length || inCut[last] || inWhole[last] || cut[last].length !== 2) return;
  if (inCut[last - 1] && startsWithLetter(cut[last]) && whole[last].startsWith(cut[last]))
    inCut[last] = inWhole[last] = 0.8;
}

/** "TBS" against "Townsend Building Services". */
function alignInitials(short: Words, inShort: Float64Array, long: Words, inLong: Float64Array): void {
  for (let i = 0; i < short.length; i++) {
    const letters = short[i];
    if (inShort[i] || letters.length < 2 || !startsWithLetter(letters)) continue;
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
  if (!startsWithLetter(short) || !startsWithLetter(long)) return 0;
  const startAlike = short.charCodeAt(0) === long.charCodeAt(0);
  // Only a long word is forgiven a slip at each end.
  if (!startAlike && short.length < 9 && short.charCodeAt(short.length - 1) !== long.charCodeAt(long.length - 1))
    return 0;
  if (long.startsWith(short)) {
    if (long.length === short.length + 1 && long.endsWith("s")) return SAME_SOUND;
    if (short.length >= 3 && traitsOf(long) & Trait.generic) return 0.9;
    return short.length < SHORT_STARTS.length ? SHORT_STARTS[short.length] : 0.8;
  }
  if (startAlike && isContraction(short, long)) return short.length > 2 ? 0.8 : long.endsWith(short[1]) ? 0.6 : 0;
  if (short.length < 4) return 0;
  if (short.length > 4 && long.length - short.length <= 2 && soundOf(x) === soundOf(y)) return SAME_SOUND;
  const edits = long.length - short.length <= 2 ? distance(short, long) : 4;
  // One slip in "north" does not make "south", nor one in "Midco" "Bidco".
  if (edits <= 3 && !(traitsOf(x) & traitsOf(y) & (Trait.contrast | Trait.role))) {
    if (edits === 1) return long.length >= (startAlike ? 6 : 8) ? 0.85 : 0.6;
    if (edits === 2 && (short.length >= 9 || isTransposition(short, long))) return 0.75;
    if (short.length >= 4.5 * edits && startAlike) return 0.6;
  }
  if (!startAlike || short.length < 5 || !long.startsWith(short.slice(0, 4))) return 0;
  // "Volkerrail" and "Volkerhighways" share a brand, not a stem.
  const sharesStem = short.length >= 7 && long.startsWith(short.slice(0, Math.max(6, short.length - 3)));
  return sharesStem || short.replace(ENDING, "") === long.replace(ENDING, "") ? 0.7 : 0;
}

function startsWithLetter(word: string): boolean {
  return isLowerLetter(word.charCodeAt(0));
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
