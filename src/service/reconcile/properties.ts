// What a query can give beside a name, and what a reconciled column can be extended with.

import type { Workspace } from "../../engine/local/workspace.ts";
import { LIST_FIELDS } from "../../fuse/offers.ts";
import type { Agreement } from "../../match/place.ts";
import { FirmgraphError } from "../../model/errors.ts";
import { FIELDS, type Field, isField, LIST_SEPARATOR } from "../../model/fields.ts";
import { parseId } from "../../model/group.ts";
import { parseName } from "../../normalize/name.ts";
import { placeInFamily } from "../family/views.ts";
import { findEntity, type Group, isLocation, type Named, TYPES } from "./entities.ts";

type Value = Named | { readonly str: string } | { readonly int: number } | { readonly float: number };

interface Property extends Named {
  /** That of its values, if they are entities. */
  readonly type?: Named;
}

export interface Extension {
  readonly meta: readonly Property[];
  readonly rows: Readonly<Record<string, Record<string, Value[]>>>;
}

export const PROPERTIES: readonly Property[] = [
  ...FIELDS.map((id) => ({ id, name: id[0].toUpperCase() + id.slice(1).replaceAll("_", " ") })),
  { id: "company", name: "Company", type: TYPES.company },
  { id: "parent", name: "Parent", type: TYPES.company },
  { id: "family_id", name: "Family id" },
  { id: "family_name", name: "Family name" },
  { id: "records", name: "Number of records" },
];

export function requireProperty(id: string): Property {
  const property = PROPERTIES.find((each) => each.id === id);
  if (property) return property;
  const known = PROPERTIES.map((each) => each.id).join(", ");
  throw new FirmgraphError("BAD_INPUT", `There is no property "${id.slice(0, 50)}" here. Use: ${known}.`);
}

function fieldValues(field: Field, text: string | undefined): Value[] {
  if (!text) return [];
  if (field === "latitude" || field === "longitude") return [{ float: Number(text) }];
  return (LIST_FIELDS.has(field) ? text.split(LIST_SEPARATOR) : [text]).map((str) => ({ str }));
}

function valuesOf(workspace: Workspace, group: Group, property: string): Value[] {
  if (isField(property)) return fieldValues(property, group.fields[property]);
  if (property === "records") return [{ int: group.recordCount }];
  const company = isLocation(group) ? group.companyId : group.id;
  const family = placeInFamily(workspace.connection, parseId(company)?.id as number);
  if (property === "family_id") return family ? [{ str: family.id }] : [];
  if (property === "family_name") return family ? [{ str: family.name }] : [];
  const other = findEntity(workspace, (property === "company" ? company : family?.parentId) ?? "");
  return other ? [{ id: other.id, name: other.name || other.id }] : [];
}

/** An id that names nothing gets no values. */
export function extend(workspace: Workspace, ids: readonly string[], wanted: readonly string[]): Extension {
  const meta = wanted.map(requireProperty);
  const rowOf = (group: Group | undefined): Record<string, Value[]> =>
    Object.fromEntries(wanted.map((property) => [property, group ? valuesOf(workspace, group, property) : []]));
  return { meta, rows: Object.fromEntries(ids.map((id) => [id, rowOf(findEntity(workspace, id))])) };
}

/** Whether a group's company, parent or family is one of those given, by id or by name. */
export function compareRelative(
  workspace: Workspace,
  group: Group,
  property: string,
  given: readonly string[],
): Agreement {
  const own = valuesOf(workspace, group, property).flatMap((value) => Object.values(value).map(String));
  if (!own.length || !given.length) return "unknown";
  const keyOf = (text: string): string =>
    findEntity(workspace, text, parseId(text) && "company")?.id ?? parseName(text)?.key ?? text;
  return given.some((text) => own.map(keyOf).includes(keyOf(text))) ? "same" : "different";
}
