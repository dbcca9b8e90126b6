import { distance } from "fastest-levenshtein";
import type { Name, Profile, Site } from "../../model/record.ts";
import { isEntityForm } from "../../normalize/legal-forms.ts";
import { isGeneric } from "./vocabulary.ts";

/** How well a domain spells a name. */
export const Spelling = { none: 0, initials: 1, word: 2, start: 3, whole: 4 } as const;
export type Spelling = (typeof Spelling)[keyof typeof Spelling];

const MAY_BE_PADDED = /^the|(inc|llc|ltd|corp|gmbh|online)$/;
const PADDING = /^the(?=.{4})|(?<=.{4})(inc|llc|ltd|corp|gmbh|online)$/g;

/** The label without what people add to get a free domain: `thewildtart`, `acmeinc`. */
export function bareLabel(label: string): string {
  return MAY_BE_PADDED.test(label) ? label.replace(PADDING, "") : label;
}

function spellingOf(name: Name, { label }: Site): Spelling {
  const { key, spelling, words } = name;
  if (label === key || label === spelling) return Spelling.whole;
  const bare = bareLabel(label);
  if (bare === key) return Spelling.whole;
  if (bare.length >= 5 && (key.includes(bare) || spelling.includes(bare))) return Spelling.start;
  if (bare === words[0] || (key.length >= 5 && label.includes(key))) return Spelling.start;
  if (key.length >= 8 && Math.abs(key.length - bare.length) <= 1 && distance(key, bare) <= 1) return Spelling.start;
  const hasOwnWord = words.some((word) => word.length >= 4 && label.includes(word) && !isGeneric(word));
  if (isMadeOfWords(bare, words)) return hasOwnWord || bare.length >= 12 ? Spelling.start : Spelling.word;
  if (hasOwnWord) return Spelling.word;
  const hasInitials =
    (name.initials.length >= 3 && label.startsWith(name.initials)) ||
    (words.length >= 3 && words.length <= label.length && words.every((word, at) => word[0] === label[at]));
  return hasInitials ? Spelling.initials : Spelling.none;
}

/** `triadcontracting` for "Triad Exterior Contracting": two or more of its words, and at most three other letters. */
function isMadeOfWords(label: string, words: readonly string[]): boolean {
  let used = 0;
  let letters = 0;
  for (let at = 0; at < words.length; at++) {
    const word = words[at];
    if (word.length < 3 || !label.includes(word.length > 4 && word.endsWith("s") ? word.slice(0, -1) : word)) continue;
    used++;
    letters += word.length;
  }
  return used >= 2 && letters >= label.length - 3;
}

export function bestSpelling(names: readonly Name[], site: Site): Spelling {
  let best: Spelling = Spelling.none;
  for (let at = 0; at < names.length && best < Spelling.whole; at++)
    best = Math.max(best, spellingOf(names[at], site)) as Spelling;
  return best;
}

/**
 * Whether the record carries the domain's name, as a chain's stores do and a platform's tenants do not. Of a group's
 * legal entities, only the one with no other word does.
 */
export function isNamedAfter({ names }: Profile, site: Site): boolean {
  return bestSpelling(names, site) >= (names.length && isEntityForm(names[0].form) ? Spelling.whole : Spelling.start);
}

/** How well one record's domain spells the name of another that has no website, and how well its own. */
export interface CrossSpelling {
  readonly other: Spelling;
  readonly own: Spelling;
  /** The letters of the domain's word or of that name, whichever has fewer. */
  readonly length: number;
}

export function crossSpelling(a: Profile, b: Profile): CrossSpelling | undefined {
  const owner = a.sites.length ? a : b;
  const other = a.sites.length ? b : a;
  if (!owner.sites.length || other.sites.length || !other.names.length) return undefined;
  const site = owner.sites[0];
  return {
    other: bestSpelling(other.names, site),
    own: bestSpelling(owner.names, site),
    length: Math.min(site.label.length, other.names[0].key.length),
  };
}
