import type { Name, Profile } from "../model/record.ts";
import { dropUmlautSpelling, runTogether } from "../normalize/text.ts";
import { ownerCode } from "./keys.ts";
import { isGeneric } from "./vocabulary.ts";

const STORE_NUMBER = /^(#|\d\d)\d+$/;

/** Stands for the record's business when the users of a value are counted: "Acme" and "Acme Leeds" are one. */
export function businessCode({ names, sites }: Profile): number {
  return ownerCode((names.length ? leadWord(names[0]) : sites.length ? sites[0].label : "").slice(0, 5));
}

/** The first word that says which business this is. */
export function leadWord({ words, key }: Name): string {
  for (let at = 0; at < words.length; at++) if (!isGeneric(words[at])) return words[at];
  return key;
}

/** The key of "Brand Townname" or "Brand #123" without the town or the number. */
export function brandKey({ names, city }: Profile): string {
  if (!names.length) return "";
  const { words, key } = names[0];
  let end = words.length;
  if (end > 1 && STORE_NUMBER.test(words[end - 1])) end--;
  while (end > 1 && city?.words.includes(words[end - 1])) end--;
  if (end === words.length) return key;
  const rest = words.slice(0, end);
  // "Bank of Leeds" is not a branch of "Bank".
  return rest.every((word) => isGeneric(word)) ? key : dropUmlautSpelling(runTogether(rest));
}
