import type { DecisionKind, Demand, FieldValue, Side, ValueDecisions } from "../model/decision.ts";
import { isOfValues } from "../model/decision.ts";
import type { Field, Values } from "../model/fields.ts";
import type { AnyLevel, Level } from "../model/group.ts";
import type { RecordRef } from "../model/record.ts";
import { Batch } from "./batch.ts";
import type { Connection } from "./connection.ts";
import type { StoredSource } from "./sources.ts";
import { DECISION_MEMBERS, sideSql, sidesInGroupSql, sidesOfRecordSql, unwrittenSql } from "./stayers.ts";

export interface StoredDecision extends Demand {
  readonly id: number;
  readonly uuid: string;
  readonly kind: DecisionKind;
  readonly level: AnyLevel;
  readonly field: Field | null;
  readonly value: string | null;
  /** As in `Override`. */
  readonly along?: Values;
  readonly summary: string;
  readonly author: string;
  readonly note: string;
  readonly createdAt: string;
  /** The earlier decisions that it overrules where they clash. */
  readonly supersedes: readonly number[];
  readonly undoneAt: string | null;
  readonly undoneBy: string | null;
}

export interface DecisionRecord extends RecordRef {
  readonly side: Side;
}

const SELECT_DECISIONS = `
  SELECT id, uuid, kind, level, together, apart, field, value, along, summary, author, note, created_at AS createdAt,
         supersedes, undone_at AS undoneAt, undone_by AS undoneBy
  FROM decisions`;

type DecisionRow = Omit<StoredDecision, "supersedes" | "along"> & { supersedes: string; along: string | null };

const toDecision = ({ along, ...row }: DecisionRow): StoredDecision => ({
  ...row,
  supersedes: JSON.parse(row.supersedes),
  ...(along && { along: JSON.parse(along) }),
});

export function readDecision(connection: Connection, id: number): StoredDecision | undefined {
  const row = connection.get<DecisionRow>(`${SELECT_DECISIONS} WHERE id = ?`, id);
  return row && toDecision(row);
}

export function findDecisionId(connection: Connection, uuid: string): number | undefined {
  return connection.value("SELECT id FROM decisions WHERE uuid = ?", uuid);
}

/** The latest first, from before the id `before`, or from the end if it is 0. */
export function listDecisions(connection: Connection, before: number, limit: number): StoredDecision[] {
  return connection
    .all<DecisionRow>(
      `${SELECT_DECISIONS} WHERE id < ? ORDER BY id DESC LIMIT ?`,
      before || Number.MAX_SAFE_INTEGER,
      limit,
    )
    .map(toDecision);
}

export function insertDecision(
  connection: Connection,
  decision: Omit<StoredDecision, "id">,
  records: Iterable<DecisionRecord>,
): number {
  const { lastInsertRowid } = connection.run(
    `INSERT INTO decisions (uuid, kind, level, together, apart, field, value, summary, author, note, created_at,
                            along, supersedes, undone_at, undone_by, run_id)
     VALUES (:uuid, :kind, :level, :together, :apart, :field, :value, :summary, :author, :note, :createdAt,
             :along, :supersedes, :undoneAt, :undoneBy, :run)`,
    {
      ...decision,
      run: connection.nextId("runs"),
      along: decision.along ? JSON.stringify(decision.along) : null,
      supersedes: JSON.stringify(decision.supersedes),
    },
  );
  const id = Number(lastInsertRowid);
  const batch = new Batch(connection, "INSERT OR IGNORE INTO decision_records (decision_id, source, key, side)", 4);
  for (const { source, key, side } of records) batch.add(id, source, key, side);
  batch.flush();
  connection.run(
    "UPDATE decisions SET record_count = (SELECT count(*) FROM decision_records WHERE decision_id = :id) WHERE id = :id",
    { id },
  );
  return id;
}

export function markUndone(connection: Connection, id: number, at: string, by: string): void {
  connection.run("UPDATE decisions SET undone_at = ?, undone_by = ? WHERE id = ?", at, by, id);
}

