import type { Profile } from "../../model/record.ts";
import { leadWord } from "../business.ts";
import { KeyKind, keyMaker, pairLimit } from "../keys.ts";
import type { Rule } from "../rule.ts";

const wholeKey = keyMaker("name_place", KeyKind.area);
const leadKey = keyMaker("lead_place", KeyKind.spot);

function nameInCity({ names: [name], country, city }: Profile): string {
  return name && city ? `${name.key} ${country} ${city.key}` : "";
}

/** The same hash of name, country and city. */
export const namePlaceRule: Rule = {
  name: "name_place",
  findings: { "name_place.same": "the same name in the same city" },

  keys(profile, sink) {
    const { names, city, postcode } = profile;
    if (!names.length) return;
    const lead = leadWord(names[0]).slice(0, 4);
    if (postcode) sink(leadKey(lead, postcode), 0);
    if (!city) return;
    sink(wholeKey(nameInCity(profile)), 0);
    sink(leadKey(lead, city.key), 0);
  },

  compare({ a, b }, report) {
    const { names, city, country } = a.profile;
    const other = b.profile;
    if (!city || !names.length || names[0].key !== other.names[0]?.key) return;
    if (city.key !== other.city?.key || country !== other.country) return;
    report.find("name_place.same");
    report.agree("company");
  },

  crowdedValues({ profile, rarity }) {
    const value = nameInCity(profile);
    const key = wholeKey(value);
    return value && rarity.counts(key).holders > pairLimit(key) ? [{ value, sharing: 0, isOwn: false }] : [];
  },
};
