// Putting records into the key index and taking them out.
import { IdTable, IntList } from "../../base/integers.ts";
import { buildFilter, type KeyFilter, type KeyTable, KeyTableBuilder } from "../../base/key-tables.ts";
import type { KeyList } from "../../match/candidates/key-lookup.ts";
import { gradeOf, KeyKind, kindOf, pairLimit } from "../../match/candidates/keys.ts";
import { mergePage } from "./merge.ts";
import { countRun, ENTRY, PAGE_COUNT, rangeOf, type Span, sortEntries } from "./page.ts";
import { addPatch } from "./recent-keys.ts";

/** Blocks are moved several times faster in a thread's own memory, and fewer numbers than this are soon copied to others. */
const SHARED_FROM = 2 ** 21;

/** The pages of one range that an update wrote. Every thread reads them. */
export interface ChangedPages {
  readonly numbers: Int32Array;
  /** Page `n` runs from `bounds[2n]` to `bounds[2n + 1]`, which is 0 if it is not here. */
  readonly bounds: Uint32Array;
  readonly entries: Uint32Array;
  /** Of the keys on these pages: those that propose a candidate, and the grades. */
  readonly proposing: KeyFilter;
  readonly grades: KeyTable;
  /** What has changed on each page, unless the index started empty. */
  readonly patches: Uint32Array;
}

export interface PageStore {
  read(page: number): Uint32Array;
  /** At least the page's length. */
  roomFor(page: number): number;
}

export interface IndexUpdate {
  /** Only the pages of one range, out of `ranges`, are updated. */
  readonly range: number;
  readonly ranges: number;
  readonly leaving: Iterable<KeyList>;
  /** It is read twice. */
  readonly entering: Iterable<KeyList>;
  /** Entering records that hold only their twin key, because another record leads for them. */
  readonly followers: IdTable;
  /** Called for each record that holds a key whose grade has changed. */
  onRegraded(record: number): void;
}

export function* pagesOf(ranges: readonly ChangedPages[]): Generator<[number, Uint32Array]> {
  for (const { numbers, bounds, entries } of ranges)
    for (const number of numbers) yield [number, entries.subarray(bounds[2 * number], bounds[2 * number + 1])];
}

/** `store` has the pages as they are before the update. Only one of them is held at a time. */
export function updatePages(update: IndexUpdate, store: PageStore | undefined): ChangedPages {
  const added = new Int32Array(PAGE_COUNT);
  const isLeft = new Uint8Array(PAGE_COUNT);
  const leavingIds = new IdTable();
  for (const { ids, highs } of update.leaving) {
    leavingIds.addAll(ids);
    for (const page of highs) isLeft[page] = 1;
  }
  for (const list of update.entering) countEntering(list, update.followers, added);
  const numbers = touchedPages(update, added, isLeft);

  // Each page gets room for its old entries, and behind that its new ones, which are merged into the room.
  const bounds = sharedNumbers(2 * PAGE_COUNT);
  const next = new Uint32Array(PAGE_COUNT);
  let size = ENTRY;
  numbers.forEach((number) => {
    bounds[2 * number] = size;
    next[number] = size + (store?.roomFor(number) ?? 0);
    size = next[number] + added[number] * ENTRY;
  });
  const entries = size < SHARED_FROM ? new Uint32Array(size) : sharedNumbers(size);
  for (const list of update.entering) dealEntering(list, update.followers, next, entries);
  const survey = new Survey();
  const patches = new IntList();
  numbers.forEach((number) => {
    const page = { entries, from: bounds[2 * number], to: next[number] };
    const firstNew = page.to - added[number] * ENTRY;
    sortEntries(entries, firstNew, page.to);
    if (store) {
      const leaving = isLeft[number] ? leavingIds : undefined;
      const { left, arrivals } = mergePage(store.read(number), page, firstNew, leaving, update.onRegraded);
      addPatch(patches, number, left, arrivals);
    }
    bounds[2 * number + 1] = page.to;
    survey.add(number, page);
  });
  return {
    numbers,
    bounds,
    entries,
    proposing: buildFilter(survey.proposing.view()),
    grades: survey.grades.build(),
    patches: new Uint32Array(patches.view()),
  };
}

function sharedNumbers(count: number): Uint32Array {
  return new Uint32Array(new SharedArrayBuffer(count * Uint32Array.BYTES_PER_ELEMENT));
}

function touchedPages({ range, ranges }: IndexUpdate, added: Int32Array, isLeft: Uint8Array): Int32Array {
  const touched = new IntList();
  for (let page = 0; page < PAGE_COUNT; page++)
    if ((added[page] || isLeft[page]) && rangeOf(page, ranges) === range) touched.push(page);
  return touched.toArray();
}

function endOfEntering({ ids, starts }: KeyList, position: number, followers: IdTable): number {
  return followers.has(ids[position]) ? starts[position] + 1 : starts[position + 1];
}

function countEntering(list: KeyList, followers: IdTable, counts: Int32Array): void {
  const { ids, starts, highs } = list;
  for (let position = 0; position < ids.length; position++) {
    const end = endOfEntering(list, position, followers);
    for (let at = starts[position]; at < end; at++) counts[highs[at]]++;
  }
}

/** Where `next` is 0, the page is of another range. Its entries fall on the first place, which no page uses. */
function dealEntering(list: KeyList, followers: IdTable, next: Uint32Array, entries: Uint32Array): void {
  const { ids, starts, highs, lows, owners } = list;
  for (let position = 0; position < ids.length; position++) {
    const end = endOfEntering(list, position, followers);
    for (let at = starts[position]; at < end; at++) {
      const to = next[highs[at]];
      next[highs[at]] = to + ENTRY * Number(to > 0);
      entries[to] = lows[at];
      entries[to + 1] = owners[at];
      entries[to + 2] = ids[position];
    }
  }
}

/** Gathers the keys that have several holders. */
class Survey {
  readonly proposing = new IntList();
  readonly grades = new KeyTableBuilder();

  add(number: number, page: Span): void {
    const { entries, to } = page;
    for (let at = page.from; at + ENTRY < to; at += ENTRY) {
      const low = entries[at];
      if (entries[at + ENTRY] !== low) continue;
      const kind = kindOf(low);
      const counts = countRun(page, at, low);
      const grade = gradeOf(kind, counts);
      if (counts.holders <= pairLimit(kind) || kind === KeyKind.star || kind === KeyKind.twin) this.proposing.push(low);
      if (grade) this.grades.add(number, low, grade);
      at += (counts.holders - 1) * ENTRY;
    }
  }
}
