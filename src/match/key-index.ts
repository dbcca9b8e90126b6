import { gradeOf, type KeyCounts, KeyKind, kindOf, MAX_COUNTED_OWNERS, pairLimit } from "./keys.ts";

/** A key's top 16 bits choose its page. */
const PAGE_COUNT = 1 << 16;
const PAGE_SPAN = 2 ** 32;
/** An entry is three numbers: the key's low 32 bits, the owner and the record. A page is sorted by the first. */
const ENTRY = 3;
const EMPTY_PAGE = new Uint32Array(0);
const CACHED_RUN = 8;

/** Gives a stored page, or nothing if it is empty. */
export type PageReader = (page: number) => Uint32Array | undefined;

/** Entries waiting to be added, as four numbers each: the page, then the entry. */
export class EntryBuffer {
  data = new Uint32Array(1024);
  length = 0;

  add(key: number, owner: number, record: number): void {
    if (this.length === this.data.length) {
      const larger = new Uint32Array(this.length * 2);
      larger.set(this.data);
      this.data = larger;
    }
    this.data[this.length++] = key / PAGE_SPAN;
    this.data[this.length++] = key >>> 0;
    this.data[this.length++] = owner;
    this.data[this.length++] = record;
  }
}

export function pageOf(key: number): number {
  return Math.floor(key / PAGE_SPAN);
}

/**
 * Which records hold which keys. Pages have the same form in memory as in the database, so a first load writes
 * them in one sweep and a small load reads only those that it needs.
 */
export class KeyIndex {
  private readonly pages = new Array<Uint32Array | undefined>(PAGE_COUNT);
  private readonly counted = new Map<number, KeyCounts>();
  private readonly changed = new Set<number>();

  constructor(private readonly readPage: PageReader) {}

  counts(key: number): KeyCounts {
    const page = this.page(pageOf(key));
    const start = lowerBound(page, key >>> 0);
    const isLong = page[start + CACHED_RUN * ENTRY] === key >>> 0;
    const counts = (isLong && this.counted.get(key)) || countRun(page, start, key >>> 0);
    if (isLong) this.counted.set(key, counts);
    return counts;
  }

  /** The counts that the key would have with one more holder. */
  countsWith(key: number, owner: number): KeyCounts {
    const { holders, owners } = this.counts(key);
    const page = this.page(pageOf(key));
    let isKnown = owner === 0 || owners === MAX_COUNTED_OWNERS;
    for (let i = 0, at = lowerBound(page, key >>> 0); i < holders && !isKnown; i++, at += ENTRY)
      isKnown = page[at + 1] === owner;
    return { holders: holders + 1, owners: owners + (isKnown ? 0 : 1) };
  }

  /** Calls `visit` with each holder and returns true, unless there are more than `limit`. */
  visitHolders(key: number, limit: number, visit: (record: number) => void): boolean {
    const page = this.page(pageOf(key));
    const low = key >>> 0;
    const start = lowerBound(page, low);
    if (start + limit * ENTRY < page.length && page[start + limit * ENTRY] === low) return false;
    for (let at = start; at < page.length && page[at] === low; at += ENTRY) visit(page[at + 2]);
    return true;
  }

  holders(key: number): number[] {
    const records: number[] = [];
    this.visitHolders(key, Number.POSITIVE_INFINITY, (record) => records.push(record));
    return records;
  }

  /**
   * Takes the `leaving` records out of `leavingPages` and adds `entering`. Calls `onRegraded` for each record that
   * stays and holds a key whose grade has changed.
   */
  update(
    leaving: ReadonlySet<number>,
    leavingPages: ReadonlySet<number>,
    entering: EntryBuffer,
    onRegraded: (record: number) => void,
  ): void {
    const { entries, starts } = sortByPage(entering);
    const numbers = new Set(leavingPages);
    for (let at = 0; at < entering.length; at += ENTRY + 1) numbers.add(entering.data[at]);
    for (const number of numbers) {
      const before = this.page(number);
      const added = sortEntries(entries.subarray(starts[number], starts[number + 1]));
      const touched = new Set<number>();
      const after = before.length ? mergePage(before, leaving, added, touched) : added;
      for (const low of touched) reportIfRegraded(before, after, low, onRegraded);
      this.pages[number] = after;
      this.changed.add(number);
    }
    this.counted.clear();
  }

