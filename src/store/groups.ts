import { FIELDS, type Field, type Values } from "../model/fields.ts";
import type { AnyLevel, Level } from "../model/group.ts";
import { unpackValues } from "../model/packing.ts";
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

/** A group as it is written. `fields` is as `packValues` gives it. */
export interface PackedGroup extends Omit<StoredGroup, "values"> {
  readonly fields: string;
  readonly sampleDigest: number | null;
}

interface GroupRow {
  readonly id: number;
  readonly records: number;
  readonly locations?: number;
  readonly company_id?: number;
  readonly fields: string;
  readonly sample_digest: number | null;
}

/** The SQL for one field of a table of groups: its text, or null. */
export function fieldSql(table: string, field: Field): string {
  return `nullif(${table}.fields ->> ${FIELDS.indexOf(field)}, 0)`;
}

export const GROUP_TABLES = { company: "companies", location: "locations" } as const;

function toGroup({ id, records, locations = 1, company_id: company = id, fields }: GroupRow): StoredGroup {
  return { id, records, locations, company, values: unpackValues(fields) };
}

export function readPackedGroup(connection: Connection, level: Level, id: number): PackedGroup | undefined {
  const row = connection.get<GroupRow>(`SELECT * FROM ${GROUP_TABLES[level]} WHERE id = ?`, id);
  return (
    row && {
      id,
      records: row.records,
      locations: row.locations ?? 1,
      company: row.company_id ?? id,
      fields: row.fields,
      sampleDigest: row.sample_digest,
    }
  );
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

/** The same, one at a time. */
export function eachLocationOfCompany(connection: Connection, company: number, after: number): Iterable<StoredGroup> {
  return groupsOf(connection, "SELECT * FROM locations WHERE company_id = ? AND id > ? ORDER BY id", company, after);
}

/** The id that a retired one redirects to: null if it was deleted, undefined if it is not retired. */
export function successorOf(connection: Connection, level: AnyLevel, id: number): number | null | undefined {
  return connection.value("SELECT successor_id FROM retired_ids WHERE level = ? AND id = ?", level, id);
}

/** The live id that an id leads to: itself, another, or null if it is gone. */
export function targetOfId(connection: Connection, level: AnyLevel, id: number): number | null {
  const successor = successorOf(connection, level, id);
  return successor === undefined ? id : successor && targetOfId(connection, level, successor);
}

export class GroupWriter {
  private readonly batch: Batch;

  constructor(
    private readonly connection: Connection,
    private readonly level: Level,
  ) {
    const third = level === "company" ? "locations" : "company_id";
    const head = `INSERT OR REPLACE INTO ${GROUP_TABLES[level]} (id, records, ${third}, fields, sample_digest)`;
    this.batch = new Batch(connection, head, "?, ?, ?, CAST(? AS TEXT), ?");
  }

  /** `fields` is as `packValues` gives it, or the same in UTF-8. */
  put(
    { id, records, locations, company, sampleDigest }: Omit<PackedGroup, "fields">,
    fields: string | Uint8Array,
  ): void {
    this.batch.add(id, records, this.level === "company" ? locations : company, fields, sampleDigest);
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

  restore(id: number): void {
    this.connection.run("DELETE FROM retired_ids WHERE level = ? AND id = ?", this.level, id);
  }

  /** For an id that is retired already. */
  redirect(id: number, successor: number | null): void {
    this.connection.run(
      "UPDATE retired_ids SET successor_id = ? WHERE level = ? AND id = ?",
      successor,
      this.level,
      id,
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
  /** Of two companies or more. */
  readonly families: number;
}

export function readTotals(connection: Connection): Totals {
  return connection.get(
    `SELECT (SELECT coalesce(sum(records), 0) FROM sources) AS records,
            (SELECT count(*) FROM companies) AS companies,
            (SELECT count(*) FROM locations) AS locations,
            (SELECT count(*) FROM families) AS families`,
  ) as Totals;
}
