import { IdTable, IntList } from "../model/integers.ts";

export interface Succession {
  /** The id of each new group. */
  readonly ids: Int32Array;
  /** From here up, ids are new. */
  readonly firstNewId: number;
  /** Each retired id, with the id that it redirects to. */
  readonly merged: readonly (readonly [retired: number, successor: number])[];
  /** Each old id that lost records to a group other than its heir, with that group's id. */
  readonly split: readonly (readonly [origin: number, offshoot: number])[];
  /** Every old id that some record still carries into a new group. */
  readonly inherited: IdTable;
}

/** Which old ids the records of each new group had, and so which id each group gets. */
export class Lineage {
  /** Three numbers for each share: the group, an old id, and how much of that id's group is in it. */
  private readonly shares = new IntList();
  private readonly current = new Map<number, number>();
  private groups = 0;

  /** Notes records of the current group that had `id`. Of two equal halves, the one that `wasTakenOut` gets the new id. */
  inherit(id: number, records: number, wasTakenOut: boolean): void {
    this.current.set(id, (this.current.get(id) ?? (wasTakenOut ? -1 : 0)) + records * 2);
  }

  endGroup(): void {
    if (this.current.size) {
      for (const [id, share] of this.current) for (const number of [this.groups, id, share]) this.shares.push(number);
      this.current.clear();
    }
    this.groups++;
  }

  /** An old id goes to the group with most of its records. A group that gets several keeps the oldest. */
  assignIds(firstNewId: number): Succession {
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
    for (let at = 0; at < shares.length; at += 3) {
      const [group, id] = [shares[at], shares[at + 1]];
      if (heirs.get(id) !== at + 1) split.push([id, ids[group]]);
      else if (id !== ids[group]) merged.push([id, ids[group]]);
    }
    return { ids, firstNewId, merged, split, inherited: heirs };
  }
}
