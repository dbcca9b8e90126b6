import type { IdTable } from "../model/integers.ts";
import { gradeOf, type KeyCounts, KeyKind, kindOf, MAX_COUNTED_OWNERS, pairLimit } from "./keys.ts";

/** A key's top 16 bits choose its page. */
const PAGE_COUNT = 1 << 16;
export const PAGE_SPAN = 2 ** 32;
/** An entry is three numbers: the key's low 32 bits, the owner and the record. A page is sorted by the first. */
const ENTRY = 3;
const EMPTY_PAGE = new Uint32Array(0);
const CACHED_RUN = 8;

/** Gives a stored page, or nothing if it is empty. */
export type PageReader = (page: number) => Uint32Array | undefined;

/** The keys of some records. Those of record `i` run from `starts[i]` to `starts[i + 1]`, and the first is its twin key. */
export interface KeyList {
  readonly ids: Int32Array;
  readonly starts: Int32Array;
  readonly pages: Uint16Array;
  readonly lows: Uint32Array;
  readonly owners: Uint32Array;
}

/** The pages that an update wrote, in memory that threads share. Page `numbers[i]` runs from `bounds[2i]` to `bounds[2i + 1]`. */
export interface ChangedPages {
  readonly numbers: Int32Array;
  readonly bounds: Float64Array;
  readonly entries: Uint32Array;
}

export interface IndexUpdate {
  readonly leaving: readonly KeyList[];
  readonly leavingIds: IdTable;
  readonly entering: readonly KeyList[];
  /** Entering records that hold only their twin key, because another record leads for them. */
  readonly followers: IdTable;
  /** Called for each record that holds a key whose grade has changed. */
  onRegraded(record: number): void;
}

export function keyAt({ pages, lows }: KeyList, index: number): number {
  return pages[index] * PAGE_SPAN + lows[index];
}

export function* pagesOf({ numbers, bounds, entries }: ChangedPages): Generator<[number, Uint32Array]> {
  for (let i = 0; i < numbers.length; i++) yield [numbers[i], entries.subarray(bounds[2 * i], bounds[2 * i + 1])];
}

/**
 * Which records hold which keys. Pages have the same form in memory as in the database, so a first load writes
 * them in one sweep and a small load reads only those that it needs.
 */
export class KeyIndex {
  private readonly pages = new Map<number, Uint32Array>();
  private readonly counted = new Map<number, KeyCounts>();

  constructor(private readonly readPage: PageReader) {}

  counts(key: number): KeyCounts {
    const page = this.pageFor(key);
    const low = key >>> 0;
    const start = lowerBound(page, low);
    if (!holds(page, start + CACHED_RUN * ENTRY, low)) return countRun(page, start, low);
    const counts = this.counted.get(key) ?? countRun(page, start, low);
    this.counted.set(key, counts);
    return counts;
  }

  /** The counts that the key would have with one more holder. */
  countsWith(key: number, owner: number): KeyCounts {
    const { holders, owners } = this.counts(key);
    const page = this.pageFor(key);
    let isKnown = owner === 0 || owners === MAX_COUNTED_OWNERS;
    for (let i = 0, at = lowerBound(page, key >>> 0); i < holders && !isKnown; i++, at += ENTRY)
      isKnown = page[at + 1] === owner;
    return { holders: holders + 1, owners: owners + (isKnown ? 0 : 1) };
  }

  /** Calls `visit` with each holder and returns true, unless there are more than `limit`. */
  visitHolders(key: number, limit: number, visit: (record: number) => void): boolean {
    const page = this.pageFor(key);
    const low = key >>> 0;
    const start = lowerBound(page, low);
    if (holds(page, start + limit * ENTRY, low)) return false;
    for (let at = start; holds(page, at, low); at += ENTRY) visit(page[at + 2]);
    return true;
  }

  holders(key: number): number[] {
    const records: number[] = [];
    this.visitHolders(key, 2 ** 29, (record) => records.push(record));
    return records;
  }

  /** Takes in the pages that an update wrote, here or in another thread. */
  adopt(changed: ChangedPages): void {
    for (const [number, page] of pagesOf(changed)) this.pages.set(number, page);
    this.counted.clear();
  }

  update(update: IndexUpdate): ChangedPages {
    const added = new Int32Array(PAGE_COUNT);
    const isChanged = new Uint8Array(PAGE_COUNT);
    const touched: number[] = [];
    const touch = (page: number): void => {
      if (!isChanged[page]) touched.push(page);
      isChanged[page] = 1;
    };
    for (const { pages } of update.leaving) pages.forEach(touch);
    visitEntering(update, ({ pages }, at) => {
      if (!added[pages[at]]++) touch(pages[at]);
    });
    const numbers = Int32Array.from(touched).sort();

    // Each page gets room for its old entries, and behind that its new ones, which are merged into the room.
    const bounds = new Float64Array(numbers.length * 2);
    const next = new Float64Array(PAGE_COUNT);
    let size = 0;
    numbers.forEach((number, i) => {
      bounds[2 * i] = size;
      next[number] = size + this.page(number).length;
      size = next[number] + added[number] * ENTRY;
    });
    const entries = new Uint32Array(new SharedArrayBuffer(size * Uint32Array.BYTES_PER_ELEMENT));
    visitEntering(update, ({ pages, lows, owners }, at, record) => {
      const to = next[pages[at]];
      next[pages[at]] += ENTRY;
      entries[to] = lows[at];
      entries[to + 1] = owners[at];
      entries[to + 2] = record;
    });
    numbers.forEach((number, i) => {
      const before = this.page(number);
      sortEntries(entries, bounds[2 * i] + before.length, next[number]);
      const room = before.length ? entries.subarray(bounds[2 * i], next[number]) : undefined;
      bounds[2 * i + 1] = room ? bounds[2 * i] + mergePage(before, room, update) : next[number];
    });
    const changed = { numbers, bounds, entries };
    this.adopt(changed);
    return changed;
  }

