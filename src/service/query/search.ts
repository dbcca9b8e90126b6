import type { Workspace } from "../../engine/local/workspace.ts";
import { acronymTerm, searchWords } from "../../engine/steps/search-text.ts";
import { FirmgraphError } from "../../model/errors.ts";
import { parseCountry } from "../../normalize/country.ts";
import { isEntityForm } from "../../normalize/legal-forms.ts";
import { parseName } from "../../normalize/name.ts";
import { parseLink } from "../../normalize/website.ts";
import type { Connection } from "../../store/connection.ts";
import type { StoredGroup } from "../../store/groups.ts";
import {
  type CompanyFilters,
  companiesAmong,
  hasMatch,
  listCompanies,
  type SearchClause,
  searchCompanies,
} from "../../store/search.ts";
import { exactHits, hitsByRecordName, synonymHits } from "./exact.ts";
import { type Page, type PageRequest, pageByOffset } from "./page.ts";
import { type CompanySummary, viewCompany } from "./views.ts";

export const MAX_QUERY_LENGTH = 200;
const MAX_QUERY_WORDS = 10;
const LETTERS = "abcdefghijklmnopqrstuvwxyz";

export interface SearchRequest extends CompanyFilters, PageRequest {
  /** Words of a name, or a contact, a number, an address, an id or a key. With none, companies are listed, the largest first. */
  readonly query?: string;
}

export function search(workspace: Workspace, request: SearchRequest): Page<CompanySummary> {
  return pageByOffset(request, (offset, limit) => [...findCompanies(workspace, request, limit, offset)], viewCompany);
}

/** Exact hits come first, then names as they are today, then other names of records. A `limit` of -1 gives them all. */
export function* findCompanies(
  workspace: Workspace,
  request: SearchRequest,
  limit: number,
  offset: number,
): Generator<StoredGroup> {
  const { connection } = workspace;
  const query = request.query?.trim() ?? "";
  const filters = { ...request, country: request.country && (parseCountry(request.country) || request.country) };
  if (!query) return yield* listCompanies(connection, filters, limit, offset);
  requireShortQuery(query);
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
