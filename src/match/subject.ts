import { NONE, plus } from "../base/collections.ts";
import { type KeyTable, valueIn } from "../base/key-tables.ts";
import type { Name, Node, Profile } from "../model/record.ts";
import { isEntityForm } from "../normalize/legal-forms.ts";
import { isNumbered } from "../normalize/name-words.ts";
import { hasCharacters } from "../normalize/text.ts";
import { brandKey, startOf } from "./names/business.ts";
import { highOf } from "./candidates/key-lookup.ts";
import { bucketOf, repetitionOf } from "./candidates/keys.ts";
import { wordsOfCountry } from "./place.ts";
import { isKnownBrand, nameKey, Trait, traitsOf, wordKey } from "./names/vocabulary.ts";

/** A record is matched on its first few names. */
export const MAX_MATCHED_NAMES = 4;

export const GENERIC_WEIGHT = 0.2;
const ORDINARY_WEIGHT = 0.45;
const WEIGHT_BY_BUCKET = [1, 0.85, 0.65, 0.45, 0.3];

/** How common values are. */
export interface Rarity {
  gradeOf(key: number): number;
}

/** A name, with what the counts and the vocabulary say of it. */
export class WeightedName implements Name {
  readonly words: readonly string[];
  readonly key: string;
  readonly headLength: number;
  readonly ofAt: number;
  readonly spelling: string;
  readonly initials: string;
  readonly form: string;
  readonly isEntity: boolean;
  readonly isInCharacters: boolean;
  /** How much each word says about which business this is, from 0 to 1. */
  readonly weights: readonly number[];
  readonly traits: readonly number[];
  /** The traits that any of its words has. */
  readonly anyTraits: number;
  private readonly countedKey: number;
  private grade = -1;
  private startGrade = -1;
  private brand: boolean | undefined = undefined;

  /** `counted` is the form in which the name's users are counted. */
  constructor(
    name: Name,
    private readonly counted: string,
    private readonly subject: Subject,
  ) {
    const { words } = name;
    const weights: number[] = new Array(words.length);
    const traits: number[] = new Array(words.length);
    let anyTraits = 0;
    for (let at = 0; at < words.length; at++) {
      const word = words[at];
      const key = wordKey(word);
      // The "B" of "Block B" tells it from another as a number would.
      traits[at] = traitsOf(word, key) | (isLetter(word) && isSerial(name, at) ? Trait.number : 0);
      weights[at] = weightOf(word, key, traits[at], subject);
      anyTraits |= traits[at];
    }
    this.words = words;
    this.key = name.key;
    this.headLength = name.headLength;
    this.ofAt = name.ofAt;
    this.spelling = name.spelling;
    this.initials = name.initials;
    this.form = name.form;
    this.isEntity = isEntityForm(name.form);
    this.isInCharacters = hasCharacters(name.key);
    this.weights = weights;
    this.traits = traits;
    this.anyTraits = anyTraits;
    this.countedKey = nameKey(counted);
  }

  get isBrand(): boolean {
    this.brand ??= isKnownBrand(this.counted, this.countedKey, this.subject.profile.country);
    return this.brand;
  }

  /** The sharing bucket of the domains that go by this name. */
  get sharing(): number {
    return bucketOf(this.ownGrade());
  }

  /** The sharing bucket of the businesses whose names start like it. */
  get namesakes(): number {
    if (this.startGrade < 0) this.startGrade = this.subject.rarity.gradeOf(startOf(this.key));
    return bucketOf(this.startGrade);
  }

  get repetition(): number {
    return repetitionOf(this.ownGrade());
  }

  get isRepeated(): boolean {
    return this.repetition === 3;
  }

  /** Words follow its legal form, and are not in its key. */
  get hasNote(): boolean {
    return this.isEntity && this.headLength < this.words.length;
  }

  /** Whether some word of it says enough to tell one business from another. */
  get isDistinctive(): boolean {
    return this.weights.some((weight) => weight >= 0.5);
  }

  get isInstitution(): boolean {
    return (this.anyTraits & Trait.institution) !== 0;
  }

  private ownGrade(): number {
    if (this.grade < 0) this.grade = this.subject.rarity.gradeOf(this.countedKey);
    return this.grade;
  }
}

function isLetter(word: string): boolean {
  return word.length === 1 && word <= "z";
}

/** A letter elsewhere in a name is somebody's initial. */
function isSerial({ words, headLength }: Name, at: number): boolean {
  return at > 0 && (at === words.length - 1 || at === headLength - 1 || isNumbered(words[at - 1]));
}

function weightOf(word: string, key: number, traits: number, { rarity, commonWords, profile }: Subject): number {
  if (traits & (Trait.generic | Trait.store)) return GENERIC_WEIGHT;
  const counted = WEIGHT_BY_BUCKET[Math.max(bucketOf(rarity.gradeOf(key)), valueIn(commonWords, highOf(key), key | 0))];
  if (counted <= ORDINARY_WEIGHT) return counted;
  return word.length === 1 || traits & Trait.ordinary || isTownWord(word, profile) ? ORDINARY_WEIGHT : counted;
}

/** An address that is all in one column names the town after the street. */
function isTownWord(word: string, { city, address }: Profile): boolean {
  if (city || !address) return city?.words.includes(word) === true;
  return address.words.lastIndexOf(word) >= Math.max(address.street.length, 2);
}

/** A record, with what the counts say about its values. It is valid until the index next changes. */
export class Subject {
  readonly profile: Profile;
  /** Filled in by `hubsOf`, with the values that it found too common to mean anything, each as `rule:value`. */
  hubs: readonly string[] | undefined = undefined;
  ignored: readonly string[] = NONE;
  private weighted: readonly WeightedName[] | undefined = undefined;
  private brand: string | undefined = undefined;
  private isCountryWord: ((word: string) => boolean) | undefined = undefined;

  constructor(
    readonly node: Node,
    readonly rarity: Rarity,
    readonly commonWords: KeyTable,
  ) {
    this.profile = node.profile;
  }

  get brandKey(): string {
    this.brand ??= brandKey(this.profile);
    return this.brand;
  }

  get names(): readonly WeightedName[] {
    this.weighted ??= this.weighNames();
    return this.weighted;
  }

  /** Whether a word of a name is part of where the record is: its town, region, country or street. */
  isPlaceAt({ words, traits }: WeightedName, at: number): boolean {
    const { city, address, region, country } = this.profile;
    const word = words[at];
    if (word === region || city?.words.includes(word)) return true;
    // An address may start with the name of the business, or of a building that is named after it.
    if (at > 0 && !(traits[at] & Trait.generic) && address?.words.includes(word)) return true;
    if (!country) return false;
    this.isCountryWord ??= wordsOfCountry(country);
    return this.isCountryWord(word);
  }

  private weighNames(): readonly WeightedName[] {
    const { names } = this.profile;
    let weighted: readonly WeightedName[] = NONE;
    for (let at = 0; at < names.length && at < MAX_MATCHED_NAMES; at++)
      weighted = plus(weighted, new WeightedName(names[at], at ? names[at].key : this.brandKey, this));
    return weighted;
  }
}
