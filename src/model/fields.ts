/** What a column can be mapped to. */
export const RECORD_FIELDS = [
  "name",
  "legal_name",
  "other_names",
  "website",
  "phone",
  "email",
  "social",
  "registration_number",
  "address",
  "street_number",
  "street",
  "unit",
  "city",
  "region",
  "postcode",
  "country",
  "latitude",
  "longitude",
  "category",
  "description",
  "updated_at",
  "parent_id",
  "parent_name",
  "bank_account",
] as const;
export type RecordField = (typeof RECORD_FIELDS)[number];

/** The fields of a cleaned record, a location and a company. The parts of a street are folded into `address`. */
export const FIELDS = [
  "name",
  "legal_name",
  "other_names",
  "website",
  "phone",
  "email",
  "social",
  "registration_number",
  "address",
  "city",
  "region",
  "postcode",
  "country",
  "latitude",
  "longitude",
  "category",
  "description",
  "updated_at",
] as const;
export type Field = (typeof FIELDS)[number];

/** A record needs one of these to be matched with another. */
export const IDENTIFYING_FIELDS: readonly RecordField[] = [
  "name",
  "legal_name",
  "other_names",
  "website",
  "phone",
  "email",
  "social",
  "registration_number",
];

/** These come from one record together, so that a street never meets another record's city. */
export const ADDRESS_FIELDS = ["address", "city", "region", "postcode", "country", "latitude", "longitude"] as const;

/** Stands between the values of a field that holds several. Cleaning leaves it in no single value of such a field. */
export const LIST_SEPARATOR = " | ";

/** Cleaned values as text. A field with no usable value is absent. */
export type Values = { [F in Field]?: string };

/** The same in the order of `FIELDS`, with "" for a missing value. The resolver works on these. */
export type FieldList = string[];

/** Each field's position in a `FieldList`. */
export const AT = { ...Object.fromEntries(FIELDS.map((field, at) => [field, at])) } as Readonly<Record<Field, number>>;

const EMPTY_FIELD_LIST = Array.from(FIELDS, () => "");

export function emptyFieldList(): FieldList {
  return EMPTY_FIELD_LIST.slice();
}

export function fieldsOf(values: Values): FieldList {
  return FIELDS.map((field) => values[field] ?? "");
}

export function valuesOf(fields: FieldList): Values {
  const values: Values = {};
  for (let at = 0; at < FIELDS.length; at++) if (fields[at]) values[FIELDS[at]] = fields[at];
  return values;
}

export function isRecordField(name: string): name is RecordField {
  return (RECORD_FIELDS as readonly string[]).includes(name);
}

export function isField(name: string): name is Field {
  return (FIELDS as readonly string[]).includes(name);
}
