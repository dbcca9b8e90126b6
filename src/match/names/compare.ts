// Lays two names side by side: what they share, and what each has that the other lacks.
import { distance } from "fastest-levenshtein";
import type { Name } from "../../model/record.ts";
import { type FormRelation, legalForms, relateForms } from "../../normalize/legal-forms.ts";
import { squash } from "../../normalize/text.ts";
import { type Alignment, alignEvenly, alignWords, Match } from "./align.ts";
import { alignCharacters } from "./characters.ts";
import { Familiarity, Trait } from "./vocabulary.ts";
import type { WeightedName } from "./weighted-name.ts";

/** What is known of where a name's holder is. */
export interface Surroundings {
  readonly country: string;
  /** Whether a word of a name is its town, region, country or street. */
  isPlaceAt(name: WeightedName, at: number): boolean;
}

/** One name's words, by what the other name makes of them. Weights are those of `rarityOf`. */
export class NameSide<N extends WeightedName = WeightedName> {
  /** The words that the other name accounts for: their weight, and the greatest. */
  shared = 0;
  rarestShared = 0;
  /** The same by the counts alone. */
  countedShared = 0;
  countedRarestShared = 0;
  /** How many of them are each kind of `Match`, in four bits for each kind. */
  private matches = 0;
  /** Of those that are spelt otherwise: the length of the shortest, and the greatest weight, familiarity and use. */
  shortestSlip = 0;
  rarestSlip = 0;
  slipFamiliarity = 0;
  slipUsers = 0;
  /** The words of its head that the other name lacks, and that name no place: their number, letters and weights. */
  ownWords = 0;
  ownLetters = 0;
  own = 0;
  rarestOwn = 0;
  /** The same by the counts alone, and the greatest word bucket of their users. */
  countedOwn = 0;
  mostUsers = 0;
  fewestUsers = 0;
  /** The lowest `Familiarity` among those. */
  ownFamiliarity: number = Familiarity.generic + 1;
  /** The other words that it lacks: how many name a place, and the weight of those after a dash or a legal form. */
  places = 0;
  note = 0;
  /** Of all the words that it lacks: a bit for each one's position, and the traits of any, and of any in the head. */
  positions = 0;
  traits = 0;
  ownTraits = 0;
  readonly firstMatch: number;
  readonly lastMatch: number;

  constructor(
    readonly name: N,
    matches: Uint8Array,
    a: Surroundings,
    b: Surroundings,
  ) {
    const { words, weights, traits, headLength, ofAt } = name;
    this.firstMatch = matches[0];
    this.lastMatch = matches[headLength - 1];
    for (let at = 0; at < words.length; at++) {
      const isInHead = at < headLength;
      // What two legal names share after their forms is a class of share or a department, and says nothing of whose.
      if (matches[at]) {
        if (isInHead || !name.isEntity) this.addShared(at, matches[at]);
        continue;
      }
      this.positions |= 1 << at;
      this.traits |= traits[at];
      const mayBePlace = !(isInHead && ofAt && at >= ofAt);
      if (mayBePlace && (traits[at] & Trait.store || a.isPlaceAt(name, at) || b.isPlaceAt(name, at))) this.places++;
      else if (isInHead) this.addOwn(at);
      else this.note += weights[at];
    }
  }

  /** The weight of all that the other name lacks. A place or a note says little of whose the name is. */
  get unshared(): number {
    return this.own + this.places + this.note / 3;
  }

  /** The share of its weight that the other name accounts for. */
  get containment(): number {
    return this.shared / (this.shared + this.unshared);
  }

  count(match: number): number {
    return (this.matches >>> (4 * match)) & 15;
  }

  leftOver(): string[] {
    return this.name.words.filter((_, at) => this.positions & (1 << at));
  }