  *changedPages(): Generator<[number, Uint32Array]> {
    for (const number of Uint32Array.from(this.changed).sort()) yield [number, this.page(number)];
  }

  private page(number: number): Uint32Array {
    this.pages[number] ??= this.readPage(number) ?? EMPTY_PAGE;
    return this.pages[number];
  }
}

function lowerBound(page: Uint32Array, low: number): number {
  let from = 0;
  let to = page.length / ENTRY;
  while (from < to) {
    const middle = (from + to) >>> 1;
    if (page[middle * ENTRY] < low) from = middle + 1;
    else to = middle;
  }
  return from * ENTRY;
}

function countRun(page: Uint32Array, start: number, low: number): KeyCounts {
  const owners: number[] = [];
  let at = start;
  for (; at < page.length && page[at] === low && owners.length < MAX_COUNTED_OWNERS; at += ENTRY) {
    if (page[at + 1] && !owners.includes(page[at + 1])) owners.push(page[at + 1]);
  }
  const end = owners.length < MAX_COUNTED_OWNERS ? at : lowerBound(page, low + 1);
  return { holders: (end - start) / ENTRY, owners: owners.length };
}

function reportIfRegraded(
  before: Uint32Array,
  after: Uint32Array,
  low: number,
  report: (record: number) => void,
): void {
  const start = lowerBound(after, low);
  const counts = countRun(after, start, low);
  // The centre of a star may have come or gone.
  const isStar = kindOf(low) === KeyKind.star && counts.holders > pairLimit(low);
  if (!isStar && gradeOf(low, counts) === gradeOf(low, countRun(before, lowerBound(before, low), low))) return;
  for (let at = start; at < after.length && after[at] === low; at += ENTRY) report(after[at + 2]);
}

function sortByPage({ data, length }: EntryBuffer): { entries: Uint32Array; starts: Uint32Array } {
  const starts = new Uint32Array(PAGE_COUNT + 1);
  for (let at = 0; at < length; at += ENTRY + 1) starts[data[at] + 1] += ENTRY;
  for (let page = 0; page < PAGE_COUNT; page++) starts[page + 1] += starts[page];
  const next = starts.slice();
  const entries = new Uint32Array(starts[PAGE_COUNT]);
  for (let at = 0; at < length; at += ENTRY + 1) {
    const to = next[data[at]];
    next[data[at]] += ENTRY;
    entries[to] = data[at + 1];
    entries[to + 1] = data[at + 2];
    entries[to + 2] = data[at + 3];
  }
  return { entries, starts };
}

/** Sorts in place. Each key is packed with its position into 64 bits, so that the native numeric sort does the work. */
function sortEntries(entries: Uint32Array): Uint32Array {
  const count = entries.length / ENTRY;
  if (count < 2) return entries;
  const order = new Uint32Array(count * 2);
  for (let i = 0; i < count; i++) {
    order[2 * i] = i * ENTRY;
    order[2 * i + 1] = entries[i * ENTRY];
  }
  new BigUint64Array(order.buffer).sort();
  const unsorted = entries.slice();
  for (let i = 0; i < count; i++) {
    for (let part = 0; part < ENTRY; part++) entries[i * ENTRY + part] = unsorted[order[2 * i] + part];
  }
  return entries;
}

function mergePage(
  page: Uint32Array,
  leaving: ReadonlySet<number>,
  added: Uint32Array,
  touched: Set<number>,
): Uint32Array {
  const merged = new Uint32Array(page.length + added.length);
  let length = 0;
  const copy = (from: Uint32Array, at: number): void => {
    for (let part = 0; part < ENTRY; part++) merged[length++] = from[at + part];
  };
  for (let old = 0, next = 0; old < page.length || next < added.length; ) {
    if (old < page.length && (next === added.length || page[old] <= added[next])) {
      if (leaving.has(page[old + 2])) touched.add(page[old]);
      else copy(page, old);
      old += ENTRY;
    } else {
      touched.add(added[next]);
      copy(added, next);
      next += ENTRY;
    }
  }
  return merged.subarray(0, length);
}
