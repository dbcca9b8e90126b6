/** A decision that keeps two sides apart, and one of its sides, packed as `decision * 2 + side`. */
export type Label = number;

export const labelOf = (decision: number, side: number): Label => decision * 2 + side;
export const decisionOf = (label: Label): number => Math.floor(label / 2);
export const isOutSide = (label: Label): boolean => label % 2 === 0;
export const opposite = (label: Label): Label => (isOutSide(label) ? label + 1 : label - 1);

/** Groups of the numbers from 0 to `size`, which know the sides of splits that they hold. */
export class Partition {
  private readonly parents: number[] = [];
  private readonly sizes: number[] = [];
  private labels: Map<number, Set<Label>> | undefined = undefined;

  constructor(size: number) {
    for (let item = 0; item < size; item++) {
      this.parents.push(item);
      this.sizes.push(1);
    }
  }

  /** The item that stands for the group. */
  find(item: number): number {
    let root = item;
    while (this.parents[root] !== root) {
      this.parents[root] = this.parents[this.parents[root]];
      root = this.parents[root];
    }
    return root;
  }

  sizeOf(item: number): number {
    return this.sizes[this.find(item)];
  }

  labelsOf(item: number): ReadonlySet<Label> | undefined {
    return this.labels?.get(this.find(item));
  }

  label(item: number, label: Label): void {
    const root = this.find(item);
    this.labels ??= new Map();
    this.labels.set(root, (this.labels.get(root) ?? new Set<Label>()).add(label));
  }

  areSeparated(a: number, b: number): boolean {
    const inA = this.labelsOf(a);
    const inB = this.labelsOf(b);
    if (inA && inB) for (const label of inA) if (inB.has(opposite(label))) return true;
    return false;
  }

  /** Returns the root of the joined group. */
  join(a: number, b: number): number {
    const p = this.find(a);
    const q = this.find(b);
    if (p === q) return p;
    const root = this.sizes[p] < this.sizes[q] ? q : p;
    const other = p + q - root;
    this.parents[other] = root;
    this.sizes[root] += this.sizes[other];
    this.labels?.get(other)?.forEach((label) => {
      this.label(root, label);
    });
    this.labels?.delete(other);
    return root;
  }
}
