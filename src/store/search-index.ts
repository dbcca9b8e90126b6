import type { SearchText } from "../model/search-text.ts";
import type { Connection } from "./connection.ts";

/** FTS5 writes a segment at the end of every statement, and merging many small ones is most of its work. */
const ROWS_PER_STATEMENT = 20_000;

export class SearchWriter {
  private added: string[] = [];
  private readonly deleted: number[] = [];

  constructor(private readonly connection: Connection) {}

  add(company: number, text: SearchText): void {
    if (this.added.push(`[${company},${text}]`) === ROWS_PER_STATEMENT) this.flush();
  }

  delete(company: number): void {
    this.deleted.push(company);
  }

  flush(): void {
    const { connection, added } = this;
    if (this.deleted.length) {
      const ids = JSON.stringify(this.deleted.splice(0));
      connection.run("DELETE FROM company_search WHERE rowid IN (SELECT value FROM json_each(?))", ids);
    }
    if (!added.length) return;
    connection.run(
      `INSERT INTO company_search (rowid, name, aliases)
       SELECT value ->> 0, value ->> 1, value ->> 2 FROM jsonb_each(?)`,
      `[${added.join()}]`,
    );
    this.added = [];
  }
}
