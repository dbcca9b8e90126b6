// Lays two names side by side: what they share, and what each has that the other lacks.
import { distance } from "fastest-levenshtein";
import type { Name, Profile } from "../../model/record.ts";
import { type FormRelation, relateForms } from "../../normalize/legal-forms.ts";
import { squash } from "../../normalize/text.ts";
import { alignCharacters } from "./characters.ts";
import { compareHouseNumbers, compareStreets } from "../place.ts";
import { GENERIC_WEIGHT, type Subject, type WeightedName } from "../subject.ts";
import { Trait } from "./vocabulary.ts";
import { ACRONYM_MATCH, type Alignment, alignEvenly, alignWords } from "./align.ts";

/** The most telling kind of word that one name has and the other lacks. */
export const Extra = { none: 0, place: 1, generic: 2, ordinary: 3, rare: 4 } as const;
export type Extra = (typeof Extra)[keyof typeof Extra];

export interface NameSide {
  readonly name: WeightedName;
  readonly extra: Extra;
  /** A bit for the position of each word that the other name lacks, and the traits that any of those has. */
  readonly extraPositions: number;
  readonly extraTraits: number;
  /** Of those words, the ones in its head: how many, their traits, and the weight of the rarest. */
  readonly ownWords: number;
  readonly ownTraits: number;
  readonly rarestOwn: number;
  /** The weight of the words that the other name accounts for, and of those that it does not. */
  readonly shared: number;
  readonly unshared: number;
  readonly rarestShared: number;
  /** The part of `unshared` that is from words which the other name spells otherwise. */
  readonly slips: number;
  readonly sharesFirstWord: boolean;
}

