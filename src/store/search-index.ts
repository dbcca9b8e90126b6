import { Batch } from "./batch.ts";
import type { Connection } from "./connection.ts";

/** The words by which a company is found, already folded. */
export interface SearchText {
  readonly name: string;
  readonly aliases: string;
}

export class SearchWriter {
  private readonly batch: Batch;

  constructor(private readonly connection: Connection) {
    this.batch = new Batch(connection, "INSERT INTO company_search (rowid, name, aliases)", 3);
  }

  add(company: number, { name, aliases }: SearchText): void {
    this.batch.add(company, name, aliases);
  }

  delete(company: number): void {
    this.connection.run("DELETE FROM company_search WHERE rowid = CAST(? AS INTEGER)", company);
  }

  flush(): void {
    this.batch.flush();
  }
}
