import { hashInteger } from "../../src/base/hash.ts";

/** Random choices that are the same for the same seed. */
export class Random {
  private step = 0;

  constructor(private readonly seed: number) {}

  fraction(): number {
    return hashInteger(hashInteger(this.step++, this.seed), 7) / 2 ** 32;
  }

  chance(probability: number): boolean {
    return this.fraction() < probability;
  }

  /** A whole number from `least` up to and with `most`. */
  between(least: number, most: number): number {
    return least + Math.floor(this.fraction() * (most - least + 1));
  }

  pick<T>(items: readonly T[]): T {
    return items[this.between(0, items.length - 1)];
  }

  /** An index below `size`, with the low ones far more likely, as with towns and surnames. */
  skewed(size: number): number {
    return Math.floor(size * this.fraction() ** 2.5);
  }
}
