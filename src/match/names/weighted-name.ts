import type { KeyTable } from "../../base/key-tables.ts";
import type { Name } from "../../model/record.ts";
import { isEntityForm } from "../../normalize/legal-forms.ts";
import { isNumbered } from "../../normalize/name-words.ts";
import { hasCharacters } from "../../normalize/text.ts";
import { bucketOf } from "../candidates/keys.ts";
import { describeWord, RARITY_BY_BUCKET, rarityOf, Trait } from "./vocabulary.ts";

/** A name, with what the vocabulary and the counts say of each word. */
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
  /** For each word: its `rarityOf`, its traits, its familiarity, and the word bucket of its users. */
  readonly weights: number[];
  /** The same by the counts alone, which know better than any list in a large source. */
  readonly counted: number[];
  readonly traits: number[];
  readonly familiarities: number[];
  readonly users: number[];
  /** The traits that any of its words has. */
  readonly anyTraits: number = 0;

  constructor(name: Name, commonWords: KeyTable, counts?: { gradeOf(key: number): number }) {
    const { words } = name;
    this.words = words;
    this.key = name.key;
    this.headLength = name.headLength;
    this.ofAt = name.ofAt;
    this.spelling = name.spelling;
    this.initials = name.initials;
    this.form = name.form;
    this.isEntity = isEntityForm(name.form);
    this.isInCharacters = hasCharacters(name.key);
    this.weights = new Array(words.length);
    this.counted = new Array(words.length);
    this.traits = new Array(words.length);
    this.familiarities = new Array(words.length);
    this.users = new Array(words.length);
    for (let at = 0; at < words.length; at++) {
      const word = describeWord(words[at]);
      this.users[at] = counts && !(word.traits & Trait.generic) ? bucketOf(counts.gradeOf(word.key)) : 0;
      this.weights[at] = rarityOf(word, commonWords, this.users[at]);
      this.counted[at] = word.traits & Trait.generic ? this.weights[at] : RARITY_BY_BUCKET[this.users[at]];
      this.traits[at] = word.traits | (isSerialLetter(name, at) ? Trait.number : 0);
      this.familiarities[at] = word.familiarity;
      this.anyTraits |= this.traits[at];
    }
  }
}

/** The "B" of "Block B" tells it from another as a number would. A letter elsewhere in a name is somebody's initial. */
function isSerialLetter({ words, headLength }: Name, at: number): boolean {
  if (at === 0 || words[at].length > 1 || words[at] > "z") return false;
  return at === words.length - 1 || at === headLength - 1 || isNumbered(words[at - 1]);
}
