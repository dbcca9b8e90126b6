import type { Name, Profile } from "../model/record.ts";
import { dropUmlautSpelling } from "../normalize/text.ts";
import { ownerCode } from "./keys.ts";
import { GENERIC_WORDS } from "./vocabulary.ts";

/** Stands for the record's business when the users of a value are counted: "Acme" and "Acme Leeds" are one. */
export function businessCode(profile: Profile): number {
  const name = profile.names[0];
  return ownerCode((name ? leadWord(name) : (profile.sites[0]?.label ?? "")).slice(0, 5));
}

/** The first word that says which business this is. */
export function leadWord({ words, key }: Name): string {
  return words.find((word) => !GENERIC_WORDS.has(word)) ?? key;
}

/** The key of "Brand Townname" or "Brand #123" without the town or the number. */
export function brandKey({ names: [name], city }: Profile): string {
  if (!name) return "";
  const { words } = name;
  let end = words.length;
  if (end > 1 && /^(#|\d\d)\d+$/.test(words[end - 1])) end--;
  while (end > 1 && city?.words.includes(words[end - 1])) end--;
  const rest = words.slice(0, end);
  // "Bank of Leeds" is not a branch of "Bank".
  return end === words.length || rest.every((word) => GENERIC_WORDS.has(word))
    ? name.key
    : dropUmlautSpelling(rest.join(""));
}
