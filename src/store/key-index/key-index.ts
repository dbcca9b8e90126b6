// The index is 65,536 sorted blobs, and not a row for each key. A record has some 20 keys, and blobs are written in one
// sweep and have the same form in memory.
import { IntList } from "../../base/integers.ts";
import { bitFor, valueIn } from "../../base/key-tables.ts";
import { highOf, type KeyList, type KeyLookup, LOW_SPAN, type Partners } from "../../match/candidates/key-lookup.ts";
import {
  distinctOwners,
  gradeOf,
  type KeyCounts,
  MAX_COUNTED_OWNERS,
  pairLimit,
  proposes,
} from "../../match/candidates/keys.ts";
import { countRun, ENTRY, firstHoldersOn, holds, likelyPlace, lowerBound, rangeOf, type Span } from "./page.ts";
import type { WholeIndex } from "./stored-pages.ts";
import { type ChangedPages, type IndexUpdate, type PageStore, updatePages } from "./update.ts";

const EMPTY_PAGE = new Uint32Array(0);
const CACHED_RUN = 8;
/** Numbers to a line of the processor's cache. */
const CACHE_LINE = 16;
const FETCHED_TOGETHER = 256;
/** `prefetch` also leaves what it read here, so that the reads are not optimised away. */
const places = new Int32Array(FETCHED_TOGETHER);

/**
 * Which records hold which keys. Pages have the same form in memory as in the database, so a first load writes
 * them in one sweep and a small load reads only those that it needs.
 */
export class KeyIndex implements KeyLookup {
  private readonly stored = new Map<number, Uint32Array>();
  /** By range. */
  private changed: readonly ChangedPages[] = [];
  private whole: WholeIndex | undefined = undefined;
  /** The grades of the longer runs on stored pages. */
  private readonly graded = new Map<number, number>();
  /** What `countsWith` has found of the longer runs. */
  private readonly longRuns = new Map<number, KeyCounts & { codes: ReadonlySet<number> }>();
  /** The page that was opened last. A view of it for every lookup would cost more than the lookup. */
  private readonly page: Span = { entries: EMPTY_PAGE, from: 0, to: 0 };

  /** With no store, it starts empty. */
  constructor(private readonly store?: PageStore) {}

  gradeOf(key: number): number {
    return this.gradeOn(highOf(key), key | 0);
  }

  gradeOn(number: number, low: number): number {
    const changed = this.changedAt(number);
    return changed ? valueIn(changed.grades, number, low) : this.storedGrade(number, low >>> 0);
  }

  countsWith(key: number, owner: number): KeyCounts {
    const page = this.open(highOf(key));
    const start = lowerBound(page, key >>> 0);
    const known = this.longRuns.get(key);
    const { holders, owners } = known ?? countRun(page, start, key >>> 0);
    if (!known && holders > CACHED_RUN)
      this.longRuns.set(key, {
        holders,
        owners,
        codes: new Set(distinctOwners(page.entries, start + 1, start + holders * ENTRY, ENTRY).view()),
      });
    const codes = owner && this.longRuns.get(key)?.codes;
    let isKnown = owner === 0 || owners === MAX_COUNTED_OWNERS || (codes ? codes.has(owner | 0) : false);
    for (let i = 0; !codes && i < holders && !isKnown; i++)
      isKnown = page.entries[start + i * ENTRY + 1] === owner >>> 0;
    return { holders: holders + 1, owners: owners + (isKnown ? 0 : 1) };
  }

  /**
   * Looks all the keys up. A fetch from main memory takes ten times as long alone as beside others, so each step
   * is taken for many keys before the next, in a loop that does not branch on what it fetches.
   */
  partnersOf({ highs, lows }: KeyList): Partners {
    const positions = new Int32Array(lows.length);
    const asked = positions.subarray(0, this.listWorthAsking(highs, lows, positions));
    const starts = new Int32Array(lows.length + 1);
    const isCrowded = new Uint8Array(lows.length);
    const holders = new IntList();
    for (let next = 0; next < asked.length; next += FETCHED_TOGETHER) {
      const some = asked.subarray(next, next + FETCHED_TOGETHER);
      this.prefetch(highs, lows, some);
      some.forEach((at) => {
        isCrowded[at] = this.gather(highs[at], lows[at], holders) ? 0 : 1;
        starts[at + 1] = holders.length;
      });
    }
    fillGaps(starts);
    return { starts, isCrowded, holders: holders.view() };
  }

