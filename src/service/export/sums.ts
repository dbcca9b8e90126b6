// Adds up a column of amounts by group.

import type { Decimal } from "../../base/decimal.ts";
import { addDecimals, formatDecimal, ZERO } from "../../base/decimal.ts";
import { Examples } from "../../base/examples.ts";
import type { SourceLayout } from "../../engine/local/workspace.ts";
import { FirmgraphError } from "../../model/errors.ts";
import type { DecimalMark } from "../../normalize/amount.ts";
import { AmountStyle, areOneCurrency, currencyOf, parseAmount } from "../../normalize/amount.ts";
import { headerWords } from "../../read/headers.ts";
import type { SourceRow } from "./source-rows.ts";
import { describeRow, filledCells } from "./source-rows.ts";

/** One row's cell of the column. */
export interface Entry {
  readonly group: number;
  readonly text: string;
  /** What another column says the currency is. */
  readonly currency: string;
  /** Names the row in a message. */
  describe(): string;
}

export interface ColumnSum {
  readonly column: string;
  readonly total: string;
  /** A plain number, or null for a group with no amount. */
  totalOf(group: number): string | null;
  readonly warnings: readonly string[];
}

const CURRENCY_HEADER = /^(\w+ )?(currency|curr|ccy|devise|wa(e)?hrung|waers|moneda|moeda|valuta|waluta)( code)?$/;

/** The position of the column that gives each row's currency, or -1. */
export function currencyColumnOf(columns: readonly string[]): number {
  return columns.findIndex((column) => CURRENCY_HEADER.test(headerWords(column).join(" ")));
}

export function sumColumn(
  rows: () => Iterable<SourceRow>,
  column: string,
  groupOf: (record: number) => number,
  decimal?: DecimalMark,
): ColumnSum {
  const positions = new Map<SourceLayout, number>();
  function* entries(): Generator<Entry> {
    for (const [row, text] of filledCells(rows(), column)) {
      const at = positions.get(row.layout) ?? currencyColumnOf(row.layout.columns);
      positions.set(row.layout, at);
      yield { group: groupOf(row.id), text, currency: row.cells[at] ?? "", describe: () => describeRow(row) };
    }
  }
  return sumEntries(entries, column, decimal);
}

/** It reads the entries twice, first for their decimal mark. */
export function sumEntries(entries: () => Iterable<Entry>, column: string, decimal?: DecimalMark): ColumnSum {
  const style = new AmountStyle();
  if (!decimal) for (const { text } of entries()) style.note(text);
  const mark = decimal ?? style.mark;
  const totals = new Map<number, Decimal>();
  const currencies = new Map<string, string>();
  const unread = new Examples();
  let total = ZERO;
  for (const entry of entries()) {
    const amount = parseAmount(entry.text, mark);
    if (!amount) {
      unread.add(`${entry.describe()}: "${entry.text.slice(0, 30)}"`);
      continue;
    }
    const named = entry.currency.trim();
    for (const currency of amount.units ? [amount.currency, currencyOf(named) ?? named] : [])
      noteCurrency(currencies, currency, entry, column);
    totals.set(entry.group, addDecimals(totals.get(entry.group) ?? ZERO, amount));
    total = addDecimals(total, amount);
  }
  if (unread.count && !totals.size)
    throw new FirmgraphError("BAD_INPUT", `"${column}" holds no amounts, in any of ${unread}. Name another column.`);
  const { doubt } = style;
  const warnings = [
    unread.count && `"${column}" is no amount in ${unread}. The totals leave those out.`,
    doubt &&
      `"${doubt}" in "${column}" was read as ${formatDecimal(parseAmount(doubt, mark) ?? ZERO)}. If that is wrong, give --decimal ${mark === "." ? "," : "."}`,
  ].filter((warning): warning is string => Boolean(warning));
  const totalOf = (group: number): string | null =>
    totals.has(group) ? formatDecimal(totals.get(group) as Decimal, total.scale) : null;
  return { column, total: formatDecimal(total), totalOf, warnings };
}

/** `known` has the first row of each currency. */
function noteCurrency(known: Map<string, string>, currency: string, entry: Entry, column: string): void {
  if (!currency || known.has(currency)) return;
  const other = [...known.keys()].find((each) => !areOneCurrency(each, currency));
  known.set(currency, entry.describe());
  if (!other) return;
  throw new FirmgraphError(
    "BAD_INPUT",
    `"${column}" mixes currencies, which cannot be added: ${other} (${known.get(other)}) and ${currency} (${known.get(currency)}). Convert the amounts to one, or total each currency's rows by themselves.`,
  );
}
