import { IdTable } from "../base/integers.ts";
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

/** What the history of a company says of a change, while earlier versions are kept. */
export interface ChangeDetail {
  readonly values?: Readonly<Record<string, readonly [from: string, to: string]>>;
  /** The name that it had before it merged or parted. */
  readonly name?: string;
  /** Some of the records whose writing or deletion led to it. */
  readonly records?: readonly number[];
  /** The match that made a merge, with the rules that spoke for it. */
  readonly edge?: { readonly a: number; readonly b: number; readonly score: number; readonly rules: readonly string[] };
}

/** Appends to the change feed. The tally is whole once it is flushed. */
export class ChangeWriter {
  readonly tally = Object.fromEntries(
    ENTITIES.map((entity) => [entity, Object.fromEntries(CHANGE_KINDS.map((kind) => [kind, 0]))]),
  ) as Tally;
  private readonly batch: Batch;
  /** The companies that it has a change of, besides those that are new. */
  private readonly told = new IdTable();
  private readonly firstNewCompany: number;
  private last: number;
  /** Creations of consecutive ids that are not written yet. */
  private run: { entity: FeedEntity; first: number; span: number } | undefined;

  constructor(connection: Connection) {
    const head = "INSERT INTO changes (id, span, entity, kind, entity_id, other_id, fields, detail)";
    this.batch = new Batch(connection, head, 8);
    this.firstNewCompany = connection.nextId("companies");
    this.last = lastChangeId(connection);
  }

  add(
    entity: FeedEntity,
    kind: ChangeKind,
    id: number,
    other: number | null = null,
    fields: string | null = null,
    detail?: ChangeDetail,
  ): void {
    const { run } = this;
    if (kind === "created" && run?.entity === entity && id === run.first + run.span) {
      run.span++;
      return;
    }
    this.endRun();
    if (kind === "created") this.run = { entity, first: id, span: 1 };
    else {
      if (entity !== "family") this.tally[entity][kind]++;
      this.write(entity, CHANGE_KINDS.indexOf(kind), id, 1, other, fields, detail);
    }
  }

  /**
   * Says that what is given with a company has changed, though its own fields have not: its "family", or its "provenance",
   * with its records and locations. It is not tallied.
   */
  touch(company: number, what: "family" | "provenance", detail?: ChangeDetail): void {
    if (company >= this.firstNewCompany || (what === "provenance" && this.told.has(company))) return;
    this.endRun();
    this.write("company", CHANGE_KINDS.indexOf("updated"), company, 1, null, what, detail);
  }

  restore(entity: FeedEntity, id: number): void {
    this.endRun();
    if (entity !== "family") this.tally[entity].created++;
    this.write(entity, RESTORED, id, 1, null, null);
  }

  flush(): void {
    this.endRun();
    this.batch.flush();
  }

  private endRun(): void {
    if (!this.run) return;
    const { entity, first, span } = this.run;
    if (entity !== "family") this.tally[entity].created += span;
    this.write(entity, CHANGE_KINDS.indexOf("created"), first, span, null, null);
    this.run = undefined;
  }

  private write(
    entity: FeedEntity,
    kind: number,
    id: number,
    span: number,
    other: number | null,
    fields: string | null,
    detail?: ChangeDetail,
  ): void {
    if (entity === "company" && id < this.firstNewCompany) this.told.add(id);
    this.last += span;
    const text = detail ? JSON.stringify(detail) : "{}";
    this.batch.add(
      this.last,
      span,
      FEED_ENTITIES.indexOf(entity),
      kind,
      id,
      other,
      fields,
      text === "{}" ? null : text,
    );
  }
}

export function lastChangeId(connection: Connection): number {
  return connection.value<number>("SELECT coalesce(max(id), 0) FROM changes") as number;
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

/** Grows with every change to the company itself, which one to its family is not. */
export function companyVersion(connection: Connection, company: number): number {
  return connection.value<number>(
    `SELECT coalesce(max(id), (${creationSql(":company")}), 0) FROM changes
     WHERE entity = 0 AND kind > 0 AND entity_id = :company AND fields IS NOT 'family'`,
    { company },
  ) as number;
}