/** All of them, or some that start with side 0. With `contentKey` where the record's key no longer follows from its content. */
export function recordsNamedBy(
  connection: Connection,
  decision: number,
  limit = -1,
): (DecisionRecord & { contentKey: string | null })[] {
  return connection.all(
    `SELECT * FROM (
       SELECT source, decision_records.key, side, content_key AS contentKey
       FROM decision_records
       LEFT JOIN sources ON name = source
       LEFT JOIN records ON source_id = sources.id AND records.key = decision_records.key
       WHERE decision_id = :decision ORDER BY side, source, decision_records.key LIMIT :limit)
     UNION ALL
     SELECT name, key, 1, content_key FROM (${unwrittenSql(":decision")} LIMIT :limit) AS stayers
     CROSS JOIN records ON records.id = record_id CROSS JOIN sources ON sources.id = stayers.source_id
     ORDER BY side, source, key LIMIT :limit`,
    { decision, limit },
  );
}

export function countRecordsNamedBy(connection: Connection, decision: number): number {
  return connection.value<number>("SELECT record_count FROM decisions WHERE id = ?", decision) as number;
}

/** The decisions in force that keep two groups apart. Give the smaller group first. */
export function separatingDecisions(connection: Connection, level: Level, first: number, second: number): number[] {
  return connection.column(
    `SELECT parting.id
     FROM (${sidesInGroupSql(level, ":first")}) AS held CROSS JOIN decisions AS parting ON parting.id = held.decision_id
     WHERE parting.undone_at IS NULL AND held.side < 2 AND parting.apart IN ('company', :level)
       AND EXISTS (SELECT 1 FROM (${sideSql("parting.id", "(1 - held.side)")}) WHERE ${level}_id = :second)
     ORDER BY parting.id`,
    { level, first, second },
  );
}

/** The side that a record is on, by each decision in force that names it and sets no value. */
export function sidesOfRecord(connection: Connection, { source, key }: RecordRef): Map<number, Side> {
  const rows = connection.rows<[number, Side]>(
    `SELECT id, side FROM (${sidesOfRecordSql(":source", ":key")}) CROSS JOIN decisions ON id = decision_id
     WHERE undone_at IS NULL AND kind <> 'set'`,
    { source, key },
  );
  return new Map(rows);
}

/** The values that people have set, each with its company. */
export function valuesSetByHand(connection: Connection, field: Field): { value: string; company: number }[] {
  return connection.all(
    `SELECT value, coalesce(company_id, target_id) AS company
     FROM decisions INDEXED BY decisions_by_target LEFT JOIN locations ON level = 'location' AND locations.id = target_id
     WHERE target_id IS NOT NULL AND field = ? GROUP BY level, target_id HAVING max(decisions.id)`,
    field,
  );
}

/** The records of one side of a decision that are in a group, in the order of their names. */
export function sideInGroup(
  connection: Connection,
  decision: number,
  side: Side,
  level: Level,
  group: number,
  limit: number,
): number[] {
  return connection.column(
    `SELECT record_id FROM (${sideSql(":decision", ":side")})
     CROSS JOIN records ON records.id = record_id CROSS JOIN sources ON sources.id = records.source_id
     WHERE ${level}_id = :group ORDER BY name, key LIMIT :limit`,
    { decision, side, group, limit },
  );
}

/** The decisions in force, up to the id `last`, that say the opposite of `decision` about two of its records. */
export function clashingDecisions(connection: Connection, decision: number, last: number): number[] {
  const clashes = (joining: string, parting: string): string => `
    SELECT DISTINCT other.id
    FROM decisions AS own
    CROSS JOIN decision_records AS own_out ON own_out.decision_id = own.id
    CROSS JOIN decision_records AS other_out ON other_out.source = own_out.source AND other_out.key = own_out.key
    CROSS JOIN decisions AS other ON other.id = other_out.decision_id
    WHERE own.id = :decision AND other.id <= :last AND other.undone_at IS NULL AND ${parting}_out.side = 0
      AND ${joining}.together IS NOT NULL AND (${parting}.apart = 'company' OR ${parting}.apart = ${joining}.together)
      AND (${parting}.apart = 'company' OR ${joining}_out.side < 2)
      AND EXISTS (
                SELECT 1 FROM decision_records AS joined
        WHERE joined.decision_id = ${joining}.id AND (${parting}.apart = 'company' OR joined.side < 2)
          AND EXISTS (
            SELECT 1 FROM (${sidesOfRecordSql("joined.source", "joined.key")})
            WHERE decision_id = ${parting}.id AND side = 1))`;
  return connection.column(`${clashes("own", "other")} UNION ${clashes("other", "own")} ORDER BY 1`, {
    decision,
    last,
  });
}

