// Finds a table's header among its first rows: under titles and labels, over two rows, or not at all.
import type { SourceConfig } from "../model/config.ts";
import { FirmgraphError } from "../model/errors.ts";
import { guessField, isAboutOthers } from "./headers.ts";
import type { GoodRow } from "./table.ts";
import { fieldByValues } from "./value-shapes.ts";

export const MAX_TITLE_ROWS = 20;

export interface Heading {
  readonly cells: readonly string[];
  /** The rows after this line are the table's own. */
  readonly line: number;
  /** A cell that shows the row to be a record and no header. */
  readonly strayValue?: string;
}

const filledCells = ({ cells }: GoodRow): string[] => cells.map((cell) => cell.trim()).filter(Boolean);
const filled = (row: GoodRow): number => filledCells(row).length;
const known = ({ cells }: GoodRow): number => new Set(cells.flatMap((cell) => guessField(cell)?.field ?? [])).size;

export function findHeading(rows: readonly GoodRow[], width: number): Heading | undefined {
  const top = rows.slice(0, MAX_TITLE_ROWS);
  const main = mainRow(top, width) ?? rows[0];
  if (!main) return undefined;
  const at = rows.indexOf(main);
  const [above, below] = [rows[at - 1], rows[at + 1]];
  if (below?.line === main.line + 1 && isUnits(below)) return { cells: main.cells, line: below.line };
  if (below?.line === main.line + 1 && continuesHeader(main, below)) return stack(main, below);
  if (above?.line === main.line - 1 && filled(above) > 1 && !isLabels(above) && !filledCells(above).some(isValue))
    return stack(above, main);
  return { cells: main.cells, line: main.line, strayValue: strayValueOf(main, rows.slice(at + 1, at + 50)) };
}

/** The first row that is not a title: a title fills few cells of a wider table, and names few fields. */
function mainRow(top: readonly GoodRow[], width: number): GoodRow | undefined {
  const isWide = (row: GoodRow): boolean => filled(row) > width / 2;
  const candidates = top.filter((row) => !isLabels(row));
  const first = candidates.find((row) => isWide(row) || known(row) >= 2);
  if (!first) return undefined;
  // A row of data may hold a word such as "City", so a later row must be mostly fields to displace the first.
  const displaces = (row: GoodRow): boolean =>
    (known(row) > known(first) && known(row) >= Math.max(2, filled(row) / 2)) ||
    (!isWide(first) && isWide(row) && known(row) >= known(first) && !filledCells(row).some(isValue));
  return candidates.slice(candidates.indexOf(first) + 1).find(displaces) ?? first;
}

/** "Company:", "Acme Ltd", "Printed:", "1 May". */
function isLabels(row: GoodRow): boolean {
  const cells = filledCells(row);
  const isPaired = (isLabel: (cell: string) => boolean): boolean =>
    cells.length > 1 && isLabel(cells[0]) && cells.every((cell, at) => at % 2 === 0 || !isLabel(cell));
  return (
    isPaired((cell) => /[:：]$/.test(cell)) ||
    (isPaired((cell) => guessField(cell) !== undefined) &&
      cells.slice(1).some((cell, at) => at % 2 === 0 && isContact(cell)))
  );
}

function isValue(cell: string): boolean {
  return /^[\d\s.,:/-]+$/.test(cell) || isContact(cell) || (fieldByValues([cell]) === "name" && !guessField(cell));
}

/** A header may be a path, such as `account.homepage`, which only looks like a domain. */
function isContact(cell: string): boolean {
  const field = guessField(cell) ? undefined : fieldByValues([cell]);
  return field === "website" ? /^(http|www\.)|\.[a-z]{2,3}(\/|$)/i.test(cell) : field !== undefined && field !== "name";
}

/** "(required)", "[deg]": what a template says of its columns. */
function isUnits(row: GoodRow): boolean {
  return filled(row) > 1 && filledCells(row).every((cell) => /^(\(\D*\)|\[\D*\]|-)$/.test(cell));
}

function continuesHeader(upper: GoodRow, lower: GoodRow): boolean {
  const cells = filledCells(lower);
  if (cells.some(isValue) || lower.cells.every((cell, at) => cell === upper.cells[at])) return false;
  const fillsGap = lower.cells.some((cell, at) => !upper.cells[at]?.trim() && guessField(cell));
  const fields = cells.filter(guessField).length;
  return fillsGap ? fields * 2 >= cells.length : known(lower) >= 2 && fields * 3 >= cells.length * 2;
}

/** A cell of the upper row spans the blank ones after it. Its words are used only where the lower cell needs them. */
function stack(upper: GoodRow, lower: GoodRow): Heading {
  let group = "";
  const cells = Array.from({ length: Math.max(upper.cells.length, lower.cells.length) }, (_, at) => {
    const [up, low] = [upper.cells[at]?.trim() ?? "", lower.cells[at]?.trim() ?? ""];
    group = up === low ? "" : up || group;
    if (!low || !group) return low || up;
    const both = `${group} ${low}`;
    const isRepeated = lower.cells.filter((cell) => cell.trim() === low).length > 1;
    if (isRepeated || (guessField(low)?.field === "name" && isAboutOthers(group))) return both;
    return guessField(low) ? low : guessField(both) ? both : guessField(up) ? up : low;
  });
  return { cells, line: lower.line };
}

function strayValueOf(row: GoodRow, body: readonly GoodRow[]): string | undefined {
  const values = row.cells.filter((cell, at) => {
    const field = isValue(cell.trim()) ? fieldByValues([cell]) : undefined;
    const below = fieldByValues(body.map(({ cells }) => cells[at] ?? ""));
    return field !== undefined && (field === below || (!body.length && field !== "name"));
  });
  return values.length > known(row) ? values[0].trim() : undefined;
}

/** A table with no header is read only if the user has said what its columns are. */
export function requireHeader(heading: Heading | undefined, label: string, options: SourceConfig): Heading | undefined {
  if (!heading?.strayValue) return heading;
  const named = [options.key ?? "", ...Object.values(options.map ?? {}).flat()].filter(Boolean);
  if (named.some((name) => /^column[_ ]?\d+$/i.test(name)))
    return { cells: heading.cells.map(() => ""), line: heading.line - 1 };
  if (named.length) return heading;
  throw new FirmgraphError(
    "BAD_INPUT",
    `${label} has no header row: line ${heading.line} holds values, such as "${heading.strayValue.slice(0, 60)}".\n` +
      "Add one, or name the columns by number, as in --map name=column_1 --map city=column_4.",
  );
}
