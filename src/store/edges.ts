import type { BareEdge, Edge, EdgeStatus, JudgedEdge, Verdict } from "../model/edge.ts";
import { parseEvidence } from "../model/evidence-text.ts";
import type { Level } from "../model/group.ts";
import { Batch } from "./batch.ts";
import type { Connection } from "./connection.ts";

export interface StoredEdge extends Edge {
  readonly verdict: Verdict;
}

export interface EdgeRow {
  readonly a: number;
  readonly b: number;
  readonly company_score: number;
  readonly location_score: number;
  readonly company_status: EdgeStatus;
  readonly location_status: EdgeStatus;
  readonly tie: string;
  readonly evidence: string;
}

export function toEdge(row: EdgeRow): StoredEdge {
  return {
    a: row.a,
    b: row.b,
    company: row.company_score,
    location: row.location_score,
    tie: row.tie,
    verdict: { company: row.company_status, location: row.location_status },
    get evidence() {
      return parseEvidence(row.evidence);
    },
  };
}

export function edgesAround(connection: Connection, record: number, limit = -1): StoredEdge[] {
  return connection
    .all<EdgeRow>(
      "SELECT * FROM edges WHERE a = ? UNION ALL SELECT * FROM edges WHERE b = ? LIMIT ?",
      record,
      record,
      limit,
    )
    .map(toEdge);
}

export function readEdge(connection: Connection, a: number, b: number): StoredEdge | undefined {
  const row = connection.get<EdgeRow>("SELECT * FROM edges WHERE a = ? AND b = ?", Math.min(a, b), Math.max(a, b));
  return row && toEdge(row);
}

/** How many records' edges to ask for at a time. */
export const RECORDS_PER_READ = 2000;

export const EDGE_ENDS = ["a", "b"] as const;
type EdgeEnd = (typeof EDGE_ENDS)[number];

const BARE_COLUMNS = "a, b, company_score, location_score, tie, company_status, location_status";
const AMONG_RECORDS = "IN (SELECT value FROM json_each(?))";

/** The edges that have one of the records at this end, without their evidence. */
export function edgesAt(connection: Connection, end: EdgeEnd, records: readonly number[]): JudgedEdge[] {
  return bareEdges(connection, `SELECT ${BARE_COLUMNS} FROM edges WHERE ${end} ${AMONG_RECORDS}`, records);
}

/** Deletes every edge of the records, and returns them. */
export function deleteEdgesOf(connection: Connection, records: readonly number[]): JudgedEdge[] {
  return EDGE_ENDS.flatMap((end) =>
    bareEdges(connection, `DELETE FROM edges WHERE ${end} ${AMONG_RECORDS} RETURNING ${BARE_COLUMNS}`, records),
  );
}

function bareEdges(connection: Connection, sql: string, records: readonly number[]): JudgedEdge[] {
  return connection
    .rows<[number, number, number, number, string, EdgeStatus, EdgeStatus]>(sql, JSON.stringify(records))
    .map((row) => ({
      a: row[0],
      b: row[1],
      company: row[2],
      location: row[3],
      tie: row[4],
      verdict: { company: row[5], location: row[6] },
    }));
}

export class EdgeWriter {
  private readonly batch: Batch;

  constructor(connection: Connection) {
    this.batch = new Batch(
      connection,
      "INSERT INTO edges (a, b, company_score, location_score, company_status, location_status, tie, evidence)",
      "?, ?, ?, ?, ?, ?, ?, CAST(? AS TEXT)",
    );
  }

  /** `evidence` is as `writeEvidence` gives it. */
  add({ a, b, company, location, tie }: BareEdge, verdict: Verdict, evidence: Uint8Array): void {
    this.batch.add(a, b, company, location, verdict.company, verdict.location, tie, evidence);
  }

  flush(): void {
    this.batch.flush();
  }
}

export function updateVerdict(connection: Connection, { a, b, verdict: { company, location } }: JudgedEdge): void {
  connection.run(
    "UPDATE edges SET company_status = ?, location_status = ? WHERE a = ? AND b = ?",
    company,
    location,
    a,
    b,
  );
}

/** The strongest edge from a record of one group to a record of another. Give the smaller group first. */
export function strongestEdgeBetween(
  connection: Connection,
  level: Level,
  first: number,
  second: number,
): StoredEdge | undefined {
  const from = (near: string, far: string): string => `
    SELECT edges.* FROM members AS near
    CROSS JOIN edges ON ${near} = near.record_id
    CROSS JOIN members AS far ON far.record_id = ${far}
    WHERE near.${level}_id = :first AND far.${level}_id = :second`;
  const row = connection.get<EdgeRow>(
    `${from("a", "b")} UNION ALL ${from("b", "a")} ORDER BY ${level}_score DESC LIMIT 1`,
    { first, second },
  );
  return row && toEdge(row);
}
