import type { Address, Profile } from "../../model/record.ts";
import { bucketOf, KeyKind, keyMaker, scopeOf } from "../candidates/keys.ts";
import { compareHouseNumbers, compareStreets, compareValues } from "../place.ts";
import type { Rule } from "./rule.ts";
import type { Subject } from "../subject.ts";

const doorKey = keyMaker("door", KeyKind.identifier);
const siteKey = keyMaker("site", KeyKind.star);

function scopeOfDoor({ numbers, street }: Address): number {
  return scopeOf(numbers.length ? numbers[numbers.length - 1] : "", scopeOf(street[street.length - 1]));
}

/** A part of the world wide enough to forgive a wrong postcode. */
function districtOf({ postcode, city }: Profile): string {
  return postcode.slice(0, 3) || (city?.key ?? "");
}

function hasSeveralTenants({ profile, rarity }: Subject, address: Address): boolean {
  return bucketOf(rarity.gradeOf(doorKey(districtOf(profile), scopeOfDoor(address)))) >= 2;
}

const BY_STREET_AND_NUMBER = {
  same: {
    same: "address.same",
    near: "address.neighbour",
    different: "address.street",
    unknown: "address.street.open",
  },
  similar: { same: "address.similar", near: "address.vague", different: "address.differs", unknown: "address.vague" },
  different: {
    same: "address.number",
    near: "address.differs",
    different: "address.differs",
    unknown: "address.differs.open",
  },
};

const OTHER_DOORS = new Set(["address.differs", "address.street", "address.number"]);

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
    "address.missing": "no street address or coordinates to compare",
    "address.shared": "where several businesses are",
    "address.unit.same": "the same unit",
    "address.unit.differs": "different units",
    "address.direction": "on different sides of town",
    "address.elsewhere": "but in different towns",
    "address.located": "different addresses, though the coordinates agree",
    "address.phone": "different addresses, though the phone is the same",
  },

  keys(profile, sink, business) {
    const { address, names, postcode, city } = profile;
    if (!address?.numbers.length) return;
    const door = scopeOfDoor(address);
    sink.put(doorKey(districtOf(profile), door), business);
    if (names.length) sink.put(siteKey(names[0].key, scopeOf(city?.key ?? postcode, door)), 0);
  },

  compare({ a, b, town, metres, sharesLine }, report) {
    const x = a.profile.address;
    const y = b.profile.address;
    if (!x || !y) {
      if (Number.isNaN(metres)) report.find("address.missing");
      return;
    }
    const finding = BY_STREET_AND_NUMBER[compareStreets(x, y)][compareHouseNumbers(x, y)];
    if (!OTHER_DOORS.has(finding)) report.find(finding);
    else if (metres < 200) report.find("address.located");
    else if (sharesLine) report.find("address.phone");
    else {
      report.find(finding);
      report.contradict("location");
    }
    if (finding !== "address.same" && finding !== "address.similar") return;
    const units = compareValues(x.unit, y.unit);
    const isAcrossTown = compareValues(x.direction, y.direction) === "different";
    if (units !== "unknown") report.find(units === "same" ? "address.unit.same" : "address.unit.differs");
    if (isAcrossTown) report.find("address.direction");
    if (town === "different") report.find("address.elsewhere");
    else if (units !== "different" && !isAcrossTown) report.agree("location");
    if (hasSeveralTenants(a, x) || hasSeveralTenants(b, y)) report.find("address.shared");
  },
};
