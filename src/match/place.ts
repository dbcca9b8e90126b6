import { distance } from "fastest-levenshtein";
import { memoize, NONE } from "../base/collections.ts";
import type { Address, Name, Point, Profile } from "../model/record.ts";
import { namesOfCountry, parseCountry } from "../normalize/country.ts";
import { parseLabel } from "../normalize/name.ts";
import { caselessSet, runTogether } from "../normalize/text.ts";
import { Match, matchWords } from "./names/align.ts";

export const METRES_PER_DEGREE = 111_195;

export type Agreement = "same" | "different" | "unknown";

export const wordsOfCountry = memoize(
  (country) => caselessSet(parseLabel(namesOfCountry(country))?.words ?? NONE),
  1024,
);

/** NaN unless both have coordinates. The flat approximation is good wherever the distance matters. */
export function metresBetween(a: Point, b: Point): number {
  const north = a.latitude - b.latitude;
  if (Number.isNaN(north)) return north;
  const across = Math.abs(a.longitude - b.longitude);
  const east = Math.min(across, 360 - across) * Math.cos(((a.latitude + b.latitude) * Math.PI) / 360);
  return Math.sqrt(north * north + east * east) * METRES_PER_DEGREE;
}

export function compareValues(a: string, b: string): Agreement {
  return !a || !b ? "unknown" : a === b ? "same" : "different";
}

/** "New York" is "New York City", and a whole address may name the town that the other record has in a column. */
export function compareCities(a: Profile, b: Profile): Agreement {
  if (a.city && b.city) {
    if (a.city.key === b.city.key || holdsAll(a.city.words, b.city.words) || holdsAll(b.city.words, a.city.words))
      return "same";
    if (a.city.key.length > 6 && distance(a.city.key, b.city.key) === 1) return "same";
  }
  if (namesTown(a.address, b.city) || namesTown(b.address, a.city)) return "same";
  return a.city && b.city ? "different" : "unknown";
}

function holdsAll(outer: readonly string[], inner: readonly string[]): boolean {
  for (let at = 0; at < inner.length; at++) if (!outer.includes(inner[at])) return false;
  return true;
}

function namesTown(address: Address | null, town: Name | null): boolean {
  if (!address || !town || address.words.length <= address.street.length) return false;
  return holdsAll(address.words, town.words) && !town.words.some((word) => address.street.includes(word));
}

/** Whether two records are in one town, by the best evidence that both have. */
export function compareTowns(a: Profile, b: Profile, metres: number): Agreement {
  if (metres >= 0) return metres < 10_000 ? "same" : "different";
  if (compareValues(a.country, b.country) === "different") return "different";
  const postcodes = compareValues(a.postcode, b.postcode);
  if (postcodes === "same") return "same";
  const regions = compareValues(a.region, b.region);
  // There is a Springfield in most states. Regions are only comparable once both are ISO codes.
  if (regions === "different" && a.region.includes("-") && b.region.includes("-")) return "different";
  const cities = compareCities(a, b);
  if (cities !== "unknown" || postcodes === "unknown") return cities;
  return a.postcode.slice(0, 2) === b.postcode.slice(0, 2) || endAlike(a, b) ? "unknown" : "different";
}

/** A large town has postcodes of many beginnings, so two whole addresses that end in one place may be in one town. */
function endAlike(a: Profile, b: Profile): boolean {
  const place = lastPlaceOf(a);
  return place !== undefined && place === lastPlaceOf(b);
}

function lastPlaceOf({ address, country }: Profile): string | undefined {
  const isCountryWord = wordsOfCountry(country);
  const last = address?.words.findLast(
    (word) => !/\d/.test(word) && !isCountryWord(word) && (word.length < 4 || parseCountry(word) !== country),
  );
  return last && !address?.street.includes(last) ? last : undefined;
}

/** Whether the record says where it is, more closely than by its region. */
export function hasPlace({ address, city, postcode, latitude }: Profile): boolean {
  return address !== null || city !== null || postcode !== "" || !Number.isNaN(latitude);
}

export function compareStreets(a: Address, b: Address): "same" | "similar" | "different" {
  const best = Math.max(shareFound(a.street, b.words), shareFound(b.street, a.words));
  return best === 1 || runTogether(a.street) === runTogether(b.street) ? "same" : best >= 0.5 ? "similar" : "different";
}

function shareFound(words: readonly string[], among: readonly string[]): number {
  let found = 0;
  for (let i = 0; i < words.length; i++) {
    let j = 0;
    while (j < among.length && words[i] !== among[j] && !areAlike(words[i], among[j])) j++;
    if (j < among.length) found++;
  }
  return found / words.length;
}

function areAlike(x: string, y: string): boolean {
  return Math.min(x.length, y.length) > 2 && matchWords(x, y) !== Match.none;
}

export function compareHouseNumbers(a: Address, b: Address): Agreement | "near" {
  if (!a.numbers.length || !b.numbers.length) return "unknown";
  // Japanese addresses number the district, block and house: 1-3-10 is not 1-5-8.
  const needed = Math.min(a.numbers.length, b.numbers.length) > 3 ? 3 : 1;
  let shared = 0;
  for (let at = 0; at < a.numbers.length; at++) if (b.numbers.includes(a.numbers[at])) shared++;
  if (shared >= needed) return "same";
  return Math.abs(Number(a.numbers[0]) - Number(b.numbers[0])) <= 10 ? "near" : "different";
}
