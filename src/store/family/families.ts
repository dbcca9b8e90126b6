import { Batch } from "../batch.ts";
import type { Connection } from "../connection.ts";
import { fieldSql, groupsOf, type StoredGroup } from "../groups.ts";
import { listOf } from "./lists.ts";

export interface StoredFamily {
  readonly id: number;
  readonly name: string;
  readonly companies: number;
}

export interface FamilyMember {
  readonly company: number;
  readonly family: number;
  readonly parent: number | null;
}

const SELECT_MEMBERS = "SELECT company_id AS company, family_id AS family, parent_id AS parent FROM family_members";

export function readFamily(connection: Connection, id: number): StoredFamily | undefined {
  return connection.get("SELECT id, name, companies FROM families WHERE id = ?", id);
}

export function memberOf(connection: Connection, company: number): FamilyMember | undefined {
  return connection.get(`${SELECT_MEMBERS} WHERE company_id = ?`, company);
}

export function nameAndFamilyOf(connection: Connection, company: number): { name: string; family: number | null } {
  return connection.get(
    `SELECT coalesce(${fieldSql("companies", "name")}, '') AS name, family_id AS family
     FROM companies LEFT JOIN family_members ON company_id = id WHERE id = ?`,
    company,
  ) as { name: string; family: number | null };
}

export function membersOf(connection: Connection, family: number): FamilyMember[] {
  return connection.all(`${SELECT_MEMBERS} WHERE family_id = ? ORDER BY company_id`, family);
}

export function everyFamilyMember(connection: Connection): FamilyMember[] {
  return connection.all(SELECT_MEMBERS);
}

/** Every member of the families of some companies. */
export function membersBeside(connection: Connection, companies: readonly number[]): FamilyMember[] {
  return connection.all(
    `${SELECT_MEMBERS}
     WHERE family_id IN (SELECT family_id FROM json_each(?) CROSS JOIN family_members ON company_id = value)`,
    listOf(companies),
  );
}

/** Of those that are in a family. */
export function companiesInFamilies(connection: Connection, companies: Int32Array): number[] {
  return connection.column(
    "SELECT value FROM json_each(?) CROSS JOIN family_members ON company_id = value",
    listOf(companies),
  );
}

export function readCompanies(connection: Connection, ids: readonly number[]): Iterable<StoredGroup> {
  return groupsOf(
    connection,
    "SELECT companies.* FROM json_each(?) CROSS JOIN companies ON companies.id = value",
    listOf(ids),
  );
}

/** Of those that exist: the id, the company profile, the name and the number of records. */
export function readRelatives(connection: Connection, ids: Int32Array): [number, string, string, number][] {
  return connection.rows(
    `SELECT value, kin, coalesce(${fieldSql("companies", "name")}, ''), records
     FROM json_each(?) CROSS JOIN companies ON companies.id = value CROSS JOIN kins ON company_id = value`,
    listOf(ids),
  );
}

export function sizeOfFamily(connection: Connection, family: number): { records: number; locations: number } {
  return connection.get(
    `SELECT coalesce(sum(records), 0) AS records, coalesce(sum(locations), 0) AS locations
     FROM family_members CROSS JOIN companies ON id = company_id WHERE family_id = ?`,
    family,
  ) as { records: number; locations: number };
}

/** The largest first. A `limit` of -1 gives them all. */
export function listFamilies(connection: Connection, limit: number, offset: number): Iterable<StoredFamily> {
  return connection.iterate(
    "SELECT id, name, companies FROM families ORDER BY companies DESC, id LIMIT ? OFFSET ?",
    limit,
    offset,
  );
}

/** Those with a company that the search finds, or with all the words in their own name. The largest first. */
export function searchFamilies(
  connection: Connection,
  match: string | null,
  words: readonly string[],
  limit: number,
  offset: number,
): StoredFamily[] {
  const members = match
    ? "SELECT family_id FROM company_search(:match) CROSS JOIN family_members ON company_id = company_search.rowid"
    : "SELECT :match";
  return connection.all(
    `SELECT id, name, companies FROM (
       SELECT *, NOT EXISTS (SELECT 1 FROM json_each(:words) WHERE NOT instr(squash(name), value)) AS is_named FROM families)
     WHERE is_named OR id IN (${members})
     ORDER BY is_named DESC, companies DESC, id LIMIT :limit OFFSET :offset`,
    { match, words: JSON.stringify(words), limit, offset },
  );
}

export function everyFamilyRow(
  connection: Connection,
): Iterable<FamilyMember & { familyName: string; name: string | null }> {
  return connection.iterate(
    `SELECT family_id AS family, families.name AS familyName, company_id AS company, parent_id AS parent,
            ${fieldSql("companies", "name")} AS name
     FROM families CROSS JOIN family_members ON family_id = families.id CROSS JOIN companies ON companies.id = company_id
     ORDER BY families.id, company_id`,
  );
}

/** Of those of the companies that have one stored. */
export function familyIdHistories(connection: Connection, companies: readonly number[]): Map<number, string> {
  const sql = "SELECT company_id, ids FROM json_each(?) CROSS JOIN family_id_histories ON company_id = value";
  return new Map(connection.rows<[number, string]>(sql, listOf(companies)));
}

/** The companies of a family that hold an id: its own, or one that redirects to it. */
export function holdersOfFamilyId(connection: Connection, family: number, id: number): number[] {
  return connection.column(
    `SELECT company_id FROM family_members LEFT JOIN family_id_histories USING (company_id)
     WHERE family_id = :family AND (:id = :family OR instr(ids, :entry))`,
    { family, id, entry: ` ${id}:` },
  );
}

export class FamilyWriter {
  private readonly families: Batch;
  private readonly members: Batch;

  constructor(private readonly connection: Connection) {
    this.families = new Batch(connection, "INSERT OR REPLACE INTO families (id, name, companies)", 3);
    this.members = new Batch(connection, "INSERT OR REPLACE INTO family_members (company_id, family_id, parent_id)", 3);
  }

  put({ id, name, companies }: StoredFamily): void {
    this.families.add(id, name, companies);
  }

  putMember({ company, family, parent }: FamilyMember): void {
    this.members.add(company, family, parent);
  }

  removeMember(company: number): void {
    this.connection.run("DELETE FROM family_members WHERE company_id = ?", company);
  }

  putIdHistory(company: number, idHistory: string | null): void {
    if (idHistory) this.connection.run("INSERT OR REPLACE INTO family_id_histories VALUES (?, ?)", company, idHistory);
    else this.connection.run("DELETE FROM family_id_histories WHERE company_id = ?", company);
  }

  /** It may be retired already. */
  retire(id: number, successor: number | null): void {
    this.connection.run("DELETE FROM families WHERE id = ?", id);
    this.connection.run(
      "INSERT OR REPLACE INTO retired_ids (level, id, successor_id) VALUES ('family', ?, ?)",
      id,
      successor,
    );
  }

  restore(id: number): void {
    this.connection.run("DELETE FROM retired_ids WHERE level = 'family' AND id = ?", id);
  }

  flush(): void {
    this.families.flush();
    this.members.flush();
  }
}
