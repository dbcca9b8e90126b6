import { increment } from "../base/collections.ts";
import { CsvParser, type Dialect } from "./csv-parser.ts";
import { guessField } from "./headers.ts";
import { findHeading, type Heading, MAX_TITLE_ROWS } from "./heading.ts";
import type { GoodRow } from "./table.ts";

const DELIMITERS = [",", ";", "\t", "|"];
const SNIFFED_CHARACTERS = 200_000;

export interface CsvStart {
  readonly dialect: Dialect;
  readonly header: Heading | undefined;
  readonly padShortRows: boolean;
}

/** Works out a file's delimiter, quote style and header row from its first text. */
export function sniffCsv(head: string, isWhole: boolean, label: string, delimiter?: string): CsvStart {
  const declared = /^"?sep=(.)"?[\r\n]/i.exec(head)?.[1];
  const forced = delimiter ?? declared;
  // Delimiters that the text lacks all read it as one column, so one of them is enough to try.
  const absent = DELIMITERS.filter((candidate) => !head.includes(candidate));
  const distinct = DELIMITERS.filter((candidate) => absent.indexOf(candidate) < 1);
  const trials = (forced ? [forced] : distinct).map((candidate) => {
    const dialect = { delimiter: candidate, backslashEscapes: usesBackslashes(head, candidate) };
    const rows = parseStart(head, isWhole, dialect, label).filter((row) => !declared || row.line > 1);
    const width = commonWidth(rows);
    const header = findHeading(rows, width);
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
 * The style under which the text has fewer odd quotes. `"C:\"` can only be a path, and `"a \"b\""` only an escape.
 * With no sign either way, a `\"` later in the file is far more likely an escape than not.
 */
function usesBackslashes(head: string, delimiter: string): boolean {
  if (!head.includes("\\")) return !doublesQuotes(head);
  const [escaped, literal] = [true, false].map((backslashEscapes) => {
    const parser = new CsvParser({ delimiter, backslashEscapes }, "");
    parser.write(head.slice(0, SNIFFED_CHARACTERS), head.length <= SNIFFED_CHARACTERS);
    return parser.oddities;
  });
  return escaped === literal ? head.includes('\\"') && !doublesQuotes(head) : escaped < literal;
}

function doublesQuotes(text: string): boolean {
  return /[^"\\,;\t|\r\n]""[^,;\t|\r\n]/.test(text);
}

function commonWidth(rows: readonly GoodRow[]): number {
  const counts = new Map<number, number>();
  for (const row of rows) increment(counts, row.cells.length);
  return [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0]?.[0] ?? 0;
}
