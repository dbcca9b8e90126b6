// What the resolver needs to know of the decisions in force.

import type { Override } from "../fuse/fuse.ts";
import type { Role, Side } from "../model/decision.ts";
import type { Level } from "../model/group.ts";
import type { RecordRef } from "../model/record.ts";
import type { Connection } from "./connection.ts";
import { DECISION_MEMBERS, sideSql } from "./stayers.ts";

/** A decision about families bears on records only if it also keeps companies apart. */
const BEARS_ON_RECORDS =
  "undone_at IS NULL AND kind NOT IN ('ignore', 'alias') AND (level <> 'family' OR apart IS NOT NULL)";

export function hasDecisions(connection: Connection): boolean {
  return connection.value(`SELECT 1 FROM decisions WHERE ${BEARS_ON_RECORDS} LIMIT 1`) !== undefined;
}

const ROLE_COLUMNS = "decisions.id AS decision, kind, together, apart";

/** Reads records' parts in the decisions in force. The stores of a chain share one list of the splits that they stayed in. */
export class RoleReader {
  private readonly stayed = new Map<string, readonly Role[]>();

  constructor(private readonly connection: Connection) {}

  /** The earliest first. */
  rolesOf({ source, key }: RecordRef): readonly Role[] {
    const named = this.connection.all<Role>(
      `SELECT ${ROLE_COLUMNS}, side FROM decision_records CROSS JOIN decisions ON id = decision_id
       WHERE source = ? AND key = ? AND ${BEARS_ON_RECORDS} ORDER BY id`,
      source,
      key,
    );
    const [member] = this.connection.rows<[number, number]>(
      `SELECT company_id, joined_after
       FROM sources CROSS JOIN records ON records.source_id = sources.id CROSS JOIN members ON record_id = records.id
       WHERE name = ? AND key = ?`,
      source,
      key,
    );
    const stayed = member ? this.stayedIn(...member) : [];
    return named.length ? [...named, ...stayed].sort((a, b) => a.decision - b.decision) : stayed;
  }

  private stayedIn(company: number, joinedAfter: number): readonly Role[] {
    const roles =
      this.stayed.get(`${company} ${joinedAfter}`) ??
      this.connection.all<Role>(
        `SELECT ${ROLE_COLUMNS}, 1 AS side FROM decisions
         WHERE rest_of_company = ? AND id > ? AND ${BEARS_ON_RECORDS} ORDER BY id`,
        company,
        joinedAfter,
      );
    if (roles.length) this.stayed.set(`${company} ${joinedAfter}`, roles);
    return roles;
  }
}

/** The decision's records that exist, up to and with its `lastBoundSide`. */
export function recordsOfDecision(connection: Connection, decision: number, lastSide: Side): number[] {
  return connection.column(
    `SELECT records.id FROM ${DECISION_MEMBERS} WHERE decision_id = ? AND side <= ?`,
    decision,
    lastSide,
  );
}

export function recordsOnSide(connection: Connection, decision: number, side: Side, limit: number): number[] {
  return connection.column(
    `SELECT record_id FROM (${sideSql(":decision", ":side")})
     CROSS JOIN records ON records.id = record_id CROSS JOIN sources ON sources.id = records.source_id
     ORDER BY name, key LIMIT :limit`,
    { decision, side, limit },
  );
}

/** The records of side 1 of a decision that are stored in one of some parts. */
export function stayersInParts(
  connection: Connection,
  decision: number,
  parts: readonly number[],
): Iterable<{ id: number }> {
  return connection.iterate(
    `SELECT record_id AS id FROM (${sideSql(":decision", "1")}) WHERE part_id IN (SELECT value FROM json_each(:parts))`,
    { decision, parts: JSON.stringify(parts) },
  );
}

export function overridesOf(connection: Connection, level: Level, id: number): Override[] {
  const sql =
    "SELECT id AS decision, author, field, value, along FROM decisions WHERE level = ? AND target_id = ? ORDER BY id";
  return connection
    .all<Omit<Override, "along"> & { along: string | null }>(sql, level, id)
    .map((row) => ({ ...row, along: JSON.parse(row.along ?? "null") }));
}

export function fieldDecisionIds(connection: Connection): number[] {
  return connection.column("SELECT id FROM decisions WHERE kind = 'set' AND undone_at IS NULL");
}

/** Points a decision that sets a field at the group that holds most of its records. Returns the old and new target. */
export function retarget(
  connection: Connection,
  decision: number,
): { level: Level; before: number | null; after: number | null } {
  const { level, before, undone } = connection.get<{ level: Level; before: number | null; undone: string | null }>(
    "SELECT level, target_id AS before, undone_at AS undone FROM decisions WHERE id = ?",
    decision,
  ) as { level: Level; before: number | null; undone: string | null };
  const after = undone
    ? null
    : (connection.value<number>(
        `SELECT ${level}_id FROM ${DECISION_MEMBERS} CROSS JOIN members ON record_id = records.id
         WHERE decision_id = ? GROUP BY ${level}_id ORDER BY count(*) DESC, min(content_hash) LIMIT 1`,
        decision,
      ) ?? null);
  if (after !== before) connection.run("UPDATE decisions SET target_id = ? WHERE id = ?", after, decision);
  return { level, before, after };
}

/** The groups that hold the first few hundred records of each side of a decision. */
export function groupsOfDecision(connection: Connection, decision: number, level: Level, limit: number): number[] {
  const side = (number: string): string =>
    `SELECT * FROM (SELECT ${level}_id FROM (${sideSql(":decision", number)}) LIMIT 200)`;
  return connection.column(`${side("0")} UNION ${side("1")} ORDER BY 1 LIMIT :limit`, { decision, limit });
}
