// The amounts in a table of facts.

import type { Attachment } from "../../model/attachment.ts";
import type { AnyLevel } from "../../model/group.ts";
import { parseAmount } from "../../normalize/amount.ts";
import { amountsOfFacts, firstCellsOfFacts } from "../../store/activity.ts";
import type { Connection } from "../../store/connection.ts";
import type { ColumnSum, Entry } from "../export/sums.ts";
import { currencyColumnOf, sumEntries } from "../export/sums.ts";

const SAMPLED_ROWS = 1000;
const LEAST_SHARE = 0.8;

/** The columns with no role that hold numbers, or money as a ledger writes it. Codes of bare digits are neither. */
export function amountColumnsOf(connection: Connection, facts: Attachment): number[] {
  const isOfMoney = (at: number): boolean => {
    const cells = firstCellsOfFacts(connection, facts, at, SAMPLED_ROWS);
    const amounts = cells.filter((cell) => parseAmount(cell, "."));
    return amounts.length >= LEAST_SHARE * cells.length && amounts.some((cell) => /\p{Sc}|\d[.,]\d/u.test(cell));
  };
  return [...facts.columns.keys()].filter(
    (at) => !Object.values(facts.roles).includes(at) && (facts.columns[at].type !== "TEXT" || isOfMoney(at)),
  );
}

/** Rows that have no group at the level are summed under 0. */
export function sumFacts(connection: Connection, facts: Attachment, column: number, level: AnyLevel): ColumnSum {
  const { name, type } = facts.columns[column];
  const currencyAt = currencyColumnOf(facts.columns.map((each) => each.name));
  function* entries(): Generator<Entry> {
    for (const [group, text, currency, key] of amountsOfFacts(connection, facts, column, currencyAt, level))
      yield { group, text, currency, describe: () => `a row of ${key}` };
  }
  return sumEntries(entries, name, type === "TEXT" ? undefined : ".");
}
