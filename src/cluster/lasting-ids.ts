import { IdTable, IntList } from "../base/integers.ts";

export interface Succession {
  /** The id of each new group. */
  readonly ids: Int32Array;
  /** From here up, ids are new. */
  readonly firstNewId: number;
  /** Each retired id, with the id that it redirects to. */
  readonly merged: readonly (readonly [retired: number, successor: number])[];
  /** Each old id that lost records to a group other than its heir, with that group's id. */
  readonly split: readonly (readonly [origin: number, offshoot: number])[];
  /** Each id that some records had once and none has now, with the id of their group: itself, if it is theirs again. */
  readonly recalled: ReadonlyMap<number, number>;
  /** Every old id that some record still carries into a new group. */
  readonly inherited: IdTable;
}

/** Which old ids the records of each new group had, and so which id each group gets. */
export class Lineage {
  /** Three numbers for each share: the group, an old id, and how much of that id's group is in it. */
  private readonly shares = new IntList();
  private readonly current = new Map<number, number>();
  /** The ids that the records of the current group have, and for each share whether it is of such an id. */
  private readonly held = new Set<number>();
  private readonly areHeld = new IntList();
  private groups = 0;

  /**
   * Notes records of the current group that have `id`, or 0 if they have none. They count for the id that they `claim`,
   * which may be one that they had before. Of two equal halves, the one that `wasTakenOut` gets the new id.
   */
  inherit(id: number, records: number, wasTakenOut: boolean, claim = id): void {
    const { current } = this;
    current.set(claim, (current.get(claim) ?? (wasTakenOut ? -1 : 0)) + records * 2);
    if (!id) return;
    this.held.add(id);
    if (!current.has(id)) current.set(id, 0);
  }

  endGroup(): void {
    if (this.current.size) {
      for (const [id, share] of this.current) {
        for (const number of [this.groups, id, share]) this.shares.push(number);
        this.areHeld.push(Number(this.held.has(id)));
      }
      this.current.clear();
      this.held.clear();
    }
    this.groups++;
  }

  /** An old id goes to the group with most of its records. A group that gets several keeps the oldest. */
  assignIds(firstNewId: number, isRetired: (id: number) => boolean): Succession {
    const shares = this.shares.view();
    // For each old id, the position of its largest share, plus one.
    const heirs = new IdTable();
    for (let at = 0; at < shares.length; at += 3) {
      const best = heirs.get(shares[at + 1]);
      if (!best || shares[at + 2] > shares[best + 1]) heirs.set(shares[at + 1], at + 1);
    }
    const ids = new Int32Array(this.groups);
    for (let at = 0; at < shares.length; at += 3) {
      const [group, id] = [shares[at], shares[at + 1]];
      if (heirs.get(id) === at + 1) ids[group] = Math.min(id, ids[group] || id);
    }
    for (let group = 0, next = firstNewId; group < ids.length; group++) ids[group] ||= next++;

    const merged: [number, number][] = [];
    const split: [number, number][] = [];
    const recalled = new Map<number, number>();
    const areHeld = this.areHeld.view();
    for (let at = 0; at < shares.length; at += 3) {
      const [group, id] = [shares[at], shares[at + 1]];
      if (heirs.get(id) !== at + 1) {
        if (areHeld[at / 3]) split.push([id, ids[group]]);
      } else if (isRetired(id)) recalled.set(id, ids[group]);
      else if (id !== ids[group]) merged.push([id, ids[group]]);
    }
    return { ids, firstNewId, merged, split, recalled, inherited: heirs };
  }
}
