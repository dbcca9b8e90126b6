// A chain lists its stores under the names of their malls or towns, and those are no names of companies.
import mailProviders from "email-providers/all.json" with { type: "json" };
import { getDomain } from "tldts";
import type { Layout, Mapping } from "../model/record.ts";
import { headerWords } from "./headers.ts";

type Sample = readonly (readonly string[])[];

/** Fewer rows may agree by chance. */
const LEAST_ROWS = 5;
const LEAST_NAMES = 10;
/** The share of the rows that must be on one domain, that must start with their town or alike, and that may spell the domain. */
const SHARES = { domain: 0.9, town: 0.4, start: 0.8, spelt: 0.2 };

const IF_ONE_CHAIN = "If they are the stores of one chain, name it:";

const headerOf = (column: string): string => headerWords(column).join("");
const lettersOf = (text = ""): string => text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");
const shareOf = (sample: Sample, test: (cells: Sample[number]) => boolean): number =>
  sample.filter(test).length / sample.length;

/** The column that names a brand, if it has one value or no other column has a name. */
export function brandColumn(columns: readonly string[], { name }: Mapping, sample: Sample): number | undefined {
  const at = columns.findIndex((column) => /^(brand|chain)(name)?$/.test(headerOf(column)));
  if (at < 0) return undefined;
  const isOne = sample.length > 1 && sample.every((cells) => cells[at].trim() && cells[at] === sample[0][at]);
  return isOne || !name ? at : undefined;
}

/** Nearly all rows give one domain, as a website or in an email address, and their names do not spell it. */
function areOnOneDomain({ name = [], website, email }: Mapping, sample: Sample): boolean {
  const [at] = website ?? email ?? [];
  if (at === undefined || sample.length < LEAST_ROWS) return false;
  const domainOf = (cells: Sample[number]): string | null => getDomain(cells[at].trim().replace(/^[^/]*@/, ""));
  const domain = sample.map(domainOf).find(Boolean);
  if (!domain || mailProviders.includes(domain)) return false;
  if (shareOf(sample, (cells) => domainOf(cells) === domain) < SHARES.domain) return false;
  const label = lettersOf(domain.split(".")[0]);
  return shareOf(sample, (cells) => lettersOf(cells[name[0]]).includes(label)) <= SHARES.spelt;
}

/** A portal's listings are on one domain too, but only a chain numbers its stores. */
export function areStoresOfOneDomain(columns: readonly string[], mapping: Mapping, sample: Sample): boolean {
  const isStoreNumber = (column: string): boolean => /^(store|branch|outlet)(number|num|no|nr)$/.test(headerOf(column));
  return columns.some(isStoreNumber) && areOnOneDomain(mapping, sample);
}

/** The words with which nearly all of many different names start, or "". */
function startOfNames(names: readonly string[]): string {
  if (new Set(names).size < Math.max(LEAST_NAMES, names.length / 2)) return "";
  const words = names.toSorted()[names.length >> 1].split(" ");
  const isShared = (start: string): boolean =>
    names.filter((name) => name.startsWith(`${start} `)).length >= SHARES.start * names.length;
  const start = words.map((_, at) => words.slice(0, at + 1).join(" ")).findLast(isShared) ?? "";
  // It goes into a command, and "City of" is no chain.
  return /^[\p{L}\p{N}][\p{L}\p{N}&'. -]*$/u.test(start) && !/ \p{Ll}{1,3}$/u.test(start) ? start : "";
}

/** What to tell the user, if the rows may be one chain's stores and no column names the chain. */
export function storeListWarnings({ mapping, constants }: Layout, sample: Sample): string[] {
  const { name, legal_name, city = [] } = mapping;
  if (constants.name || legal_name || sample.length < LEAST_ROWS) return [];
  const isNamedAfterTown = (cells: Sample[number]): boolean => {
    const town = lettersOf(cells[city[0]]);
    return town !== "" && lettersOf(cells[name?.[0] ?? -1]).startsWith(town);
  };
  const start =
    name && (mapping.address || mapping.street) && startOfNames(sample.map((cells) => cells[name[0]].trim()));
  if (start) return [`the names all start alike. ${IF_ONE_CHAIN} --set name="${start}" --map name=`];
  const isOneSite = areOnOneDomain(mapping, sample);
  const sign =
    (!name &&
      (mapping.address || mapping.street) &&
      (isOneSite || !mapping.website) &&
      "no column names the business") ||
    (name && shareOf(sample, isNamedAfterTown) >= SHARES.town && "the rows are named after their towns") ||
    (name && isOneSite && "the rows have many names and one domain");
  return sign ? [`${sign}. ${IF_ONE_CHAIN} --set name=CHAIN --map name=`] : [];
}