  private addShared(at: number, match: number): void {
    const { words, weights, counted, familiarities, users } = this.name;
    this.shared += weights[at];
    this.countedShared += counted[at];
    if (match === Match.exact) this.countedRarestShared = Math.max(this.countedRarestShared, counted[at]);
    if (this.count(match) < 15) this.matches += 1 << (4 * match);
    if (match <= Match.typo) this.rarestShared = Math.max(this.rarestShared, weights[at]);
    if (match === Match.exact || match === Match.initials) return;
    this.shortestSlip = Math.min(this.shortestSlip || words[at].length, words[at].length);
    this.rarestSlip = Math.max(this.rarestSlip, weights[at]);
    this.slipFamiliarity = Math.max(this.slipFamiliarity, familiarities[at]);
    this.slipUsers = Math.max(this.slipUsers, users[at]);
  }

  private addOwn(at: number): void {
    const { words, weights, counted, traits, familiarities, users } = this.name;
    const bucket = traits[at] & Trait.generic ? 7 : users[at] + 1;
    this.mostUsers = Math.max(this.mostUsers, bucket);
    this.fewestUsers = Math.min(this.fewestUsers || bucket, bucket);
    this.countedOwn += counted[at];
    this.ownWords++;
    this.ownLetters += words[at].length;
    this.own += weights[at];
    this.rarestOwn = Math.max(this.rarestOwn, weights[at]);
    this.ownFamiliarity = Math.min(this.ownFamiliarity, familiarities[at]);
    this.ownTraits |= traits[at];
  }
}

export interface NameComparison<N extends WeightedName = WeightedName> {
  /** The name with less that the other lacks, and the one with more. */
  readonly less: NameSide<N>;
  readonly more: NameSide<N>;
  readonly isEqual: boolean;
  /** How many letters must change to make one of the other. */
  readonly edits: number;
  /** They share a word that is not generic, or all of one name. */
  readonly areRelated: boolean;
  readonly forms: FormRelation;
  /** The share of the two names' weight that they have in common. */
  readonly similarity: number;
  /** How many of the two names are not their record's main one. */
  readonly aliases: number;
}

/** A main name is preferred to another name that fits a little better. */
const ALIAS_PENALTY = 0.1;
/** The weight of a generic word. */
const GENERIC = 1.5;

/** Compares the two names, one of each list, that fit each other best. */
export function compareNames<N extends WeightedName>(
  inA: readonly N[],
  inB: readonly N[],
  a: Surroundings,
  b: Surroundings,
): NameComparison<N> | undefined {
  let best: NameComparison<N> | undefined;
  let bestRank = Number.NEGATIVE_INFINITY;
  for (let i = 0; i < inA.length; i++) {
    for (let j = 0; j < inB.length; j++) {
      const aliases = (i ? 1 : 0) + (j ? 1 : 0);
      if (1 - ALIAS_PENALTY * aliases <= bestRank) continue;
      const comparison = comparePair(inA[i], inB[j], a, b, aliases);
      const rank = comparison.similarity - ALIAS_PENALTY * aliases;
      if (rank <= bestRank) continue;
      best = comparison;
      bestRank = rank;
    }
  }
  return best;
}

function comparePair<N extends WeightedName>(
  x: N,
  y: N,
  a: Surroundings,
  b: Surroundings,
  aliases: number,
): NameComparison<N> {
  // One of two equal spellings may have had its last word taken for a legal form.
  const isEqual =
    x.key === y.key || (x.spelling === y.spelling && x.form !== y.form && !x.isInCharacters && !y.isInCharacters);
  const alignment = isEqual ? alignEqual(x, y) : align(x, y);
  const sideA = new NameSide(x, alignment.a, a, b);
  const sideB = new NameSide(y, alignment.b, a, b);
  const isLess =
    (sideA.own - sideB.own ||
      sideA.unshared - sideB.unshared ||
      x.key.length - y.key.length ||
      Number(x.isEntity) - Number(y.isEntity)) <= 0;
  const less = isLess ? sideA : sideB;
  const more = isLess ? sideB : sideA;
  const shared = less.shared + more.shared;
  return {
    less,
    more,
    isEqual,
    edits: isEqual ? 0 : distance(x.key, y.key),
    areRelated: Math.max(less.rarestShared, more.rarestShared) > GENERIC || (less.shared > 0 && !less.ownWords),
    forms: relateForms(x.form, y.form, a.country || b.country),
    similarity: shared / (shared + less.unshared + more.unshared),
    aliases,
  };
}

