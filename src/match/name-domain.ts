import { distance } from "fastest-levenshtein";
import type { Name, Profile, Site } from "../model/record.ts";
import { GENERIC_WORDS } from "./vocabulary.ts";

/** How well a domain spells a name. */
export const Spelling = { none: 0, initials: 1, word: 2, start: 3, whole: 4 } as const;
export type Spelling = (typeof Spelling)[keyof typeof Spelling];

/** The label without what people add to get a free domain: `thewildtart`, `acmeinc`. */
export function bareLabel(label: string): string {
  return label.replace(/^the(?=.{4})|(?<=.{4})(inc|llc|ltd|corp|gmbh|online)$/g, "");
}

export function spellingOf(name: Name, { label }: Site): Spelling {
  const { key, spelling, words } = name;
  if (label === key || label === spelling) return Spelling.whole;
  const bare = bareLabel(label);
  if (bare === key) return Spelling.whole;
  if (bare.length >= 5 && (key.includes(bare) || spelling.includes(bare))) return Spelling.start;
  if (bare === words[0] || (key.length >= 5 && label.includes(key))) return Spelling.start;
  if (key.length >= 8 && Math.abs(key.length - bare.length) <= 1 && distance(key, bare) <= 1) return Spelling.start;
  const hasOwnWord = words.some((word) => word.length >= 4 && label.includes(word) && !GENERIC_WORDS.has(word));
  if (isMadeOfWords(bare, words)) return hasOwnWord || bare.length >= 12 ? Spelling.start : Spelling.word;
  if (hasOwnWord) return Spelling.word;
  const starts = [name.initials, words.map((word) => word[0]).join("")];
  return starts.some((initials) => initials.length >= 3 && label.startsWith(initials))
    ? Spelling.initials
    : Spelling.none;
}

/** `triadcontracting` for "Triad Exterior Contracting": two or more of its words, and at most three other letters. */
function isMadeOfWords(label: string, words: readonly string[]): boolean {
  const used = words.filter(
    (word) => word.length >= 3 && label.includes(word.length > 4 ? word.replace(/s$/, "") : word),
  );
  return used.length >= 2 && used.join("").length >= label.length - 3;
}

export function bestSpelling(names: readonly Name[], site: Site): Spelling {
  let best: Spelling = Spelling.none;
  for (const name of names) best = Math.max(best, spellingOf(name, site)) as Spelling;
  return best;
}

/** Whether the record carries the domain's name, as a chain's stores do and a platform's tenants do not. */
export function isNamedAfter(profile: Profile, site: Site): boolean {
  return bestSpelling(profile.names, site) >= Spelling.start;
}
