/** How many of a new group's records had each old id. Undefined for a group of new records. */
export type Ancestry = ReadonlyMap<number, number> | undefined;

export interface Succession {
  /** The id of each new group. */
  readonly ids: readonly number[];
  /** The ids that no group has had before. */
  readonly firstNewId: number;
  /** Each retired id, with the id that it redirects to. */
  readonly merged: readonly (readonly [retired: number, successor: number])[];
  /** Each old id that lost records to a group other than its heir, with that group's id. */
  readonly split: readonly (readonly [origin: number, offshoot: number])[];
  /** Every old id that some record still carries into a new group. */
  readonly inherited: ReadonlySet<number>;
}

/** An old id goes to the group with most of its records. A group that gets several keeps the oldest. */
export function assignIds(groups: readonly Ancestry[], firstNewId: number): Succession {
  const heirs = new Map<number, { group: number; share: number }>();
  groups.forEach((ancestry, group) => {
    for (const [id, share] of ancestry ?? []) if (share > (heirs.get(id)?.share ?? 0)) heirs.set(id, { group, share });
  });
  const oldest = new Map<number, number>();
  for (const [id, { group }] of heirs) oldest.set(group, Math.min(id, oldest.get(group) ?? id));
  let next = firstNewId;
  const ids = groups.map((_, group) => oldest.get(group) ?? next++);

  const merged: [number, number][] = [];
  const split: [number, number][] = [];
  groups.forEach((ancestry, group) => {
    for (const id of ancestry?.keys() ?? []) {
      if (heirs.get(id)?.group !== group) split.push([id, ids[group]]);
      else if (id !== ids[group]) merged.push([id, ids[group]]);
    }
  });
  return { ids, firstNewId, merged, split, inherited: new Set(heirs.keys()) };
}
