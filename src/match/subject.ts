import { memoize } from "../model/collections.ts";
import type { Name, Node, Profile } from "../model/record.ts";
import { namesOfCountry } from "../normalize/country.ts";
import { parseName } from "../normalize/name.ts";
import { brandKey } from "./business.ts";
import { type KeyCounts, KeyKind, keyMaker, repetitionBucket, sharingBucket, wordBucket } from "./keys.ts";
import { GENERIC_WORDS, INSTITUTION_WORDS, isKnownBrand, ORDINARY_WORDS } from "./vocabulary.ts";

export interface WeightedName extends Name {
  /** How much each word says about which business this is, from 0 to 1. */
  readonly weights: readonly number[];
  readonly total: number;
  readonly isBrand: boolean;
  /** The sharing bucket of the domains that go by this name. */
  readonly sharing: number;
  readonly isUnique: boolean;
  readonly isRepeated: boolean;
}

export const nameKey = keyMaker("name", KeyKind.name);
export const wordKey = keyMaker("word", KeyKind.word);

/** A record is matched on its first few names. */
export const MAX_MATCHED_NAMES = 4;

export const GENERIC_WEIGHT = 0.2;
const NOTHING: readonly string[] = [];
const ORDINARY_WEIGHT = 0.45;
const WEIGHT_BY_BUCKET = [1, 0.85, 0.65, 0.45, 0.3];

/** How common values are. It is valid until the index next changes. */
export class Rarity {
  constructor(readonly counts: (key: number) => KeyCounts) {}

  /** How much a word says about which business a name is. */
  weightOf(word: string): number {
    if (GENERIC_WORDS.has(word) || word[0] === "#") return GENERIC_WEIGHT;
    const counted = WEIGHT_BY_BUCKET[wordBucket(this.counts(wordKey(word)).owners)];
    return word.length === 1 || ORDINARY_WORDS.has(word) ? Math.min(counted, ORDINARY_WEIGHT) : counted;
  }
}

const wordsOfCountry = memoize((country) => parseName(namesOfCountry(country))?.words ?? NOTHING);

/** A record, with what the counts say about its values. It is valid until the index next changes. */
export class Subject {
  readonly profile: Profile;
  /** Filled in by `hubsOf`, with the values that it found too common to mean anything, each as `rule:value`. */
  hubs: readonly string[] | undefined;
  ignored: readonly string[] = NOTHING;
  private weighted: readonly WeightedName[] | undefined;
  private brand: string | undefined;

  constructor(
    readonly node: Node,
    readonly rarity: Rarity,
  ) {
    this.profile = node.profile;
  }

  get brandKey(): string {
    this.brand ??= brandKey(this.profile);
    return this.brand;
  }

  get names(): readonly WeightedName[] {
    this.weighted ??= this.profile.names.slice(0, MAX_MATCHED_NAMES).map((name, index) => this.weigh(name, index));
    return this.weighted;
  }

  /** Whether the word is part of where the record is: its town, region, country, street or store number. */
  isPlaceWord(word: string): boolean {
    const { city, address, region, country } = this.profile;
    if (word[0] === "#" || city?.words.includes(word) || address?.words.includes(word)) return true;
    return word === region || (country !== "" && wordsOfCountry(country).includes(word));
  }

  private weigh(name: Name, index: number): WeightedName {
    const weights = name.words.map((word) => this.weighWord(word));
    const key = index === 0 ? this.brandKey : name.key;
    const counts = this.rarity.counts(nameKey(key));
    return {
      words: name.words,
      key: name.key,
      headLength: name.headLength,
      spelling: name.spelling,
      initials: name.initials,
      hasLegalForm: name.hasLegalForm,
      weights,
      total: weights.reduce((sum, weight) => sum + weight, 0),
      isBrand: isKnownBrand(key, this.profile.country),
      sharing: sharingBucket(counts.owners),
      isUnique: repetitionBucket(counts.holders) === 0,
      isRepeated: repetitionBucket(counts.holders) === 2,
    };
  }

  private weighWord(word: string): number {
    const weight = this.rarity.weightOf(word);
    return weight > ORDINARY_WEIGHT && this.profile.city?.words.includes(word) ? ORDINARY_WEIGHT : weight;
  }
}

export function isInstitution({ words }: Name): boolean {
  return words.some((word) => INSTITUTION_WORDS.has(word));
}
