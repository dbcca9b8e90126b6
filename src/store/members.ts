import type { Level } from "../model/group.ts";
import { Batch } from "./batch.ts";
import type { Connection } from "./connection.ts";
import { lastDecisionId } from "./decisions.ts";

/** Where a record stands. */
export interface Membership {
  readonly company: number;
  readonly location: number;
  readonly part: number | null;
}

export function readMembership(connection: Connection, record: number): Membership | undefined {
  return connection.get(
    "SELECT company_id AS company, location_id AS location, part_id AS part FROM members WHERE record_id = ?",
    record,
  );
}

/** A record's id history at each level, as `shortIdHistory` gives it. */
export interface IdHistories {
  readonly companyIds: string | null;
  readonly locationIds: string | null;
}

export function readMembershipWithIds(connection: Connection, record: number): (Membership & IdHistories) | undefined {
  return connection.get(
    `SELECT company_id AS company, location_id AS location, part_id AS part, company_ids AS companyIds,
            location_ids AS locationIds
     FROM members WHERE record_id = ?`,
    record,
  );
}

/** The records of a group that hold an id: its own, or one that redirects to it. */
export function holdersOfId(
  connection: Connection,
  level: Level,
  group: number,
  id: number,
): Iterable<{ record: number }> {
  return connection.iterate(
    `SELECT record_id AS record FROM members WHERE ${level}_id = :group AND (:id = :group OR instr(${level}_ids, :entry))`,
    { group, id, entry: ` ${id}:` },
  );
}

/** Of records that exist, in the same order. */
export function readMemberships(connection: Connection, records: readonly number[]): Membership[] {
  return connection
    .rows<[number, number, number | null]>(
      "SELECT company_id, location_id, part_id FROM json_each(?) CROSS JOIN members ON record_id = value",
      JSON.stringify(records),
    )
    .map((row) => ({ company: row[0], location: row[1], part: row[2] }));
}

export class MemberWriter {
  private readonly batch: Batch;
  private readonly lastDecision: number;

  constructor(private readonly connection: Connection) {
    const head =
      "INSERT INTO members (record_id, source_id, location_id, company_id, part_id, fusion_rank, joined_after, company_ids, location_ids)";
    this.batch = new Batch(connection, head, 9);
    this.lastDecision = lastDecisionId(connection);
  }

  add(record: number, sourceId: number, membership: Membership & IdHistories, fusionRank: number): void {
    const { company, location, part, companyIds, locationIds } = membership;
    this.batch.add(record, sourceId, location, company, part, fusionRank, this.lastDecision, companyIds, locationIds);
  }

  update(
    record: number,
    { company, location, part, companyIds, locationIds }: Membership & IdHistories,
    fusionRank: number,
  ): void {
    this.move(record, company);
    this.connection.run(
      "UPDATE members SET location_id = ?, part_id = ?, fusion_rank = ?, company_ids = ?, location_ids = ? WHERE record_id = ?",
      ...[location, part, fusionRank, companyIds, locationIds, record],
    );
  }

  setCompanyIdHistory(record: number, idHistory: string | null): void {
    this.connection.run("UPDATE members SET company_ids = ? WHERE record_id = ?", idHistory, record);
  }

  move(record: number, company: number): void {
    this.connection.run(
      "UPDATE members SET company_id = :company, joined_after = :decision WHERE record_id = :record AND company_id <> :company",
      { record, company, decision: this.lastDecision },
    );
  }

  delete(record: number): void {
    this.connection.run("DELETE FROM members WHERE record_id = ?", record);
  }

  flush(): void {
    this.batch.flush();
  }
}

export interface PartMember {
  readonly record: number;
  readonly location: number;
  /** At the level of companies. */
  readonly idHistory: string | null;
}

