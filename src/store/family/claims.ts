// What sources state of parents.
import type { Meaning, Relation } from "../../engine/steps/mentions.ts";
import type { ClaimRank, ClaimStatus } from "../../model/family.ts";
import type { Connection } from "../connection.ts";
import { listOf } from "./lists.ts";

/** As it was given. The child is the record, if there is one. */
export interface Statement extends Relation {
  readonly sourceId: number;
  readonly record: number | null;
}

export interface Named extends Meaning {
  readonly isStranger: boolean;
}

export interface StoredClaim extends Statement, Named {
  readonly id: number;
  readonly source: string;
}

interface ClaimRow {
  readonly id: number;
  readonly source_id: number;
  readonly source: string | null;
  readonly record_id: number | null;
  readonly child_id: string;
  readonly child_name: string;
  readonly parent_id: string;
  readonly parent_name: string;
  readonly rank: ClaimRank;
  readonly child: number | null;
  readonly parent: number | null;
  readonly missing: string | null;
  readonly is_stranger: number;
  readonly status: ClaimStatus;
}

function* select(connection: Connection, condition: string, ...parameters: unknown[]): Generator<StoredClaim> {
  const sql = `SELECT *, (SELECT name FROM sources WHERE sources.id = source_id) AS source FROM claims WHERE ${condition}`;
  for (const row of connection.iterate<ClaimRow>(sql, ...parameters)) {
    yield {
      id: row.id,
      sourceId: row.source_id,
      source: row.source ?? "",
      record: row.record_id,
      child: { id: row.child_id, name: row.child_name },
      parent: { id: row.parent_id, name: row.parent_name },
      rank: row.rank,
      childCompany: row.child,
      parentCompany: row.parent,
      missing: row.missing,
      isStranger: row.is_stranger === 1,
      status: row.status,
    };
  }
}

const GIVEN = "(SELECT value FROM json_each(:given))";

export function hasClaims(connection: Connection): boolean {
  return connection.value("SELECT 1 FROM claims LIMIT 1") !== undefined;
}

export function insertClaim(connection: Connection, statement: Statement, handles: Iterable<number>): void {
  const { sourceId, record, child, parent, rank } = statement;
  const { lastInsertRowid: id } = connection.run(
    "INSERT INTO claims (source_id, record_id, child_id, child_name, parent_id, parent_name, rank) VALUES (?, ?, ?, ?, ?, ?, ?)",
    ...[sourceId, record, child.id, child.name, parent.id, parent.name, rank],
  );
  for (const handle of handles)
    connection.run("INSERT INTO claim_handles (handle, claim_id) VALUES (?, ?)", handle, id);
}

/** Returns the companies that they named. */
export function deleteClaims(connection: Connection, ids: readonly number[]): number[] {
  const given = listOf(ids);
  connection.run(`DELETE FROM claim_handles WHERE claim_id IN ${GIVEN}`, { given });
  return connection
    .rows<(number | null)[]>(`DELETE FROM claims WHERE id IN ${GIVEN} RETURNING child, parent`, { given })
    .flat()
    .filter((company) => company !== null);
}

/** With no `records`, those of all records. */
export function claimIdsOfRecords(connection: Connection, records?: Int32Array): number[] {
  return records
    ? connection.column(`SELECT id FROM claims WHERE record_id IN ${GIVEN}`, { given: listOf(records) })
    : connection.column("SELECT id FROM claims WHERE record_id IS NOT NULL");
}

/** Those of a source's files of relations. */
export function claimsOfFiles(connection: Connection, sourceId: number): Iterable<StoredClaim> {
  return select(connection, "source_id = ? AND record_id IS NULL", sourceId);
}

export function allClaimIds(connection: Connection): number[] {
  return connection.column("SELECT id FROM claims");
}

/** The claims that name one of the companies, have one of the handles, or have one of the statuses. */
export function claimIdsNear(
  connection: Connection,
  companies: Int32Array,
  handles: readonly number[],
  statuses: readonly ClaimStatus[],
): number[] {
  return connection.column(
    `SELECT id FROM claims WHERE child IN ${GIVEN}
     UNION SELECT id FROM claims WHERE parent IN ${GIVEN}
     UNION SELECT id FROM claims WHERE status IN (SELECT value FROM json_each(:statuses))
     UNION SELECT claim_id FROM claim_handles WHERE handle IN (SELECT value FROM json_each(:handles))`,
    { given: listOf(companies), handles: listOf(handles), statuses: JSON.stringify(statuses) },
  );
}

export function readClaims(connection: Connection, ids: readonly number[]): StoredClaim[] {
  return [...select(connection, `id IN ${GIVEN}`, { given: listOf(ids) })];
}

/** Those with a known child that name one of the companies, or a missing parent of one, but for the `known`. */
export function claimsAt(
  connection: Connection,
  companies: readonly number[],
  known: { has(id: number): boolean } = new Set(),
): StoredClaim[] {
  const near = `
    SELECT id FROM claims WHERE child IN ${GIVEN}
    UNION SELECT id FROM claims WHERE parent IN ${GIVEN}
    UNION SELECT id FROM claims WHERE missing IN (SELECT missing FROM claims WHERE child IN ${GIVEN})`;
  const ids = connection.column<number>(near, { given: listOf(companies) }).filter((id) => !known.has(id));
  return readClaims(connection, ids).filter(({ childCompany }) => childCompany !== null);
}

export function claimsWithStatus(connection: Connection, statuses: readonly ClaimStatus[]): Iterable<StoredClaim> {
  return select(connection, `status IN ${GIVEN} ORDER BY status, id`, { given: JSON.stringify(statuses) });
}

export function countClaims(connection: Connection): Partial<Record<ClaimStatus, number>> {
  return Object.fromEntries(
    connection.rows<[ClaimStatus, number]>("SELECT status, count(*) FROM claims GROUP BY status"),
  );
}

export function saveNamed(connection: Connection, id: number, named: Named): void {
  const { childCompany, parentCompany, missing, isStranger, status } = named;
  connection.run(
    "UPDATE claims SET child = ?, parent = ?, missing = ?, is_stranger = ?, status = ? WHERE id = ?",
    ...[childCompany, parentCompany, missing, Number(isStranger), status, id],
  );
}

export function saveStatus(connection: Connection, id: number, status: ClaimStatus): void {
  connection.run("UPDATE claims SET status = ? WHERE id = ?", status, id);
}

/** The companies of the records with a key: in one source, or in any. */
export function companiesWithKey(connection: Connection, key: string, source: string | null): number[] {
  return connection.column(
    `SELECT DISTINCT company_id FROM sources
     CROSS JOIN records ON records.source_id = sources.id AND key = :key CROSS JOIN members ON record_id = records.id
     WHERE name = coalesce(:source, name)`,
    { key, source },
  );
}

export function hasRecordOfSource(connection: Connection, company: number, source: string): boolean {
  const sql = "SELECT 1 FROM sources CROSS JOIN members ON source_id = sources.id WHERE company_id = ? AND name = ?";
  return connection.value(sql, company, source) !== undefined;
}
