import { compareText, increment } from "../../base/collections.ts";
import { hashText } from "../../base/hash.ts";

const KEPT_CHARACTERS = 200;

/** Counts a column's values: exactly while there are at most `capacity` different ones, and after that in bounded memory. */
export class ValueCounter {
  isEstimate = false;
  private readonly counts = new Map<number, number>();
  /** Only of values that have come more than once. */
  private readonly texts = new Map<number, string>();
  /** The hashes of one in `thinning` of the different values. */
  private readonly sampled = new Set<number>();
  private thinning = 1;

  constructor(private readonly capacity: number) {}

  add(value: string): void {
    const hash = hashText(value);
    if (this.counts.has(hash) && !this.texts.has(hash)) this.texts.set(hash, detached(value));
    increment(this.counts, hash);
    if (hash % this.thinning === 0) this.sampled.add(hash);
    if (this.counts.size > this.capacity) this.forgetRare();
    if (this.sampled.size <= this.capacity) return;
    this.thinning *= 2;
    for (const kept of this.sampled) if (kept % this.thinning) this.sampled.delete(kept);
  }

  get distinct(): number {
    return this.sampled.size * this.thinning;
  }

  /** In an estimate the counts may be too low. */
  mostRepeated(limit: number): { value: string; rows: number }[] {
    return Array.from(this.texts, ([hash, value]) => ({ value, rows: this.counts.get(hash) as number }))
      .sort((a, b) => b.rows - a.rows || compareText(a.value, b.value))
      .slice(0, limit);
  }

  private forgetRare(): void {
    this.isEstimate = true;
    const middle = Int32Array.from(this.counts.values()).sort()[this.counts.size >> 1];
    for (const [hash, count] of this.counts) {
      if (count > middle) continue;
      this.counts.delete(hash);
      this.texts.delete(hash);
    }
  }
}

/** A cell is a slice of a chunk of its file, and would keep all of that in memory. */
function detached(value: string): string {
  return Buffer.from(value.slice(0, KEPT_CHARACTERS)).toString();
}
