import { distance } from "fastest-levenshtein";
import { once } from "../../base/collections.ts";
import type { Workspace } from "../../engine/local/workspace.ts";
import { acronymTerm, searchWords } from "../../engine/steps/search-text.ts";
import { FirmgraphError } from "../../model/errors.ts";
import { parseCountry } from "../../normalize/country.ts";
import { isEntityForm } from "../../normalize/legal-forms.ts";
import { parseName } from "../../normalize/name.ts";
import { squash } from "../../normalize/text.ts";
import { parseLink } from "../../normalize/website.ts";
import type { Connection } from "../../store/connection.ts";
import type { StoredGroup } from "../../store/groups.ts";
import { readGroup } from "../../store/groups.ts";
import type { Filters } from "../../store/search.ts";
import {
  type CompanyFilters,
  companiesAmong,
  companiesWithAnyWord,
  hasMatch,
  listCompanies,
  type SearchClause,
  searchCompanies,
} from "../../store/search.ts";
import { exactHits, hitsByRecordName, locationHits, synonymHits } from "./exact.ts";
import { type Page, type PageRequest, pageByOffset } from "./page.ts";
import type { LocationSummary } from "./views.ts";
import { type CompanySummary, viewCompany, viewLocation } from "./views.ts";

export const MAX_QUERY_LENGTH = 200;
const MAX_QUERY_WORDS = 10;
const MISSPELT_CANDIDATES = 300;
const LETTERS_PER_SLIP = 3.5;
const LETTERS = "abcdefghijklmnopqrstuvwxyz";

export interface SearchRequest extends CompanyFilters, PageRequest {
  /** Words of a name, or a contact, a number, an address, an id or a key. With none, companies are listed, the largest first. */
  readonly query?: string;
}

export interface SearchHit extends CompanySummary {
  /** Where the query is a value, such as a phone, of just one of its several locations. */
  readonly location?: LocationSummary;
}

export function search(workspace: Workspace, request: SearchRequest): Page<SearchHit> {
  const hits = once(() => locationHits(workspace, request.query?.trim() ?? "", request.country));
  return pageByOffset(
    request,
    (offset, limit) => [...findCompanies(workspace, request, limit, offset)],
    (group) => {
      const company = viewCompany(group);
      const id = company.locationCount > 1 && hits().get(group.id);
      return id
        ? { ...company, location: viewLocation(readGroup(workspace.connection, "location", id) as StoredGroup) }
        : company;
    },
  );
}

/** Exact hits come first, then names as they are today, then other names of records. A `limit` of -1 gives them all. */
export function* findCompanies(
  workspace: Workspace,
  request: SearchRequest,
  limit: number,
  offset: number,
): Generator<StoredGroup> {
  const query = request.query?.trim() ?? "";
  requireShortQuery(query);
  const filters = { ...request, country: request.country && (parseCountry(request.country) || request.country) };
  const isEmpty = (found: Iterable<StoredGroup>): boolean => ![...found].length;
  const isPart =
    filters.city && squash(filters.city) && isEmpty(listCompanies(workspace.connection, { city: filters.city }, 1, 0));
  yield* findAmong(
    workspace,
    query,
    isPart ? { ...filters, city: undefined, partOfCity: filters.city } : filters,
    limit,
    offset,
  );
}

function* findAmong(
  workspace: Workspace,
  query: string,
  filters: Filters,
  limit: number,
  offset: number,
): Generator<StoredGroup> {
  const { connection } = workspace;
  if (!query) return yield* listCompanies(connection, filters, limit, offset);
  const exact = exactHits(workspace, query, filters.country);
  const former = hitsByRecordName(workspace, query);
  const meant = synonymHits(workspace, query);
  const clauses = clausesFor(connection, query, exact.length + former.length + meant.length > 0);
  const end = limit < 0 ? Number.POSITIVE_INFINITY : offset + limit;
  const lists = [
    () => (exact.length ? companiesAmong(connection, exact, filters) : []),
    () => (meant.length ? companiesAmong(connection, meant, filters) : []),
    () => (clauses ? searchCompanies(connection, clauses, filters, limit < 0 ? -1 : end) : []),
    () => (former.length ? companiesAmong(connection, former, filters) : []),
    () => (seen.size ? [] : inTown(connection, query, filters, limit < 0 ? -1 : end)),
    () => (seen.size || clauses || exact.length ? [] : misspelt(connection, query, filters)),
  ];
  const seen = new Set<number>();
  for (const list of lists) {
    for (const company of list()) {
      if (seen.has(company.id)) continue;
      if (seen.add(company.id).size > offset) yield company;
      if (seen.size === end) return;
    }
  }
}

