import { SAMPLE_ROWS } from "./limits.ts";

export type Row =
  | { readonly kind: "row"; readonly line: number; readonly cells: readonly string[] }
  | { readonly kind: "reject"; readonly line: number; readonly cause: string; readonly text: string };

export type GoodRow = Extract<Row, { kind: "row" }>;

export const EMPTY_ROW = "every field is empty";

/** A file opened for reading, whatever its format. */
export interface Table {
  /** What was detected, in words: "CSV, UTF-8, semicolons". */
  readonly format: string;
  readonly columns: readonly string[];
  /** The first rows. `batches` yields them again. */
  readonly sample: readonly (readonly string[])[];
  readonly batches: AsyncIterable<readonly Row[]>;
  /** Guesses that the user should know of. It is complete once the rows are read. */
  readonly warnings: ReadonlySet<string>;
  /** The share of the file read so far. */
  progress(): number;
  close(): void;
}

/** Gives blank and repeated headers names of their own: `column_3`, `phone_2`. */
export function nameColumns(header: readonly string[]): string[] {
  const taken = new Set<string>();
  return header.map((cell, index) => {
    const base = cell.trim() || `column_${index + 1}`;
    let name = base;
    for (let copy = 2; taken.has(name); copy++) name = `${base}_${copy}`;
    taken.add(name);
    return name;
  });
}

export function sampleOf(rows: readonly Row[]): (readonly string[])[] {
  return rows.slice(0, SAMPLE_ROWS).flatMap((row) => (row.kind === "row" ? [row.cells] : []));
}
