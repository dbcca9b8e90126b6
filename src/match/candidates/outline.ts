import { hashText } from "../../base/hash.ts";
import type { Outline, Profile } from "../../model/record.ts";
import { hasCharacters } from "../../normalize/text.ts";
import { isGeneric } from "../names/vocabulary.ts";

export function outlineOf(profile: Profile): Outline {
  const { sites, country, latitude, longitude } = profile;
  return {
    latitude,
    longitude,
    siteCode: sites.length === 1 && !sites[0].fromEmail ? hashText(sites[0].label) | 1 : 0,
    countryCode: country ? (country.charCodeAt(0) << 8) | country.charCodeAt(1) : 0,
    initials: initialsOf(profile),
  };
}

/** The very first letter counts too, since "IBM" has no other in common with what it stands for. */
function initialsOf({ names, sites }: Profile): number {
  let initials = 0;
  for (let index = 0; index < names.length; index++) {
    const { key, words } = names[index];
    if (hasCharacters(key)) return 0;
    initials |= bitOf(key);
    for (let at = 1; at < words.length; at++) if (!isGeneric(words[at])) initials |= bitOf(words[at]);
  }
  return initials && sites.length ? initials | bitOf(sites[0].label) : initials;
}

function bitOf(word: string): number {
  return 1 << (word.charCodeAt(0) % 29);
}

/** Whether one weak key is too little for the records: they have different websites, or are in different countries. */
export function areUnlike(a: Outline, b: Outline): boolean {
  return differ(a.siteCode, b.siteCode) || differ(a.countryCode, b.countryCode);
}

export function haveOtherInitials(a: Outline, b: Outline): boolean {
  return a.initials !== 0 && b.initials !== 0 && (a.initials & b.initials) === 0;
}

function differ(a: number, b: number): boolean {
  return a !== 0 && b !== 0 && a !== b;
}
