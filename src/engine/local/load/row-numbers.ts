// An id that counts up by one may be a true id or the row's number. Only loading again tells which.

import { PARKED } from "../../../store/tombstones.ts";
import { marksOf, shareMark } from "../../steps/marks.ts";
import { contentHasher, contentKeyOf } from "../../steps/row-identity.ts";
import { pairEditedRows } from "./edited-rows.ts";
import type { NewRow, OldRow } from "./source-rows.ts";

const SURE_MOVES = 3;
const SURE_STRANGERS = 10;

/** A new or changed row, and the stored record that has its number. */
export interface NumberedRow extends NewRow {
  readonly namesake: OldRow | undefined;
}

/**
 * The record that each row is, if the rows have changed numbers, or are other businesses than the records with their
 * numbers. Undefined if the numbers behave as ids do. `records` is how many could have been overwritten.
 */
export function followRenumbering(
  rows: readonly NumberedRow[],
  vanished: readonly OldRow[],
  column: string,
  records: number,
): Map<NewRow, OldRow> | undefined {
  const namesakes = rows.flatMap(({ namesake }) => namesake ?? []);
  const pairs: Map<NewRow, OldRow> = pairEditedRows([...namesakes, ...vanished], rows, column);
  const paired = new Set(pairs.values());
  let strangers = 0;
  for (const row of rows) {
    const { namesake } = row;
    if (!namesake || pairs.has(row) || paired.has(namesake)) continue;
    if (shareMark(marksOf(namesake.layout, namesake.cells), marksOf(row.layout, row.cells))) pairs.set(row, namesake);
    else strangers++;
  }
  const moves = [...pairs].filter(([row, old]) => row.key !== old.stamp.key).length;
  const hasMoved = moves >= SURE_MOVES || (moves > 0 && moves * 2 >= namesakes.length);
  return hasMoved || (strangers >= SURE_STRANGERS && strangers * 2 > records) ? pairs : undefined;
}

/**
 * The keys that must change so that whatever names a record follows it. One that has no row now waits under a key
 * made from its content, and a row that comes back finds it there.
 */
export function renamesOf(
  rows: readonly NewRow[],
  pairs: ReadonlyMap<NewRow, OldRow>,
  unpaired: readonly OldRow[],
  column: string,
): Map<string, string> {
  const waitingKey = ({ layout: { columns }, cells }: NewRow | OldRow): string =>
    contentKeyOf(contentHasher(columns)(cells.map((cell, at) => (columns[at] === column ? "" : cell))));
  const renames = new Map<string, string>();
  const taken = new Set<string>();
  for (const old of unpaired) {
    const key = waitingKey(old);
    renames.set(old.stamp.key, taken.has(key) ? `${key}.${old.stamp.id}` : key);
    taken.add(key);
  }
  for (const [row, old] of pairs) renames.set(old.stamp.key, row.key);
  for (const row of rows) {
    if (!pairs.has(row) && !renames.has(waitingKey(row))) renames.set(waitingKey(row), row.key);
    if (!renames.has(row.key)) renames.set(row.key, formerKey(row));
  }
  return renames;
}

/** Where to put what still names a deleted record, once its number is another's. */
function formerKey({ key, contentHash }: NewRow): string {
  return `${key}${PARKED}${contentKeyOf(contentHash)}`;
}
