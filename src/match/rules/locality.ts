import { compareCities, compareValues } from "../place.ts";
import type { Rule } from "./rule.ts";

/** The town, postcode, region and country. */
export const localityRule: Rule = {
  name: "locality",
  findings: {
    "locality.town.same": "the same town",
    "locality.town.differs": "different towns",
    "locality.lent": "as sister companies and an agent's clients are",
    "locality.phone": "different towns, though the phone is the same",
    "locality.postcode.same": "the same postcode",
    "locality.postcode.near": "neighbouring postcodes",
    "locality.postcode.differs": "different postcodes",
    "locality.city.differs": "different city names",
    "locality.region.same": "the same region",
    "locality.region.differs": "different regions",
    "locality.country.same": "the same country",
    "locality.country.differs": "different countries",
  },

  compare({ a: { profile: a }, b: { profile: b }, town, metres, sharesLine, areTwoEntities }, report) {
    // Coordinates say it better.
    if (metres >= 0) return;
    if (town === "same") report.find("locality.town.same");
    else if (town === "different" && sharesLine) report.find("locality.phone");
    else if (town === "different") {
      report.find("locality.town.differs");
      report.contradict("location");
    }
    if (town === "same" && compareCities(a, b) === "different") report.find("locality.city.differs");

    const postcodes = compareValues(a.postcode, b.postcode);
    if (postcodes === "same") report.find("locality.postcode.same");
    const isNear = postcodes === "different" && a.postcode.slice(0, 3) === b.postcode.slice(0, 3);
    if (postcodes === "different") report.find(isNear ? "locality.postcode.near" : "locality.postcode.differs");
    if (areTwoEntities && (town === "same" || isNear)) report.find("locality.lent");
    if (town === "same") return;

    const countries = compareValues(a.country, b.country);
    const regions = countries === "different" ? "unknown" : compareValues(a.region, b.region);
    if (regions !== "unknown") report.find(regions === "same" ? "locality.region.same" : "locality.region.differs");
    if (countries !== "unknown")
      report.find(countries === "same" ? "locality.country.same" : "locality.country.differs");
  },
};