export function setSupersedes(connection: Connection, decision: number, earlier: readonly number[]): void {
  connection.run("UPDATE decisions SET supersedes = ? WHERE id = ?", JSON.stringify(earlier), decision);
}

export function lastDecisionId(connection: Connection): number {
  return connection.value<number>("SELECT coalesce(max(id), 0) FROM decisions") as number;
}

/** The groups that hold a record which some decision in force has taken out. */
export function groupsWithExits(connection: Connection): { company: number; location: number }[] {
  return connection.all(
    `SELECT DISTINCT company_id AS company, location_id AS location
     FROM decisions CROSS JOIN ${DECISION_MEMBERS} CROSS JOIN members ON record_id = records.id
     WHERE decision_id = decisions.id AND side = 0 AND apart IS NOT NULL AND undone_at IS NULL`,
  );
}

/** Whether all the records on some side of the decision are gone, so that it says nothing until one returns. */
export function hasLostRecords(connection: Connection, { id, kind }: Pick<StoredDecision, "id" | "kind">): boolean {
  const isEmpty = (side: Side): boolean =>
    connection.value(`SELECT 1 FROM (${sideSql(":id", ":side")}) LIMIT 1`, { id, side }) === undefined;
  return !isOfValues(kind) && (isEmpty(0) || (kind !== "set" && isEmpty(1)));
}

/** The decisions in force that name any of some deleted records. */
export function decisionsOfDeleted(connection: Connection, records: Int32Array): Pick<StoredDecision, "id" | "kind">[] {
  return connection.all(
    `SELECT DISTINCT decisions.id, kind
     FROM json_each(?) CROSS JOIN deleted_records AS deleted ON deleted.id = json_each.value
     CROSS JOIN decision_records AS named ON named.source = deleted.source AND named.key = deleted.key
     CROSS JOIN decisions ON decisions.id = decision_id
     WHERE undone_at IS NULL ORDER BY decisions.id`,
    `[${records.join()}]`,
  );
}

/** Those in force, the earliest first. */
export function ignoredValues(connection: Connection): (FieldValue & { id: number })[] {
  return connection.all(
    "SELECT id, field, value FROM decisions WHERE kind = 'ignore' AND undone_at IS NULL ORDER BY id",
  );
}

export function valueDecisions(connection: Connection): ValueDecisions {
  const aliases =
    "SELECT value, along ->> 'name' FROM decisions WHERE kind = 'alias' AND undone_at IS NULL ORDER BY id";
  return { ignored: ignoredValues(connection), aliases: connection.rows<[string, string]>(aliases) };
}

/** The first and the last of the decisions that one answer made. */
export interface DecisionBatch {
  readonly first: number;
  readonly last: number;
}

export function insertBatch(connection: Connection, { first, last }: DecisionBatch): void {
  connection.run("INSERT INTO decision_batches (first_id, last_id) VALUES (?, ?)", first, last);
}

export function batchOf(connection: Connection, decision: number): DecisionBatch | undefined {
  return connection.get(
    `SELECT * FROM (
       SELECT first_id AS first, last_id AS last FROM decision_batches
       WHERE first_id <= :decision ORDER BY first_id DESC LIMIT 1)
     WHERE last >= :decision`,
    { decision },
  );
}

/** The keys of a source that decisions name and no record has. */
export function awaitedKeys(connection: Connection, source: StoredSource): string[] {
  return connection.column(
    `SELECT DISTINCT key FROM decision_records
     WHERE source = ? AND NOT EXISTS (SELECT 1 FROM records WHERE source_id = ? AND records.key = decision_records.key)
       AND NOT EXISTS (SELECT 1 FROM tombstones WHERE source = decision_records.source AND tombstones.key = decision_records.key)`,
    source.name,
    source.id,
  );
}
