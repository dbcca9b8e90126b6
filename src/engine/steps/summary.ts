import { compareText, groupBy } from "../../base/collections.ts";
import { parseHub } from "../../match/candidates/hubs.ts";
import {
  AT,
  type Field,
  type FieldList,
  IDENTIFYING_FIELDS,
  LIST_SEPARATOR,
  RECORD_FIELDS,
  type RecordField,
  type Values,
} from "../../model/fields.ts";
import type { Layout } from "../../model/record.ts";

export interface ColumnReport {
  readonly field: RecordField;
  readonly columns: readonly string[];
  /** The value given to rows that have none. */
  readonly constant?: string;
  /** New and changed rows whose cell held a placeholder, or a ruined or unreadable value. */
  readonly unusable: number;
}

export interface IgnoredValue {
  readonly rule: string;
  readonly value: string;
  readonly records: number;
}

const CHECKED_FIELDS = [
  "name",
  "website",
  "phone",
  "email",
  "registration_number",
  "postcode",
  "country",
  "latitude",
  "updated_at",
] as const;
const MAX_IGNORED_VALUES = 100;

/** How many cells of each field gave no value. `identity` counts the rows that name no business at all. */
export type Unusable = { [F in RecordField | "identity"]?: number };

const IDENTIFYING = IDENTIFYING_FIELDS.map((field) => AT[field as Field]);

export class UnusableCells {
  private readonly checks: { field: RecordField; at: number; columns: readonly number[]; count: number }[] = [];
  private nameless = 0;

  constructor({ mapping }: Layout) {
    for (const field of CHECKED_FIELDS)
      if (mapping[field]) this.checks.push({ field, at: AT[field], columns: mapping[field], count: 0 });
  }

  get counts(): Unusable {
    return { identity: this.nameless, ...Object.fromEntries(this.checks.map(({ field, count }) => [field, count])) };
  }

  check(fields: FieldList, cells: readonly string[]): void {
    this.nameless += Number(!IDENTIFYING.some((at) => fields[at]));
    for (let index = 0; index < this.checks.length; index++) {
      const check = this.checks[index];
      if (fields[check.at] || (check.at === AT.website && fields[AT.social])) continue;
      for (let at = 0, isFilled = false; at < check.columns.length && !isFilled; at++) {
        isFilled = cells[check.columns[at]].trim() !== "";
        check.count += Number(isFilled);
      }
    }
  }
}

export function countUnusable(batches: readonly Unusable[], field: keyof Unusable): number {
  return batches.reduce((sum, counts) => sum + (counts[field] ?? 0), 0);
}

export function reportColumns({ columns, mapping, constants }: Layout, batches: readonly Unusable[]): ColumnReport[] {
  return RECORD_FIELDS.filter((field) => mapping[field] || constants[field]).map((field) => ({
    field,
    columns: (mapping[field] ?? []).map((index) => columns[index]),
    constant: constants[field],
    unusable: countUnusable(batches, field),
  }));
}

/** Adds up the counts of equal values, and keeps the most frequent. */
export function mergeIgnored(values: readonly IgnoredValue[], limit = MAX_IGNORED_VALUES): IgnoredValue[] {
  return [...groupBy(values, ({ rule, value }) => `${rule} ${value}`).values()]
    .map((alike) => ({ ...alike[0], records: alike.reduce((sum, { records }) => sum + records, 0) }))
    .sort((a, b) => b.records - a.records || compareText(a.value, b.value))
    .slice(0, limit);
}

/** A hub holds a value as it is compared. This gives it as one of its records shows it. */
export function describeHub(hub: string, values: Values): { rule: string; value: string } {
  const { rule, value } = parseHub(hub);
  const shown =
    rule === "phone" ? values.phone?.split(LIST_SEPARATOR).find((phone) => phone.endsWith(value)) : undefined;
  return { rule, value: shown ?? value };
}
