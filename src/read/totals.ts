// A report ends in sums and a footer, which are no businesses.
import words from "./data/totals.json" with { type: "json" };
import type { BadRow, GoodRow, Row } from "./table.ts";

const TAIL = String.raw`\s*[:=]?\s*(\(?[\d.,' ]+(\s*\p{L}+)?\)?)?$`;
const SUBTOTAL = new RegExp(`^(${words.anywhere.join("|")})${TAIL}`, "iu");
const TOTAL = new RegExp(`^(${words.atTheEnd.join("|")})${TAIL}`, "iu");
const MAY_BE_SUM = new RegExp(`^\\s*(${[...words.anywhere, ...words.atTheEnd].join("|")})`, "iu");
const AMOUNT = /^[(-]?\p{Sc}?\s?-?(0([.,]\d+)?|[1-9][\d.,' \u00a0]*)\s?(\p{Sc}|%|\p{L}{1,12})?\)?$/u;
const FOOTER = new RegExp(`^(${words.footers.join("|")})`, "iu");
const MAX_FOOTER_ROWS = 12;
const MAX_ROWS_FROM_SUM = 5;

/** "Total" is also a company, so it is a sum only where no record follows it. */
export function kindOfSum(cells: readonly string[]): "anywhere" | "at the end" | undefined {
  let first = 0;
  while (first < cells.length - 1 && !cells[first]) first++;
  if (cells[first].length > 60 || !MAY_BE_SUM.test(cells[first])) return undefined;
  const [label, ...rest] = cells.map((cell) => cell.trim()).filter(Boolean);
  if (!rest.every((cell) => AMOUNT.test(cell))) return undefined;
  return SUBTOTAL.test(label) ? "anywhere" : cells.length > 1 && TOTAL.test(label) ? "at the end" : undefined;
}

export function isFooter(text: string): boolean {
  return FOOTER.test(text.trim().slice(0, 200));
}

function rejected({ line, cells }: GoodRow): BadRow {
  return {
    kind: "reject",
    line,
    cause: "it is a total, a note under one, or a footer",
    text: JSON.stringify(cells),
    cells,
  };
}

function isNote(row: Row): boolean {
  if (row.kind === "reject") return true;
  let filled = 0;
  for (let at = 0; at < row.cells.length && filled < 2; at++) if (row.cells[at].trim()) filled++;
  return filled < 2;
}

const isSum = (row: Row): boolean => row.kind === "row" && kindOfSum(row.cells) !== undefined;
const subtotalRejected = (row: Row): Row =>
  row.kind === "row" && kindOfSum(row.cells) === "anywhere" ? rejected(row) : row;
const textOf = (row: Row): string => (row.cells?.join("") ?? (row as BadRow).text).trim();

/** Turns the rows of sums, and the notes from the last of them or from a footer on, into rejects. */
export async function* withoutTotals(batches: AsyncIterable<readonly Row[]>): AsyncGenerator<readonly Row[]> {
  const held: Row[] = [];
  let lineBefore = 0;
  for await (const batch of batches) {
    const rows: Row[] = [];
    for (const row of batch) {
      const mayEnd = isNote(row) || isSum(row);
      if (held.length)
        for (const each of held.splice(0, mayEnd ? held.length - MAX_FOOTER_ROWS : held.length))
          rows.push(subtotalRejected(each));
      (mayEnd ? held : rows).push(row);
    }
    lineBefore = rows.at(-1)?.line ?? lineBefore;
    yield rows;
  }
  // In a list of bare names every row looks like a note.
  const isBare = (row: Row): boolean => row.kind === "row" && row.cells.length === 1;
  let first = held.findIndex((row, at) =>
    isSum(row) ? held.length - at <= MAX_ROWS_FROM_SUM : !isBare(row) && isFooter(textOf(row)),
  );
  // A footer starts at the gap above it, as with a report's title over its date.
  const gap = held.findLastIndex(
    (row, at) => at <= first && (row.line > (held[at - 1]?.line ?? lineBefore) + 1 || !textOf(row)),
  );
  if (gap >= 0 && !isSum(held[first]) && (held[first].cells?.length ?? 0) !== 1) first = gap;
  yield held.map((row, at) =>
    first < 0 || at < first ? subtotalRejected(row) : row.kind === "row" ? rejected(row) : { ...row, isShort: false },
  );
}
