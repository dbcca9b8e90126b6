// Lasting ids, by the rule of cluster/lasting-ids.ts. Each old id is settled in its own partition.
import { groupBy } from "../../../base/collections.ts";
import { heirAmong, type Past, pastIn, type Share, shortPast } from "../../../cluster/lasting-ids.ts";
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
  pasts: channel<[company: number, past: string]>("earlier-pasts"),
  retired: channel<Retired>("earlier-retired"),
};

/** Both go to the company. */
export const FAMILY_PASTS = channel<[company: number, past: string]>("former-family-pasts");
export const FORMER_FAMILIES = channel<[company: number, family: number]>("former-families");
/** Both go to the old id. */
const RETIRED = channel<Retired>("retired-ids");
const SHARES = channel<[tier: Tier, id: number, handle: number, share: Share]>("shares");
/** To the handle of the group that an old id goes to. */
export const HEIRLOOMS = channel<[tier: Tier, handle: number, id: number]>("heirlooms");

export const recall: Step = {
  name: "recall",
  takes: Object.values(EARLIER),
  run({ inbox, out }) {
    for (const [source, key, company, location, marks, , , pasts] of inbox.each(EARLIER.members))
      out.send(FORMER_MEMBERS, addressOfKey(source, key), [source, key, company, location, marks, 0, pasts]);
    for (const [source, key, company, location, marks, pasts] of inbox.each(EARLIER.absentees))
      out.send(FORMER_MEMBERS, addressOfKey(source, key), [source, key, company, location, marks, 1, pasts]);
    for (const past of inbox.each(EARLIER.pasts)) out.send(FAMILY_PASTS, past[0], past);
    for (const [family, , members] of inbox.each(EARLIER.families))
      for (const [company] of members) out.send(FORMER_FAMILIES, company, [company, family]);
    for (const retired of inbox.each(EARLIER.retired)) out.send(RETIRED, retired[1], retired);
  },
};

export function sendShares({ out }: Task, tier: Tier, handle: number, shares: Iterable<[number, Share]>): void {
  for (const [id, share] of shares) out.send(SHARES, id, [tier, id, handle, share]);
}

function retire({ out, partition }: Task, [tier, id, successor]: Retired): void {
  const format = (number: number): string => (tier === "family" ? formatFamilyId(number) : formatId(tier, number));
  out.send(KEPT.retired, partition, [tier, id, successor]);
  out.send(ROWS.redirects, partition, [format(id), successor === null ? null : format(successor)]);
}

/** It is given the first id of each tier that no run has used. */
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
        const rivals = claims.get(id)?.sort((a, b) => a[2] - b[2]);
        const heir = rivals?.[heirAmong(rivals.map(([, , , share]) => share))][2];
        if (heir === undefined) retire(task, [tier, id, successors.get(id) ?? null]);
        else out.send(HEIRLOOMS, heir, [tier, heir, id]);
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

/**
 * Gives the groups of one tier that wait in a partition their ids, each with all the old ids that it got. `firstIds` has
 * the first new id of each partition.
 */
export function named<G extends { readonly handle: number }>(
  task: Task,
  tier: Tier,
  groups: G[],
  firstIds: readonly number[],
): [id: number, group: G, inherited: number[]][] {
  const heirlooms = groupBy(
    task.inbox.all(HEIRLOOMS).filter(([own]) => own === tier),
    ([, handle]) => handle,
  );
  let next = firstIds[task.partition];
  return groups
    .sort((a, b) => a.handle - b.handle)
    .map((group) => {
      const inherited = (heirlooms.get(group.handle) ?? []).map(([, , old]) => old).sort((a, b) => a - b);
      const [id = next++, ...merged] = inherited;
      for (const old of merged) retire(task, [tier, old, id]);
      return [id, group, inherited];
    });
}

/** What to keep for a member of a group, as `named` gave that. */
export function pastAmong({ context }: Task, id: number, inherited: readonly number[], before: Past): string | null {
  const keeps = (held: number): boolean => inherited.includes(held);
  return shortPast(pastIn(id, !inherited.length, context.setup.run, before, keeps));
}
