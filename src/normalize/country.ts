import type { LocaleData } from "i18n-iso-countries";
import { iso31662 } from "iso-3166/2.js";
import { groupBy, memoize, once } from "../base/collections.ts";
import { lazyPackage } from "../base/packages.ts";
import countryNames from "./data/country-names.json" with { type: "json" };
import { squash } from "./text.ts";

/** Later languages give way to earlier ones where a name is shared. */
const LANGUAGES = ["de", "fr", "es", "it", "pt", "nl", "pl", "sv", "da", "no", "fi", "cs", "tr", "ru", "ja", "zh"];

type Names = Readonly<Record<string, string | readonly string[]>>;

/** The package's own entry reads all of its eighty languages. */
const library = lazyPackage<typeof import("i18n-iso-countries")>("i18n-iso-countries/index.js");

function namesIn(language: string): Record<string, string[]> {
  library().registerLocale(lazyPackage<LocaleData>(`i18n-iso-countries/langs/${language}.json`)());
  return library().getNames(language, { select: "all" });
}

function tableOf(lists: readonly Names[]): Map<string, string> {
  const table = new Map<string, string>();
  for (const [code, spellings] of lists.flatMap((names) => Object.entries(names)))
    for (const name of [spellings].flat().map(squash)) if (!table.has(name)) table.set(name, code);
  return table;
}

const englishNames = once(() => namesIn("en"));
const usualNames = once(() => {
  const codes = Object.entries(library().getAlpha2Codes()).map(([two, three]) => [two, [two, three]]);
  return tableOf([Object.fromEntries(codes), countryNames, englishNames()]);
});
const foreignNames = once(() => tableOf(LANGUAGES.map(namesIn)));

/** An ISO 3166-1 alpha-2 code for a country's code or name, or "". */
export const parseCountry = memoize((text: string): string => {
  const name = squash(text.replace(/^the /i, ""));
  return usualNames().get(name) ?? foreignNames().get(name) ?? "";
});

/** The country's names in English, run into one text. `code` is as `parseCountry` gives it. */
export const namesOfCountry = memoize((code) => [code, ...(englishNames()[code] ?? [])].join(" "));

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
  const couldBeAmerican = postcode ? /^(\d{4,5}|\d{7,9}|\d{3,4}-\d{4})(\.0)?$/.test(postcode) : region.length > 3;
  if (couldBeAmerican && regionCode(region, "US")) return "US";
  return region.length > 3 && regionCode(region, "CA") ? "CA" : "";
}
