// Each company's profile, the blocks that it is in, and the links that were found in those.
import type { FamilyLink } from "../../model/family.ts";
import { Batch } from "../batch.ts";
import type { Connection } from "../connection.ts";
import { listOf } from "./lists.ts";

export function readCompanyProfile(connection: Connection, company: number): string | undefined {
  return connection.value("SELECT kin FROM kins WHERE company_id = ?", company);
}

export class CompanyProfileWriter {
  private readonly batch: Batch;

  constructor(private readonly connection: Connection) {
    this.batch = new Batch(connection, "INSERT INTO kins (company_id, kin)", 2);
  }

  add(company: number, companyProfile: string): void {
    this.batch.add(company, companyProfile);
  }

  delete(company: number, blocks: readonly number[]): void {
    this.connection.run("DELETE FROM kins WHERE company_id = ?", company);
    for (const block of blocks)
      this.connection.run("DELETE FROM family_blocks WHERE block = ? AND company_id = ?", block, company);
  }

  flush(): void {
    this.batch.flush();
  }
}

/** `pairs` has a company and then a block, again and again, in the order of the blocks. */
export function addToBlocks(connection: Connection, pairs: Int32Array): void {
  const batch = new Batch(connection, "INSERT INTO family_blocks (block, company_id)", 2);
  for (let at = 0; at < pairs.length; at += 2) batch.add(pairs[at + 1], pairs[at]);
  batch.flush();
}

/** Each block's key, and a line for each of its first `limit` companies: the company profile, a space and the id. */
export function readBlocks(connection: Connection, blocks: readonly number[], limit: number): [number, string][] {
  return connection.rows(
    `SELECT value, coalesce((
       SELECT group_concat(kin || ' ' || company_id, char(10))
       FROM (SELECT company_id FROM family_blocks WHERE block = value LIMIT :limit) CROSS JOIN kins USING (company_id)), '')
     FROM json_each(:blocks)`,
    { blocks: listOf(blocks), limit },
  );
}

export function addLinks(connection: Connection, links: readonly FamilyLink[]): void {
  const batch = new Batch(connection, "INSERT INTO family_links (block, tie, a, b, reason)", 5);
  for (const { block, tie, a, b, reason } of links) batch.add(block, tie, a, b, reason);
  batch.flush();
}

/** Returns the companies that they joined. */
export function deleteLinks(connection: Connection, blocks: readonly number[]): number[] {
  return connection
    .rows<[number, number]>(
      "DELETE FROM family_links WHERE block IN (SELECT value FROM json_each(?)) RETURNING a, b",
      listOf(blocks),
    )
    .flat();
}

/** The links, but for those in doubt, that have an end among the companies. */
export function linksAt(connection: Connection, companies: readonly number[]): FamilyLink[] {
  const at = (end: string): string =>
    `SELECT block, tie, a, b, reason FROM json_each(:companies) CROSS JOIN family_links ON ${end} = value WHERE tie > 0`;
  return connection.all(`${at("a")} UNION ALL ${at("b")}`, { companies: listOf(companies) });
}

/** One link in doubt for each two families, or companies with none. Those between families come first. */
export function readDoubts(connection: Connection): Pick<FamilyLink, "a" | "b" | "reason">[] {
  return connection.all(
    `SELECT a, b, max(reason) AS reason FROM (
       SELECT a, b, reason, coalesce(x.family_id, -a) AS first, coalesce(y.family_id, -b) AS second
       FROM family_links
       LEFT JOIN family_members AS x ON x.company_id = a
       LEFT JOIN family_members AS y ON y.company_id = b
       WHERE tie = 0 AND x.parent_id IS NULL AND y.parent_id IS NULL)
     WHERE first <> second
     GROUP BY min(first, second), max(first, second)
     ORDER BY (first > 0) + (second > 0) DESC, a, b`,
  );
}
