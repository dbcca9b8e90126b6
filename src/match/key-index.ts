import type { IntList } from "../model/integers.ts";
import { countRun, ENTRY, holds, likelyPlace, lowerBound, PAGE_SPAN, type Span } from "./key-page.ts";
import { gradeIn, mayHold } from "./key-tables.ts";
import { type ChangedPages, type IndexUpdate, updatePages } from "./key-update.ts";
import { gradeOf, type KeyCounts, MAX_COUNTED_OWNERS } from "./keys.ts";

const EMPTY_PAGE = new Uint32Array(0);
const CACHED_RUN = 8;
/** Numbers to a line of the processor's cache. */
const CACHE_LINE = 16;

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

export function keyAt({ pages, lows }: KeyList, index: number): number {
  return pages[index] * PAGE_SPAN + lows[index];
}

/**
 * Which records hold which keys. Pages have the same form in memory as in the database, so a first load writes
 * them in one sweep and a small load reads only those that it needs.
 */
export class KeyIndex {
  /** What `prefetch` read, kept so that the reads are not optimised away. */
  fetched = 0;
  private readonly stored = new Map<number, Uint32Array>();
  private changed: ChangedPages | undefined;
  /** The grades of the longer runs on stored pages. */
  private readonly graded = new Map<number, number>();
  /** The page that was opened last. A view of it for every lookup would cost more than the lookup. */
  private readonly page: Span = { entries: EMPTY_PAGE, from: 0, to: 0 };

  /** With no reader, nothing is stored. */
  constructor(private readonly readPage?: PageReader) {}

  gradeOf(key: number): number {
    return this.gradeOn(pageOf(key), key | 0);
  }

  /** The same, for a key that is given as its page and its low bits. */
  gradeOn(number: number, low: number): number {
    const changed = this.changedAt(number);
    return changed ? gradeIn(changed.grades, number, low) : this.storedGrade(number, low >>> 0);
  }

  /** The counts that the key would have with one more holder. */
  countsWith(key: number, owner: number): KeyCounts {
    const page = this.open(pageOf(key));
    const start = lowerBound(page, key >>> 0);
    const { holders, owners } = countRun(page, start, key >>> 0);
    let isKnown = owner === 0 || owners === MAX_COUNTED_OWNERS;
    for (let i = 0; i < holders && !isKnown; i++) isKnown = page.entries[start + i * ENTRY + 1] === owner >>> 0;
    return { holders: holders + 1, owners: owners + (isKnown ? 0 : 1) };
  }

  /**
   * Puts the holders of a listed key in `holders` and returns true, or returns false if there are more than `limit`.
   * For a key that proposes no candidate it may give none.
   */
  findPartners({ pages, lows }: KeyList, at: number, limit: number, holders: IntList): boolean {
    holders.length = 0;
    const low = lows[at];
    const changed = this.changedAt(pages[at]);
    if (changed && !mayHold(changed.proposing, low | 0)) return true;
    const page = this.open(pages[at]);
    const start = lowerBound(page, low);
    if (holds(page, start + ENTRY, low) && holds(page, start + limit * ENTRY, low)) return false;
    for (let entry = start; holds(page, entry, low); entry += ENTRY) holders.push(page.entries[entry + 2]);
    return true;
  }

  /** Brings the entries of some listed keys into the processor's cache. Fetched side by side, each takes a tenth of the time. */
  prefetch({ pages, lows }: KeyList, start: number, end: number): void {
    if (!this.changed) return;
    const { bounds, entries, proposing } = this.changed;
    const last = entries.length - 1;
    let fetched = 0;
    for (let at = start; at < end; at++) {
      if (!mayHold(proposing, lows[at] | 0)) continue;
      const place = likelyPlace(bounds[2 * pages[at]], bounds[2 * pages[at] + 1], lows[at]);
      fetched ^= entries[Math.max(place - CACHE_LINE, 0)] ^ entries[Math.min(place, last)];
      fetched ^= entries[Math.min(place + CACHE_LINE, last)];
    }
    this.fetched = fetched & 1;
  }

  holders(key: number): number[] {
    const records: number[] = [];
    const page = this.open(pageOf(key));
    for (let at = lowerBound(page, key >>> 0); holds(page, at, key >>> 0); at += ENTRY)
      records.push(page.entries[at + 2]);
    return records;
  }

  /** Works out the pages that an update changes. They count once they are adopted. */
  update(update: IndexUpdate): ChangedPages {
    return updatePages(update, (number) => this.open(number));
  }

  /** Takes in the pages of the run's one update, made here or in another thread. */
  adopt(changed: ChangedPages): void {
    this.changed = changed;
    this.stored.clear();
  }

  private changedAt(number: number): ChangedPages | undefined {
    const { changed } = this;
    return changed && (!this.readPage || changed.bounds[2 * number + 1]) ? changed : undefined;
  }

  private storedGrade(number: number, low: number): number {
    const page = this.open(number);
    const start = lowerBound(page, low);
    if (!holds(page, start + CACHED_RUN * ENTRY, low)) return gradeOf(low, countRun(page, start, low));
    const key = number * PAGE_SPAN + low;
    const grade = this.graded.get(key) ?? gradeOf(low, countRun(page, start, low));
    this.graded.set(key, grade);
    return grade;
  }

  private open(number: number): Span {
    const { page, readPage } = this;
    const changed = this.changedAt(number);
    if (changed) {
      page.entries = changed.entries;
      page.from = changed.bounds[2 * number];
      page.to = changed.bounds[2 * number + 1];
      return page;
    }
    page.entries = (readPage && (this.stored.get(number) ?? readPage(number))) ?? EMPTY_PAGE;
    page.from = 0;
    page.to = page.entries.length;
    if (readPage) this.stored.set(number, page.entries);
    return page;
  }
}

function pageOf(key: number): number {
  return Math.floor(key / PAGE_SPAN) | 0;
}
