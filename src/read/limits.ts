import { FirmgraphError } from "../model/errors.ts";

const MAX_FIELD_CHARACTERS = 1_000_000;
export const MAX_ROW_CHARACTERS = 4_000_000;
export const MAX_COLUMNS = 2000;
/** Objects and lists inside each other, in JSON and Parquet. */
export const MAX_NESTING = 32;
export const MAX_ARCHIVE_FILES = 10_000;
const MAX_UNPACKED_BYTES = 64 * 2 ** 30;
/** A workbook, and a row group of a Parquet file, are read into memory whole. */
export const MAX_IN_MEMORY_BYTES = 2 ** 30;
/** JSON that holds columns, or lists of cells, is read into memory whole too. */
export const MAX_FRAME_CHARACTERS = 250_000_000;
/** Rows times columns of a sheet, empty cells too. */
const MAX_SHEET_CELLS = 60_000_000;

/** Tables pack to a tenth or a fiftieth of their size. Only a file made to fill a disk packs to less than this. */
const MAX_PACKING_RATIO = 500;
const ALWAYS_UNPACKED_BYTES = 16 * 2 ** 20;

/** How many rows are looked at to tell which column is which. */
export const SAMPLE_ROWS = 1000;

export function tooLarge(where: string, fault: string, limit: number, remedy: string): FirmgraphError {
  return new FirmgraphError(
    "TOO_LARGE",
    `${where}: ${fault}, and the limit is ${limit.toLocaleString("en")}. ${remedy}`,
  );
}

export function requireUnpackable(label: string, packed: number, unpacked: number, limit = MAX_UNPACKED_BYTES): void {
  if (unpacked > limit) throw tooLarge(label, "it unpacks to too many bytes", limit, "Split it, or save it as CSV.");
  if (unpacked > ALWAYS_UNPACKED_BYTES && unpacked > packed * MAX_PACKING_RATIO) {
    throw tooLarge(
      label,
      "it unpacks to too many times its size",
      MAX_PACKING_RATIO,
      "If it is a real table, unpack it first.",
    );
  }
}

export function requireColumnCount(label: string, count: number): void {
  if (count > MAX_COLUMNS)
    throw tooLarge(label, `it has ${count} columns or more`, MAX_COLUMNS, "Leave out those that you do not need.");
}

export function requireSheetSize(label: string, rows: number, columns: number): void {
  requireColumnCount(label, columns);
  if (rows * columns > MAX_SHEET_CELLS)
    throw tooLarge(label, "a sheet spans too many cells", MAX_SHEET_CELLS, "Save it as CSV.");
}

export function rowTooLong(label: string, line: number): FirmgraphError {
  return tooLarge(
    `${label}, line ${line}`,
    "the row has too many characters",
    MAX_ROW_CHARACTERS,
    "Shorten it, or check that the file is a table.",
  );
}

export function requireRowSize(label: string, line: number, cells: readonly string[]): void {
  let total = 0;
  for (let at = 0; at < cells.length; at++) {
    const { length } = cells[at];
    if (length > MAX_FIELD_CHARACTERS)
      throw tooLarge(`${label}, line ${line}`, "a field has too many characters", MAX_FIELD_CHARACTERS, "Shorten it.");
    total += length;
  }
  if (total > MAX_ROW_CHARACTERS) throw rowTooLong(label, line);
}
