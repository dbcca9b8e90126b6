import { groupBy } from "../../../base/collections.ts";
import {
  formatIdHistory,
  type IdHistory,
  idHistoryIn,
  Lineage,
  type Merge,
  parseIdHistory,
  type Register,
  type Succession,
  sharesOfFamily,
  shortIdHistory,
} from "../../../cluster/lasting-ids.ts";
import { formatId } from "../../../model/group.ts";
import type { ChangeDetail, ChangeWriter } from "../../../store/changes.ts";
import type { Connection } from "../../../store/connection.ts";
import {
  type FamilyMember,
  FamilyWriter,
  familyIdHistories,
  holdersOfFamilyId,
  readFamily,
} from "../../../store/family/families.ts";
import { readGroup, targetOfId } from "../../../store/groups.ts";
import type { FormedFamily } from "../../steps/form.ts";

/** Gives families their ids, and stores and reports what differs. `before` has every stored member of those that they replace. */
export function publishFamilies(
  connection: Connection,
  formed: readonly FormedFamily[],
  before: ReadonlyMap<number, FamilyMember>,
  unmerged: readonly Merge[],
  feed: ChangeWriter,
): void {
  const writer = new FamilyWriter(connection);
  const run = connection.nextId("runs");
  const companies = formed.flatMap(({ members }) => members.map(({ company }) => company));
  const idHistories = familyIdHistories(connection, [...companies, ...before.keys()]);
  const idHistoryOf = (company: number): IdHistory =>
    parseIdHistory(idHistories.get(company), before.get(company)?.family);
  const { ids, firstNewId, merged, split, recalled, redirected, heirs } = successionOf(
    connection,
    formed,
    before,
    idHistoryOf,
    unmerged,
  );
  const left = new Map(before);
  formed.forEach(({ name, members }, at) => {
    const id = ids[at];
    const stored = id < firstNewId ? readFamily(connection, id) : undefined;
    const changed = new Set(stored?.name === name ? [] : ["name"]);
    if (stored?.companies !== members.length) changed.add("companies");
    const isRestated = changed.size > 0;
    for (const { company, parent } of members) {
      const [was, is] = [before.get(company), { company, family: id, parent }];
      const idHistory = shortIdHistory(
        idHistoryIn(id, id >= firstNewId, run, idHistoryOf(company), (held) => heirs.get(held) === id),
      );
      if (idHistory !== (idHistories.get(company) ?? null)) writer.putIdHistory(company, idHistory);
      left.delete(company);
      const isMoved = was?.family !== id || was.parent !== parent;
      if (isMoved || isRestated) feed.touch(company, "family", detailOf(was, is));
      if (!isMoved) continue;
      changed.add(was?.family === id ? "parents" : "companies");
      writer.putMember(is);
    }
    if (changed.size) writer.put({ id, name, companies: members.length });
    if (id >= firstNewId) feed.add("family", "created", id);
    else if (!stored) feed.restore("family", id);
    else if (changed.size) feed.add("family", "updated", id, null, [...changed].sort().join(" "));
  });
  for (const [company, was] of left) {
    writer.removeMember(company);
    writer.putIdHistory(company, formatIdHistory(idHistoryOf(company)));
    if (readGroup(connection, "company", company)) feed.touch(company, "family", detailOf(was, undefined));
  }
  for (const [origin, offshoot] of split) feed.add("family", "split", origin, offshoot);
  const old = [...groupBy(before.values(), ({ family }) => family).keys()];
  const ended = old.filter((id) => heirs.get(id) <= 0).map((id) => [id, null] as const);
  for (const [id, successor] of [...merged, ...ended, ...redirected])
    feed.add("family", successor === null ? "deleted" : "merged", id, successor);
  for (const [id, successor] of [...merged, ...ended, ...recalled]) {
    if (id === successor) writer.restore(id);
    else writer.retire(id, successor);
  }
  writer.flush();
}

function successionOf(
  connection: Connection,
  formed: readonly FormedFamily[],
  before: ReadonlyMap<number, FamilyMember>,
  idHistoryOf: (company: number) => IdHistory,
  unmerged: readonly Merge[],
): Succession {
  const lineage = new Lineage();
  for (const { family } of before.values()) lineage.live.add(family);
  for (const { members } of formed)
    lineage.addGroup(
      sharesOfFamily(
        members.map(({ company }) => ({ idHistory: idHistoryOf(company), isPresent: before.has(company) })),
      ),
    );
  const targetOf = (id: number): number | null => targetOfId(connection, "family", id);
  const register: Register = {
    targetOf,
    isHeldElsewhere: (id) =>
      holdersOfFamilyId(connection, targetOf(id) ?? 0, id).some((company) => !before.has(company)),
  };
  for (const merge of unmerged) if (merge.level === "family") lineage.unmerge(merge, register);
  return lineage.assignIds(connection.nextId("families"), register);
}

function detailOf(was: FamilyMember | undefined, is: FamilyMember | undefined): ChangeDetail | undefined {
  const [from, to] = [was, is].map((member) => ({
    family: member ? formatId("family", member.family) : "",
    parent: member?.parent ? formatId("company", member.parent) : "",
  }));
  const fields = (["family", "parent"] as const).filter((field) => from[field] !== to[field]);
  return fields.length
    ? { values: Object.fromEntries(fields.map((field) => [field, [from[field], to[field]]])) }
    : undefined;
}
