// Two groups are explained through the two of their records that come closest.

import type { Workspace } from "../../engine/local/workspace.ts";
import { parseId } from "../../model/group.ts";
import type { Node } from "../../model/record.ts";
import { strongestEdgeBetween } from "../../store/edges.ts";
import { membersOf } from "../../store/family/families.ts";
import { fusedMemberIds } from "../../store/members.ts";
import { findRecordIdsByKey } from "../../store/records.ts";
import { findFamily, namesFamily } from "../family/find.ts";
import { compareRecords } from "./evidence.ts";
import { findGroup, findRecord, membershipOf } from "./find.ts";

const SAMPLED_RECORDS = 25;

interface Thing {
  readonly group?: { readonly level: "company" | "location"; readonly id: number };
  readonly sample: readonly number[];
}

/** A record whose key looks like an id goes before the group. */
function findThing(workspace: Workspace, text: string): Thing {
  const { connection } = workspace;
  if (namesFamily(connection, text)) {
    const companies = membersOf(connection, findFamily(workspace, text).id).slice(0, SAMPLED_RECORDS);
    return { sample: companies.map(({ company }) => fusedMemberIds(connection, "company", company, 1)[0]) };
  }
  const level = findRecordIdsByKey(connection, text).length ? undefined : parseId(text)?.level;
  if (!level) return { sample: [findRecord(workspace, text).id] };
  const { id } = findGroup(workspace, level, text);
  return {
    group: { level, id },
    sample: fusedMemberIds(connection, level, id, SAMPLED_RECORDS).slice(0, SAMPLED_RECORDS),
  };
}

/** Each of the texts names a record, a location, a company or a family. */
export function closestRecords(workspace: Workspace, first: string, second: string): [Node, Node] {
  const [a, b] = [first, second].map((text) => findThing(workspace, text));
  const level = a.group?.level === "location" && b.group?.level === "location" ? "location" : "company";
  const pairs = a.sample.flatMap((x) => b.sample.flatMap((y) => (x === y ? [] : [[x, y]])));
  if (a.group && a.group.level === b.group?.level && a.group.id !== b.group.id) {
    const edge = strongestEdgeBetween(workspace.connection, level, a.group.id, b.group.id);
    const isInOrder = edge && membershipOf(workspace, workspace.node(edge.a) as Node)[level] === a.group.id;
    if (edge) pairs.unshift(isInOrder ? [edge.a, edge.b] : [edge.b, edge.a]);
  }
  const scored = (pairs.length ? pairs : [[a.sample[0], b.sample[0]]]).map((ids) => {
    const [x, y] = ids.map((id) => workspace.node(id) as Node);
    return { x, y, score: compareRecords(workspace, x, y)[level] };
  });
  const { x, y } = scored.reduce((best, each) => (each.score > best.score ? each : best));
  return [x, y];
}
