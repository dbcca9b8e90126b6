// A group as one row in its files' own columns. A cell is taken as it was written, from the row whose value won.

import { groupBy } from "../../base/collections.ts";
import type { SourceLayout } from "../../engine/local/workspace.ts";
import { FUSED_FIELDS } from "../../fuse/policy.ts";
import type { FieldList } from "../../model/fields.ts";
import {
  ADDRESS_FIELDS,
  AT,
  FIELDS,
  type Field,
  isField,
  LIST_SEPARATOR,
  RECORD_FIELDS,
  type RecordField,
} from "../../model/fields.ts";
import type { Node } from "../../model/record.ts";
import { COMPANIONS } from "../../normalize/cells.ts";
import { squash } from "../../normalize/text.ts";
import type { Fusion } from "./groups.ts";
import type { SourceRow } from "./source-rows.ts";
import { cellOf } from "./source-rows.ts";

export interface Column {
  readonly name: string;
  /** The field that it feeds, if any. */
  readonly field: Field | undefined;
  /** It is the one of its field's columns that takes a whole value from elsewhere. */
  readonly isMain: boolean;
}

const POSTAL_FIELDS: readonly Field[] = ["address", "city", "region", "postcode", "country"];
const STREET_PARTS: readonly RecordField[] = ["street_number", "street", "unit"];

export function columnsOf(layouts: readonly SourceLayout[]): Column[] {
  const all = layouts.flatMap(({ columns, mapping }) =>
    columns.map((name, at): Column => {
      const isAreaCode = mapping.phone && COMPANIONS.phone?.[0].test(squash(name));
      const fed = isAreaCode ? "phone" : RECORD_FIELDS.find((field) => mapping[field]?.includes(at));
      const isPart = fed !== undefined && STREET_PARTS.includes(fed);
      const isMain =
        fed !== undefined && mapping[fed]?.[0] === at && (!isPart || (fed === "street" && !mapping.address));
      return { name, field: isPart ? "address" : fed && isField(fed) ? fed : undefined, isMain };
    }),
  );
  return [...groupBy(all, ({ name }) => name).values()].map(([first]) => first);
}

/** The records that give a group's values, the best first: those at the location of its address, with the most values. */
export function rankGivers({ fields, nodes }: Fusion, locationOf: (record: number) => number): Node[] {
  if (nodes.length < 2) return [...nodes];
  const byId = nodes.toSorted((a, b) => a.id - b.id);
  const addressed = byId.find((node) => gives(node, "address", fields));
  const worthOf = (node: Node): number =>
    (addressed && locationOf(node.id) === locationOf(addressed.id) ? FIELDS.length : 0) +
    FUSED_FIELDS.filter((field) => gives(node, field, fields)).length;
  return byId
    .map((node) => ({ node, worth: worthOf(node) }))
    .sort((a, b) => b.worth - a.worth)
    .map(({ node }) => node);
}

/** The parts of an address count only together. Coordinates may have been lent by another record. */
function gives({ fields: own }: Node, field: Field, fused: FieldList): boolean {
  const [value, at] = [fused[AT[field]], AT[field]];
  if (POSTAL_FIELDS.includes(field))
    return (
      POSTAL_FIELDS.some((part) => fused[AT[part]]) && POSTAL_FIELDS.every((part) => own[AT[part]] === fused[AT[part]])
    );
  return (
    value !== "" &&
    (own[at] === value || (own[at].includes(LIST_SEPARATOR) && own[at].split(LIST_SEPARATOR).includes(value)))
  );
}

/** `rows` are the group's own, the survivor first, and `givers` those that `rankGivers` gave. */
export function bestRow(
  columns: readonly Column[],
  rows: readonly SourceRow[],
  fused: FieldList,
  givers: readonly Node[],
): string[] {
  return columns.map(({ name, field, isMain }) => {
    const firstFilled = (): string => rows.map((row) => cellOf(row, name)).find((cell) => cell?.trim()) ?? "";
    // A gap in these is not filled from another row, which may be of another place.
    const isOfPlace = field === "phone" || isOfAddress(field);
    if (!field || !fused[AT[field]]) return isOfPlace && rows.length > 1 ? "" : firstFilled();
    const giver = givers.find((node) => gives(node, field, fused));
    const own = giver && cellOf(rows.find(({ id }) => id === giver.id) as SourceRow, name);
    if (own?.trim() || (own !== undefined && isOfPlace)) return own;
    if (isMain) return fused[AT[field]];
    return isOfPlace || field === "name" ? "" : firstFilled();
  });
}

/** The survivor's own cells, with its gaps filled from the best row. An address is taken whole, or not at all. */
export function filledRow(columns: readonly Column[], survivor: SourceRow, best: readonly string[]): string[] {
  const own = columns.map(({ name }) => cellOf(survivor, name) ?? "");
  const hasAddress = columns.some(({ field }, at) => field === "address" && own[at].trim());
  const takesAddress = !hasAddress && columns.some(({ field }, at) => field === "address" && best[at].trim());
  return columns.map(({ field }, at) =>
    (isOfAddress(field) ? !takesAddress && (hasAddress || own[at].trim()) : own[at].trim()) ? own[at] : best[at],
  );
}

function isOfAddress(field: Field | undefined): boolean {
  return ADDRESS_FIELDS.some((part) => part === field);
}
