// Lasting ids, by the rule of cluster/lasting-ids.ts. Each old id is settled in its own partition.

import { groupBy } from "../../../base/collections.ts";
import { heirAmong, type IdHistory, idHistoryIn, type Share, shortIdHistory } from "../../../cluster/lasting-ids.ts";
import type { AnyLevel } from "../../../model/group.ts";
import { formatId } from "../../../model/group.ts";
import { KEPT, type Retired, ROWS } from "../channels.ts";
import { channel } from "../mail.ts";
import type { Step, Task } from "../step.ts";
import { addressOfKey, FORMER_MEMBERS } from "./records.ts";

/** The earlier run's `KEPT` channels. */
export const EARLIER = {
  members: channel<NonNullable<(typeof KEPT.members)["message"]>>("earlier-members"),
  tombstones: channel<NonNullable<(typeof KEPT.tombstones)["message"]>>("earlier-tombstones"),
  families: channel<NonNullable<(typeof KEPT.families)["message"]>>("earlier-families"),
  idHistories: channel<[company: number, idHistory: string]>("earlier-id-histories"),
  retired: channel<Retired>("earlier-retired"),
};

/** Both go to the company. */
export const FAMILY_ID_HISTORIES = channel<[company: number, idHistory: string]>("former-id-histories");
export const FORMER_FAMILIES = channel<[company: number, family: number]>("former-families");
/** Both go to the old id. */
const RETIRED = channel<Retired>("retired-ids");
const SHARES = channel<[level: AnyLevel, id: number, handle: number, share: Share]>("shares");
/** To the handle of the group that an old id goes to. */
export const INHERITED_IDS = channel<[level: AnyLevel, handle: number, id: number]>("heirlooms");

export const recall: Step = {
  name: "recall",
  takes: Object.values(EARLIER),
  run({ inbox, out }) {
    for (const [source, key, company, location, marks, , , idHistories] of inbox.each(EARLIER.members))
      out.send(FORMER_MEMBERS, addressOfKey(source, key), [source, key, company, location, marks, 0, idHistories]);
    for (const [source, key, company, location, marks, idHistories] of inbox.each(EARLIER.tombstones))
      out.send(FORMER_MEMBERS, addressOfKey(source, key), [source, key, company, location, marks, 1, idHistories]);
    for (const idHistory of inbox.each(EARLIER.idHistories)) out.send(FAMILY_ID_HISTORIES, idHistory[0], idHistory);
    for (const [family, , members] of inbox.each(EARLIER.families))
      for (const [company] of members) out.send(FORMER_FAMILIES, company, [company, family]);
    for (const retired of inbox.each(EARLIER.retired)) out.send(RETIRED, retired[1], retired);
  },
};

export function sendShares({ out }: Task, level: AnyLevel, handle: number, shares: Iterable<[number, Share]>): void {
  for (const [id, share] of shares) out.send(SHARES, id, [level, id, handle, share]);
}

function retire({ out, partition }: Task, [level, id, successor]: Retired): void {
  out.send(KEPT.retired, partition, [level, id, successor]);
  out.send(ROWS.redirects, partition, [formatId(level, id), successor === null ? null : formatId(level, successor)]);
}

/** It is given the first id of each level that no run has used. */
export const inherit: Step<Partial<Record<AnyLevel, number>>> = {
  name: "inherit",
  reads: [RETIRED],
  takes: [SHARES],
  run(task, nextIds) {
    const { inbox, out, partition, partitions } = task;
    const [shares, retired] = [inbox.all(SHARES), inbox.all(RETIRED)];
    for (const [level, nextId] of Object.entries(nextIds) as [AnyLevel, number][]) {
      const claims = groupBy(
        shares.filter((share) => share[0] === level),
        ([, id]) => id,
      );
      const successors = new Map(retired.flatMap(([own, id, successor]) => (own === level ? [[id, successor]] : [])));
      for (let id = partition || partitions; id < nextId; id += partitions) {
        const rivals = claims.get(id)?.sort((a, b) => a[2] - b[2]);
        const heir = rivals?.[heirAmong(rivals.map(([, , , share]) => share))][2];
        if (heir === undefined) retire(task, [level, id, successors.get(id) ?? null]);
        else out.send(INHERITED_IDS, heir, [level, heir, id]);
      }
    }
  },
};

export const countHeirs: Step<void, { partition: number } & Partial<Record<AnyLevel, number>>> = {
  name: "count-heirs",
  reads: [INHERITED_IDS],
  run({ inbox, partition }) {
    const byLevel = [...groupBy(inbox.each(INHERITED_IDS), ([level]) => level)];
    return {
      partition,
      ...Object.fromEntries(byLevel.map(([level, all]) => [level, new Set(all.map(([, handle]) => handle)).size])),
    };
  },
};

/**
 * Gives the groups of one level that wait in a partition their ids, each with all the old ids that it got. `firstIds` has
 * the first new id of each partition.
 */
export function named<G extends { readonly handle: number }>(
  task: Task,
  level: AnyLevel,
  groups: G[],
  firstIds: readonly number[],
): [id: number, group: G, inherited: number[]][] {
  const inheritedIds = groupBy(
    task.inbox.all(INHERITED_IDS).filter(([own]) => own === level),
    ([, handle]) => handle,
  );
  let next = firstIds[task.partition];
  return groups
    .sort((a, b) => a.handle - b.handle)
    .map((group) => {
      const inherited = (inheritedIds.get(group.handle) ?? []).map(([, , old]) => old).sort((a, b) => a - b);
      const [id = next++, ...merged] = inherited;
      for (const old of merged) retire(task, [level, old, id]);
      return [id, group, inherited];
    });
}

/** What to keep for a member of a group, as `named` gave that. */
export function idHistoryAmong(
  { context }: Task,
  id: number,
  inherited: readonly number[],
  before: IdHistory,
): string | null {
  const keeps = (held: number): boolean => inherited.includes(held);
  return shortIdHistory(idHistoryIn(id, !inherited.length, context.setup.run, before, keeps));
}
