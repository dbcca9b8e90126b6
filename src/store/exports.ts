// Whole tables, streamed in a fixed order.
import type { Level } from "../model/group.ts";
import type { Connection } from "./connection.ts";
import { type EdgeRow, type StoredEdge, toEdge } from "./edges.ts";
import { GROUP_TABLES, groupsOf, type StoredGroup } from "./groups.ts";
import type { Reject } from "./sources.ts";

export function everyGroup(connection: Connection, level: Level): Iterable<StoredGroup> {
  return groupsOf(
    connection,
    `SELECT * FROM ${GROUP_TABLES[level]} ORDER BY ${level === "company" ? "id" : "company_id, id"}`,
  );
}

export interface MemberRow {
  readonly id: number;
  readonly source: string;
  readonly key: string;
  readonly company: number;
  readonly location: number;
}

export function everyMember(connection: Connection): Iterable<MemberRow> {
  return connection.iterate(
    `SELECT records.id, name AS source, key, company_id AS company, location_id AS location
     FROM sources CROSS JOIN records ON records.source_id = sources.id CROSS JOIN members ON record_id = records.id
     ORDER BY name, key`,
  );
}

export function everyRowOfSource(
  connection: Connection,
  source: number,
): Iterable<{ id: number; key: string; layoutId: number; cells: string; company: number; location: number }> {
  return connection.iterate(
    `SELECT id, key, layout_id AS layoutId, cells, company_id AS company, location_id AS location
     FROM records NOT INDEXED CROSS JOIN members ON record_id = records.id
     WHERE records.source_id = ? ORDER BY records.id`,
    source,
  );
}

export function* everyEdge(connection: Connection): Generator<{ first: string; second: string; edge: StoredEdge }> {
  const rows = connection.iterate<EdgeRow & { first: string; second: string }>(
    `SELECT min(x, y) AS first, max(x, y) AS second, * FROM (
       SELECT edges.*, source_a.name || ':' || record_a.key AS x, source_b.name || ':' || record_b.key AS y
       FROM edges
       JOIN records AS record_a ON record_a.id = a JOIN sources AS source_a ON source_a.id = record_a.source_id
       JOIN records AS record_b ON record_b.id = b JOIN sources AS source_b ON source_b.id = record_b.source_id)
     ORDER BY first, second`,
  );
  for (const row of rows) yield { first: row.first, second: row.second, edge: toEdge(row) };
}

const SELECT_REJECTS =
  "SELECT name AS source, file, line, cause, text FROM rejects JOIN sources ON sources.id = source_id";

export function rejectsOfSource(
  connection: Connection,
  source: number,
  offset: number,
  limit: number,
): (Reject & { source: string })[] {
  return connection.all(
    `${SELECT_REJECTS} WHERE source_id = ? ORDER BY file, line LIMIT ? OFFSET ?`,
    source,
    limit,
    offset,
  );
}

export function everyReject(connection: Connection): Iterable<Reject & { source: string }> {
  return connection.iterate(`${SELECT_REJECTS} ORDER BY name, file, line, text`);
}

/** Each record of some sources, with its company and location. */
export function membersOfSources(
  connection: Connection,
  sources: readonly number[],
): Iterable<[number, number, number]> {
  return connection.iterateRows(
    "SELECT record_id, company_id, location_id FROM members WHERE source_id IN (SELECT value FROM json_each(?))",
    JSON.stringify(sources),
  );
}
