// A list of contacts has names and titles too, and they are not those of the business.
import words from "./data/people.json" with { type: "json" };
import { headerWords } from "./headers.ts";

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
  const own = named.filter((at) => !isContact(at));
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

function shareWord(a: string, b: string): boolean {
  const inB = headerWords(b.slice(0, 200));
  return headerWords(a.slice(0, 200)).some((word) => word.length > 2 && inB.includes(word));
}
