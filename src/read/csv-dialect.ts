import { increment } from "../model/collections.ts";
import { CsvParser, type Dialect } from "./csv-parser.ts";
import { guessField } from "./headers.ts";
import type { Row } from "./table.ts";

const DELIMITERS = [",", ";", "\t", "|"];
const SNIFFED_CHARACTERS = 200_000;
const MAX_TITLE_ROWS = 20;

type GoodRow = Extract<Row, { kind: "row" }>;

export interface CsvStart {
  readonly dialect: Dialect;
  readonly header: GoodRow | undefined;
  readonly padShortRows: boolean;
}

/** Works out a file's delimiter, quote style and header row from its first text. */
export function sniffCsv(head: string, isWhole: boolean, label: string, delimiter?: string): CsvStart {
  const declared = /^"?sep=(.)"?[\r\n]/i.exec(head)?.[1];
  const forced = delimiter ?? declared;
  const trials = (forced ? [forced] : DELIMITERS).map((candidate) => {
    const dialect = { delimiter: candidate, backslashEscapes: usesBackslashes(head, candidate) };
    const rows = parseStart(head, isWhole, dialect, label).filter((row) => !declared || row.line > 1);
    const width = commonWidth(rows);
    const header = findHeader(rows, width);
    const body = rows.filter((row) => header && row.line > header.line);
    const columns = header?.cells ?? [];
    const short = body.filter((row) => row.cells.length < columns.length && row.cells.length > 1).length;
    const regular = body.filter((row) => row.cells.length === columns.length).length;
    const known = columns.filter(guessField).length;
    return {
      start: { dialect, header, padShortRows: short >= 3 && short > body.length / 5 },
      // Known headers settle it: values such as "Smith, Jones | Partners" can make a wrong delimiter look regular.
      score: known * 2 + (columns.length > 1 ? (regular + 1) / (body.length + 1) + columns.length / 1e4 : 0),
    };
  });
  return trials.reduce((best, trial) => (trial.score > best.score ? trial : best)).start;
}

function parseStart(head: string, isWhole: boolean, dialect: Dialect, label: string): GoodRow[] {
  const parse = (length: number): GoodRow[] =>
    new CsvParser(dialect, label)
      .write(head.slice(0, length), isWhole && head.length <= length)
      .filter((row) => row.kind === "row");
  const rows = parse(SNIFFED_CHARACTERS);
  return rows.length > MAX_TITLE_ROWS ? rows : parse(head.length);
}

/**
 * `\"` in the middle of a field can only be an escape. At the end of a field it may as well be a path such as
 * `"C:\"`, and beside another quote it may be a backslash before a doubled quote.
 */
function usesBackslashes(head: string, delimiter: string): boolean {
  let escapes = 0;
  let literals = 0;
  for (let at = head.indexOf('\\"'); at >= 0; at = head.indexOf('\\"', at + 2)) {
    const endsField = (offset: number): boolean => [delimiter, "\n", "\r", undefined].includes(head[at + offset]);
    if (head[at - 1] === "\\") continue;
    if (head[at + 2] === '"' ? endsField(3) : !endsField(2)) escapes++;
    else literals++;
  }
  // With no sign either way, a `\"` later in the file is far more likely an escape than not.
  return escapes ? escapes >= literals : !literals && !/[^",;\t|\r\n]""[^,;\t|\r\n]/.test(head);
}

function commonWidth(rows: readonly GoodRow[]): number {
  const counts = new Map<number, number>();
  for (const row of rows) increment(counts, row.cells.length);
  return [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0]?.[0] ?? 0;
}

/** The header is the first row that is not a title: a title fills one cell of a wider table, or names no field. */
function findHeader(rows: readonly GoodRow[], width: number): GoodRow | undefined {
  const top = rows.slice(0, MAX_TITLE_ROWS);
  const filled = (row: GoodRow): number => row.cells.filter((cell) => cell.trim()).length;
  const known = (row: GoodRow): number => row.cells.filter(guessField).length;
  return (
    top.find((row) => known(row) >= Math.min(2, width) || (row === top[0] && known(row) > 0)) ??
    top.find((row) => filled(row) > width / 2) ??
    rows[0]
  );
}