  holders(key: number): number[] {
    const records: number[] = [];
    const page = this.open(highOf(key));
    for (let at = lowerBound(page, key >>> 0); holds(page, at, key >>> 0); at += ENTRY)
      records.push(page.entries[at + 2]);
    return records;
  }

  firstHolders(key: number): number[] {
    return firstHoldersOn(this.open(highOf(key)), key >>> 0).records;
  }

  /** Works out the pages that an update changes. They count once they are adopted. */
  update(update: IndexUpdate): ChangedPages {
    return updatePages(update, this.store);
  }

  /** Takes in the pages of the run's one update, made here or in another thread. */
  adopt(changed: readonly ChangedPages[]): void {
    this.changed = changed;
    this.stored.clear();
    this.longRuns.clear();
  }

  /** For work that changes nothing and would read most pages, in each of its threads. */
  adoptWhole(whole: WholeIndex): void {
    this.whole = whole;
  }

  /** Lists the positions of the keys that may propose a candidate, and returns how many they are. */
  private listWorthAsking(highs: Uint16Array, lows: Uint32Array, asked: Int32Array): number {
    let count = 0;
    for (let at = 0; at < lows.length; at++) {
      asked[count] = at;
      const changed = this.changedAt(highs[at]);
      count += changed ? bitFor(changed.proposing, lows[at] | 0) : Number(proposes(lows[at]));
    }
    return count;
  }

  private prefetch(highs: Uint16Array, lows: Uint32Array, some: Int32Array): void {
    const { changed, whole } = this;
    if (!changed.length && !whole) return;
    for (let next = 0; next < some.length; next++) {
      const at = some[next];
      const high = highs[at];
      if (whole) places[next] = likelyPlace(whole.starts[high], whole.starts[high + 1], lows[at]);
      else {
        const { bounds } = changed[rangeOf(high, changed.length)];
        places[next] = likelyPlace(bounds[2 * high], bounds[2 * high + 1], lows[at]);
      }
    }
    for (let next = 0; next < some.length; next++) {
      const { entries } = whole ?? changed[rangeOf(highs[some[next]], changed.length)];
      const last = entries.length - 1;
      const place = Math.min(places[next], last);
      places[next] =
        entries[Math.max(place - CACHE_LINE, 0)] ^ entries[place] ^ entries[Math.min(place + CACHE_LINE, last)];
    }
  }

  /** Adds the key's holders to the list, or returns false if they are past its limit. */
  private gather(number: number, low: number, holders: IntList): boolean {
    const page = this.open(number);
    const start = lowerBound(page, low);
    if (holds(page, start + Math.max(pairLimit(low), 1) * ENTRY, low)) return false;
    for (let entry = start; holds(page, entry, low); entry += ENTRY) holders.push(page.entries[entry + 2]);
    return true;
  }

  private changedAt(number: number): ChangedPages | undefined {
    if (!this.changed.length) return undefined;
    const changed = this.changed[rangeOf(number, this.changed.length)];
    return !this.store || changed.bounds[2 * number + 1] ? changed : undefined;
  }

  private storedGrade(number: number, low: number): number {
    const page = this.open(number);
    const start = lowerBound(page, low);
    if (!holds(page, start + CACHED_RUN * ENTRY, low)) return gradeOf(low, countRun(page, start, low));
    const key = number * LOW_SPAN + low;
    const grade = this.graded.get(key) ?? gradeOf(low, countRun(page, start, low));
    this.graded.set(key, grade);
    return grade;
  }

  private open(number: number): Span {
    const { page, store } = this;
    const changed = this.changedAt(number);
    if (changed) {
      page.entries = changed.entries;
      page.from = changed.bounds[2 * number];
      page.to = changed.bounds[2 * number + 1];
      return page;
    }
    if (this.whole) {
      page.entries = this.whole.entries;
      page.from = this.whole.starts[number];
      page.to = this.whole.starts[number + 1];
      return page;
    }
    let entries = this.stored.get(number);
    if (!entries && store) {
      entries = store.read(number);
      this.stored.set(number, entries);
    }
    page.entries = entries ?? EMPTY_PAGE;
    page.from = 0;
    page.to = page.entries.length;
    return page;
  }
}

/** Where a list has no end, it is empty. */
function fillGaps(starts: Int32Array): void {
  for (let at = 1; at < starts.length; at++) starts[at] = Math.max(starts[at], starts[at - 1]);
}
