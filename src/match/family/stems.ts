// The words that two companies' names have in common, and how many points they are worth.
import { hasCharacters } from "../../normalize/text.ts";
import { wordSimilarity } from "../names/align.ts";
import { isBare, leadOf } from "./blocks.ts";
import type { Kin, KinName } from "./kin.ts";
import { isRare, Sort, worthOf } from "./word-worth.ts";

export interface Stem {
  readonly points: number;
  readonly words: readonly string[];
}

/** Beside the worth of each word. */
const POINTS = {
  /** "Zalvex Ltd" and "Zalvex GmbH". */
  entities: 0.5,
  /** For each name that adds only words such as "Holdings" or "UK", and for each that adds none. */
  member: 0.75,
  whole: 0.5,
  severalWords: 0.25,
  /** "Brookfield" by itself is a brand more often than a town. */
  brand: 0.5,
  /** The stem does not start both names. */
  late: -0.75,
  slip: -1,
  /** "Premier Homes". */
  allPlain: -0.5,
  /** Every town has its own "Lincoln School". */
  institution: -1.5,
  /** In "Churrascaria Zalvex" and "Churrascaria Quorim" the stem is a trade that no list has. */
  ownRareWords: -3,
};
/** "Patel" alone never makes a family, but with a shared phone or door it may. */
const MOST_FOR_A_COMMON_WORD = 1.5;
const SAME_WORD = 0.75;

const NO_STEM: Stem = { points: 0, words: [] };

/** It is looked for at the start of each name, at its first rare word, and `anywhere` in it. */
export function bestStem(a: Kin, b: Kin, anywhere: boolean): Stem {
  const areBare = isBare(a) && isBare(b);
  let best = NO_STEM;
  for (const x of a.names) {
    for (const y of b.names) {
      const leadOfX = leadOf(x);
      const leadOfY = leadOf(y);
      best = better(best, stemFrom(x, y, 0, 0));
      if (leadOfX >= 0 && leadOfY >= 0 && leadOfX + leadOfY > 0) best = better(best, stemFrom(x, y, leadOfX, leadOfY));
      for (let i = 0; (anywhere || areBare) && i < x.words.length; i++) {
        const j = y.words.indexOf(x.words[i]);
        const startsOne = x.sorts[i] === Sort.coined && (i === 0 || j === 0);
        if (j >= 0 && i + j > 0 && (anywhere || startsOne)) best = better(best, stemFrom(x, y, i, j));
      }
    }
  }
  return best;
}

function better(first: Stem, second: Stem): Stem {
  return second.points > first.points ? second : first;
}

function stemFrom(x: KinName, y: KinName, first: number, second: number): Stem {
  let points = 0;
  let most = 0;
  let i = first;
  let j = second;
  for (; i < x.words.length && j < y.words.length; i++, j++) {
    let ofX = worthOf(x.sorts[i]);
    let ofY = worthOf(y.sorts[j]);
    if (isRunTogether(x, i, y.words[j])) ofX += worthOf(x.sorts[++i]);
    else if (isRunTogether(y, j, x.words[i])) ofY += worthOf(y.sorts[++j]);
    else if (x.words[i] !== y.words[j]) {
      if (!isSlip(x, i, y, j, i === first)) break;
      if (i === first) points += POINTS.slip;
    }
    points += Math.min(ofX, ofY);
    most = Math.max(most, Math.min(ofX, ofY));
  }
  if (points <= 0) return NO_STEM;

  const length = i - first;
  const rests = pointsForRest(x, i) + pointsForRest(y, j);
  points += rests + (length > 1 ? POINTS.severalWords : 0) + (first + second > 0 ? POINTS.late : 0);
  if (x.form && y.form) points += POINTS.entities;
  if (x.sorts.includes(Sort.institution) || y.sorts.includes(Sort.institution)) points += POINTS.institution;
  if (most <= worthOf(Sort.plain) && length < 3) points += POINTS.allPlain;
  if (length === 1 && rests && x.sorts[first] === Sort.known && y.sorts[second] === Sort.known) points += POINTS.brand;
  else if (length === 1 && most <= worthOf(Sort.common)) points = Math.min(points, MOST_FOR_A_COMMON_WORD);
  if (hasRareWordBeside(x, first, i) && hasRareWordBeside(y, second, j)) points += POINTS.ownRareWords;
  return { points, words: x.words.slice(first, i) };
}

/** "Ellis Don" is "EllisDon". */
function isRunTogether({ words }: KinName, at: number, whole: string): boolean {
  return (
    at + 1 < words.length &&
    whole.length === words[at].length + words[at + 1].length &&
    whole === words[at] + words[at + 1]
  );
}

/** A misspelt word is in no list. Once a stem has started, less is needed to go on with it. */
function isSlip(x: KinName, i: number, y: KinName, j: number, isFirst: boolean): boolean {
  if (hasCharacters(x.words[i]) || (isFirst && x.words[i][0] !== y.words[j][0])) return false;
  const isLenient = !isFirst && (x.sorts[i] === Sort.coined || y.sorts[j] === Sort.coined);
  return wordSimilarity(x.words[i], y.words[j]) >= (isLenient ? 0.6 : SAME_WORD);
}

function pointsForRest({ sorts }: KinName, from: number): number {
  for (let at = from; at < sorts.length; at++) if (sorts[at] !== Sort.member && sorts[at] !== Sort.place) return 0;
  return from < sorts.length ? POINTS.member : POINTS.whole;
}

function hasRareWordBeside({ sorts }: KinName, start: number, end: number): boolean {
  for (let at = 0; at < sorts.length; at++) if ((at < start || at >= end) && isRare(sorts[at])) return true;
  return false;
}
