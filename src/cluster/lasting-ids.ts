// The one rule for the ids of companies, locations and families, on both engines:
//
// A member holds the id of its group, and those that it had which now redirect there. Each id goes to the group with most
// of its holders, but a group whose first holders came from another id gives way to one that had it before they came.
// A group that gets several ids keeps the oldest, and the others redirect to it. So an id only ever leads to a group that
// has some of its holders, and a group that parts along an old seam gives each side its own id back.

import { IdTable, IntList } from "../base/integers.ts";
import type { AnyLevel } from "../model/group.ts";

/**
 * The ids that a member holds, that of its group first. `since` is 0 for a first member, twice the number of the run
 * in which it joined, or one less than that if it came from another id.
 */
export type IdHistory = readonly (readonly [id: number, since: number])[];

/** What a group has of an id: how many holders, their least `since`, and the flags of any. */
export type Share = readonly [holders: number, since: number, flags: number];
export type Shares = Map<number, Share>;

/** A holder is `present` unless it is coming back from a deletion, and `stays` unless a split took it out. */
export const Holder = { present: 1, stays: 2 } as const;

/** No stored text stands for a first member of the group `id`. */
export function parseIdHistory(text: string | null | undefined, id = 0): IdHistory {
  if (!text) return id ? [[id, 0]] : [];
  return text.split(" ").map((entry) => entry.split(":").map(Number) as [number, number]);
}

export function formatIdHistory(idHistory: IdHistory): string {
  return idHistory.map((entry) => entry.join(":")).join(" ");
}

/** As it is stored beside the id of its group. */
export function shortIdHistory(idHistory: IdHistory): string | null {
  return idHistory.length === 1 && !idHistory[0][1] ? null : formatIdHistory(idHistory);
}

export function addShare(shares: Shares, id: number, share: Share): void {
  const known = shares.get(id);
  shares.set(id, known ? [known[0] + share[0], Math.min(known[1], share[1]), known[2] | share[2]] : share);
}

export function addIdHistory(shares: Shares, idHistory: IdHistory, flags: number): void {
  for (const [id, since] of idHistory) addShare(shares, id, [1, since, flags]);
}

/** Companies that were in no family bring an id back only if at least half of the new family hold it. */
export function sharesOfFamily(
  members: readonly { readonly idHistory: IdHistory; readonly isPresent: boolean }[],
): Shares {
  const shares: Shares = new Map();
  for (const { idHistory, isPresent } of members) addIdHistory(shares, idHistory, isPresent ? Holder.present : 0);
  return new Map([...shares].filter(([, [holders, , flags]]) => flags || holders * 2 >= members.length));
}

/** The position of the share that gets the id. Holders that come back take no id from those that are present. */
export function heirAmong(shares: readonly Share[]): number {
  const present = shares.filter(([, , flags]) => flags & Holder.present);
  const rivals = present.length ? present : shares;
  const earliest = rivals.reduce((least, [, since]) => Math.min(least, since), Number.POSITIVE_INFINITY);
  const best = rivals
    .filter(([, since]) => since === earliest || since % 2 === 0)
    .reduce((x, y) => ((y[0] - x[0] || y[2] - x[2] || x[1] - y[1]) > 0 ? y : x));
  return shares.indexOf(best);
}

/** A member's id history once it is in the group `id`. `keeps` tells the ids that have gone to that group. */
export function idHistoryIn(
  id: number,
  isNew: boolean,
  run: number,
  before: IdHistory,
  keeps: (id: number) => boolean,
): IdHistory {
  const own = before.find(([held]) => held === id) ?? [id, isNew ? 0 : 2 * run - Math.min(before.length, 1)];
  return [own, ...before.filter(([held]) => held !== id && keeps(held))];
}

export interface Merge {
  readonly level: AnyLevel;
  readonly retired: number;
  readonly successor: number;
  readonly run: number;
}

/** What is stored of the ids. */
export interface Register {
  /** The live id that an id leads to: itself, another, or null if it is gone. */
  targetOf(id: number): number | null;
  /** Whether some member that is not being regrouped holds the id. */
  isHeldElsewhere(id: number): boolean;
}

/** In place of an heir, for an id that stays with a group which is not in hand, or that ends. */
const NO_HEIR = -1;
/** In place of a group. */
const NOBODY = -1;

