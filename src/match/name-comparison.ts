import type { Name } from "../model/record.ts";
import { GENERIC_WEIGHT, type Subject, type WeightedName } from "./subject.ts";
import { ACRONYM_MATCH, type Alignment, alignWords } from "./word-alignment.ts";

/** The most telling kind of word that one name has and the other lacks. */
export const Extra = { none: 0, place: 1, generic: 2, ordinary: 3, rare: 4 } as const;
export type Extra = (typeof Extra)[keyof typeof Extra];

export interface NameSide {
  readonly name: WeightedName;
  readonly extra: Extra;
  readonly extraWords: readonly string[];
  /** The weight of the words that the other name accounts for, and of those that it does not. */
  readonly shared: number;
  readonly unshared: number;
  readonly sharesFirstWord: boolean;
  readonly sharesOwnWord: boolean;
}

export interface NameComparison {
  readonly a: NameSide;
  readonly b: NameSide;
  readonly isEqual: boolean;
  /** The share of the two names' weight that they have in common. */
  readonly similarity: number;
  /** How many of the two names are not their record's main one. */
  readonly aliases: number;
}

const RARE_WEIGHT = 0.6;
/** A town or a street in a name says where the branch is, and little about whose it is. */
const PLACE_DISCOUNT = 0.25;
const QUALIFIER_DISCOUNT = 0.6;
/** A main name is preferred to another name that fits a little better. */
const ALIAS_PENALTY = 0.1;

/** Compares the two names of two records that fit each other best. */
export function compareNames(a: Subject, b: Subject): NameComparison | undefined {
  let best: NameComparison | undefined;
  const rank = ({ similarity, aliases }: NameComparison): number => similarity - ALIAS_PENALTY * aliases;
  for (let i = 0; i < a.names.length; i++) {
    for (let j = 0; j < b.names.length; j++) {
      const comparison = comparePair(a.names[i], b.names[j], a, b, Math.sign(i) + Math.sign(j));
      if (!best || rank(comparison) > rank(best)) best = comparison;
      if (best.isEqual && !best.aliases) return best;
    }
  }
  return best;
}

function comparePair(x: WeightedName, y: WeightedName, a: Subject, b: Subject, aliases: number): NameComparison {
  const isEqual = x.key === y.key;
  const alignment = isEqual ? undefined : (alignAcronym(x, y) ?? alignWords(x.words, y.words));
  const sideA = describeSide(x, alignment?.a, a, b);
  const sideB = describeSide(y, alignment?.b, a, b);
  const shared = sideA.shared + sideB.shared;
  return { a: sideA, b: sideB, isEqual, aliases, similarity: shared / (shared + sideA.unshared + sideB.unshared) };
}

/** "EDF" against "Électricité de France". */
function alignAcronym(x: Name, y: Name): Alignment | undefined {
  const abbreviates = (short: Name, long: Name): boolean =>
    short.words.length === 1 &&
    long.words.length > 1 &&
    short.key.length >= 3 &&
    long.initials.startsWith(short.key) &&
    long.initials.length <= short.key.length + 2;
  if (!abbreviates(x, y) && !abbreviates(y, x)) return undefined;
  return { a: x.words.map(() => ACRONYM_MATCH), b: y.words.map(() => ACRONYM_MATCH) };
}

function describeSide(name: WeightedName, matched: readonly number[] | undefined, a: Subject, b: Subject): NameSide {
  const extraWords: string[] = [];
  let extra: Extra = Extra.none;
  let shared = 0;
  let unshared = 0;
  let sharesOwnWord = false;
  for (let i = 0; i < name.words.length; i++) {
    const word = name.words[i];
    const weight = name.weights[i];
    const match = matched ? matched[i] : 1;
    if (match) {
      shared += weight * match;
      unshared += weight * (1 - match);
      sharesOwnWord ||= weight > GENERIC_WEIGHT;
      continue;
    }
    const isPlace = a.isPlaceWord(word) || b.isPlaceWord(word);
    const left = weight * (isPlace ? PLACE_DISCOUNT : i >= name.headLength ? QUALIFIER_DISCOUNT : 1);
    const kind = isPlace
      ? Extra.place
      : left > RARE_WEIGHT
        ? Extra.rare
        : left > GENERIC_WEIGHT
          ? Extra.ordinary
          : Extra.generic;
    extra = Math.max(extra, kind) as Extra;
    extraWords.push(word);
    unshared += left;
  }
  return { name, extra, extraWords, shared, unshared, sharesOwnWord, sharesFirstWord: !matched || matched[0] > 0.5 };
}