/** Or only those that have an id history stored, which most of a chain do not. */
export function membersOfPart(
  connection: Connection,
  company: number,
  part: number,
  withIdHistories: boolean,
): PartMember[] {
  const from = withIdHistories ? "INDEXED BY members_with_histories WHERE company_ids IS NOT NULL AND" : "WHERE";
  return connection.all(
    `SELECT record_id AS record, location_id AS location, company_ids AS idHistory
     FROM members ${from} company_id = ? AND part_id = ?`,
    company,
    part,
  );
}

/** The ids of a group's records, in order, after `after`. */
export function memberIds(connection: Connection, level: Level, id: number, limit = -1, after = 0): number[] {
  return connection.column(
    `SELECT record_id FROM members INDEXED BY members_by_${level}
     WHERE ${level}_id = ? AND record_id > ? ORDER BY record_id LIMIT ?`,
    id,
    after,
    limit,
  );
}

export interface FusedMember {
  readonly id: number;
  readonly rank: number;
  readonly location: number;
}

/** The lowest-ranked `limit` records of each source in a group. */
export function fusedMembers(connection: Connection, level: Level, id: number, limit: number): FusedMember[] {
  const select = `SELECT record_id, fusion_rank, location_id FROM members WHERE ${level}_id = :id`;
  const read = (clauses: string, parameters: object): FusedMember[] =>
    connection
      .rows<[number, number, number]>(`${select} ${clauses}`, { id, limit, ...parameters })
      .map((row) => ({ id: row[0], rank: row[1], location: row[2] }));
  const count = connection.value<number>(`SELECT count(*) FROM (${select} LIMIT :limit + 1)`, { id, limit }) as number;
  if (count <= limit) return read("", {});
  return connection.column<number>("SELECT id FROM sources").flatMap((source) => {
    const ranked = read("AND source_id = :source ORDER BY fusion_rank LIMIT :limit + 1", { source });
    // Keys settle a tie for the last place. They are slow to read, and only equal rows tie.
    if (ranked.length <= limit || ranked[limit].rank !== ranked[limit - 1].rank) return ranked.slice(0, limit);
    const key = "(SELECT key FROM records WHERE records.id = record_id)";
    return read(`AND source_id = :source ORDER BY fusion_rank, ${key} LIMIT :limit`, { source });
  });
}

export function fusedMemberIds(connection: Connection, level: Level, id: number, limit: number): number[] {
  return fusedMembers(connection, level, id, limit).map((member) => member.id);
}

/** The companies of some records, each with one of them. The company with the most of them comes first. */
export function companiesOfRecords(
  connection: Connection,
  records: readonly number[],
): { company: number; record: number }[] {
  return connection.all(
    `SELECT company_id AS company, min(record_id) AS record
     FROM json_each(?) CROSS JOIN members ON record_id = value
     GROUP BY company_id ORDER BY count(*) DESC, company_id`,
    JSON.stringify(records),
  );
}

/** Some records of a source that are in a record's location, or else in its company. */
export function recordsBeside(connection: Connection, record: number, sourceId: number, limit: number): number[] {
  const within = (column: string, ofSource: string): string => `
    SELECT other.record_id FROM members AS own CROSS JOIN members AS other ON other.${column} = own.${column}
    WHERE own.record_id = :record AND ${ofSource} = :sourceId`;
  return connection.column(
    `${within("location_id", "+other.source_id")} UNION ALL ${within("company_id", "other.source_id")} LIMIT :limit`,
    { record, sourceId, limit },
  );
}

/** The records of the companies that have several. */
export function membersOfLargeCompanies(connection: Connection): Iterable<{ record: number; company: number }> {
  return connection.iterate(
    "SELECT record_id AS record, company_id AS company FROM companies CROSS JOIN members ON company_id = id WHERE records > 1",
  );
}

/** The fullest records of a company, or of those that it has in one source. */
export function fullestMembers(
  connection: Connection,
  company: number,
  sourceId: number | null,
  limit: number,
): number[] {
  return connection.column(
    `SELECT record_id FROM members WHERE company_id = :company AND source_id = coalesce(:sourceId, source_id)
     ORDER BY source_id, fusion_rank LIMIT :limit`,
    { company, sourceId, limit },
  );
}
