import type { IdTable } from "../model/integers.ts";
import { countRun, ENTRY, holds, lowerBound, type Span, sortEntries } from "./key-page.ts";
import { gradeOf, type KeyCounts, KeyKind, kindOf, MAX_COUNTED_OWNERS, pairLimit } from "./keys.ts";

/** A key's top 16 bits choose its page. */
const PAGE_COUNT = 1 << 16;
export const PAGE_SPAN = 2 ** 32;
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

/** The pages that an update wrote, in memory that threads share. Page `n` runs from `bounds[2n]` to `bounds[2n + 1]`, which is 0 if it is not here. */
export interface ChangedPages {
  readonly numbers: Int32Array;
  readonly bounds: Uint32Array;
  readonly entries: Uint32Array;
}

export interface IndexUpdate {
  readonly leaving: Iterable<KeyList>;
  readonly leavingIds: IdTable;
  readonly entering: Iterable<KeyList>;
  /** Entering records that hold only their twin key, because another record leads for them. */
  readonly followers: IdTable;
  /** Called for each record that holds a key whose grade has changed. */
  onRegraded(record: number): void;
}

export function keyAt({ pages, lows }: KeyList, index: number): number {
  return pages[index] * PAGE_SPAN + lows[index];
}

export function* pagesOf({ numbers, bounds, entries }: ChangedPages): Generator<[number, Uint32Array]> {
  for (const number of numbers) yield [number, entries.subarray(bounds[2 * number], bounds[2 * number + 1])];
}

/**
 * Which records hold which keys. Pages have the same form in memory as in the database, so a first load writes
 * them in one sweep and a small load reads only those that it needs.
 */
export class KeyIndex {
  private readonly stored = new Map<number, Uint32Array>();
  /** The latest first. */
  private readonly adopted: ChangedPages[] = [];
  private readonly counted = new Map<number, KeyCounts>();
  /** The page that was opened last. A view of it for every lookup would cost more than the lookup. */
  private readonly page: Span = { entries: EMPTY_PAGE, from: 0, to: 0 };

  constructor(private readonly readPage: PageReader) {}

  counts(key: number): KeyCounts {
    const page = this.open(pageOf(key));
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
    const page = this.open(pageOf(key));
    let isKnown = owner === 0 || owners === MAX_COUNTED_OWNERS;
    for (let i = 0, at = lowerBound(page, key >>> 0); i < holders && !isKnown; i++, at += ENTRY)
      isKnown = page.entries[at + 1] === owner;
    return { holders: holders + 1, owners: owners + (isKnown ? 0 : 1) };
  }

  /** Calls `visit` with each holder and returns true, unless there are more than `limit`. `visit` must not use the index. */
  visitHolders(key: number, limit: number, visit: (record: number) => void): boolean {
    const page = this.open(pageOf(key));
    const low = key >>> 0;
    const start = lowerBound(page, low);
    if (holds(page, start + ENTRY, low) && holds(page, start + limit * ENTRY, low)) return false;
    for (let at = start; holds(page, at, low); at += ENTRY) visit(page.entries[at + 2]);
    return true;
  }

  holders(key: number): number[] {
    const records: number[] = [];
    this.visitHolders(key, 2 ** 29, (record) => records.push(record));
    return records;
  }

  /** Takes in the pages that an update wrote, here or in another thread. */
  adopt(changed: ChangedPages): void {
    this.adopted.unshift(changed);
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
    const bounds = new Uint32Array(2 * PAGE_COUNT);
    const next = new Uint32Array(PAGE_COUNT);
    let size = ENTRY;
    for (const number of numbers) {
      const { from, to } = this.open(number);
      bounds[2 * number] = size;
      next[number] = size + to - from;
      size = next[number] + added[number] * ENTRY;
    }
    const entries = new Uint32Array(new SharedArrayBuffer(size * Uint32Array.BYTES_PER_ELEMENT));
    visitEntering(update, ({ pages, lows, owners }, at, record) => {
      const to = next[pages[at]];
      next[pages[at]] += ENTRY;
      entries[to] = lows[at];
      entries[to + 1] = owners[at];
      entries[to + 2] = record;
    });
    for (const number of numbers) {
      const { entries: old, from, to } = this.open(number);
      const start = bounds[2 * number];
      sortEntries(entries, start + to - from, next[number]);
      const room = to > from ? entries.subarray(start, next[number]) : undefined;
      bounds[2 * number + 1] = room ? start + mergePage(old.subarray(from, to), room, update) : next[number];
    }
    const changed = { numbers, bounds, entries };
    this.adopt(changed);
    return changed;
  }

  private open(number: number): Span {
    const { page } = this;
    for (const { bounds, entries } of this.adopted) {
      if (!bounds[2 * number + 1]) continue;
      page.entries = entries;
      page.from = bounds[2 * number];
      page.to = bounds[2 * number + 1];
      return page;
    }
    page.entries = this.stored.get(number) ?? this.readPage(number) ?? EMPTY_PAGE;
    page.from = 0;
    page.to = page.entries.length;
    this.stored.set(number, page.entries);
    return page;
  }
}

function pageOf(key: number): number {
  return Math.floor(key / PAGE_SPAN) | 0;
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
  const after = { entries: room, from: 0, to: length };
  const earlier = { entries: before, from: 0, to: before.length };
  for (const low of touched) {
    const start = lowerBound(after, low);
    const counts = countRun(after, start, low);
    // The centre of a star may have come or gone.
    const isStar = kindOf(low) === KeyKind.star && counts.holders > pairLimit(low);
    if (!isStar && gradeOf(low, counts) === gradeOf(low, countRun(earlier, lowerBound(earlier, low), low))) continue;
    for (let at = start; holds(after, at, low); at += ENTRY) onRegraded(room[at + 2]);
  }
  return length;
}
