import type { Workspace } from "../../engine/local/workspace.ts";
import { FirmgraphError } from "../../model/errors.ts";
import { ADDRESS_FIELDS, type Values } from "../../model/fields.ts";
import { formatId, type Level, parseId } from "../../model/group.ts";
import { compareNodes, parseRef } from "../../model/record.ts";
import { squash } from "../../normalize/text.ts";
import { locationsOfCompany, readGroup, type StoredGroup } from "../../store/groups.ts";
import { findRecordId } from "../../store/records.ts";
import { findGroup, findRecord, membershipOf } from "../query/find.ts";

interface Picked {
  readonly values: Values;
  readonly location: StoredGroup;
}

/**
 * Where `text` is a location's id, a record, or a street that one of the group's has: that address, and what must come
 * along with it. Nothing for any other text, which only corrects the street.
 */
export function pickedAddress(
  workspace: Workspace,
  level: Level,
  group: StoredGroup,
  text: string,
): { value: string; along: Values } | undefined {
  const pick = named(workspace, text) ?? withStreet(workspace, level, group, text);
  if (!pick) return undefined;
  const { values, location } = pick;
  if (location[level === "company" ? "company" : "id"] !== group.id)
    throw new FirmgraphError(
      "USAGE",
      `${text} is not in ${formatId(level, group.id)}. Name one of its own, or type the street.`,
    );
  const along: Values = Object.fromEntries(
    ADDRESS_FIELDS.flatMap((field) => (field === "address" ? [] : [[field, values[field] ?? ""]])),
  );
  if (!values.latitude)
    [along.latitude, along.longitude] = [location.values.latitude ?? "", location.values.longitude ?? ""];
  if (group.locations > 1) along.phone = location.values.phone ?? "";
  return { value: values.address ?? "", along };
}

function named(workspace: Workspace, text: string): Picked | undefined {
  const ref = parseRef(text);
  const isRecord = ref && findRecordId(workspace.connection, ref);
  if (!isRecord && parseId(text)?.level !== "location") return undefined;
  const location = findGroup(workspace, "location", text);
  return { values: isRecord ? findRecord(workspace, text).values : location.values, location };
}

function withStreet(workspace: Workspace, level: Level, group: StoredGroup, text: string): Picked | undefined {
  const { connection } = workspace;
  const wanted = squash(text);
  const has = ({ values }: { values: Values }): boolean => wanted !== "" && squash(values.address ?? "") === wanted;
  const locations = level === "company" ? locationsOfCompany(connection, group.id, -1).filter(has) : [];
  if (new Set(locations.map(({ values }) => squash(values.city ?? ""))).size > 1) {
    const choices = locations
      .slice(0, 5)
      .map(({ id, values }) => `${formatId("location", id)} (${values.city ?? "no town"})`);
    throw new FirmgraphError(
      "USAGE",
      `Several locations are at "${text}". Give one's id in its place: ${choices.join(", ")}.`,
    );
  }
  if (locations.length) return { values: { ...locations[0].values, address: text }, location: locations[0] };
  const [node] = workspace.fusedNodes(level, group.id).filter(has).sort(compareNodes);
  return (
    node && {
      values: { ...node.values, address: text },
      location: readGroup(connection, "location", membershipOf(workspace, node).location) as StoredGroup,
    }
  );
}
