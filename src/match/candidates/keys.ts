import { hashText } from "../../base/hash.ts";
import { IntList } from "../../base/integers.ts";

/**
 * A key is a hashed value that records can share. Its kind says how many records may share it and still all be
 * compared, and which of its counts bear on a score.
 */
export const KeyKind = {
  /** The whole profile. Only one of its holders, the lead, holds any other key. */
  twin: 0,
  /** A value that points at one business, such as a phone. It is worth less the more businesses use it. */
  identifier: 1,
  name: 2,
  word: 3,
  /** Proposes pairs and bears on no score. */
  block: 4,
  /** Like `block`, for keys that say less. */
  hint: 5,
  /** Past its limit, every holder is compared with one of them. */
  star: 6,
  /** Like `block` and `hint`, for keys of a place. They propose no records whose coordinates are far apart. */
  area: 7,
  spot: 8,
  /** Like `hint`, and it counts the businesses whose names start alike. */
  start: 9,
  /** Counts businesses, and proposes no pairs. */
  count: 10,
  /** Only finds its holders for a person. It proposes nothing, and has no grade. */
  lookup: 11,
} as const;
export type KeyKind = (typeof KeyKind)[keyof typeof KeyKind];

/** The most holders for which every pair is compared, by kind. It keeps the work linear. */
const PAIR_LIMITS = [0, 32, 32, 14, 32, 12, 32, 32, 12, 24, 1, 0];
/** How much sharing a key does to propose records whose coordinates are far apart, by kind. */
const FAR_POINTS = [0, 2, 2, 1, 2, 1, 2, 0, 0, 1, 0, 0];

/** Counting a key's businesses stops here, past the last bucket of every kind. */
export const MAX_COUNTED_OWNERS = 193;

/** A start with more holders is a chain's. A newcomer that starts alike must not have all its stores scored again. */
const MAX_GRADED_STARTS = 256;

export interface KeyCounts {
  /** Records that differ in some compared value. */
  readonly holders: number;
  /** Different businesses among them. */
  readonly owners: number;
}

/** Receives a record's keys. `owner` tells its business from others that hold the key; 0 is not counted. */
export interface KeySink {
  put(key: number, owner: number): void;
}

/** Turns a value into a key. `where` is the `scopeOf` what qualifies it, as a town does a name. */
export type KeyMaker = (value: string, where?: number) => number;

/** Keys have 48 bits, of which the lowest four are the kind. */
export function keyMaker(sort: string, kind: KeyKind): KeyMaker {
  const seed = scopeOf(sort);
  return (value, where = 0) => withKind(hashText(value, seed ^ where), kind);
}

/** Hashes a qualifier, inside another if one is given. It is quicker than joining them into one text. */
export function scopeOf(text: string, outer = 0): number {
  return hashText(text, outer) | 0;
}

export function withKind(hash: number, kind: KeyKind): number {
  return Math.floor(hash / 256) * 16 + kind;
}

export function kindOf(key: number): KeyKind {
  return (key & 15) as KeyKind;
}

/** Whether the key's grade depends on how many businesses hold it. */
export function countsOwners(key: number): boolean {
  const kind = kindOf(key);
  return (
    kind === KeyKind.identifier ||
    kind === KeyKind.name ||
    kind === KeyKind.word ||
    kind === KeyKind.start ||
    kind === KeyKind.count
  );
}

const seenOwners = new IntList();

/** The different owners in a stretch of a list, as far as they are counted. The result is valid until the next call. */
export function distinctOwners(owners: ArrayLike<number>, start = 0, end = owners.length, step = 1): IntList {
  seenOwners.length = 0;
  for (let at = start, last = 0; at < end && seenOwners.length < MAX_COUNTED_OWNERS; at += step) {
    const owner = owners[at] | 0;
    if (!owner || owner === last) continue;
    last = owner;
    let seen = 0;
    while (seen < seenOwners.length && seenOwners.at(seen) !== owner) seen++;
    if (seen === seenOwners.length) seenOwners.push(owner);
  }
  return seenOwners;
}

export function proposes(key: number): boolean {
  return kindOf(key) < KeyKind.count;
}

export function pairLimit(key: number): number {
  return PAIR_LIMITS[kindOf(key)];
}

export function farPointsOf(key: number): number {
  return FAR_POINTS[kindOf(key)];
}

/** Whether records whose names have nothing in common often share such a key. */
export function isVague(key: number): boolean {
  const kind = kindOf(key);
  return kind === KeyKind.hint || kind === KeyKind.area || kind === KeyKind.spot;
}

export function ownerCode(text: string): number {
  return text ? hashText(text) | 0 || 1 : 0;
}

/** 0 for one business, 1 for two, 2 for up to four, then eight, sixteen, and 5 for more. */
export function sharingBucket(owners: number): number {
  return owners <= 1 ? 0 : Math.min(5, 32 - Math.clz32(owners - 1));
}

/** 0 for a name in one record, 1 in two different ones, 2 in up to 7, and 3 in more: a chain's name, or a very common one. */
function repetitionBucket(holders: number): number {
  return holders <= 2 ? Math.max(holders - 1, 0) : holders < 8 ? 2 : 3;
}

/** 0 for one business, 1 for two, 2 for up to 4, then 12, 48, 192, and 6 for more. */
export function wordBucket(owners: number): number {
  return owners <= 2
    ? Math.max(owners - 1, 0)
    : owners <= 4
      ? 2
      : owners <= 12
        ? 3
        : owners <= 48
          ? 4
          : owners <= 192
            ? 5
            : 6;
}

/**
 * All that a rule may learn from a key's counts. While a key's grade stays the same, no edge among its other
 * holders changes, which is what keeps a small load small.
 */
export function gradeOf(key: number, { holders, owners }: KeyCounts): number {
  const kind = kindOf(key);
  if (kind === KeyKind.twin || kind === KeyKind.lookup) return 0;
  const crowded = holders > pairLimit(key) ? 1 : 0;
  if (kind === KeyKind.start && holders > MAX_GRADED_STARTS) return crowded + 2 * sharingBucket(MAX_COUNTED_OWNERS);
  if (kind === KeyKind.word) return crowded + 2 * wordBucket(owners);
  if (kind === KeyKind.identifier || kind >= KeyKind.start) return crowded + 2 * sharingBucket(owners);
  if (kind === KeyKind.name) return crowded + 2 * sharingBucket(owners) + 16 * repetitionBucket(holders);
  return crowded;
}

/** The key has more holders than are compared pair by pair. */
export function isCrowded(grade: number): boolean {
  return (grade & 1) === 1;
}

/** The word bucket of a word, or the sharing bucket of a name or an identifier. */
export function bucketOf(grade: number): number {
  return (grade >> 1) & 7;
}

/** The repetition bucket of a name. */
export function repetitionOf(grade: number): number {
  return grade >> 4;
}
