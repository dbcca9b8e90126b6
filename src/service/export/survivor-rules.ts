// Picks the rows that may survive by the user's own columns, as in "Last Activity:max".

import { formatDecimal } from "../../base/decimal.ts";
import { Examples } from "../../base/examples.ts";
import type { SourceLayout } from "../../engine/local/workspace.ts";
import { FirmgraphError } from "../../model/errors.ts";
import type { DateOrder } from "../../model/record.ts";
import type { Amount, DecimalMark } from "../../normalize/amount.ts";
import { AmountStyle, parseAmount } from "../../normalize/amount.ts";
import { parseTime } from "../../normalize/scalars.ts";
import { DateStyle } from "../../read/date-style.ts";
import type { SourceRow } from "./source-rows.ts";
import { describeRow, filledCells, requireColumn } from "./source-rows.ts";

export function parseSurvivorRule(text: string): { column: string; sign: number } {
  const [, column, end] = /^(.+):\s*(max|min)$/is.exec(text) ?? [];
  if (column) return { column, sign: end.toLowerCase() === "max" ? 1 : -1 };
  throw new FirmgraphError("USAGE", `"${text}" does not say which row survives. Write COLUMN:max or COLUMN:min.`);
}

type Value = number | string;
type Rows = () => Iterable<SourceRow>;

const inOrder = new Intl.Collator("en", { numeric: true }).compare;

export class SurvivorRules {
  readonly warnings: string[] = [];
  private readonly rules: readonly { readonly sign: number; readonly values: ReadonlyMap<number, Value> }[];

  constructor(
    texts: readonly string[],
    layouts: readonly SourceLayout[],
    rows: Rows,
    decimal: DecimalMark | undefined,
  ) {
    this.rules = texts
      .map(parseSurvivorRule)
      .map(({ column, sign }) => ({ sign, values: this.read(requireColumn(layouts, column), rows, decimal) }));
  }

  /** The records that no other beats. An empty cell loses to any value. */
  best(records: readonly number[]): readonly number[] {
    return this.rules.reduce((left, { sign, values }) => {
      const compare = (a: number, b: number): number => {
        const [x, y] = [values.get(a), values.get(b)];
        if (x === undefined || y === undefined) return Number(x !== undefined) - Number(y !== undefined);
        return sign * (typeof x === "number" ? x - (y as number) : inOrder(x, y as string));
      };
      const winner = left.reduce((a, b) => (compare(b, a) > 0 ? b : a));
      return left.filter((record) => compare(record, winner) === 0);
    }, records);
  }

  /** The column is of dates or of amounts if most of its cells are, and else of text. */
  private read(column: string, rows: Rows, decimal: DecimalMark | undefined): Map<number, Value> {
    const [dates, amounts] = [new DateStyle(), new AmountStyle()];
    const counts = { filled: 0, dates: 0, amounts: 0 };
    for (const [, cell] of filledCells(rows(), column)) {
      dates.note(cell);
      amounts.note(cell);
      counts.filled++;
      counts.dates += Number(!/^\d+([.,]\d+)?$/.test(cell) && parseTime(cell, "day-first") !== "");
      counts.amounts += Number(parseAmount(cell, ".") !== undefined);
    }
    const kind = (["dates", "amounts"] as const).find((each) => counts[each] * 2 > counts.filled);
    const values = new Map<number, Value>();
    const unread = new Examples();
    for (const [row, cell] of filledCells(rows(), column)) {
      const value = !kind
        ? cell
        : kind === "dates"
          ? timeOf(cell, row.layout.dates ?? dates.order, column)
          : numberOf(parseAmount(cell, decimal ?? amounts.mark));
      if (Number.isNaN(value)) unread.add(`${describeRow(row)}: "${cell.slice(0, 30)}"`);
      else values.set(row.id, value);
    }
    if (unread.count) this.warnings.push(`"${column}" holds ${kind}, but not in ${unread}. Those count as empty.`);
    return values;
  }
}

function timeOf(cell: string, order: DateOrder | undefined, column: string): number {
  const time = parseTime(cell, order);
  if (time || !parseTime(cell, "day-first")) return Date.parse(time);
  throw new FirmgraphError(
    "BAD_INPUT",
    `"${cell}" in "${column}" could be either of two days. Give --dates day-first or --dates month-first.`,
  );
}

function numberOf(amount: Amount | undefined): number {
  return amount ? Number(formatDecimal(amount)) : Number.NaN;
}
