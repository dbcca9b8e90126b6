import Database from "better-sqlite3";

/** Sorts any number of rows into groups, in a temporary database, and keeps their order within each. */
export class RowSorter<T> {
  private readonly db = new Database("");
  private readonly insert: Database.Statement;

  constructor() {
    this.db.exec(
      "CREATE TABLE rows (value TEXT NOT NULL, row TEXT NOT NULL); CREATE INDEX rows_by_value ON rows (value); BEGIN",
    );
    this.insert = this.db.prepare("INSERT INTO rows (value, row) VALUES (?, ?)");
  }

  add(value: string, row: T): void {
    this.insert.run(value, JSON.stringify(row));
  }

  *rowsOf(value: string): Generator<T> {
    for (const row of this.db.prepare("SELECT row FROM rows WHERE value = ? ORDER BY rowid").pluck().iterate(value))
      yield JSON.parse(row as string);
  }

  close(): void {
    this.db.close();
  }
}
