import type { Connection } from "./connection.ts";
import { fieldSql, groupsOf, type StoredGroup } from "./groups.ts";

export interface CompanyFilters {
  /** A company passes if it, or any of its locations, is in the country, and the city. */
  readonly country?: string;
  /** If no company is in a city of that name, it may be a part of one. */
  readonly city?: string;
  /** Part of a category. */
  readonly category?: string;
  readonly source?: string;
  readonly minRecords?: number;
  readonly maxRecords?: number;
  readonly minLocations?: number;
  readonly maxLocations?: number;
}

/** One word of a query: the company needs one of the terms, or a word that starts with `prefix`. */
export interface SearchClause {
  readonly prefix?: string;
  readonly terms: readonly string[];
}

const isThere = (table: string): string =>
  `(:country IS NULL OR ${fieldSql(table, "country")} = :country) AND (:city IS NULL OR is_spelt(${fieldSql(table, "city")}, :city))
  AND (:partOfCity IS NULL OR instr(squash(coalesce(${fieldSql(table, "city")}, '')), squash(:partOfCity)))`;

const FILTERS = `
  (:category IS NULL OR instr(lower(${fieldSql("companies", "category")}), lower(:category)))
  AND records BETWEEN coalesce(:minRecords, 0) AND coalesce(:maxRecords, 1e15)
  AND locations BETWEEN coalesce(:minLocations, 0) AND coalesce(:maxLocations, 1e15)
  AND (:source IS NULL OR EXISTS (
    SELECT 1 FROM members WHERE company_id = companies.id AND source_id = (SELECT id FROM sources WHERE name = :source)))
  AND ((${isThere("companies")}) OR EXISTS (
    SELECT 1 FROM locations WHERE company_id = companies.id AND ${isThere("locations")}))`;

export const FILTER_NAMES = [
  "country",
  "city",
  "category",
  "source",
  "minRecords",
  "maxRecords",
  "minLocations",
  "maxLocations",
] as const;

export type Filters = CompanyFilters & { readonly partOfCity?: string };

function parametersOf(filters: Filters): Record<string, string | number | null> {
  return Object.fromEntries(
    [...FILTER_NAMES, "partOfCity" as const].map((name) => [
      name,
      filters[name] === "" ? null : (filters[name] ?? null),
    ]),
  );
}

/** Every term is quoted, so no text is ever FTS syntax. */
export function toMatch(clauses: readonly SearchClause[]): string {
  const quote = (term: string): string => `"${term.replaceAll('"', '""')}"`;
  return clauses
    .map(({ prefix, terms }) => `(${[...terms.map(quote), ...(prefix ? [`${quote(prefix)}*`] : [])].join(" OR ")})`)
    .join(" AND ");
}

/** The best matches first: short names, matched in the name itself, of large companies. */
export function searchCompanies(
  connection: Connection,
  clauses: readonly SearchClause[],
  filters: Filters,
  limit: number,
): Iterable<StoredGroup> {
  return groupsOf(
    connection,
    `SELECT companies.* FROM company_search JOIN companies ON companies.id = company_search.rowid
     WHERE company_search MATCH :match AND ${FILTERS}
     ORDER BY bm25(company_search, 3, 1) * (1 + ln(records) / 2), companies.id LIMIT :limit`,
    { ...parametersOf(filters), match: toMatch(clauses), limit },
  );
}

/** In the order that they are given. */
export function companiesAmong(
  connection: Connection,
  ids: readonly number[],
  filters: Filters,
): Iterable<StoredGroup> {
  const sql = `SELECT companies.* FROM json_each(:ids) CROSS JOIN companies ON companies.id = value WHERE ${FILTERS}`;
  return groupsOf(connection, sql, { ...parametersOf(filters), ids: JSON.stringify(ids) });
}

/** The largest first. */
export function listCompanies(
  connection: Connection,
  filters: Filters,
  limit: number,
  offset: number,
): Iterable<StoredGroup> {
  const sql = `SELECT * FROM companies WHERE ${FILTERS} ORDER BY records DESC, id LIMIT :limit OFFSET :offset`;
  return groupsOf(connection, sql, { ...parametersOf(filters), limit, offset });
}

export function hasMatch(connection: Connection, clauses: readonly SearchClause[]): boolean {
  return (
    connection.value("SELECT 1 FROM company_search WHERE company_search MATCH ? LIMIT 1", toMatch(clauses)) !==
    undefined
  );
}

/**
 * The companies whose names have any of some words, the more and the rarer the better. Words in `also` only add to a
 * rank. With a source, only companies that have a record of it.
 */
export function companiesWithAnyWord(
  connection: Connection,
  words: readonly SearchClause[],
  also: readonly SearchClause[],
  sourceId: number | null,
  limit: number,
): number[] {
  const anyOf = (clauses: readonly SearchClause[]): string =>
    `(${clauses.map((clause) => toMatch([clause])).join(" OR ")})`;
  return connection.column(
    `SELECT rowid FROM company_search WHERE company_search MATCH :match
       AND (:sourceId IS NULL OR EXISTS (SELECT 1 FROM members WHERE company_id = company_search.rowid AND source_id = :sourceId))
     ORDER BY bm25(company_search, 3, 1), rowid LIMIT :limit`,
    { match: `${anyOf(words)} AND ${anyOf([...words, ...also])}`, sourceId, limit },
  );
}
