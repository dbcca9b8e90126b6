import type { Connection } from "./connection.ts";

const BULK_TABLES = ["records", "edges", "members", "companies", "locations", "changes"] as const;
type BulkTable = (typeof BULK_TABLES)[number];

/** The indexes that a first load drops. Building one after its table is filled is several times faster. */
export class SuspendedIndexes {
  private suspended: readonly { name: string; owner: BulkTable; sql: string }[] = [];

  constructor(private readonly connection: Connection) {}

  suspend(): void {
    this.suspended = this.connection.all(
      `SELECT name, tbl_name AS owner, sql FROM sqlite_schema
       WHERE type = 'index' AND sql IS NOT NULL AND tbl_name IN (SELECT value FROM json_each(?))`,
      JSON.stringify(BULK_TABLES),
    );
    for (const { name } of this.suspended) this.connection.db.exec(`DROP INDEX ${name}`);
  }

  /** Builds those of one table again, or all that are left. */
  restore(table?: BulkTable): void {
    const due = this.suspended.filter(({ owner }) => !table || owner === table);
    this.suspended = this.suspended.filter((index) => !due.includes(index));
    for (const { sql } of due) this.connection.db.exec(sql);
  }
}
