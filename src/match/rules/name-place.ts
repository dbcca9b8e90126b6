import { NONE } from "../../base/collections.ts";
import type { Name } from "../../model/record.ts";
import { leadWord } from "../names/business.ts";
import { isCrowded, KeyKind, keyMaker, scopeOf } from "../candidates/keys.ts";
import type { Rule } from "./rule.ts";

const wholeKey = keyMaker("name_place", KeyKind.area);
const leadKey = keyMaker("lead_place", KeyKind.spot);

function keyInCity(name: Name, country: string, city: number): number {
  return wholeKey(name.key, scopeOf(country, city));
}

/** The same hash of name, country and city. */
export const namePlaceRule: Rule = {
  name: "name_place",
  findings: { "name_place.same": "the same name in the same city" },

  keys({ names, city, postcode, country }, sink) {
    if (!names.length || (!city && !postcode)) return;
    const lead = leadWord(names[0]).slice(0, 4);
    if (postcode) sink.put(leadKey(lead, scopeOf(postcode)), 0);
    if (!city) return;
    const town = scopeOf(city.key);
    sink.put(keyInCity(names[0], country, town), 0);
    sink.put(leadKey(lead, town), 0);
  },

  compare({ a, b }, report) {
    const { names, city, country } = a.profile;
    const other = b.profile;
    if (!city || !names.length || !other.names.length || names[0].key !== other.names[0].key) return;
    if (city.key !== other.city?.key || country !== other.country) return;
    report.find("name_place.same");
    report.agree("company");
  },

  crowdedValues({ profile: { names, city, country }, rarity }) {
    if (!names.length || !city || !isCrowded(rarity.gradeOf(keyInCity(names[0], country, scopeOf(city.key)))))
      return NONE;
    return [{ value: `${names[0].key} ${country} ${city.key}`, sharing: 0, isOwn: false }];
  },
};
