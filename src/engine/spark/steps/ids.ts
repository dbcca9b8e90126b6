// Lasting ids. An old id goes to the group with most of its records, and a group that gets several keeps the oldest.
import { groupBy } from "../../../base/collections.ts";
import { formatFamilyId, type Tier } from "../../../model/family.ts";
import { formatId } from "../../../model/group.ts";
import { KEPT, type Retired, ROWS } from "../channels.ts";
import { channel } from "../mail.ts";
import type { Step, Task } from "../step.ts";
import { addressOfKey, FORMER_MEMBERS } from "./records.ts";

/** The earlier run's `KEPT` channels. */
export const EARLIER = {
  members: channel<NonNullable<(typeof KEPT.members)["message"]>>("earlier-members"),
  absentees: channel<NonNullable<(typeof KEPT.absentees)["message"]>>("earlier-absentees"),
  families: channel<NonNullable<(typeof KEPT.families)["message"]>>("earlier-families"),
  retired: channel<Retired>("earlier-retired"),
};

/** To the company. */
export const FORMER_FAMILIES = channel<[company: number, family: number]>("former-families");
/** Both go to the old id. */
const RETIRED = channel<Retired>("retired-ids");
const SHARES = channel<[tier: Tier, id: number, handle: number, share: number]>("shares");
/** To the handle of the group that an old id goes to. */
export const HEIRLOOMS = channel<[tier: Tier, handle: number, id: number]>("heirlooms");

export const recall: Step = {
  name: "recall",
  takes: Object.values(EARLIER),
  run({ inbox, out }) {
    for (const [source, key, company, location, marks] of inbox.each(EARLIER.members))
      out.send(FORMER_MEMBERS, addressOfKey(source, key), [source, key, company, location, marks, 0]);
    for (const absentee of inbox.each(EARLIER.absentees))
      out.send(FORMER_MEMBERS, addressOfKey(absentee[0], absentee[1]), [...absentee, 1]);
    for (const [family, , members] of inbox.each(EARLIER.families))
      for (const [company] of members) out.send(FORMER_FAMILIES, company, [company, family]);
    for (const retired of inbox.each(EARLIER.retired)) out.send(RETIRED, retired[1], retired);
  },
};

export function sendShares({ out }: Task, tier: Tier, handle: number, shares: Record<number, number>): void {
  for (const [id, share] of Object.entries(shares)) out.send(SHARES, Number(id), [tier, Number(id), handle, share]);
}

function retire({ out, partition }: Task, [tier, id, successor]: Retired): void {
  const format = (number: number): string => (tier === "family" ? formatFamilyId(number) : formatId(tier, number));
  out.send(KEPT.retired, partition, [tier, id, successor]);
  out.send(ROWS.redirects, partition, [format(id), successor === null ? null : format(successor)]);
}

/** It is given the first id of each tier that no run has used. An id that redirects is never given again. */
export const inherit: Step<Partial<Record<Tier, number>>> = {
  name: "inherit",
  reads: [RETIRED],
  takes: [SHARES],
  run(task, nextIds) {
    const { inbox, out, partition, partitions } = task;
    const [shares, retired] = [inbox.all(SHARES), inbox.all(RETIRED)];
    for (const [tier, nextId] of Object.entries(nextIds) as [Tier, number][]) {
      const claims = groupBy(
        shares.filter((share) => share[0] === tier),
        ([, id]) => id,
      );
      const successors = new Map(retired.flatMap(([own, id, successor]) => (own === tier ? [[id, successor]] : [])));
      for (let id = partition || partitions; id < nextId; id += partitions) {
        const successor = successors.get(id) ?? null;
        const heir = claims
          .get(id)
          ?.reduce((best, share) => ((share[3] - best[3] || best[2] - share[2]) > 0 ? share : best));
        if (heir && !successor) out.send(HEIRLOOMS, heir[2], [tier, heir[2], id]);
        else retire(task, [tier, id, successor]);
      }
    }
  },
};

export const countHeirs: Step<void, { partition: number } & Partial<Record<Tier, number>>> = {
  name: "count-heirs",
  reads: [HEIRLOOMS],
  run({ inbox, partition }) {
    const byTier = [...groupBy(inbox.each(HEIRLOOMS), ([tier]) => tier)];
    return {
      partition,
      ...Object.fromEntries(byTier.map(([tier, all]) => [tier, new Set(all.map(([, handle]) => handle)).size])),
    };
  },
};

/** Gives the groups of one tier that wait in a partition their ids. `firstIds` has the first new id of each partition. */
export function named<G extends { readonly handle: number }>(
  task: Task,
  tier: Tier,
  groups: G[],
  firstIds: readonly number[],
): [id: number, group: G][] {
  const heirlooms = groupBy(
    task.inbox.all(HEIRLOOMS).filter(([own]) => own === tier),
    ([, handle]) => handle,
  );
  let next = firstIds[task.partition];
  return groups
    .sort((a, b) => a.handle - b.handle)
    .map((group) => {
      const [id = next++, ...merged] =
        heirlooms
          .get(group.handle)
          ?.map(([, , old]) => old)
          .sort((a, b) => a - b) ?? [];
      for (const old of merged) retire(task, [tier, old, id]);
      return [id, group];
    });
}
