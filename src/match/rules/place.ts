import { hashInteger } from "../../base/hash.ts";
import type { Address, Profile } from "../../model/record.ts";
import { bucketOf, KeyKind, keyMaker, scopeOf } from "../candidates/keys.ts";
import type { Pair } from "../pair.ts";
import { compareValues, METRES_PER_DEGREE, metresBetween } from "../place.ts";
import type { Subject } from "../subject.ts";
import type { Rule } from "./rule.ts";

const doorKey = keyMaker("door", KeyKind.identifier);
const siteKey = keyMaker("site", KeyKind.star);
const spotKey = keyMaker("spot", KeyKind.spot);
const areaKey = keyMaker("area", KeyKind.area);

function scopeOfDoor({ numbers, street }: Address): number {
  return scopeOf(numbers.length ? numbers[numbers.length - 1] : "", scopeOf(street[street.length - 1]));
}

/** A part of the world wide enough to forgive a wrong postcode. */
function districtOf({ postcode, city }: Profile): string {
  return postcode.slice(0, 3) || (city?.key ?? "");
}

/** The sharing bucket of the businesses at the record's door. */
export function tenantsAt({ profile, rarity }: Subject): number {
  const { address } = profile;
  return address?.numbers.length ? bucketOf(rarity.gradeOf(doorKey(districtOf(profile), scopeOfDoor(address)))) : 0;
}

const BY_STREET_AND_NUMBER = {
  same: { same: "same", near: "neighbour", different: "street", unknown: "street.open" },
  similar: { same: "similar", near: "vague", different: "differs", unknown: "vague" },
  different: { same: "number", near: "differs", different: "differs", unknown: "differs.open" },
};

/** Whether two addresses have values of one of their parts, and different ones. */
export function differIn(part: "unit" | "direction", { x, y }: Pair): boolean {
  return compareValues(x.address?.[part] ?? "", y.address?.[part] ?? "") === "different";
}

export const addressRule: Rule = {
  name: "address",
  findings: {
    "address.same": "the same street and house number",
    "address.similar": "the same house number on a similar street",
    "address.neighbour": "nearby numbers on the same street",
    "address.street": "different numbers on the same street",
    "address.street.open": "the same street, with a house number missing",
    "address.vague": "similar streets",
    "address.number": "the same house number on different streets",
    "address.differs": "different addresses",
    "address.differs.open": "different streets, with a house number missing",
  },

  keys(profile, sink, business) {
    const { address, names, postcode, city, latitude } = profile;
    const door = address?.numbers.length ? scopeOfDoor(address) : 0;
    if (door) sink.put(doorKey(districtOf(profile), door), business);
    // However many rows give one name and no place to tell them apart by, each is compared with one of them.
    if (names.length && (door || Number.isNaN(latitude)))
      sink.put(siteKey(names[0].key, scopeOf(city?.key ?? postcode, door)), 0);
  },

  find: ({ street, house }) => (street === "unknown" ? undefined : `address.${BY_STREET_AND_NUMBER[street][house]}`),

  agrees(pair) {
    const isOneDoor = pair.street !== "different" && pair.house === "same" && pair.town !== "different";
    return isOneDoor && !differIn("unit", pair) && !differIn("direction", pair) ? "location" : undefined;
  },
};

const LIMITS = [15, 40, 80, 150, 300, 600, 1200, 3000, 10_000];
const WITHIN = LIMITS.map((metres) => `distance.within.${metres}`);
const NEARBY_METRES = 40;
const WORDS_WITH_AREAS = 2;

/** The cells of a grid, `size` metres wide, that lie within `reach` metres of the record. */
function cellsAround({ latitude, longitude }: Profile, size: number, reach: number): readonly number[] {
  const cells: number[] = [];
  const north = latitude * METRES_PER_DEGREE;
  for (let row = Math.floor((north - reach) / size); row <= (north + reach) / size; row++) {
    const east = longitude * METRES_PER_DEGREE * Math.cos((((row + 0.5) * size) / METRES_PER_DEGREE) * (Math.PI / 180));
    for (let column = Math.floor((east - reach) / size); column <= (east + reach) / size; column++) {
      cells.push(hashInteger(row, column) | 0);
    }
  }
  return cells;
}

/** How far apart the coordinates are. Candidates stand on one spot, or in one area with a word that starts alike. */
export const distanceRule: Rule = {
  name: "distance",
  findings: {
    ...Object.fromEntries(
      LIMITS.map((metres, i) => [WITHIN[i], `within ${metres < 1000 ? `${metres} m` : `${metres / 1000} km`}`]),
    ),
    "distance.far": "more than 10 km apart",
  },

  keys(profile, sink) {
    if (Number.isNaN(profile.latitude)) return;
    const spots = cellsAround(profile, 100, 10);
    for (let at = 0; at < spots.length; at++) sink.put(spotKey("", spots[at]), 0);
    if (!profile.names.length) return;
    const { words } = profile.names[0];
    const areas = cellsAround(profile, 2000, 200);
    for (let word = 0; word < words.length && word < WORDS_WITH_AREAS; word++) {
      const start = words[word].slice(0, 4);
      for (let at = 0; at < areas.length; at++) sink.put(areaKey(start, areas[at]), 0);
    }
  },

  find({ x, y }) {
    const metres = metresBetween(x, y);
    return Number.isNaN(metres) ? undefined : (WITHIN[LIMITS.findIndex((limit) => metres <= limit)] ?? "distance.far");
  },

  agrees: ({ x, y }) => (metresBetween(x, y) <= NEARBY_METRES ? "location" : undefined),
};

/** The town, postcode, region and country. */
export const localityRule: Rule = {
  name: "locality",
  findings: {
    "locality.town.same": "the same town",
    "locality.town.differs": "different towns",
    "locality.postcode.differs": "different postcodes",
    "locality.region.same": "the same region",
    "locality.region.differs": "different regions",
    "locality.country.differs": "different countries",
  },

  find({ x, y, town, postcode }) {
    if (compareValues(x.country, y.country) === "different") return "locality.country.differs";
    if (town !== "unknown") return town === "same" ? "locality.town.same" : "locality.town.differs";
    if (postcode === "different") return "locality.postcode.differs";
    if (!x.region || !y.region) return undefined;
    return x.region === y.region ? "locality.region.same" : "locality.region.differs";
  },
};