/** The key of a legal name leaves out what follows its form. */
function alignEqual(x: WeightedName, y: WeightedName): Alignment {
  const alignment = alignEvenly(x.words, y.words, Match.exact);
  if (x.isEntity) dropLoneNotes(x, y, alignment.a);
  if (y.isEntity) dropLoneNotes(y, x, alignment.b);
  return alignment;
}

function dropLoneNotes({ words, headLength }: Name, other: Name, matches: Uint8Array): void {
  for (let at = headLength; at < words.length; at++) if (!other.words.includes(words[at])) matches[at] = Match.none;
}

function align(x: WeightedName, y: WeightedName): Alignment {
  if (x.isInCharacters && y.isInCharacters) return alignCharacters(x.words, y.words);
  if (x.isInCharacters || y.isInCharacters) return alignWords(inLatin(x), inLatin(y));
  if (abbreviates(x, y) || abbreviates(y, x)) return alignEvenly(x.words, y.words, Match.initials);
  const alignment = alignWords(x.words, y.words);
  coverOwnAcronym(x, alignment.a);
  coverOwnAcronym(y, alignment.b);
  coverForm(x, y.form, alignment.a);
  coverForm(y, x.form, alignment.b);
  return alignment;
}

function inLatin({ words }: Name): string[] {
  return words.map((word) => squash(word) || word);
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

/** The "NATI" of "Northern Alloy Testing Institute (NATI)" adds nothing. */
function coverOwnAcronym({ words }: Name, matches: Uint8Array): void {
  const last = words.length - 1;
  if (last < 2) return;
  if (!matches[0] && matches[1] && spellsInitials(words[0], words, 1)) matches[0] = Match.exact;
  if (!matches[last] && matches[0] && spellsInitials(words[last], words, 0)) matches[last] = Match.exact;
}

/** Within a name, "Corporation" may have been taken for a word where "Corp" was taken for its form. */
function coverForm({ words }: Name, form: string, matches: Uint8Array): void {
  for (let at = 1; form && at < words.length; at++)
    if (!matches[at] && legalForms().get(form)?.spellings.includes(words[at])) matches[at] = Match.exact;
}

function spellsInitials(letters: string, words: readonly string[], start: number): boolean {
  if (letters.length < 2 || letters.length >= words.length) return false;
  for (let at = 0; at < letters.length; at++) if (words[start + at][0] !== letters[at]) return false;
  return true;
}

/** The share of the shorter text with which the other starts. */
export function startInCommon(x: string, y: string): number {
  const shortest = Math.min(x.length, y.length);
  let length = 0;
  while (length < shortest && x.charCodeAt(length) === y.charCodeAt(length)) length++;
  return length / shortest;
}

const pairsOfLetters = new Uint8Array(1024);

/** Dice's coefficient over their pairs of letters, which takes no heed of the order of words. */
export function pairsInCommon(x: string, y: string): number {
  const slotAt = (text: string, at: number): number => (text.charCodeAt(at - 1) * 31 + text.charCodeAt(at)) & 1023;
  let shared = 0;
  for (let at = 1; at < x.length; at++) pairsOfLetters[slotAt(x, at)]++;
  for (let at = 1; at < y.length; at++) {
    if (!pairsOfLetters[slotAt(y, at)]) continue;
    pairsOfLetters[slotAt(y, at)]--;
    shared++;
  }
  for (let at = 1; at < x.length; at++) pairsOfLetters[slotAt(x, at)] = 0;
  return x === y ? 1 : (2 * shared) / Math.max(1, x.length + y.length - 2);
}