/** The last words of the query may be a town. */
function* inTown(connection: Connection, query: string, filters: Filters, limit: number): Generator<StoredGroup> {
  const words = query.split(/[\s,]+/).slice(0, MAX_QUERY_WORDS);
  for (let cut = words.length - 1; cut > 0 && cut >= words.length - 3; cut--) {
    const partOfCity = words.slice(cut).join(" ");
    const clauses =
      squash(partOfCity).length > 2 && clausesFor(connection, words.slice(0, cut).join(" ").replace(/ in$/i, ""));
    if (clauses) yield* searchCompanies(connection, clauses, { ...filters, partOfCity }, limit);
  }
}

/** Of the companies with a word that starts as one of the query's does, those whose names are a few slips from it. */
function misspelt(connection: Connection, query: string, filters: Filters): StoredGroup[] {
  const words = searchWords(query).slice(0, MAX_QUERY_WORDS);
  const starts = words.flatMap((word) =>
    word.length > 3 ? { prefix: word.slice(0, 3), terms: oneSlipAway(word) } : [],
  );
  if (!starts.length || /\d{4}/.test(query)) return [];
  const slipsOf = ({ values }: StoredGroup): number => {
    const own = searchWords(values.name ?? "");
    const runs = own.flatMap((_, from) =>
      own.slice(from, from + words.length + 1).map((_, at) => own.slice(from, from + at + 1).join("")),
    );
    return Math.min(...runs.map((run) => distance(run, words.join(""))));
  };
  return [
    ...companiesAmong(connection, companiesWithAnyWord(connection, starts, [], null, MISSPELT_CANDIDATES), filters),
  ]
    .map((group) => ({ group, slips: slipsOf(group) }))
    .filter(({ slips }) => slips <= words.join("").length / LETTERS_PER_SLIP)
    .sort((a, b) => a.slips - b.slips)
    .map(({ group }) => group);
}

function requireShortQuery(query: string): void {
  if (query.length > MAX_QUERY_LENGTH)
    throw new FirmgraphError("TOO_LARGE", `A search is at most ${MAX_QUERY_LENGTH} characters. Use fewer words.`);
}

/** Reads the query more and more loosely until some company matches. Where it `isAnswered`, no slip of the pen is guessed at. */
export function clausesFor(connection: Connection, query: string, isAnswered = false): SearchClause[] | undefined {
  requireShortQuery(query);
  const link = parseLink(query);
  const words = searchWords(query).slice(0, MAX_QUERY_WORDS);
  const asPrefix = (word: string): SearchClause => ({ prefix: word, terms: [word] });
  const name = parseName(query);
  const core = words.filter((word) => name?.words.includes(word));
  // The "s", "r" and "l" of "S.r.l." each start a large part of the index, so a legal form is first looked for as it is.
  const asTyped = (word: string): SearchClause => (core.includes(word) ? asPrefix(word) : { terms: [word] });
  const readings: (() => SearchClause[])[] = [
    () => (link?.kind === "site" ? [{ terms: [link.site.label] }] : []),
    () => (name && isEntityForm(name.form) ? words.map(asTyped) : []),
    () => words.map(asPrefix),
    () => (name ? [asPrefix(searchWords(name.key).join(""))] : []),
    () => core.map(asPrefix),
    () => (words.length === 1 && words[0].length > 2 ? [{ terms: searchWords(acronymTerm(words[0])) }] : []),
    () => words.map((word) => (hasMatch(connection, [asPrefix(word)]) ? asPrefix(word) : { terms: oneSlipAway(word) })),
  ];
  for (const reading of isAnswered ? readings.slice(0, -1) : readings) {
    const clauses = reading();
    if (clauses.length && hasMatch(connection, clauses)) return clauses;
  }
  return undefined;
}

/** The word with one letter dropped, added, changed or swapped with the next. */
function oneSlipAway(word: string): string[] {
  if (word.length < 4 || word.length > 24) return [word];
  const found = new Set<string>();
  for (let at = 0; at <= word.length; at++) {
    const [before, after] = [word.slice(0, at), word.slice(at)];
    found.add(before + after.slice(1)).add(before + after.charAt(1) + after.charAt(0) + after.slice(2));
    for (const letter of LETTERS) found.add(before + letter + after).add(before + letter + after.slice(1));
  }
  return [...new Set([...found].flatMap(searchWords))];
}
