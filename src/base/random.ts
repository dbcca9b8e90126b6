import { hashInteger } from "./hash.ts";

/** Numbers that look random, and are the same for the same seed. */
export class SeededRandom {
  private drawn = 0;

  constructor(private readonly seed: number) {}

  /** Between 0 and 1, and neither. */
  next(): number {
    return (hashInteger(hashInteger(this.drawn++, this.seed), 7) + 0.5) / 2 ** 32;
  }

  pick<T>(items: ArrayLike<T>): T {
    return items[Math.floor(this.next() * items.length)];
  }

  /** Returns the function that picks a position with a chance in proportion to its weight. */
  picker(weights: readonly number[]): () => number {
    let total = 0;
    const ends = weights.map((weight) => {
      total += weight;
      return total;
    });
    return () => {
      const point = this.next() * total;
      let [least, most] = [0, ends.length - 1];
      while (least < most) {
        const middle = (least + most) >>> 1;
        if (ends[middle] < point) least = middle + 1;
        else most = middle;
      }
      return least;
    };
  }

  beta(a: number, b: number): number {
    const x = this.gamma(a);
    return x / (x + this.gamma(b));
  }

  /** By the method of Marsaglia and Tsang. */
  private gamma(shape: number): number {
    if (shape < 1) return this.gamma(shape + 1) * this.next() ** (1 / shape);
    const scale = shape - 1 / 3;
    for (;;) {
      const normal = Math.sqrt(-2 * Math.log(this.next())) * Math.cos(2 * Math.PI * this.next());
      const cube = (1 + normal / Math.sqrt(9 * scale)) ** 3;
      if (cube > 0 && Math.log(this.next()) < normal ** 2 / 2 + scale * (1 - cube + Math.log(cube)))
        return scale * cube;
    }
  }
}
