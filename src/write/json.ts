import type { Cell, Sheet } from "./sheet.ts";

function toJson({ columns, decimals }: Sheet, row: readonly Cell[]): string {
  const cellAt = (at: number): string => (decimals?.includes(columns[at]) ? String(row[at]) : JSON.stringify(row[at]));
  return `{${columns.map((column, at) => `${JSON.stringify(column)}:${cellAt(at)}`).join(",")}}`;
}

export function* jsonLines(sheet: Sheet): Generator<string> {
  for (const row of sheet.rows) yield `${toJson(sheet, row)}\n`;
}

export function* jsonArray(sheet: Sheet): Generator<string> {
  let separator = "";
  yield "[";
  for (const row of sheet.rows) {
    yield `${separator}\n${toJson(sheet, row)}`;
    separator = ",";
  }
  yield "\n]\n";
}