  private pageFor(key: number): Uint32Array {
    return this.page(Math.floor(key / PAGE_SPAN) | 0);
  }

  private page(number: number): Uint32Array {
    let page = this.pages.get(number);
    if (!page) {
      page = this.readPage(number) ?? EMPTY_PAGE;
      this.pages.set(number, page);
    }
    return page;
  }
}

function visitEntering(
  { entering, followers }: IndexUpdate,
  visit: (list: KeyList, at: number, record: number) => void,
): void {
  for (const list of entering) {
    const { ids, starts } = list;
    for (let i = 0; i < ids.length; i++) {
      const end = followers.has(ids[i]) ? starts[i] + 1 : starts[i + 1];
      for (let at = starts[i]; at < end; at++) visit(list, at, ids[i]);
    }
  }
}

function holds(page: Uint32Array, at: number, low: number): boolean {
  return at < page.length && page[at] === low;
}

function lowerBound(page: Uint32Array, low: number): number {
  let from = 0;
  let to = (page.length / ENTRY) | 0;
  while (from < to) {
    const middle = (from + to) >>> 1;
    if (page[middle * ENTRY] < low) from = middle + 1;
    else to = middle;
  }
  return from * ENTRY;
}

const seenOwners = new Uint32Array(MAX_COUNTED_OWNERS);

function countRun(page: Uint32Array, start: number, low: number): KeyCounts {
  let owners = 0;
  let last = 0;
  let at = start;
  for (; holds(page, at, low) && owners < MAX_COUNTED_OWNERS; at += ENTRY) {
    const owner = page[at + 1];
    if (!owner || owner === last) continue;
    last = owner;
    let seen = 0;
    while (seen < owners && seenOwners[seen] !== owner) seen++;
    if (seen === owners) seenOwners[owners++] = owner;
  }
  const end = owners < MAX_COUNTED_OWNERS ? at : lowerBound(page, low + 1);
  return { holders: (end - start) / ENTRY, owners };
}

let spare = new Uint32Array(1024);
const bucketStarts = new Int32Array(1 << 16);

/** Keys are hashes, so dealing them out by their top bits leaves them nearly in order, and insertion finishes the job. */
function sortEntries(entries: Uint32Array, start: number, end: number): void {
  const length = end - start;
  if (length <= ENTRY) return;
  if (spare.length < length) spare = new Uint32Array(length * 2);
  const bits = Math.min(15, 32 - Math.clz32(length / ENTRY));
  const shift = 32 - bits;
  bucketStarts.fill(0, 0, (1 << bits) + 1);
  for (let at = start; at < end; at += ENTRY) bucketStarts[(entries[at] >>> shift) + 1] += ENTRY;
  for (let bucket = 0; bucket < 1 << bits; bucket++) bucketStarts[bucket + 1] += bucketStarts[bucket];
  for (let at = start; at < end; at += ENTRY) {
    const to = bucketStarts[entries[at] >>> shift];
    bucketStarts[entries[at] >>> shift] += ENTRY;
    spare[to] = entries[at];
    spare[to + 1] = entries[at + 1];
    spare[to + 2] = entries[at + 2];
  }
  for (let from = 0; from < length; from += ENTRY) {
    let to = start + from;
    for (; to > start && entries[to - ENTRY] > spare[from]; to -= ENTRY) {
      entries[to] = entries[to - ENTRY];
      entries[to + 1] = entries[to - 2];
      entries[to + 2] = entries[to - 1];
    }
    entries[to] = spare[from];
    entries[to + 1] = spare[from + 1];
    entries[to + 2] = spare[from + 2];
  }
}

/** Merges the old page with the sorted entries at the end of `room`, into `room`, and returns the new length. */
function mergePage(before: Uint32Array, room: Uint32Array, { leavingIds, onRegraded }: IndexUpdate): number {
  const touched = new Set<number>();
  let length = 0;
  for (let old = 0, next = before.length; old < before.length || next < room.length; ) {
    const takesOld = old < before.length && (next === room.length || before[old] <= room[next]);
    const from = takesOld ? before : room;
    const at = takesOld ? old : next;
    if (takesOld) old += ENTRY;
    else next += ENTRY;
    const isLeaving = takesOld && leavingIds.has(from[at + 2]);
    if (isLeaving || !takesOld) touched.add(from[at]);
    if (isLeaving) continue;
    room[length++] = from[at];
    room[length++] = from[at + 1];
    room[length++] = from[at + 2];
  }
  const after = room.subarray(0, length);
  for (const low of touched) {
    const start = lowerBound(after, low);
    const counts = countRun(after, start, low);
    // The centre of a star may have come or gone.
    const isStar = kindOf(low) === KeyKind.star && counts.holders > pairLimit(low);
    if (!isStar && gradeOf(low, counts) === gradeOf(low, countRun(before, lowerBound(before, low), low))) continue;
    for (let at = start; holds(after, at, low); at += ENTRY) onRegraded(after[at + 2]);
  }
  return length;
}
