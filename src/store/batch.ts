import type { Connection, SqlValue } from "./connection.ts";

const ROWS_PER_STATEMENT = 100;
const VALUES_PER_STATEMENT = 10_000;

/** Inserts many rows a statement, which is several times faster than one at a time. Call `flush` at the end. */
export class Batch {
  private readonly pending: SqlValue[] = [];
  private length = 0;
  private readonly width: number;
  private readonly row: string;
  private readonly rows: number;
  private full: string | undefined = undefined;

  /** `head` and `tail` are the statement around its VALUES. `values` is the number of a row's values, or their SQL. */
  constructor(
    private readonly connection: Connection,
    private readonly head: string,
    values: number | string,
    private readonly tail = "",
  ) {
    this.width = typeof values === "number" ? values : values.split("?").length - 1;
    this.row = `(${typeof values === "number" ? Array(values).fill("?").join(", ") : values})`;
    this.rows = Math.min(ROWS_PER_STATEMENT, Math.floor(VALUES_PER_STATEMENT / this.width));
  }

  add(...row: SqlValue[]): void {
    for (let at = 0; at < row.length; at++) this.pending[this.length++] = row[at];
    if (this.length < this.rows * this.width) return;
    this.full ??= this.statementFor(this.rows);
    this.length = 0;
    this.connection.prepare(this.full).run(...this.pending);
  }

  flush(): void {
    const single = this.statementFor(1);
    for (let at = 0; at < this.length; at += this.width)
      this.connection.run(single, ...this.pending.slice(at, at + this.width));
    this.length = 0;
  }

  private statementFor(rows: number): string {
    return `${this.head} VALUES ${Array(rows).fill(this.row).join(", ")} ${this.tail}`;
  }
}
