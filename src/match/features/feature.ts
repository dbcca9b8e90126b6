/**
 * One thing that the model is told of a pair. It is 0 where there is nothing to say, and then weighs nothing. Only
 * its first two decimals count.
 */
export interface Feature<T> {
  readonly name: string;
  /** 1 if more of it may only speak for a match, -1 if only against, and 0 if it may do either. */
  readonly direction: 1 | 0 | -1;
  /** What `why` says where it weighs much. */
  readonly says: string;
  readonly of: (pair: T) => number | boolean;
}

export type Row<T> = readonly [name: string, direction: 1 | 0 | -1, says: string, of: Feature<T>["of"]];

export function table<T>(rows: readonly Row<T>[]): Feature<T>[] {
  return rows.map(([name, direction, says, of]) => ({ name, direction, says, of }));
}

/** Writes the features of a pair as whole hundredths, from `start` on. */
export function readInto<T>(inputs: Int32Array, start: number, features: readonly Feature<T>[], pair: T): void {
  for (let at = 0; at < features.length; at++) {
    const value = features[at].of(pair);
    inputs[start + at] = value === false ? 0 : value === true ? 100 : value * 100 + 0.5;
  }
}
