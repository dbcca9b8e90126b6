// All that matching asks of whatever holds the keys.
import type { KeyCounts } from "./keys.ts";

/** A key has 48 bits. Lists and tables keep it in two parts: its low 32 bits, and the high 16. */
export const LOW_SPAN = 2 ** 32;

export function highOf(key: number): number {
  return (key / LOW_SPAN) | 0;
}

/** The keys of some records. Those of record `i` run from `starts[i]` to `starts[i + 1]`, and the first is its twin key. */
export interface KeyList {
  readonly ids: Int32Array;
  readonly starts: Int32Array;
  readonly highs: Uint16Array;
  readonly lows: Uint32Array;
  readonly owners: Uint32Array;
}

/** The holders of each key of a list. Those of key `i` run from `starts[i]` to `starts[i + 1]`. */
export interface Partners {
  readonly starts: Int32Array;
  readonly holders: Int32Array;
  /** 1 for a twin or star key that is past its limit. A key that proposes no candidate may have neither this nor holders. */
  readonly isCrowded: Uint8Array;
}

export function keyAt({ highs, lows }: KeyList, index: number): number {
  return highs[index] * LOW_SPAN + lows[index];
}

export interface KeyLookup {
  /** As `gradeOf` gives it for the key's counts. */
  gradeOf(key: number): number;
  /** The same, for a key that is given in its two parts. */
  gradeOn(high: number, low: number): number;
  /** The counts that the key would have with one more holder. */
  countsWith(key: number, owner: number): KeyCounts;
  partnersOf(keys: KeyList): Partners;
  holders(key: number): number[];
  /** Some of a star's holders, with its centre among them. */
  firstHolders(key: number): number[];
}
