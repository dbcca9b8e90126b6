// A group as one row in its files' own columns. A cell is taken as it was written, from the row whose value won.
import { groupBy } from "../../base/collections.ts";
import type { SourceLayout } from "../../engine/local/workspace.ts";
import type { Provenance } from "../../fuse/provenance.ts";
import {
  ADDRESS_FIELDS,
  type Field,
  isField,
  LIST_SEPARATOR,
  RECORD_FIELDS,
  type RecordField,
  type Values,
} from "../../model/fields.ts";

export interface RawRow {
  readonly layout: SourceLayout;
  readonly cells: readonly string[];
}

export interface Column {
  readonly name: string;
  /** The field that it feeds, if any. */
  readonly field: Field | undefined;
  /** It is the one of its field's columns that takes a whole value from elsewhere. */
  readonly isMain: boolean;
}

const STREET_PARTS: readonly RecordField[] = ["street_number", "street", "unit"];

export function columnsOf(layouts: readonly SourceLayout[]): Column[] {
  const all = layouts.flatMap(({ columns, mapping }) =>
    columns.map((name, at): Column => {
      const fed = RECORD_FIELDS.find((field) => mapping[field]?.includes(at));
      const isPart = fed !== undefined && STREET_PARTS.includes(fed);
      const isMain =
        fed !== undefined && mapping[fed]?.[0] === at && (!isPart || (fed === "street" && !mapping.address));
      return { name, field: isPart ? "address" : fed && isField(fed) ? fed : undefined, isMain };
    }),
  );
  return [...groupBy(all, ({ name }) => name).values()].map(([first]) => first);
}

export function cellOf({ layout, cells }: RawRow, column: string): string | undefined {
  return cells[layout.columns.indexOf(column)];
}

/** `rows` are the group's own, the survivor first. `giverOf` gives any record that the provenance names. */
export function bestRow(
  columns: readonly Column[],
  rows: readonly RawRow[],
  provenance: readonly Provenance[],
  giverOf: (record: string) => RawRow & { readonly values: Values },
): string[] {
  const byField = groupBy(provenance, ({ field }) => field);
  return columns.map(({ name, field, isMain }) => {
    const firstFilled = (): string => rows.map((row) => cellOf(row, name)).find((cell) => cell?.trim()) ?? "";
    // A gap in these is not filled from another row, which may be of another place.
    const isOfPlace = field === "phone" || ADDRESS_FIELDS.some((part) => part === field);
    const winners = (field && byField.get(field)) || [];
    if (!field || !winners.length) return isOfPlace && rows.length > 1 ? "" : firstFilled();
    const giver = winners.every(({ record }) => record && record === winners[0].record)
      ? giverOf(winners[0].record as string)
      : undefined;
    const isAsGiven =
      giver?.values[field] === winners[0].value ||
      giver?.values[field]?.split(LIST_SEPARATOR).includes(winners[0].value);
    const own = giver && isAsGiven ? cellOf(giver, name) : undefined;
    if (own?.trim() || (own !== undefined && isOfPlace)) return own;
    if (isMain) return winners.map(({ value }) => value).join(LIST_SEPARATOR);
    return isOfPlace || field === "name" ? "" : firstFilled();
  });
}
