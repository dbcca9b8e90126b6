import type { Cell, Heading } from "../engine/steps/tables.ts";
import { FirmgraphError } from "../model/errors.ts";
import type { CellType } from "../model/record.ts";

export type { Cell };

/** A table on its way out. Its rows can be read once. */
export interface Sheet extends Heading {
  /** How many of the columns, at the end, are ours and not a source's own. */
  readonly addedColumns?: number;
  /** The columns whose text is a plain number, which must not lose a digit. */
  readonly decimals?: readonly string[];
  /** What a user's own columns were in their workbook. */
  readonly types?: ReadonlyMap<string, CellType | undefined>;
  readonly rows: Iterable<readonly Cell[]>;
}

export function typesByName(
  tables: readonly { columns: readonly string[]; types?: readonly CellType[] }[],
): Sheet["types"] {
  return new Map(tables.flatMap(({ columns, types }) => columns.map((name, at) => [name, types?.[at]])));
}

const TYPED_ROWS = 10_000;

/** For a format that types its columns. One that nothing is stated of holds numbers if its first rows do. */
export function withNumbersFound(sheet: Sheet): Sheet {
  if (sheet.numbers || sheet.addedColumns) return sheet;
  const rest = sheet.rows[Symbol.iterator]();
  const first: (readonly Cell[])[] = [];
  for (let next = rest.next(); !next.done && first.push(next.value) < TYPED_ROWS; ) next = rest.next();
  const isNumber = sheet.columns.map(
    (_, at) => first.some((row) => row[at] !== null) && first.every((row) => typeof row[at] !== "string"),
  );
  const typed = (cell: Cell, at: number): Cell => {
    if (cell === null || isNumber[at] === (typeof cell === "number")) return cell;
    if (!isNumber[at]) return String(cell);
    throw new FirmgraphError(
      "BAD_INPUT",
      `The column "${sheet.columns[at]}" starts with numbers and goes on with text. Cast it to one, or write CSV.`,
    );
  };
  function* rows(): Generator<Cell[]> {
    for (const part of [first, { [Symbol.iterator]: () => rest }]) for (const row of part) yield row.map(typed);
  }
  return { ...sheet, numbers: sheet.columns.filter((_, at) => isNumber[at]), rows: rows() };
}

const CHUNK_CHARACTERS = 1 << 16;

/** Gathers many short texts into fewer long ones, which streams pass on far faster. */
export function* inChunks(texts: Iterable<string>): Generator<string> {
  let chunk = "";
  for (const text of texts) {
    chunk += text;
    if (chunk.length < CHUNK_CHARACTERS) continue;
    yield chunk;
    chunk = "";
  }
  yield chunk;
}
