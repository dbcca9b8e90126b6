import { NONE, plus } from "../base/collections.ts";
import type { KeyTable } from "../base/key-tables.ts";
import type { Name, Node, Profile } from "../model/record.ts";
import { bucketOf, isCrowded, repetitionOf } from "./candidates/keys.ts";
import type { Tidiness } from "./habits.ts";
import { brandKey, startOf, stemOf } from "./names/business.ts";
import type { Surroundings } from "./names/compare.ts";
import { isKnownBrand, nameKey, Trait } from "./names/vocabulary.ts";
import { WeightedName } from "./names/weighted-name.ts";
import { wordsOfCountry } from "./place.ts";

/** A record is matched on its first few names. */
export const MAX_MATCHED_NAMES = 4;

/** How common values are. */
export interface Rarity {
  gradeOf(key: number): number;
}

/** A name, with the counts of the others that are named so. */
export class CountedName extends WeightedName {
  private grade = -1;
  private startGrade = -1;

  /** `countedAs` is the form in which the name's users are counted. */
  constructor(
    name: Name,
    private readonly countedAs: string,
    private readonly subject: Subject,
  ) {
    super(name, subject.commonWords, subject.rarity);
  }

  get isBrand(): boolean {
    return isKnownBrand(this.countedAs, nameKey(this.countedAs), this.subject.profile.country);
  }

  /** The sharing bucket of the domains that go by this name. */
  get sharing(): number {
    return bucketOf(this.ownGrade());
  }

  get isCrowded(): boolean {
    return isCrowded(this.ownGrade());
  }

  /** The repetition bucket of the records that have this name. */
  get repetition(): number {
    return repetitionOf(this.ownGrade());
  }

  /** The sharing bucket of the names that start like it. */
  get namesakes(): number {
    if (this.startGrade < 0) this.startGrade = this.subject.rarity.gradeOf(startOf(this.key));
    return bucketOf(this.startGrade);
  }

  /** The same, of those with its first two words. */
  get siblings(): number {
    return this.words.length > 1 ? bucketOf(this.subject.rarity.gradeOf(stemOf(this.words))) : this.namesakes;
  }

  private ownGrade(): number {
    if (this.grade < 0) this.grade = this.subject.rarity.gradeOf(nameKey(this.countedAs));
    return this.grade;
  }
}

/** A record, with what the counts say about its values. It is valid until the index next changes. */
export class Subject implements Surroundings {
  /** Filled in by `hubsOf`, with the values that it found too common to mean anything, each as `rule:value`. */
  hubs: readonly string[] | undefined = undefined;
  ignored: readonly string[] = NONE;
  private counted: readonly CountedName[] | undefined = undefined;
  private brand: string | undefined = undefined;
  private isCountryWord: ((word: string) => boolean) | undefined = undefined;

  /** `profile` may stand in for the record's own, to ask what the model would make of it. */
  constructor(
    readonly node: Node,
    readonly rarity: Rarity,
    readonly commonWords: KeyTable,
    /** That of its source. */
    readonly tidiness: Tidiness,
    readonly profile: Profile = node.profile,
  ) {}

  get brandKey(): string {
    this.brand ??= brandKey(this.node.profile);
    return this.brand;
  }

  get names(): readonly CountedName[] {
    this.counted ??= this.countNames();
    return this.counted;
  }

  get country(): string {
    return this.profile.country;
  }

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

  private countNames(): readonly CountedName[] {
    const { names } = this.profile;
    let counted: readonly CountedName[] = NONE;
    for (let at = 0; at < names.length && at < MAX_MATCHED_NAMES; at++)
      counted = plus(counted, new CountedName(names[at], at ? names[at].key : this.brandKey, this));
    return counted;
  }
}
