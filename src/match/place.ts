import type { Address, Point, Profile } from "../model/record.ts";
import { wordSimilarity } from "./word-alignment.ts";

export const METRES_PER_DEGREE = 111_195;

export type Agreement = "same" | "different" | "unknown";

/** NaN unless both have coordinates. The flat approximation is good wherever the distance matters. */
export function metresBetween(a: Point, b: Point): number {
  const north = a.latitude - b.latitude;
  const across = Math.abs(a.longitude - b.longitude);
  const east = Math.min(across, 360 - across) * Math.cos(((a.latitude + b.latitude) * Math.PI) / 360);
  return Math.sqrt(north * north + east * east) * METRES_PER_DEGREE;
}

export function compareValues(a: string, b: string): Agreement {
  return !a || !b ? "unknown" : a === b ? "same" : "different";
}

/** "New York" is "New York City", and a whole address may name the town that the other record has in a column. */
export function compareCities(a: Profile, b: Profile): Agreement {
  const names = (outer: readonly string[] | undefined, inner: readonly string[] | undefined): boolean =>
    inner?.every((word) => outer?.includes(word)) === true;
  if (a.city && b.city) {
    if (a.city.key === b.city.key || names(a.city.words, b.city.words) || names(b.city.words, a.city.words))
      return "same";
    if (a.city.key.length > 6 && wordSimilarity(a.city.key, b.city.key) >= 0.85) return "same";
  }
  const beyondStreet = ({ address }: Profile): readonly string[] | undefined =>
    address && address.words.length > address.street.length
      ? address.words.filter((word) => !address.street.includes(word))
      : undefined;
  if (names(beyondStreet(a), b.city?.words) || names(beyondStreet(b), a.city?.words)) return "same";
  return a.city && b.city ? "different" : "unknown";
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
  return a.postcode.slice(0, 2) === b.postcode.slice(0, 2) ? "unknown" : "different";
}

export function compareStreets(a: Address, b: Address): "same" | "similar" | "different" {
  if (a.street.join("") === b.street.join("")) return "same";
  const share = (from: Address, to: Address): number =>
    from.street.filter((word) => to.words.some((other) => word === other || wordSimilarity(word, other) >= 0.6))
      .length / from.street.length;
  const best = Math.max(share(a, b), share(b, a));
  return best === 1 ? "same" : best >= 0.5 ? "similar" : "different";
}

export function compareHouseNumbers(a: Address, b: Address): Agreement | "near" {
  if (!a.numbers.length || !b.numbers.length) return "unknown";
  // Japanese addresses number the district, block and house: 1-3-10 is not 1-5-8.
  const needed = Math.min(a.numbers.length, b.numbers.length) > 3 ? 3 : 1;
  if (a.numbers.filter((number) => b.numbers.includes(number)).length >= needed) return "same";
  return Math.abs(Number(a.numbers[0]) - Number(b.numbers[0])) <= 10 ? "near" : "different";
}
