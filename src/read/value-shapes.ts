import type { RecordField } from "../model/fields.ts";

/** What a column's values look like, and the share of them that must. The first that fits wins. */
const VALUE_SHAPES: readonly (readonly [RecordField, RegExp, number])[] = [
  ["email", /^[^\s@]+@[^\s@]+\.[a-z]{2,}$/i, 0.8],
  ["social", /^(https?:\/\/)?([a-z]+\.)?(facebook|instagram|twitter|x|linkedin)\.com\/./i, 0.8],
  ["website", /^(?!.*\.(jpe?g|png|gif|svg|webp|pdf|csv)$)(https?:\/\/)?([a-z0-9-]+\.)+[a-z]{2,}([/?]\S*)?$/i, 0.8],
  ["phone", /^(\+\d[\d ().-]{7,18}|\(\d{2,4}\) ?[\d -]{6,12}|\d{3}[-. /]\d{3}[-. ]\d{4}|0\d{1,4} [\d ]{6,12})$/, 0.8],
  ["address", /^\d+\w? .*\b(st|street|ave|avenue|rd|road|blvd|dr|drive|lane|ln|way|hwy)\b/i, 0.5],
  ["name", /^.{2,60} (inc|llc|ltd|limited|corp|corporation|co|company|gmbh|ag|plc|s\.?a|s\.?r\.?l|b\.?v)\.?$/i, 0.2],
];

/** The field that some cells look like values of. */
export function fieldByValues(cells: readonly string[]): RecordField | undefined {
  const values = cells.map((cell) => cell.trim()).filter((cell) => cell && cell.length < 300);
  if (!values.length) return undefined;
  return VALUE_SHAPES.find(
    ([, shape, share]) => values.filter((value) => shape.test(value)).length >= share * values.length,
  )?.[0];
}
