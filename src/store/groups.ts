import { FIELDS, type Field, type Values } from "../model/fields.ts";
import type { Level } from "../model/group.ts";
import { Batch } from "./batch.ts";
import type { Connection } from "./connection.ts";

export interface StoredGroup {
  readonly id: number;
  readonly records: number;
  /** A company's number of locations. 1 for a location. */
  readonly locations: number;
  /** A location's company. A company's own id. */
  readonly company: number;
  readonly values: Values;
}

export type GroupRow = { id: number; records: number; locations?: number; company_id?: number } & {
  [F in Field]: string | null;
};

export const GROUP_TABLES = { company: "companies", location: "locations" } as const;

export function toGroup(row: GroupRow): StoredGroup {
  const values: Values = {};
  for (const field of FIELDS) if (row[field] !== null) values[field] = row[field];
  return { id: row.id, records: row.records, locations: row.locations ?? 1, company: row.company_id ?? row.id, values };
}

/** Streams the groups that a query selects. */
export function* groupsOf(connection: Connection, sql: string, ...parameters: unknown[]): Generator<StoredGroup> {
  for (const row of connection.iterate<GroupRow>(sql, ...parameters)) yield toGroup(row);
}

export function readGroup(connection: Connection, level: Level, id: number): StoredGroup | undefined {
  const row = connection.get<GroupRow>(`SELECT * FROM ${GROUP_TABLES[level]} WHERE id = ?`, id);
  return row && toGroup(row);
}

export function groupIds(connection: Connection, level: Level): number[] {
  return connection.column(`SELECT id FROM ${GROUP_TABLES[level]}`);
}

export function locationsOfCompany(connection: Connection, company: number, limit: number, after = 0): StoredGroup[] {
  return connection
    .all<GroupRow>("SELECT * FROM locations WHERE company_id = ? AND id > ? ORDER BY id LIMIT ?", company, after, limit)
    .map(toGroup);
}

/** The id that a retired one redirects to: null if it was deleted, undefined if it is not retired. */
export function successorOf(connection: Connection, level: Level, id: number): number | null | undefined {
  return connection.value("SELECT successor_id FROM retired_ids WHERE level = ? AND id = ?", level, id);
}

export class GroupWriter {
  private readonly batch: Batch;

  constructor(
    private readonly connection: Connection,
    private readonly level: Level,
  ) {
    const third = level === "company" ? "locations" : "company_id";
    const head = `INSERT OR REPLACE INTO ${GROUP_TABLES[level]} (id, records, ${third}, ${FIELDS.join(", ")})`;
    this.batch = new Batch(connection, head, FIELDS.length + 3);
  }

  put({ id, records, locations, company, values }: StoredGroup): void {
    this.batch.add(
      id,
      records,
      this.level === "company" ? locations : company,
      ...FIELDS.map((field) => values[field] ?? null),
    );
  }

  retire(id: number, successor: number | null): void {
    this.connection.run(`DELETE FROM ${GROUP_TABLES[this.level]} WHERE id = ?`, id);
    this.connection.run(
      "INSERT INTO retired_ids (level, id, successor_id) VALUES (?, ?, ?)",
      this.level,
      id,
      successor,
    );
  }

  flush(): void {
    this.batch.flush();
  }
}

export function moveLocation(connection: Connection, location: number, company: number): void {
  connection.run("UPDATE locations SET company_id = ? WHERE id = ?", company, location);
}

export interface Totals {
  readonly records: number;
  readonly companies: number;
  readonly locations: number;
}

export function readTotals(connection: Connection): Totals {
  return connection.get(
    `SELECT (SELECT coalesce(sum(records), 0) FROM sources) AS records,
            (SELECT count(*) FROM companies) AS companies,
            (SELECT count(*) FROM locations) AS locations`,
  ) as Totals;
}
