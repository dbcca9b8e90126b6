import { FirmgraphError } from "../model/errors.ts";
import type { CellType } from "../model/record.ts";
import { SAMPLE_ROWS } from "./limits.ts";

export interface GoodRow {
  readonly kind: "row";
  readonly line: number;
  readonly cells: readonly string[];
}

export interface BadRow {
  readonly kind: "reject";
  readonly line: number;
  readonly cause: string;
  readonly text: string;
  /** Its cells, as far as they can be told. */
  readonly cells?: readonly string[];
  /** It stops before its end, as the last row of a file that was cut short does. */
  readonly isShort?: boolean;
}

export type Row = GoodRow | BadRow;

export const EMPTY_ROW = "every field is empty";

/** A file opened for reading, whatever its format. */
export interface Table {
  /** What was detected, in words: "CSV, UTF-8, semicolons". */
  readonly format: string;
  readonly columns: readonly string[];
  /** Only where the file has types. */
  readonly types?: readonly CellType[];
  /** The names of all the tables in the file, if it can hold several. */
  readonly sheets?: readonly string[];
  /** Its primary key, if it has one of its own. */
  readonly keyColumn?: number;
  /** Whether the columns are gathered from the rows, so that one which no row fills may be missing. */
  readonly hasLooseColumns?: boolean;
  /** The first rows. `batches` yields them again. */
  readonly sample: readonly (readonly string[])[];
  readonly batches: AsyncIterable<readonly Row[]>;
  /** Guesses that the user should know of. It is complete once the rows are read. */
  readonly warnings: ReadonlySet<string>;
  /** The share of the file read so far. */
  progress(): number;
  /** Whether the text stops with no line break, or a range of it inside a row. It is known once the rows are read. */
  endsOpen?(): boolean;
  /** Whether its last rows were read in another style of quoting than its first. */
  changesStyle?(): boolean;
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

export function emptyFile(label: string): FirmgraphError {
  return new FirmgraphError(
    "BAD_INPUT",
    `${label} is empty, or has no record that can be read. It needs a header row, then a row for each record.`,
  );
}
