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

const CONTACTS: readonly RecordField[] = ["email", "phone", "website", "social"];
const PLACES: readonly RecordField[] = ["address", "street", "city", "region", "postcode", "country"];
const CODE = /^\p{Lu}{0,4}[-_ ]?\d[\d./-]{2,}$/u;
const LEGAL_FORM =
  /\b(limited(?![- ]service)|ltd|llc|llp|plc|partnership|incorporated|corporation|proprietor\w*|sole trader|gmbh|sarl|sas)\b/i;
const LEAST_VALUES = 3;

/** What a column holds, if that is plainly not the field that its header names. */
export function contraryValues(
  field: RecordField,
  cells: readonly string[],
): RecordField | "codes" | "legal forms" | undefined {
  const values = cells.map((cell) => cell.trim()).filter((cell) => cell && cell.length < 300);
  const shareOf = (shape: RegExp): number => values.filter((value) => shape.test(value)).length / values.length;
  if (field === "category") return shareOf(LEGAL_FORM) >= 0.5 ? "legal forms" : undefined;
  if (values.length < LEAST_VALUES) return undefined;
  if (field === "name") return shareOf(CODE) >= 0.9 ? "codes" : undefined;
  const found = CONTACTS.includes(field) || PLACES.includes(field) ? fieldByValues(values) : undefined;
  if (!found || found === field || !CONTACTS.includes(found)) return undefined;
  // Either of these reads the other's links, and a postcode may be written like a phone.
  const isAlike = [field, found].every((each) => each === "website" || each === "social");
  return isAlike || (field === "postcode" && found === "phone") ? undefined : found;
}
