// A list of contacts has names and titles too, and they are not those of the business.

import words from "./data/people.json" with { type: "json" };
import { headerWords } from "./headers.ts";
import { fieldByValues } from "./value-shapes.ts";

type Sample = readonly (readonly string[])[];

const [VAGUE, PERSONAL, JOBS, GIVEN_NAMES, BUSINESS_WORDS] = [
  words.vagueHeaders,
  words.personHeaders,
  words.jobs,
  words.givenNames,
  words.businessWords,
].map((list) => new Set(list));
const PERSON = /^\p{L}[\p{L}.'’-]*,?( \p{L}[\p{L}.'’-]*){1,3}$|^[\p{sc=Han}\p{sc=Hangul}]{2,4}$/u;
const ANY_NAME = /^[\p{L} .,'’-]+$/u;
const SAMPLED = 200;

/** Of the columns whose headers say "name", those that name the business. `legal` are those of its legal name. */
export function businessNameColumns(
  named: readonly number[],
  legal: readonly number[],
  columns: readonly string[],
  sample: Sample,
): number[] {
  const headers = columns.map((column) =>
    headerWords(column.replace(/^(properties|attributes|fields)\./, "")).join(""),
  );
  const rows = sample.slice(0, SAMPLED);
  const hasPeople = headers.some((header) => PERSONAL.has(header));
  const isContact = (at: number): boolean => /contact(full|display)?(name|title)\d?$|^contactnom/.test(headers[at]);
  const isFilled = (at: number): boolean => rows.some((cells) => cells[at].trim());
  const own = named.filter((at) => !isContact(at) && !holdsOwner(at, named, columns, rows));
  // A ledger calls its suppliers contacts.
  const [contact] = named.filter((at) => isContact(at) && headers[at].endsWith("name"));
  const mayBeContact = contact !== undefined && ![...own, ...legal].some(isFilled);
  if (mayBeContact && (columns[contact].startsWith("*") || areBusinesses(contact, rows))) return [contact, ...own];
  const definite = [...own.filter((at) => !VAGUE.has(headers[at])), ...legal];
  return own.filter((at) => {
    if (!VAGUE.has(headers[at])) return true;
    const filled = rows.filter((cells) => cells[at].trim());
    const shareOf = (test: (cells: readonly string[]) => boolean): number =>
      filled.filter(test).length / (filled.length || 1);
    const hasWord = (list: ReadonlySet<string>) => (cells: readonly string[]) =>
      headerWords(cells[at].slice(0, 200)).some((word) => list.has(word));
    if (headers[at] === "title") return !hasPeople && own.length === 1 && !legal.length && shareOf(hasWord(JOBS)) < 0.4;
    if (!definite.length) return true;
    const echoes = (cells: readonly string[]): boolean => definite.some((other) => shareWord(cells[at], cells[other]));
    const isPerson = (cells: readonly string[]): boolean => (hasPeople ? ANY_NAME : PERSON).test(cells[at].trim());
    if (shareOf(isPerson) < 0.7 || shareOf(echoes) > 0.4) return true;
    const forPeople = shareOf(hasWord(GIVEN_NAMES)) + (hasPeople || headers.includes("title") ? 0.5 : 0);
    // A trading name beside a legal one is usual, and a name beside "Company" is usually a person's.
    const lead = definite.length > legal.length ? 0.05 : -0.3;
    return shareOf(hasWord(BUSINESS_WORDS)) > forPeople + lead;
  });
}

function areBusinesses(at: number, rows: Sample): boolean {
  const isBusiness = (cells: readonly string[]): boolean =>
    fieldByValues([cells[at]]) === "name" ||
    headerWords(cells[at].slice(0, 200)).some((word) => BUSINESS_WORDS.has(word));
  return rows.filter(isBusiness).length > 0.3 * rows.length;
}

/** An ERP writes the user's own company on every row, beside the businesses that the list is of. */
export function holdsOwner(at: number, named: readonly number[], columns: readonly string[], sample: Sample): boolean {
  const rows = sample.slice(0, SAMPLED);
  const distinct = (column: number): number => new Set(rows.map((cells) => cells[column]).filter(Boolean)).size;
  const few = Math.max(1, rows.length / 50);
  const isRepeated = rows.filter((cells) => cells[at]).length > Math.max(1, rows.length / 2);
  if (!isRepeated || distinct(at) > few) return false;
  return named.some((other) => {
    const header = headerWords(columns[other]).join("");
    // A chain's name stands beside those of its stores, which start with it or are no businesses.
    if (distinct(other) <= Math.max(few, rows.length / 2) || /store|site|location|venue|restaurant/.test(header))
      return false;
    if (rows.filter((cells) => shareWord(cells[at].split(" ")[0], cells[other])).length > 0.4 * rows.length)
      return false;
    const hasForms = fieldByValues(rows.map((cells) => cells[other])) === "name";
    return hasForms || /^(display|complete)name$|vendor|supplier|payee/.test(header);
  });
}

function shareWord(a: string, b: string): boolean {
  const inB = headerWords(b.slice(0, 200));
  return headerWords(a.slice(0, 200)).some((word) => word.length > 2 && inB.includes(word));
}
