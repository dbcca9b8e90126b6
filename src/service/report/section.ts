import type { Cell } from "../../write/sheet.ts";

/** One table of a report. */
export interface Section {
  readonly name: string;
  readonly columns: readonly string[];
  readonly rows: readonly (readonly Cell[])[];
  /** How many rows there are in all. A ranked section holds only the first. */
  readonly total: number;
}

export interface ReportOptions {
  /** The most rows of a ranked section. */
  readonly limit: number;
  /** Which attached table. It can be left out where there is only one of its kind. */
  readonly table?: string;
}

export function section(name: string, columns: readonly string[], rows: readonly (readonly Cell[])[]): Section {
  return { name, columns, rows, total: rows.length };
}

export function summary(measures: Readonly<Record<string, Cell>>): Section {
  return section("summary", ["measure", "value"], Object.entries(measures));
}

/** The first `limit` of items that are in order. */
export function ranked<T>(
  name: string,
  columns: readonly string[],
  items: Iterable<T>,
  limit: number,
  toRow: (item: T) => Cell[],
): Section {
  const rows: Cell[][] = [];
  let total = 0;
  for (const item of items) if (total++ < limit) rows.push(toRow(item));
  return { name, columns, rows, total };
}

export function rounded(value: number, decimals = 4): number | null {
  return Number.isFinite(value) ? Number(value.toFixed(decimals)) : null;
}

/** A mean or a share. It is null where there is nothing to divide by. */
export function ratio(part: number, whole: number): number | null {
  return rounded(part / whole);
}

export function median(values: Int32Array): number | null {
  const sorted = values.toSorted();
  return sorted.length ? (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2 : null;
}
