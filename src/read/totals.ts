// A report ends in sums, which are no businesses.
import words from "./data/totals.json" with { type: "json" };
import type { BadRow, GoodRow, Row } from "./table.ts";

const TAIL = String.raw`\s*[:=]?\s*(\(?[\d.,' ]+(\s*\p{L}+)?\)?)?$`;
const SUBTOTAL = new RegExp(`^(${words.anywhere.join("|")})${TAIL}`, "iu");
const TOTAL = new RegExp(`^(${words.atTheEnd.join("|")})${TAIL}`, "iu");
const MAY_BE_SUM = new RegExp(`^\\s*(${[...words.anywhere, ...words.atTheEnd].join("|")})`, "iu");
const AMOUNT = /^[(-]?\p{Sc}?\s?-?(0([.,]\d+)?|[1-9][\d.,' \u00a0]*)\s?(\p{Sc}|%|\p{L}{1,12})?\)?$/u;
const MAX_FOOTER_ROWS = 5;

/** "Total" is also a company, so it is a sum only where no record follows it. */
export function kindOfSum(cells: readonly string[]): "anywhere" | "at the end" | undefined {
  let first = 0;
  while (first < cells.length - 1 && !cells[first]) first++;
  if (cells[first].length > 60 || !MAY_BE_SUM.test(cells[first])) return undefined;
  const [label, ...rest] = cells.map((cell) => cell.trim()).filter(Boolean);
  if (!rest.every((cell) => AMOUNT.test(cell))) return undefined;
  return SUBTOTAL.test(label) ? "anywhere" : cells.length > 1 && TOTAL.test(label) ? "at the end" : undefined;
}

function rejected({ line, cells }: GoodRow): BadRow {
  return { kind: "reject", line, cause: "it is a total, or a note under one", text: JSON.stringify(cells) };
}

/** Turns the rows of sums, and the notes under the last of them, into rejects. */
export async function* withoutTotals(batches: AsyncIterable<readonly Row[]>): AsyncGenerator<readonly Row[]> {
  let held: Row[] = [];
  const isNote = (row: Row): boolean => row.kind === "reject" || row.cells.filter((cell) => cell.trim()).length < 2;
  for await (const batch of batches) {
    const rows: Row[] = [];
    for (const row of batch) {
      const isSum = row.kind === "row" && kindOfSum(row.cells) !== undefined;
      if (held.length && (held.length === MAX_FOOTER_ROWS || !(isSum || isNote(row)))) {
        for (const each of held)
          rows.push(each.kind === "row" && kindOfSum(each.cells) === "anywhere" ? rejected(each) : each);
        held = [];
      }
      (isSum || held.length ? held : rows).push(row);
    }
    yield rows;
  }
  yield held.map((row) => (row.kind === "row" ? rejected(row) : { ...row, isShort: false }));
}
