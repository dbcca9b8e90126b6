import { parseHub } from "../../match/hubs.ts";
import { compareText, increment } from "../../model/collections.ts";
import { LIST_SEPARATOR, RECORD_FIELDS, type RecordField, type Values } from "../../model/fields.ts";
import type { Layout, Node } from "../../model/record.ts";
import type { Workspace } from "../workspace.ts";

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

/** Counts the cells of one table that gave no value. */
export class UnusableCells {
  private readonly counts = new Map<RecordField, number>();
  private readonly fields: (typeof CHECKED_FIELDS)[number][];

  constructor(private readonly layout: Layout) {
    this.fields = CHECKED_FIELDS.filter((field) => layout.mapping[field]);
  }

  check(values: Values, cells: readonly string[]): void {
    for (const field of this.fields) {
      if (values[field] || (field === "website" && values.social)) continue;
      if (this.layout.mapping[field]?.some((column) => cells[column].trim())) increment(this.counts, field);
    }
  }

  report(): ColumnReport[] {
    const { columns, mapping, constants } = this.layout;
    return RECORD_FIELDS.filter((field) => mapping[field] || constants[field]).map((field) => ({
      field,
      columns: (mapping[field] ?? []).map((index) => columns[index]),
      constant: constants[field],
      unusable: this.counts.get(field) ?? 0,
    }));
  }
}

/** The values of some records that too many businesses share to be evidence, the most frequent first. */
export function ignoredValues({ matcher }: Workspace, nodes: Iterable<Node>): IgnoredValue[] {
  const found = new Map<string, { rule: string; value: string; records: number }>();
  for (const node of nodes) {
    const subject = matcher.subject(node.id);
    if (subject) matcher.hubsOf(subject);
    for (const hub of subject?.ignored ?? []) {
      const entry = found.get(hub) ?? { ...describeHub(hub, node.values), records: 0 };
      entry.records++;
      found.set(hub, entry);
    }
  }
  return [...found.values()]
    .sort((a, b) => b.records - a.records || compareText(a.value, b.value))
    .slice(0, MAX_IGNORED_VALUES);
}

/** A hub holds a value as it is compared. This gives it as one of its records shows it. */
export function describeHub(hub: string, values: Values): { rule: string; value: string } {
  const { rule, value } = parseHub(hub);
  const shown =
    rule === "phone" ? values.phone?.split(LIST_SEPARATOR).find((phone) => phone.endsWith(value)) : undefined;
  return { rule, value: shown ?? value };
}
