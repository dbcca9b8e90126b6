import { guessField } from "./headers.ts";
import type { GoodRow } from "./table.ts";

export const MAX_TITLE_ROWS = 20;

/** The header is the first row that is not a title: a title fills few cells of a wider table, and names few fields. */
export function findHeader(rows: readonly GoodRow[], width: number): GoodRow | undefined {
  const top = rows.slice(0, MAX_TITLE_ROWS);
  const filled = (row: GoodRow): number => row.cells.filter((cell) => cell.trim()).length;
  const known = (row: GoodRow): number => new Set(row.cells.flatMap((cell) => guessField(cell)?.field ?? [])).size;
  const isWide = (row: GoodRow): boolean => filled(row) > width / 2;
  const first = top.find((row) => isWide(row) || known(row) >= 2) ?? rows[0];
  // A row of data may hold a word such as "City", so a later row must be mostly fields to displace the first.
  return first && !known(first) ? (top.find((row) => known(row) >= Math.max(2, filled(row) / 2)) ?? first) : first;
}
