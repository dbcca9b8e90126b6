import { Batch } from "./batch.ts";
import type { Connection } from "./connection.ts";

// The table stores positions in these lists, so they may only grow at the end.
export const ENTITIES = ["company", "location", "record"] as const;
export const CHANGE_KINDS = ["created", "updated", "merged", "split", "deleted"] as const;
export type Entity = (typeof ENTITIES)[number];
export type ChangeKind = (typeof CHANGE_KINDS)[number];

/** How many changes of each kind a run made. */
export type Tally = Record<Entity, Record<ChangeKind, number>>;

/** Appends to the change feed. */
export class ChangeWriter {
  readonly tally = Object.fromEntries(
    ENTITIES.map((entity) => [entity, Object.fromEntries(CHANGE_KINDS.map((kind) => [kind, 0]))]),
  ) as Tally;
  private readonly batch: Batch;

  constructor(connection: Connection) {
    this.batch = new Batch(connection, "INSERT INTO changes (entity, kind, entity_id, other_id, fields)", 5);
  }

  add(entity: Entity, kind: ChangeKind, id: number, other: number | null = null, fields: string | null = null): void {
    this.tally[entity][kind]++;
    this.batch.add(ENTITIES.indexOf(entity), CHANGE_KINDS.indexOf(kind), id, other, fields);
  }

  flush(): void {
    this.batch.flush();
  }
}

export function lastChangeId(connection: Connection): number {
  return connection.value<number>("SELECT coalesce(max(id), 0) FROM changes") as number;
}

export interface Run {
  readonly id: number;
  readonly kind: string;
  readonly description: string;
  readonly startedAt: string;
  readonly milliseconds: number;
  readonly changes: Tally;
}

export function insertRun(connection: Connection, run: Omit<Run, "id">): number {
  const { lastInsertRowid } = connection.run(
    "INSERT INTO runs (kind, description, started_at, milliseconds, last_change, tally) VALUES (?, ?, ?, ?, ?, ?)",
    run.kind,
    run.description,
    run.startedAt,
    run.milliseconds,
    lastChangeId(connection),
    JSON.stringify(run.changes),
  );
  return Number(lastInsertRowid);
}

/** Grows with every change to the company. */
export function companyVersion(connection: Connection, company: number): number {
  return connection.value<number>(
    "SELECT coalesce(max(id), 0) FROM changes WHERE entity = 0 AND entity_id = ?",
    company,
  ) as number;
}
