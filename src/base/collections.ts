/** Orders by code unit. Unlike `localeCompare`, it gives the same order on every machine. */
export function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

/** The one empty list. It is cut from a list of texts, so that V8 lays it out like the lists that it stands in for. */
export const NONE: readonly never[] = [""].slice(1) as never[];

/** Adds an item to a list that is being built from `NONE`. Most never get a second. */
export function plus<T>(list: readonly T[], item: T): readonly T[] {
  if (!list.length) return [item];
  (list as T[]).push(item);
  return list;
}

/** Like `map`, for lists that are mostly empty or of one item. */
export function mapFew<T, U>(list: readonly T[], convert: (item: T) => U): readonly U[] {
  let converted: readonly U[] = NONE;
  for (let at = 0; at < list.length; at++) converted = plus(converted, convert(list[at]));
  return converted;
}

/** Adds `value` to the list that `map` holds under `key`. */
export function append<K, V>(map: Map<K, V[]>, key: K, value: V): void {
  const list = map.get(key);
  if (list) list.push(value);
  else map.set(key, [value]);
}

/** Cuts a list into pieces of at most `size` items. */
export function* chunksOf<T>(items: ArrayLike<T>, size: number): Generator<T[]> {
  for (let start = 0; start < items.length; start += size)
    yield Array.prototype.slice.call(items, start, start + size) as T[];
}

export function groupBy<K, V>(values: Iterable<V>, keyOf: (value: V) => K): Map<K, V[]> {
  const groups = new Map<K, V[]>();
  for (const value of values) append(groups, keyOf(value), value);
  return groups;
}

export function increment<K>(counts: Map<K, number>, key: K, by = 1): void {
  counts.set(key, (counts.get(key) ?? 0) + by);
}

const MAX_CACHED_LENGTH = 20_000;

/**
 * Caches a pure function of text in `slots` places, a power of two. A value is kept once it is asked for a second
 * time, because keeping the many that come only once costs the garbage collector more than the cache saves.
 */
export function memoize<T>(compute: (text: string) => T, slots = 1 << 14): (text: string) => T {
  let seen: Int32Array | undefined;
  let texts: (string | undefined)[] = [];
  let values: T[] = [];
  return (text) => {
    if (text.length > MAX_CACHED_LENGTH) return compute(text);
    if (!seen) {
      seen = new Int32Array(slots);
      texts = new Array(slots).fill(undefined);
      values = new Array(slots).fill(undefined);
    }
    let hash = text.length;
    for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
    const slot = (hash ^ (hash >>> 15)) & (slots - 1);
    const isKnown = seen[slot] === hash;
    if (isKnown && texts[slot] === text) return values[slot];
    const value = compute(text);
    seen[slot] = hash;
    if (isKnown) {
      texts[slot] = text;
      values[slot] = value;
    }
    return value;
  };
}

/** Keeps at least the `capacity` entries that were used last, and at most twice as many. */
export class RecentCache<K, V> {
  private recent = new Map<K, V>();
  private older = new Map<K, V>();

  constructor(private readonly capacity: number) {}

  get(key: K): V | undefined {
    const recent = this.recent.get(key);
    if (recent !== undefined) return recent;
    const older = this.older.get(key);
    if (older !== undefined) this.set(key, older);
    return older;
  }

  set(key: K, value: V): void {
    if (this.recent.size >= this.capacity) {
      this.older = this.recent;
      this.recent = new Map();
    }
    this.recent.set(key, value);
  }
}

/** Computes a value when it is first asked for, which keeps tables that a command does not need out of its start. */
export function once<T>(compute: () => T): () => T {
  let value: T | undefined;
  return () => {
    value ??= compute();
    return value;
  };
}

export function sum(numbers: readonly number[]): number {
  return numbers.reduce((total, number) => total + number, 0);
}
