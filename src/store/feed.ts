import type { Merge } from "../cluster/lasting-ids.ts";
import type { AnyLevel } from "../model/group.ts";
import {
  CHANGE_KINDS,
  type ChangeDetail,
  type ChangeKind,
  creationSql,
  FEED_ENTITIES,
  type FeedEntity,
  RESTORED,
} from "./changes.ts";
import type { Connection } from "./connection.ts";

export interface StoredChange {
  readonly id: number;
  readonly entity: FeedEntity;
  readonly kind: ChangeKind;
  readonly entityId: number;
  readonly otherId: number | null;
  readonly fields: readonly string[];
  readonly detail: ChangeDetail;
}

interface ChangeRow {
  readonly id: number;
  readonly span: number;
  readonly entity: number;
  readonly kind: number;
  readonly entity_id: number;
  readonly other_id: number | null;
  readonly fields: string | null;
  readonly detail: string | null;
}

function toChange(row: ChangeRow): StoredChange {
  const { id, entity, kind, entity_id: entityId, other_id: otherId, fields } = row;
  return {
    id,
    entity: FEED_ENTITIES[entity],
    kind: kind === RESTORED ? "created" : CHANGE_KINDS[kind],
    entityId,
    otherId,
    fields: fields?.split(" ") ?? [],
    detail: JSON.parse(row.detail ?? "{}"),
  };
}

export function changesAfter(
  connection: Connection,
  after: number,
  limit: number,
  entities: readonly FeedEntity[],
): StoredChange[] {
  const wanted = entities.reduce((bits, entity) => bits | (1 << FEED_ENTITIES.indexOf(entity)), 0);
  const rows = connection.iterate<ChangeRow>(
    "SELECT * FROM changes WHERE id > :after AND (1 << entity) & :wanted ORDER BY id",
    { after, wanted },
  );
  const changes: StoredChange[] = [];
  for (const row of rows) {
    const first = row.id - row.span + 1;
    for (let id = Math.max(first, after + 1); id <= row.id; id++) {
      if (changes.push(toChange({ ...row, id, entity_id: row.entity_id + id - first })) === limit) return changes;
    }
  }
  return changes;
}

/** The merges and splits of companies, or those of one kind. */
export function regroupingsAfter(
  connection: Connection,
  after: number,
  limit: number,
  kind?: ChangeKind,
): StoredChange[] {
  return connection
    .all<ChangeRow>(
      "SELECT * FROM changes WHERE id > ? AND entity = 0 AND +other_id IS NOT NULL AND kind = coalesce(?, kind) ORDER BY id LIMIT ?",
      after,
      kind ? CHANGE_KINDS.indexOf(kind) : null,
      limit,
    )
    .map(toChange);
}

/** The changes to a company and to those that were merged into it, the latest first, from before `before` unless it is 0. */
export function changesOfCompany(
  connection: Connection,
  company: number,
  before: number,
  limit: number,
): StoredChange[] {
  return connection
    .all<ChangeRow>(
      `WITH RECURSIVE ancestors (company) AS (
         SELECT :company
         UNION SELECT entity_id FROM ancestors CROSS JOIN changes ON entity = 0 AND other_id = company AND kind = 2)
       SELECT * FROM (
         SELECT (${creationSql("company")}) AS id, 1 AS span, 0 AS entity, 0 AS kind, company AS entity_id,
                NULL AS other_id, NULL AS fields, NULL AS detail
         FROM ancestors
         UNION SELECT * FROM changes WHERE entity = 0 AND kind > 0 AND entity_id IN ancestors
           AND (fields IS NOT 'family' OR detail IS NOT NULL)
         UNION SELECT * FROM changes WHERE entity = 0 AND other_id IS NOT NULL AND other_id IN ancestors)
       WHERE id < :before ORDER BY id DESC LIMIT :limit`,
      { company, limit, before: before || Number.MAX_SAFE_INTEGER },
    )
    .map(toChange);
}

export function deletedRecord(connection: Connection, id: number): { source: string; key: string } | undefined {
  return connection.get("SELECT source, key FROM deleted_records WHERE id = ?", id);
}

export function mergesOfRun(connection: Connection, run: number): Merge[] {
  return connection
    .all<ChangeRow>(
      `SELECT * FROM changes
       WHERE kind = 2 AND id <= (SELECT last_change FROM runs WHERE id = :run)
         AND id > coalesce((SELECT last_change FROM runs WHERE id < :run ORDER BY id DESC LIMIT 1), 0)`,
      { run },
    )
    .map(({ entity, entity_id: retired, other_id }) => ({
      level: FEED_ENTITIES[entity] as AnyLevel,
      retired,
      successor: other_id as number,
      run,
    }));
}

export function mergesOfDecision(connection: Connection, decision: number): Merge[] {
  return mergesOfRun(connection, connection.value<number>("SELECT run_id FROM decisions WHERE id = ?", decision) ?? 0);
}