export interface NameComparison {
  /** The name with less that the other lacks, and the one with more. */
  readonly less: NameSide;
  readonly more: NameSide;
  readonly isEqual: boolean;
  /** They are equal but for places, and words after a dash or a bracket. */
  readonly haveOneHead: boolean;
  /** They share a word that is not generic, or all of one name. */
  readonly areRelated: boolean;
  /** Both have a legal form, and not just "& Co", so every word of their heads counts. */
  readonly areEntities: boolean;
  readonly forms: FormRelation;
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
const TRANSLITERATED_MATCH = 0.9;
const MISHEARD_MATCH = 0.9;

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
      // Two legal entities that trade under one sign are franchisees.
      if (1 - penalty <= bestRank || (aliases === 2 && inA[0].isEntity && inB[0].isEntity)) continue;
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

export function sharesOwnWord({ rarestShared }: NameSide): boolean {
  return rarestShared > GENERIC_WEIGHT;
}

export function haveOwnRareWords({ less, more }: NameComparison): boolean {
  return less.rarestOwn > RARE_WEIGHT && more.rarestOwn > RARE_WEIGHT;
}

/** "Acme (Leeds)" and "Acme (York)". */
export function haveOtherNotes({ less: { name: x }, more: { name: y } }: NameComparison): boolean {
  return x.headLength < x.words.length && y.headLength < y.words.length && x.words.at(-1) !== y.words.at(-1);
}

export function lettersInCommon({ isEqual, less, more }: NameComparison): number {
  const x = less.name.key;
  const y = more.name.key;
  return isEqual || x === y ? 1 : 1 - distance(x, y) / Math.max(x.length, y.length);
}

function comparePair(x: WeightedName, y: WeightedName, a: Subject, b: Subject, aliases: number): NameComparison {
  const isEqual = areEqual(x, y);
  const areEntities = (x.isEntity || y.isEntity) && x.form !== "" && y.form !== "";
  const alignment = isEqual ? alignEvenly(x.words, y.words, 1) : align(x, y, a.profile, b.profile);
  const sideA = describeSide(x, alignment.a, a, b, areEntities, isEqual);
  const sideB = describeSide(y, alignment.b, a, b, areEntities, isEqual);
  const isLess =
    (sideA.extra - sideB.extra || sideA.unshared - sideB.unshared || Number(x.isEntity) - Number(y.isEntity)) <= 0;
  const less = isLess ? sideA : sideB;
  const more = isLess ? sideB : sideA;
  const shared = less.shared + more.shared;
  return {
    less,
    more,
    isEqual,
    haveOneHead: isEqual || (!less.ownWords && !more.ownWords && !less.slips && !more.slips),
    areRelated: sharesOwnWord(less) || sharesOwnWord(more) || (less.shared > 0 && less.extra <= Extra.place),
    areEntities,
    forms: relateForms(x.form, y.form, a.profile.country || b.profile.country),
    similarity: shared / (shared + less.unshared + more.unshared),
    aliases,
  };
}

/** One of two equal spellings may have had its last word taken for a legal form. */
function areEqual(x: WeightedName, y: WeightedName): boolean {
  if (x.key === y.key) return true;
  return x.spelling === y.spelling && x.form !== y.form && !x.isInCharacters && !y.isInCharacters;
}

function align(x: WeightedName, y: WeightedName, a: Profile, b: Profile): Alignment {
  if (x.isInCharacters && y.isInCharacters)
    return isMisheard(x, y, a, b) ? alignEvenly(x.words, y.words, MISHEARD_MATCH) : alignCharacters(x.words, y.words);
  if (x.isInCharacters || y.isInCharacters) return alignAcrossScripts(x, y);
  if (abbreviates(x, y) || abbreviates(y, x)) return alignEvenly(x.words, y.words, ACRONYM_MATCH);
  const alignment = alignWords(x.words, y.words);
  coverOwnAcronym(x, alignment.a);
  coverOwnAcronym(y, alignment.b);
  return alignment;
}

/** Names that only sound alike are different firms, but on one street a wrong character is a slip of the keyboard. */
function isMisheard(x: Name, y: Name, { address: here }: Profile, { address: there }: Profile): boolean {
  if (!here || !there || x.spelling !== y.spelling) return false;
  return (
    distance(x.key, y.key) === 1 &&
    compareStreets(here, there) === "same" &&
    ["same", "unknown"].includes(compareHouseNumbers(here, there))
  );
}

function alignAcrossScripts(x: Name, y: Name): Alignment {
  const inLatin = ({ words }: Name): string[] => words.map((word) => squash(word) || word);
  const alignment = alignWords(inLatin(x), inLatin(y));
  for (let at = 0; at < x.words.length; at++) alignment.a[at] *= TRANSLITERATED_MATCH;
  for (let at = 0; at < y.words.length; at++) alignment.b[at] *= TRANSLITERATED_MATCH;
  return alignment;
}

/** "EDF" against "Électricité de France". */
export function abbreviates(short: Name, long: Name): boolean {
  return (
    short.words.length === 1 &&
    long.words.length > 1 &&
    short.key.length >= 3 &&
    long.initials.length <= short.key.length + 2 &&
    long.initials.startsWith(short.key)
  );
}

/** The "NATI" of "Northern Alloy Testing Institute (NATI)" adds nothing. */
function coverOwnAcronym({ words }: Name, rates: Float64Array): void {
  const last = words.length - 1;
  if (last < 2) return;
  if (!rates[0] && rates[1] && spellsInitials(words[0], words, 1)) rates[0] = 1;
  if (!rates[last] && rates[0] && spellsInitials(words[last], words, 0)) rates[last] = 1;
}

function spellsInitials(letters: string, words: readonly string[], start: number): boolean {
  if (letters.length < 2 || letters.length >= words.length) return false;
  for (let at = 0; at < letters.length; at++) if (words[start + at][0] !== letters[at]) return false;
  return true;
}

function describeSide(
  name: WeightedName,
  rates: Float64Array,
  a: Subject,
  b: Subject,
  areEntities: boolean,
  isEqual: boolean,
): NameSide {
  const { words, weights, traits, headLength } = name;
  const side = {
    name,
    extra: Extra.none as Extra,
    extraPositions: 0,
    extraTraits: 0,
    ownWords: 0,
    ownTraits: 0,
    rarestOwn: 0,
    shared: 0,
    unshared: 0,
    rarestShared: 0,
    slips: 0,
    sharesFirstWord: rates[0] > 0.5,
  };
  for (let i = 0; i < words.length; i++) {
    const weight = weights[i];
    // What follows a legal form is a branch, a department or an address, and says nothing of whose it is.
    if (name.isEntity && i >= headLength && (!rates[i] || isEqual)) continue;
    if (rates[i]) {
      side.shared += weight * rates[i];
      side.slips += weight * (1 - rates[i]);
      side.rarestShared = Math.max(side.rarestShared, weight);
      continue;
    }
    const isInHead = i < headLength;
    const mayBePlace = !areEntities && !(isInHead && name.ofAt && i >= name.ofAt);
    const isPlace = mayBePlace && (traits[i] & Trait.store || a.isPlaceAt(name, i) || b.isPlaceAt(name, i));
    const left = weight * (isPlace ? PLACE_DISCOUNT : isInHead ? 1 : QUALIFIER_DISCOUNT);
    side.extra = Math.max(side.extra, isPlace ? Extra.place : extraOfWeight(left)) as Extra;
    side.extraPositions |= 1 << i;
    side.extraTraits |= traits[i];
    side.unshared += left;
    if (!isInHead || isPlace) continue;
    side.ownWords++;
    side.ownTraits |= traits[i];
    side.rarestOwn = Math.max(side.rarestOwn, weight);
  }
  side.unshared += side.slips;
  return side;
}

function extraOfWeight(weight: number): Extra {
  return weight > RARE_WEIGHT ? Extra.rare : weight > GENERIC_WEIGHT ? Extra.ordinary : Extra.generic;
}
