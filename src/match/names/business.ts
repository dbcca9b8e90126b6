import { NONE } from "../../base/collections.ts";
import type { Name, Profile } from "../../model/record.ts";
import { isEntityForm } from "../../normalize/legal-forms.ts";
import { dropUmlautSpelling, hasCharacters, runTogether } from "../../normalize/text.ts";
import { KeyKind, keyMaker, ownerCode, scopeOf } from "../candidates/keys.ts";
import { soundOf } from "./sound.ts";
import { isGeneric } from "./vocabulary.ts";

const STORE_NUMBER = /^(#|\d\d)\d+$/;
const startKey = keyMaker("start", KeyKind.start);
const stemKey = keyMaker("stem", KeyKind.start);

/** Counts the different marks at one position of `entityMarks` that go with a name. */
export const entityKey = keyMaker("entity", KeyKind.count);

/** The key under which a name meets the names and domains that start like it. */
export function startOf(key: string): number {
  return startKey(hasCharacters(key) ? key.slice(0, /^\p{sc=Katakana}/u.test(key) ? 5 : 3) : soundOf(key, 7));
}

/** The key under which a name of several words meets those with the same first two. */
export function stemOf(words: readonly string[]): number {
  return stemKey(words[1], scopeOf(words[0]));
}

/**
 * Stands for the record's business when the users of a value are counted. "Acme" and "Acme Leeds" are one, and
 * "Acme Ltd" and "Acme Leeds Ltd" two.
 */
export function businessCode({ names, sites }: Profile): number {
  if (names.length && isEntityForm(names[0].form)) return ownerCode(names[0].key);
  return ownerCode((names.length ? leadWord(names[0]) : sites.length ? sites[0].label : "").slice(0, 5));
}

/** What may tell the record's legal entity from others of its name: its form, and then its number. */
export function entityMarks({ names, registrations }: Profile): readonly string[] {
  if (!names.length || !isEntityForm(names[0].form)) return NONE;
  const number = registrations.find(({ scheme }) => scheme === "company")?.number;
  return number ? [names[0].form, number] : [names[0].form];
}

/** The first word that says which business this is. */
export function leadWord({ words, key }: Name): string {
  for (let at = 0; at < words.length; at++) if (!isGeneric(words[at])) return words[at];
  return key;
}

/** The key of "Brand Townname" or "Brand #123" without the town or the number. */
export function brandKey({ names, city }: Profile): string {
  if (!names.length) return "";
  const { words, key, form } = names[0];
  if (isEntityForm(form)) return key;
  let end = words.length;
  if (end > 1 && STORE_NUMBER.test(words[end - 1])) end--;
  while (end > 1 && city?.words.includes(words[end - 1])) end--;
  if (end === words.length) return key;
  const rest = words.slice(0, end);
  // "Bank of Leeds" is not a branch of "Bank".
  return rest.every((word) => isGeneric(word)) ? key : dropUmlautSpelling(runTogether(rest));
}
