import { nameColumns } from "../../read/table.ts";
import { listAttachments } from "../../store/attachments.ts";
import type { Connection } from "../../store/connection.ts";
import { joinsOnIds, ViewReader, type ViewSchema } from "../../store/views.ts";
import type { Cell, Sheet } from "../../write/sheet.ts";

async function withViews<T>(
  connection: Connection,
  sql: string,
  work: (views: ViewReader) => T | Promise<T>,
): Promise<T> {
  const views = new ViewReader(connection.file, listAttachments(connection), joinsOnIds(sql));
  try {
    return await work(views);
  } finally {
    views.close();
  }
}

export function describeViews(connection: Connection): Promise<ViewSchema[]> {
  return withViews(connection, "", (views) => views.schema());
}

/** Runs a read-only query, and hands `use` its rows as they are found. */
export function withQuery<T>(connection: Connection, sql: string, use: (sheet: Sheet) => T | Promise<T>): Promise<T> {
  return withViews(connection, sql, (views) => {
    const { columns, rows } = views.query(sql);
    return use({ columns: nameColumns(columns), rows });
  });
}

export interface QueryResult {
  readonly columns: readonly string[];
  readonly rows: readonly (readonly Cell[])[];
}

export function query(connection: Connection, sql: string): Promise<QueryResult> {
  return withQuery(connection, sql, ({ columns, rows }) => ({ columns, rows: [...rows] }));
}
