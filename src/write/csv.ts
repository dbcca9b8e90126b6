import type { Cell, Sheet } from "./sheet.ts";

// A spreadsheet runs a cell that starts with one of these as a formula. A plain number, as a phone is, is harmless.
const FORMULA = /^(?![+-]?\d+(\.\d+)?$)\s*[=+\-@\t\r]/;

/** RFC 4180 text. Unless `raw` is set, a cell that a spreadsheet would run gets an apostrophe in front. */
export function* delimitedText({ columns, rows }: Sheet, delimiter: string, raw: boolean): Generator<string> {
  const needsQuotes = new RegExp(`["\\r\\n${delimiter}]|^ | $`);
  const format = (cell: Cell): string => {
    if (typeof cell !== "string") return cell === null ? "" : String(cell);
    const text = !raw && FORMULA.test(cell) ? `'${cell}` : cell;
    return needsQuotes.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  };
  yield `${columns.map(format).join(delimiter)}\n`;
  for (const row of rows) yield `${row.map(format).join(delimiter)}\n`;
}
