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
  private last: number;
  /** Creations of consecutive ids that are not written yet. */
  private run: { entity: Entity; first: number; span: number } | undefined;

  constructor(connection: Connection) {
    this.batch = new Batch(connection, "INSERT INTO changes (id, span, entity, kind, entity_id, other_id, fields)", 7);
    this.last = lastChangeId(connection);
  }

  add(entity: Entity, kind: ChangeKind, id: number, other: number | null = null, fields: string | null = null): void {
    this.tally[entity][kind]++;
    const { run } = this;
    if (kind === "created" && run?.entity === entity && id === run.first + run.span) {
      run.span++;
      return;
    }
    this.endRun();
    // A company's history is looked up by its id, so each has rows of its own.
    if (kind === "created" && entity !== "company") this.run = { entity, first: id, span: 1 };
    else this.batch.add(++this.last, 1, ENTITIES.indexOf(entity), CHANGE_KINDS.indexOf(kind), id, other, fields);
  }

  flush(): void {
    this.endRun();
    this.batch.flush();
  }

  private endRun(): void {
    if (!this.run) return;
    const { entity, first, span } = this.run;
    this.last += span;
    this.batch.add(this.last, span, ENTITIES.indexOf(entity), CHANGE_KINDS.indexOf("created"), first, null, null);
    this.run = undefined;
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
