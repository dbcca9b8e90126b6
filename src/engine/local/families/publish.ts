import { groupBy } from "../../../base/collections.ts";
import { Lineage, type Succession } from "../../../cluster/lasting-ids.ts";
import type { ChangeWriter } from "../../../store/changes.ts";
import type { Connection } from "../../../store/connection.ts";
import { type FamilyMember, FamilyWriter, formerFamilies, readFamily } from "../../../store/family/families.ts";
import type { FormedFamily } from "../../steps/form.ts";

/** Gives families their ids, and stores and reports what differs. `before` has every stored member of those that they replace. */
export function publishFamilies(
  connection: Connection,
  formed: readonly FormedFamily[],
  before: ReadonlyMap<number, FamilyMember>,
  feed: ChangeWriter,
): void {
  const writer = new FamilyWriter(connection);
  const { ids, firstNewId, merged, split, recalled, inherited } = successionOf(connection, formed, before);
  const old = groupBy(before.values(), ({ family }) => family);
  const left = new Map(before);
  formed.forEach(({ name, members }, at) => {
    const id = ids[at];
    const stored = id < firstNewId ? readFamily(connection, id) : undefined;
    const changed = new Set(stored?.name === name ? [] : ["name"]);
    if (stored?.companies !== members.length) changed.add("companies");
    for (const { company, parent } of members) {
      const was = before.get(company);
      left.delete(company);
      if (was?.family === id && was.parent === parent) continue;
      changed.add(was?.family === id ? "parents" : "companies");
      writer.putMember({ company, family: id, parent });
    }
    if (changed.size) writer.put({ id, name, companies: members.length });
    if (id >= firstNewId) feed.add("family", "created", id);
    else if (!stored) feed.restore("family", id);
    else if (changed.size) feed.add("family", "updated", id, null, [...changed].sort().join(" "));
  });
  for (const member of left.values()) writer.removeMember(member);
  for (const [origin, offshoot] of split) feed.add("family", "split", origin, offshoot);
  const ended = [...old.keys()].filter((id) => !inherited.has(id)).map((id) => [id, null] as const);
  for (const [id, successor] of [...merged, ...ended]) {
    writer.retire(id, successor);
    feed.add("family", successor === null ? "deleted" : "merged", id, successor);
  }
  for (const [id, heir] of recalled) {
    if (id === heir) writer.restore(id);
    else writer.retire(id, heir);
  }
  writer.flush();
}

/** A family that ended gets its id back only if at least half of a new one were in it. */
function successionOf(
  connection: Connection,
  formed: readonly FormedFamily[],
  before: ReadonlyMap<number, FamilyMember>,
): Succession {
  const newcomers = formed.flatMap(({ members }) =>
    members.flatMap(({ company }) => (before.has(company) ? [] : company)),
  );
  const former = formerFamilies(connection, newcomers);
  const recalled = new Set<number>();
  const lineage = new Lineage();
  for (const { members } of formed) {
    for (const { company } of members) {
      const family = before.get(company)?.family;
      if (family) lineage.inherit(family, 1, false);
    }
    const returning = members.flatMap(({ company }) => former.get(company) ?? []);
    for (const [id, { length }] of groupBy(returning, (family) => family)) {
      if (length * 2 < members.length) continue;
      lineage.inherit(0, length, false, id);
      recalled.add(id);
    }
    lineage.endGroup();
  }
  return lineage.assignIds(connection.nextId("families"), (id) => recalled.has(id));
}