export interface Succession {
  /** The id of each new group. */
  readonly ids: Int32Array;
  /** From here up, ids are new. */
  readonly firstNewId: number;
  /** Each id that is now retired, with the id that it redirects to. */
  readonly merged: readonly (readonly [retired: number, successor: number])[];
  /** Each old id that lost members to a group other than its heir, with that group's id. */
  readonly split: readonly (readonly [origin: number, offshoot: number])[];
  /** Each id that was retired already, with where it leads now: to itself if it is live again, or to null. */
  readonly recalled: ReadonlyMap<number, number | null>;
  /** Those among them that redirect to another group than they did. */
  readonly redirected: readonly (readonly [retired: number, successor: number])[];
  /** For each old id that went to a new group, that group's id. It is negative for an id that went to none. */
  readonly heirs: IdTable;
}

/** Which old ids the members of each new group hold, and so which id each group gets. */
export class Lineage {
  /** For each share: its group, the share itself, and where the id's previous share ends. */
  private readonly entries = new IntList();
  /** Where each id's last share ends. */
  private readonly latest = new IdTable();
  /** The ids that some present member has as its group's. */
  readonly live = new IdTable();
  private groups = 0;

  addGroup(shares: Shares): void {
    for (const [id, share] of shares) this.add(id, this.groups, share);
    this.groups++;
  }

  /** For a merge that is taken back. A side that has lost all its members since then takes its id with it. */
  unmerge({ retired, successor, run }: Merge, { targetOf }: Register): void {
    if (this.latest.has(successor)) this.add(successor, NOBODY, [0, 2 * run - 2, Holder.present]);
    const target = targetOf(retired);
    if (!this.latest.has(retired) && target !== retired && target && this.live.has(target))
      this.add(retired, NOBODY, [0, 0, Holder.present]);
  }

  assignIds(firstNewId: number, register: Register): Succession {
    const old = this.latest.ids();
    const groups = old.map((id) => this.heirOf(id, register));
    const ids = new Int32Array(this.groups);
    // The old ids are in ascending order.
    groups.forEach((group, at) => {
      if (group !== NOBODY) ids[group] ||= old[at];
    });
    for (let group = 0, next = firstNewId; group < ids.length; group++) ids[group] ||= next++;
    const heirs = new IdTable();
    groups.forEach((group, at) => {
      heirs.set(old[at], group === NOBODY ? NO_HEIR : ids[group]);
    });

    const [merged, split, redirected]: [number, number][][] = [[], [], []];
    const recalled = new Map<number, number | null>();
    for (const id of old) {
      const heir = heirs.get(id);
      const shares = this.sharesOf(id);
      const target = this.live.has(id) ? id : register.targetOf(id);
      if (target === id) {
        if (heir !== id && heir !== NO_HEIR) merged.push([id, heir]);
        for (const { group, share } of shares)
          if (group !== NOBODY && share[2] & Holder.present && ids[group] !== heir) split.push([id, ids[group]]);
      } else if (heir !== NO_HEIR) {
        recalled.set(id, heir);
        if (heir !== id && (!target || heirs.get(target) !== heir)) redirected.push([id, heir]);
      } else if (shares.some(({ group }) => group === NOBODY)) recalled.set(id, null);
    }
    return { ids, firstNewId, merged, split, recalled, redirected, heirs };
  }

  private add(id: number, group: number, share: Share): void {
    for (const number of [group, ...share, this.latest.get(id)]) this.entries.push(number);
    this.latest.set(id, this.entries.length);
  }

  /** In the order of their groups. */
  private sharesOf(id: number): { group: number; share: Share }[] {
    const { entries } = this;
    const found: { group: number; share: Share }[] = [];
    for (let end = this.latest.get(id); end; end = entries.at(end - 1))
      found.push({
        group: entries.at(end - 5),
        share: [entries.at(end - 4), entries.at(end - 3), entries.at(end - 2)],
      });
    return found.reverse();
  }

  private heirOf(id: number, register: Register): number {
    const found = this.sharesOf(id);
    const { group, share } = found[found.length > 1 ? heirAmong(found.map((each) => each.share)) : 0];
    const returning = group === NOBODY ? found.filter((each) => !(each.share[2] & Holder.present)) : [];
    if (returning.length) return returning[heirAmong(returning.map((each) => each.share))].group;
    return share[2] & Holder.present || !register.isHeldElsewhere(id) ? group : NOBODY;
  }
}
