import type { Connection, SqlValue } from "./connection.ts";

const ROWS_PER_STATEMENT = 100;
const VALUES_PER_STATEMENT = 10_000;

/** Inserts many rows a statement, which is several times faster than one at a time. Call `flush` at the end. */
export class Batch {
  private pending: SqlValue[] = [];
  private readonly single: string;
  private readonly full: string;
  private readonly rows: number;

  /** `head` is the statement up to VALUES. */
  constructor(
    private readonly connection: Connection,
    head: string,
    private readonly width: number,
  ) {
    const row = `(${Array(width).fill("?").join(", ")})`;
    this.rows = Math.min(ROWS_PER_STATEMENT, Math.floor(VALUES_PER_STATEMENT / width));
    this.single = `${head} VALUES ${row}`;
    this.full = `${head} VALUES ${Array(this.rows).fill(row).join(", ")}`;
  }

  add(...row: SqlValue[]): void {
    for (const value of row) this.pending.push(value);
    if (this.pending.length < this.rows * this.width) return;
    this.connection.prepare(this.full).run(...this.pending);
    this.pending = [];
  }

  flush(): void {
    for (let at = 0; at < this.pending.length; at += this.width) {
      this.connection.run(this.single, ...this.pending.slice(at, at + this.width));
    }
    this.pending = [];
  }
}
