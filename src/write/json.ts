import type { Cell, Sheet } from "./sheet.ts";

function toJson(columns: readonly string[], row: readonly Cell[]): string {
  return `{${columns.map((column, index) => `${JSON.stringify(column)}:${JSON.stringify(row[index])}`).join(",")}}`;
}

export function* jsonLines({ columns, rows }: Sheet): Generator<string> {
  for (const row of rows) yield `${toJson(columns, row)}\n`;
}

export function* jsonArray({ columns, rows }: Sheet): Generator<string> {
  let separator = "";
  yield "[";
  for (const row of rows) {
    yield `${separator}\n${toJson(columns, row)}`;
    separator = ",";
  }
  yield "\n]\n";
}
