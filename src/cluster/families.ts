// Companies to families. Decisions go first, then the parents that sources state, then what the rules inferred.
import { append, groupBy } from "../base/collections.ts";
import type { ClaimRank, ClaimStatus } from "../model/family.ts";
import { labelOf, Partition } from "./partition.ts";

/** Companies are numbered from 0, in an order that depends only on their content. */
export interface FamilyInput {
  readonly companies: number;
  readonly decisions: readonly FamilyDecision[];
  readonly claims: readonly Claim[];
  /** Lists of companies that the rules found to be related. */
  readonly ties: readonly (readonly number[])[];
}

export interface FamilyDecision {
  readonly id: number;
  /** For "parent", side 0 has the child and side 1 the parent, each as its first company. */
  readonly demand: "together" | "apart" | "parent";
  readonly sides: readonly [readonly number[], readonly number[]];
}

export interface Claim {
  readonly id: number;
  readonly child: number;
  /** The parent, or what stands for one that is missing. */
  readonly parent: number | string;
  readonly rank: ClaimRank;
  /** Lower for a source that is more trusted. */
  readonly priority: number;
  /** The parent is missing, and has another name than the child, whose own name then says nothing of its family. */
  readonly isStranger: boolean;
}

export interface Families {
  /** Of two companies or more, each in ascending order. */
  readonly families: readonly (readonly number[])[];
  readonly parents: ReadonlyMap<number, number>;
  readonly statuses: ReadonlyMap<number, ClaimStatus>;
}

const MAX_DEPTH = 100;

export function formFamilies({ companies, decisions, claims, ties }: FamilyInput): Families {
  const forming = new Forming(companies);
  for (const decision of decisions.toSorted((a, b) => b.id - a.id)) forming.decide(decision);
  const statuses = forming.follow(claims);
  const orphans = claims.filter(({ parent, child }) => typeof parent === "string" && !forming.parents.has(child));
  const sisters = groupBy(orphans, ({ parent }) => parent);
  forming.joinEach([...sisters.values()].map((alike) => alike.map(({ child }) => child)));
  const strangers = new Set(orphans.flatMap(({ child, isStranger }) => (isStranger ? child : [])));
  // A source's word on a parent outweighs a name. A person who sets one adds to a family, and takes nothing from it.
  const isStated = (item: number): boolean => forming.parents.has(item) && !forming.decided.has(item);
  forming.joinEach(ties.map((tie) => tie.filter((item) => !isStated(item) && !strangers.has(item))));
  // The others of a family stay together when its parent is taken out.
  for (const [parent, children] of forming.leftBehind) {
    const sisters = ties.flatMap((tie) => (tie.includes(parent) ? tie : []));
    forming.joinEach([[...children, ...sisters.filter((item) => !forming.takenOut.has(item) && !isStated(item))]]);
  }
  const groups = groupBy(Array(companies).keys(), (item) => forming.groups.find(item));
  return { families: [...groups.values()].filter(({ length }) => length > 1), parents: forming.parents, statuses };
}

class Forming {
  readonly groups: Partition;
  readonly parents = new Map<number, number>();
  /** The companies whose parents a person has set. */
  readonly decided = new Set<number>();
  /** By each parent that was taken out of its family, its children. */
  readonly leftBehind = new Map<number, number[]>();
  readonly takenOut = new Set<number>();
  private readonly trees: Partition;

  constructor(companies: number) {
    this.groups = new Partition(companies);
    this.trees = new Partition(companies);
  }

  /** The latest goes first, so an earlier one holds wherever the two do not clash. */
  decide({ id, demand, sides }: FamilyDecision): void {
    if (demand === "together") this.joinEach([sides.flat()]);
    else if (demand === "apart") {
      for (const item of sides[0]) this.takenOut.add(item);
      const roots = sides.map((side) => new Set(side.map((item) => this.groups.find(item))));
      for (const side of [0, 1])
        for (const root of roots[side]) if (!roots[1 - side].has(root)) this.groups.label(root, labelOf(id, side));
    } else if (sides[0].length && sides[1].length && !this.parents.has(sides[0][0])) {
      if (this.adopt(sides[0][0], sides[1][0]) === "accepted") this.decided.add(sides[0][0]);
    }
  }

  /** Gives each child the parent with the best rank, then the most trusted source, then the most statements. */
  follow(claims: readonly Claim[]): Map<number, ClaimStatus> {
    const statuses = new Map<number, ClaimStatus>();
    const found = claims.filter(({ parent }) => typeof parent === "number");
    const offers = [...groupBy(found, ({ child, parent, rank }) => `${child} ${parent} ${rank}`).values()]
      .map((alike) => ({
        ...alike[0],
        parent: alike[0].parent as number,
        priority: alike.reduce((best, { priority }) => Math.min(best, priority), Number.POSITIVE_INFINITY),
        ids: alike.map(({ id }) => id),
      }))
      .sort(
        (a, b) =>
          a.rank - b.rank ||
          a.child - b.child ||
          a.priority - b.priority ||
          b.ids.length - a.ids.length ||
          a.parent - b.parent,
      );
    const ranks = new Map<number, ClaimRank>();
    const outcomes = offers.map(({ child, parent, rank }): ClaimStatus => {
      if (this.decided.has(child)) return "overruled";
      if (!this.parents.has(child)) {
        ranks.set(child, rank);
        return this.adopt(child, parent);
      }
      if (ranks.get(child) === rank) return "disagrees";
      return this.bind(child, parent) ? "accepted" : "overruled";
    });
    offers.forEach(({ child, parent, ids }, at) => {
      // One source names the parent, and another the parent's parent.
      for (const id of ids) statuses.set(id, this.descendsFrom(child, parent) ? "accepted" : outcomes[at]);
    });
    return statuses;
  }

  /** A company that was taken out does not part the others of its list. */
  joinEach(lists: readonly (readonly number[])[]): void {
    const sorted = lists.filter(({ length }) => length > 1).map((list) => list.toSorted((a, b) => a - b));
    for (const list of sorted.sort(compareLists)) {
      const anchors: number[] = [];
      for (const item of list) if (!anchors.some((anchor) => this.bind(anchor, item))) anchors.push(item);
    }
  }

  /** The child is the top of its tree, so a parent in that tree would close a circle. */
  private adopt(child: number, parent: number): ClaimStatus {
    if (this.trees.find(child) === this.trees.find(parent)) return "cycle";
    if (!this.bind(child, parent)) {
      if (this.takenOut.has(parent) && !this.takenOut.has(child)) append(this.leftBehind, parent, child);
      return "overruled";
    }
    this.trees.join(child, parent);
    this.parents.set(child, parent);
    return "accepted";
  }

  private descendsFrom(child: number, ancestor: number): boolean {
    let above = this.parents.get(child);
    for (let depth = 0; above !== undefined && above !== ancestor && depth < MAX_DEPTH; depth++)
      above = this.parents.get(above);
    return above === ancestor;
  }

  private bind(a: number, b: number): boolean {
    if (this.groups.areSeparated(a, b)) return false;
    this.groups.join(a, b);
    return true;
  }
}

function compareLists(a: readonly number[], b: readonly number[]): number {
  const at = a.findIndex((item, index) => item !== b[index]);
  return at < 0 || at >= b.length ? a.length - b.length : a[at] - b[at];
}
