// Totals over attached tables.

import type { Attachment } from "../model/attachment.ts";
import type { AnyLevel } from "../model/group.ts";
import { columnOf, joinMember, tableOf } from "./attachments.ts";
import type { Connection } from "./connection.ts";
import { fieldSql } from "./groups.ts";

/** Sums, with the number of rows that had a value. */
export interface FactTotals {
  readonly rows: number;
  readonly characters: number;
  readonly texts: number;
  readonly stars: number;
  readonly ratings: number;
}

function totalsBy(facts: Attachment, key: string, more = ""): string {
  const [text, rating] = [columnOf(facts, "text"), columnOf(facts, "rating")];
  // The LIMIT keeps the inner query apart, so that lengths are sorted and not whole texts.
  return `
    SELECT ${key} AS value, count(*) AS rows, total(size) AS characters, count(size) AS texts,
           total(rating) AS stars, count(rating) AS ratings ${more}
    FROM (SELECT ${columnOf(facts, "record")} AS record, ${columnOf(facts, "actor")} AS actor, time,
                 length(${text}) AS size, ${rating} AS rating
          FROM ${tableOf(facts)} NOT INDEXED LIMIT -1)
    GROUP BY value`;
}

/** The year is null for rows that have no time. */
export function totalsByYear(
  connection: Connection,
  facts: Attachment,
): (FactTotals & { value: string | null; first: string | null; last: string | null })[] {
  return connection.all(
    `${totalsBy(facts, "substr(time, 1, 4)", ", min(time) AS first, max(time) AS last")} ORDER BY value`,
  );
}

export function totalsByActor(connection: Connection, facts: Attachment): Iterable<FactTotals & { value: string }> {
  return facts.roles.actor === undefined
    ? []
    : connection.iterate(`${totalsBy(facts, "actor")} HAVING value IS NOT NULL`);
}

/** For each record that exists: its totals, its company, and where its location is. */
export function totalsByRecord(
  connection: Connection,
  facts: Attachment,
): Iterable<FactTotals & { company: number; city: string | null; region: string | null; country: string | null }> {
  return connection.iterate(
    `SELECT totals.*, own.company_id AS company, ${fieldSql("locations", "city")} AS city,
            ${fieldSql("locations", "region")} AS region, ${fieldSql("locations", "country")} AS country
     FROM (${totalsBy(facts, "record")}) AS totals ${joinMember(facts, "totals.value", "own")}
     CROSS JOIN locations ON locations.id = own.location_id`,
  );
}

/** The ends of each link: as they are written, or for links between records the ids of their companies. */
export function everyLink(connection: Connection, links: Attachment): Iterable<[string | number, string | number]> {
  const [from, to] = [columnOf(links, "from"), columnOf(links, "to")];
  const sql =
    links.source === null
      ? `SELECT ${from}, ${to} FROM ${tableOf(links)}`
      : `SELECT tail.company_id, head.company_id FROM ${tableOf(links)}
         ${joinMember(links, from, "tail")} ${joinMember(links, to, "head")}
         WHERE tail.company_id IS NOT NULL AND head.company_id IS NOT NULL`;
  return connection.prepare(sql).raw().iterate() as Iterable<[string | number, string | number]>;
}

/** For each family with facts, the most first: its id, name, companies with facts, rows and mean rating. */
export function totalsByFamily(
  connection: Connection,
  facts: Attachment,
): [number, string, number, number, number | null][] {
  const rating = columnOf(facts, "rating");
  return connection.rows(
    `SELECT families.id, families.name, count(DISTINCT own.company_id), sum(rows), total(stars) / sum(ratings)
     FROM (SELECT ${columnOf(facts, "record")} AS record, count(*) AS rows, total(${rating}) AS stars,
                  count(${rating}) AS ratings
           FROM ${tableOf(facts)} GROUP BY 1) AS totals
     ${joinMember(facts, "totals.record", "own")}
     CROSS JOIN family_members ON family_members.company_id = own.company_id
     CROSS JOIN families ON families.id = family_id
     GROUP BY families.id ORDER BY 4 DESC, 1`,
  );
}

/** The cells of one column of facts: the group at a level or 0, the cell, the currency and the record's key. Whole numbers come summed. */
export function amountsOfFacts(
  connection: Connection,
  facts: Attachment,
  column: number,
  currency: number,
  level: AnyLevel,
): Iterable<[number, string, string, string]> {
  const [record, ofCurrency] = [
    columnOf(facts, "record"),
    currency < 0 ? "''" : `coalesce(CAST(c${currency} AS TEXT), '')`,
  ];
  const isWhole = facts.columns[column].type === "INTEGER";
  const group =
    level === "family" ? "(SELECT family_id FROM family_members WHERE company_id = own.company_id)" : `own.${level}_id`;
  return connection.iterateRows(
    `SELECT coalesce(${group}, 0), CAST(amount AS TEXT), currency, coalesce(record, '')
     FROM (SELECT ${record} AS record, ${ofCurrency} AS currency, ${isWhole ? `sum(c${column})` : `c${column}`} AS amount
           FROM ${tableOf(facts)} WHERE c${column} IS NOT NULL ${isWhole ? "GROUP BY 1, 2" : ""}) AS amounts
     ${joinMember(facts, "amounts.record", "own")}`,
  );
}

export function firstCellsOfFacts(connection: Connection, facts: Attachment, column: number, limit: number): string[] {
  return connection.column(
    `SELECT c${column} FROM (SELECT * FROM ${tableOf(facts)} LIMIT ?) WHERE c${column} IS NOT NULL`,
    limit,
  );
}
