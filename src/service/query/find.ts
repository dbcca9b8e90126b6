import type { Workspace } from "../../engine/local/workspace.ts";
import { FirmgraphError } from "../../model/errors.ts";
import { formatId, type Level, parseId } from "../../model/group.ts";
import { formatRef, type Node, parseRef } from "../../model/record.ts";
import { readGroup, type StoredGroup, successorOf } from "../../store/groups.ts";
import { type Membership, readMembership } from "../../store/members.ts";
import { findRecordId, findRecordIdsByKey } from "../../store/records.ts";

/** The record written `source:key`. The key alone will do where only one source has it. */
export function findRecord(workspace: Workspace, text: string): Node {
  const { connection } = workspace;
  const ref = parseRef(text);
  const exact = ref && findRecordId(connection, ref);
  const nodes = (exact ? [exact] : findRecordIdsByKey(connection, text)).flatMap((id) => workspace.node(id) ?? []);
  if (nodes.length === 1) return nodes[0];
  if (nodes.length)
    throw new FirmgraphError(
      "USAGE",
      `Several sources have the key "${text}". Write one of: ${nodes.map(formatRef).join(", ")}.`,
    );
  throw new FirmgraphError(
    "NOT_FOUND",
    `There is no record "${text}". A record is written source:key, as in the membership export.`,
  );
}

export function membershipOf({ connection }: Workspace, node: Node): Membership {
  return readMembership(connection, node.id) as Membership;
}

/** The group that an id leads to today, or null if its last record was deleted. Undefined if it never existed. */
function followId({ connection }: Workspace, level: Level, id: number): StoredGroup | null | undefined {
  for (let current: number | null | undefined = id; ; current = successorOf(connection, level, current)) {
    if (current === null || current === undefined) return current;
    const group = readGroup(connection, level, current);
    if (group) return group;
  }
}

/** The group at a level that `text` names: by an id, live or retired, or by one of its records or locations. */
export function findGroup(workspace: Workspace, level: Level, text: string): StoredGroup {
  const named = parseId(text);
  if (!named)
    return readGroup(
      workspace.connection,
      level,
      membershipOf(workspace, findRecord(workspace, text))[level],
    ) as StoredGroup;
  if (named.level === "company" && level === "location") {
    throw new FirmgraphError("USAGE", `${text} is a company. Name a location, such as L12, or one of its records.`);
  }
  const group = followId(workspace, named.level, named.id);
  if (group)
    return named.level === level ? group : (readGroup(workspace.connection, level, group.company) as StoredGroup);
  const id = formatId(named.level, named.id);
  const cause = group === null ? `${id} is gone: its last record was deleted.` : `There is no ${named.level} ${id}.`;
  throw new FirmgraphError("NOT_FOUND", `${cause} Search by name to find an id.`);
}
