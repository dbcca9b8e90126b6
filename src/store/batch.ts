import type { Connection, SqlValue } from "./connection.ts";

const ROWS_PER_STATEMENT = 100;

/** Inserts many rows a statement, which is several times faster than one at a time. Call `flush` at the end. */
export class Batch {
  private pending: SqlValue[] = [];
  private readonly single: string;
  private readonly full: string;

  /** `head` is the statement up to VALUES. */
  constructor(
    private readonly connection: Connection,
    head: string,
    private readonly width: number,
  ) {
    const row = `(${Array(width).fill("?").join(", ")})`;
    this.single = `${head} VALUES ${row}`;
    this.full = `${head} VALUES ${Array(ROWS_PER_STATEMENT).fill(row).join(", ")}`;
  }

  add(...row: SqlValue[]): void {
    for (const value of row) this.pending.push(value);
    if (this.pending.length < ROWS_PER_STATEMENT * this.width) return;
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
