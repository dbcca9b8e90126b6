import countries from "i18n-iso-countries";
import { iso31662 } from "iso-3166/2.js";
import { groupBy, memoize, once } from "../model/collections.ts";
import countryNames from "./data/country-names.json" with { type: "json" };
import { squash } from "./text.ts";

/** Later languages give way to earlier ones where a name is shared. */
const LANGUAGES = [
  "en",
  "de",
  "fr",
  "es",
  "it",
  "pt",
  "nl",
  "pl",
  "sv",
  "da",
  "no",
  "fi",
  "cs",
  "tr",
  "ru",
  "ja",
  "zh",
];

const COUNTRY_BY_NAME = new Map<string, string>();

function addNames(names: Record<string, string | string[]>): void {
  for (const [code, spellings] of Object.entries(names)) {
    for (const name of [spellings].flat().map(squash)) if (!COUNTRY_BY_NAME.has(name)) COUNTRY_BY_NAME.set(name, code);
  }
}

addNames(Object.fromEntries(Object.entries(countries.getAlpha2Codes()).map(([two, three]) => [two, [two, three]])));
addNames(countryNames);
addNames(countries.getNames("en", { select: "all" }));
let hasEveryLanguage = false;

/** An ISO 3166-1 alpha-2 code for a country's code or name, or "". */
export const parseCountry = memoize((text: string): string => {
  const name = squash(text.replace(/^the /i, ""));
  if (!COUNTRY_BY_NAME.has(name) && !hasEveryLanguage) {
    for (const language of LANGUAGES) addNames(countries.getNames(language, { select: "all" }));
    hasEveryLanguage = true;
  }
  return COUNTRY_BY_NAME.get(name) ?? "";
});

const COUNTRY_NAMES = new Map(Object.entries(countries.getNames("en", { select: "all" })));

/** The country's names in English, run into one text. */
export const namesOfCountry = memoize((code) => [code, ...(COUNTRY_NAMES.get(code) ?? [])].join(" "));

const regionsByCountry = once(() => groupBy(iso31662, ({ code }) => code.slice(0, 2)));
const regionTables = new Map<string, Map<string, string>>();

/** The ISO 3166-2 code of a region given by name or code, such as `US-TX`, or "". */
export function regionCode(text: string, country: string): string {
  let table = regionTables.get(country);
  if (!table) {
    table = new Map();
    for (const { code, name } of regionsByCountry().get(country) ?? []) {
      for (const spelling of [code, code.slice(3), name]) table.set(squash(spelling), code);
    }
    regionTables.set(country, table);
  }
  return table.get(squashRegion(text)) ?? "";
}

export const squashRegion = memoize(squash, 2048);

/** The country that a record with none must be in, judging by its region and the shape of its postcode. */
export function inferCountry(region: string, postcode: string): string {
  if (!region && !postcode) return "";
  if (/^[A-Z]\d[A-Z] ?\d[A-Z]\d$/i.test(postcode)) return "CA";
  if (/^[A-Z]{1,2}\d[A-Z\d]? ?\d[A-Z]{2}$/i.test(postcode)) return "GB";
  if (/^\d{5}-\d{4}$/.test(postcode)) return "US";
  if (!region) return "";
  if (/^\d{4}$/.test(postcode) && regionCode(region, "AU")) return "AU";
  // Two letters alone could as well be an Italian province or a Brazilian state.
  const couldBeAmerican = postcode ? /^(\d{4,5}|\d{9})(\.0)?$/.test(postcode) : region.length > 3;
  if (couldBeAmerican && regionCode(region, "US")) return "US";
  return region.length > 3 && regionCode(region, "CA") ? "CA" : "";
}
