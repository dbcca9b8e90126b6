// Accounts for each word of one name by the words of another.
import { distance } from "fastest-levenshtein";
import { isLowerLetter } from "../../normalize/marks.ts";
import { MAX_NAME_WORDS } from "../../normalize/name.ts";
import { dropUmlautSpelling } from "../../normalize/text.ts";
import { soundOf } from "./sound.ts";
import { describeWord, Trait } from "./vocabulary.ts";

/** How the other name has a word. */
export const Match = {
  none: 0,
  /** Or run together with its neighbours: "Ameri Mark" in "AmeriMark". */
  exact: 1,
  /** With a plural's ending, or as another clerk heard it. */
  sound: 2,
  typo: 3,
  /** "Environ" for "Environmental". */
  start: 4,
  /** "Matls" for "Materials". */
  skeleton: 5,
  /** "Universitair" for "University". */
  stem: 6,
  /** "TBS" for "Townsend Building Services". */
  initials: 7,
} as const;

/** A `Match` for each word of two names. It is valid until the next is made. */
export interface Alignment {
  readonly a: Uint8Array;
  readonly b: Uint8Array;
}

const TELLING_APART = Trait.role | Trait.contrast | Trait.government | Trait.region;

type Words = readonly string[];

const alignment: Alignment = { a: new Uint8Array(MAX_NAME_WORDS), b: new Uint8Array(MAX_NAME_WORDS) };

export function alignEvenly(a: Words, b: Words, match: number): Alignment {
  for (let i = 0; i < a.length; i++) alignment.a[i] = match;
  for (let j = 0; j < b.length; j++) alignment.b[j] = match;
  return alignment;
}

/** Pairs off the words of two names in any order: equal ones first, then joined, similar and abbreviated ones. */
export function alignWords(a: Words, b: Words): Alignment {
  const { a: inA, b: inB } = alignEvenly(a, b, Match.none);
  let equal = 0;
  for (let i = 0; i < a.length; i++) {
    for (let j = 0; j < b.length && !inA[i]; j++) if (!inB[j] && a[i] === b[j]) equal += inA[i] = inB[j] = Match.exact;
  }
  if (equal < a.length && equal < b.length) {
    alignJoined(a, inA, b, inB);
    alignJoined(b, inB, a, inA);
    alignInitials(a, inA, b, inB);
    alignInitials(b, inB, a, inA);
    alignSimilar(a, inA, b, inB);
  }
  return alignment;
}

function alignJoined(wholes: Words, inWholes: Uint8Array, parts: Words, inParts: Uint8Array): void {
  for (let i = 0; i < wholes.length; i++) {
    const whole = wholes[i];
    for (let start = 0; start < parts.length - 1 && !inWholes[i]; start++) {
      if (inParts[start] || !whole.startsWith(parts[start])) continue;
      let joined = parts[start];
      for (let end = start + 1; end < parts.length && !inParts[end] && joined.length < whole.length; end++) {
        joined = dropUmlautSpelling(joined + parts[end]);
        if (joined !== whole && `${joined}s` !== whole && joined !== `${whole}s`) continue;
        inWholes[i] = Match.exact;
        inParts.fill(Match.exact, start, end + 1);
      }
    }
  }
}

function alignInitials(short: Words, inShort: Uint8Array, long: Words, inLong: Uint8Array): void {
  for (let i = 0; i < short.length; i++) {
    const letters = short[i];
    if (inShort[i] || letters.length < 2 || !startsWithLetter(letters)) continue;
    for (let start = 0; start + letters.length <= long.length && !inShort[i]; start++) {
      let length = 0;
      while (length < letters.length && !inLong[start + length] && long[start + length][0] === letters[length])
        length++;
      if (length < letters.length) continue;
      inShort[i] = Match.initials;
      inLong.fill(Match.initials, start, start + length);
    }
  }
}

function alignSimilar(a: Words, inA: Uint8Array, b: Words, inB: Uint8Array): void {
  for (let i = 0; i < a.length; i++) {
    if (inA[i]) continue;
    let best = -1;
    for (let j = 0; j < b.length; j++) {
      const match = inB[j] ? Match.none : matchWords(a[i], b[j]);
      if (!match || (best >= 0 && match >= inA[i])) continue;
      // A letter or two stand for a word only where that word stands.
      if (Math.min(a[i].length, b[j].length) < 3 && (i && j ? !inA[i - 1] || !inB[j - 1] : i !== j)) continue;
      // "Midco" is no slip for "Bidco", nor "North" for "South".
      if (describeWord(a[i]).traits & describeWord(b[j]).traits & TELLING_APART) continue;
      inA[i] = match;
      best = j;
    }
    if (best >= 0) inB[best] = inA[i];
  }
}

/** How two different words may be one. */
export function matchWords(x: string, y: string): number {
  const short = x.length <= y.length ? x : y;
  const long = x.length <= y.length ? y : x;
  if (!startsWithLetter(short) || !startsWithLetter(long)) return Match.none;
  const gap = long.length - short.length;
  let common = 0;
  while (common < short.length && short.charCodeAt(common) === long.charCodeAt(common)) common++;
  if (common === short.length) return gap === 1 && common > 2 && long.endsWith("s") ? Match.sound : Match.start;
  if (!common && short.charCodeAt(short.length - 1) !== long.charCodeAt(long.length - 1)) return Match.none;
  if (long.length > 3 && gap <= 2) {
    const edits = isTransposition(short, long, common) ? 1 : distance(short, long);
    if (edits <= 3 && short.length > 4 && soundOf(x) === soundOf(y)) return Match.sound;
    if (edits <= (short.length > 12 ? 3 : short.length > 7 ? 2 : 1)) return Match.typo;
  }
  if (common && gap > 1 && isSkeleton(short, long)) return Match.skeleton;
  return common >= Math.max(5, short.length * 0.65) ? Match.stem : Match.none;
}

function startsWithLetter(word: string): boolean {
  return isLowerLetter(word.charCodeAt(0));
}

/** Its letters are in the long word, in order, and it has lost most of the vowels. */
function isSkeleton(short: string, long: string): boolean {
  let at = 0;
  for (let next = 0; next < long.length && at < short.length; next++) if (long[next] === short[at]) at++;
  return at === short.length && short.replace(/^.|[^aeiou]/g, "").length * 4 <= short.length;
}

function isTransposition(x: string, y: string, at: number): boolean {
  return x[at] === y[at + 1] && x[at + 1] === y[at] && x.slice(at + 2) === y.slice(at + 2);
}
