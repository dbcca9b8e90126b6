import type { Workspace } from "../../engine/local/workspace.ts";
import { FirmgraphError } from "../../model/errors.ts";
import { parseFamilyId } from "../../model/family.ts";
import { formatId } from "../../model/group.ts";
import type { Connection } from "../../store/connection.ts";
import { memberOf, membersOf, readFamily, type StoredFamily } from "../../store/family/families.ts";
import { successorOf } from "../../store/groups.ts";
import { findRecordIdsByKey } from "../../store/records.ts";
import { findGroup } from "../query/find.ts";

/** Where a record may be meant too, one with the key "F12" goes first. */
export function namesFamily(connection: Connection, text: string): boolean {
  return parseFamilyId(text) !== undefined && !findRecordIdsByKey(connection, text).length;
}

/** The family that `text` names: by an id, live or retired, or by one of its companies, locations or records. */
export function findFamily(workspace: Workspace, text: string): StoredFamily {
  const { connection } = workspace;
  const asked = parseFamilyId(text);
  if (!asked) {
    const { id } = findGroup(workspace, "company", text);
    const member = memberOf(connection, id);
    if (member) return readFamily(connection, member.family) as StoredFamily;
    const fault = `${formatId("company", id)} is in no family.`;
    throw new FirmgraphError("NOT_FOUND", `${fault} Put it in one with "firmgraph merge --family".`);
  }
  let id: number | null | undefined = asked;
  for (; id; id = successorOf(connection, "family", id)) {
    const family = readFamily(connection, id);
    if (family) return family;
  }
  const name = formatId("family", asked);
  const cause =
    id === null ? `${name} is gone: fewer than two of its companies are left together.` : `There is no family ${name}.`;
  throw new FirmgraphError("NOT_FOUND", `${cause} Search by name to find an id.`);
}

/** The companies of a company's family, or itself alone. */
export function relativesOf(connection: Connection, company: number): number[] {
  const member = memberOf(connection, company);
  return member ? membersOf(connection, member.family).map((each) => each.company) : [company];
}

/** For a search: the family that a text is the id of, or none. */
export function familiesOfId(workspace: Workspace, text: string): StoredFamily[] {
  try {
    return parseFamilyId(text) ? [findFamily(workspace, text)] : [];
  } catch (error) {
    if (error instanceof FirmgraphError && error.code === "NOT_FOUND") return [];
    throw error;
  }
}
