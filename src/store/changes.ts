import { Batch } from "./batch.ts";
import type { Connection } from "./connection.ts";

// The table stores positions in these lists, so their order is fixed.
export const ENTITIES = ["company", "location", "record"] as const;
/** Changes to families are stored with the others, but are given, and tallied, only where they are asked for. */
export const FEED_ENTITIES = [...ENTITIES, "family"] as const;
export const CHANGE_KINDS = ["created", "updated", "merged", "split", "deleted"] as const;
export type Entity = (typeof ENTITIES)[number];
export type FeedEntity = (typeof FEED_ENTITIES)[number];
export type ChangeKind = (typeof CHANGE_KINDS)[number];

/** Stored in place of "created" for a group that gets an old id back, since `creationSql` counts on ids that only grow. */
export const RESTORED = CHANGE_KINDS.length;

/** How many changes of each kind a run made. */
export type Tally = Record<Entity, Record<ChangeKind, number>>;

/** Appends to the change feed. The tally is whole once it is flushed. */
export class ChangeWriter {
  readonly tally = Object.fromEntries(
    ENTITIES.map((entity) => [entity, Object.fromEntries(CHANGE_KINDS.map((kind) => [kind, 0]))]),
  ) as Tally;
  private readonly batch: Batch;
  private last: number;
  /** Creations of consecutive ids that are not written yet. */
  private run: { entity: FeedEntity; first: number; span: number } | undefined;

  constructor(connection: Connection) {
    this.batch = new Batch(connection, "INSERT INTO changes (id, span, entity, kind, entity_id, other_id, fields)", 7);
    this.last = lastChangeId(connection);
  }

  add(
    entity: FeedEntity,
    kind: ChangeKind,
    id: number,
    other: number | null = null,
    fields: string | null = null,
  ): void {
    const { run } = this;
    if (kind === "created" && run?.entity === entity && id === run.first + run.span) {
      run.span++;
      return;
    }
    this.endRun();
    if (kind === "created") this.run = { entity, first: id, span: 1 };
    else this.write(entity, kind, id, 1, other, fields);
  }

  restore(entity: FeedEntity, id: number): void {
    this.endRun();
    if (entity !== "family") this.tally[entity].created++;
    this.batch.add(++this.last, 1, FEED_ENTITIES.indexOf(entity), RESTORED, id, null, null);
  }

  flush(): void {
    this.endRun();
    this.batch.flush();
  }

  private endRun(): void {
    if (!this.run) return;
    const { entity, first, span } = this.run;
    this.write(entity, "created", first, span, null, null);
    this.run = undefined;
  }

  private write(
    entity: FeedEntity,
    kind: ChangeKind,
    id: number,
    span: number,
    other: number | null,
    fields: string | null,
  ): void {
    if (entity !== "family") this.tally[entity][kind] += span;
    this.last += span;
    this.batch.add(this.last, span, FEED_ENTITIES.indexOf(entity), CHANGE_KINDS.indexOf(kind), id, other, fields);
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

export function summariseLoads(connection: Connection): {
  count: number;
  last: Pick<Run, "startedAt" | "milliseconds"> | undefined;
} {
  return {
    count: connection.value<number>("SELECT count(*) FROM runs WHERE kind = 'ingest'") as number,
    last: connection.get(
      "SELECT started_at AS startedAt, milliseconds FROM runs WHERE kind = 'ingest' ORDER BY id DESC LIMIT 1",
    ),
  };
}

/**
 * The SQL for the number of the change that created a company. Ids only grow, so it is the last creation
 * that starts at or before the company.
 */
export function creationSql(company: string): string {
  return `
    SELECT id - span + 1 + ${company} - entity_id FROM changes INDEXED BY changes_creating_companies
    WHERE entity = 0 AND kind = 0 AND entity_id <= ${company} ORDER BY entity_id DESC LIMIT 1`;
}

/** Grows with every change to the company. */
export function companyVersion(connection: Connection, company: number): number {
  return connection.value<number>(
    `SELECT coalesce(max(id), (${creationSql(":company")}), 0) FROM changes WHERE entity = 0 AND kind > 0 AND entity_id = :company`,
    { company },
  ) as number;
}
