import type { Name } from "../model/record.ts";
import { GENERIC_WEIGHT, type Subject, type WeightedName } from "./subject.ts";
import { Trait } from "./vocabulary.ts";
import { ACRONYM_MATCH, type Alignment, alignEvenly, alignWords } from "./word-alignment.ts";

/** The most telling kind of word that one name has and the other lacks. */
export const Extra = { none: 0, place: 1, generic: 2, ordinary: 3, rare: 4 } as const;
export type Extra = (typeof Extra)[keyof typeof Extra];

export interface NameSide {
  readonly name: WeightedName;
  readonly extra: Extra;
  /** A bit for the position of each word that the other name lacks, and the traits that any of those has. */
  readonly extraPositions: number;
  readonly extraTraits: number;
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
/** A town, a street or a store's number in a name says where the branch is, and little about whose it is. */
const PLACE_DISCOUNT = 0.25;
const QUALIFIER_DISCOUNT = 0.6;
/** A main name is preferred to another name that fits a little better. */
const ALIAS_PENALTY = 0.1;

/** Compares the two names of two records that fit each other best. */
export function compareNames(a: Subject, b: Subject): NameComparison | undefined {
  const inA = a.names;
  const inB = b.names;
  let best: NameComparison | undefined;
  let bestRank = Number.NEGATIVE_INFINITY;
  for (let i = 0; i < inA.length; i++) {
    for (let j = 0; j < inB.length; j++) {
      const aliases = (i ? 1 : 0) + (j ? 1 : 0);
      const penalty = ALIAS_PENALTY * aliases;
      if (1 - penalty <= bestRank) continue;
      const comparison = comparePair(inA[i], inB[j], a, b, aliases);
      if (comparison.similarity - penalty <= bestRank) continue;
      best = comparison;
      bestRank = comparison.similarity - penalty;
    }
  }
  return best;
}

export function extraWords({ name, extraPositions }: NameSide): string[] {
  return name.words.filter((_, at) => extraPositions & (1 << at));
}

function comparePair(x: WeightedName, y: WeightedName, a: Subject, b: Subject, aliases: number): NameComparison {
  const isEqual = x.key === y.key;
  const alignment = align(x, y, isEqual);
  const sideA = describeSide(x, alignment.a, a, b);
  const sideB = describeSide(y, alignment.b, a, b);
  const shared = sideA.shared + sideB.shared;
  return { a: sideA, b: sideB, isEqual, aliases, similarity: shared / (shared + sideA.unshared + sideB.unshared) };
}

function align(x: Name, y: Name, isEqual: boolean): Alignment {
  if (isEqual) return alignEvenly(x.words, y.words, 1);
  if (abbreviates(x, y) || abbreviates(y, x)) return alignEvenly(x.words, y.words, ACRONYM_MATCH);
  return alignWords(x.words, y.words);
}

/** "EDF" against "Électricité de France". */
function abbreviates(short: Name, long: Name): boolean {
  return (
    short.words.length === 1 &&
    long.words.length > 1 &&
    short.key.length >= 3 &&
    long.initials.length <= short.key.length + 2 &&
    long.initials.startsWith(short.key)
  );
}

function describeSide(name: WeightedName, matched: Float64Array, a: Subject, b: Subject): NameSide {
  const { words, weights, traits } = name;
  let extra: Extra = Extra.none;
  let extraPositions = 0;
  let extraTraits = 0;
  let shared = 0;
  let unshared = 0;
  let sharesOwnWord = false;
  for (let i = 0; i < words.length; i++) {
    const weight = weights[i];
    const match = matched[i];
    if (match) {
      shared += weight * match;
      unshared += weight * (1 - match);
      sharesOwnWord ||= weight > GENERIC_WEIGHT;
      continue;
    }
    const isPlace = traits[i] & Trait.store || a.isPlaceWord(words[i]) || b.isPlaceWord(words[i]);
    const left = weight * (isPlace ? PLACE_DISCOUNT : i >= name.headLength ? QUALIFIER_DISCOUNT : 1);
    const kind = isPlace
      ? Extra.place
      : left > RARE_WEIGHT
        ? Extra.rare
        : left > GENERIC_WEIGHT
          ? Extra.ordinary
          : Extra.generic;
    if (kind > extra) extra = kind;
    extraPositions |= 1 << i;
    extraTraits |= traits[i];
    unshared += left;
  }
  const sharesFirstWord = matched[0] > 0.5;
  return { name, extra, extraPositions, extraTraits, shared, unshared, sharesOwnWord, sharesFirstWord };
}
