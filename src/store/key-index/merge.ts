// Changing one stored page of the key index.

import { type IdTable, IntList } from "../../base/integers.ts";
import { gradeOf, KeyKind, kindOf, pairLimit } from "../../match/candidates/keys.ts";
import { countRun, ENTRY, firstHoldersOn, holds, lowerBound, type Span } from "./page.ts";

const touchedKeys = new IntList();
const arrivals = new IntList();
const left = new IntList();

/** The records that left a page, and the entries that came. It is valid until the next page is merged. */
export interface PageChange {
  readonly left: IntList;
  readonly arrivals: IntList;
}

/**
 * Merges the old page with the sorted entries of `page` from `firstNew` on, into `page`. A chain's page is long and few of
 * its entries change, so the others are moved as blocks.
 */
export function mergePage(
  old: Uint32Array,
  page: Span,
  firstNew: number,
  leaving: IdTable | undefined,
  onRegraded: (record: number) => void,
): PageChange {
  const { entries, from } = page;
  const before = { entries: old, from: 0, to: old.length };
  touchedKeys.length = arrivals.length = left.length = 0;
  for (let at = firstNew; at < page.to; at++) arrivals.push(entries[at]);
  for (let at = firstNew; at < page.to; at += ENTRY) touch(entries[at]);
  entries.set(old, from);
  page.to = from + old.length;
  if (leaving) removeLeaving(page, leaving);
  insertEntries(page, arrivals);
  for (let index = 0; index < touchedKeys.length; index++) {
    const low = touchedKeys.at(index) >>> 0;
    const start = lowerBound(page, low);
    const counts = countRun(page, start, low);
    const isStar = kindOf(low) === KeyKind.star && counts.holders > pairLimit(low);
    const hasNewCentre = isStar && !haveOneCentre(before, page, low, leaving);
    if (!hasNewCentre && gradeOf(low, counts) === gradeOf(low, countRun(before, lowerBound(before, low), low)))
      continue;
    for (let at = start; holds(page, at, low); at += ENTRY) onRegraded(entries[at + 2]);
  }
  return { left, arrivals };
}

function haveOneCentre(before: Span, now: Span, low: number, leaving: IdTable | undefined): boolean {
  const [old, first] = [before, now].map((page) => firstHoldersOn(page, low).records);
  return `${old}` === `${first}` && !first.some((record) => leaving?.has(record));
}

function touch(low: number): void {
  if (!touchedKeys.endsWith(low | 0)) touchedKeys.push(low);
}

function removeLeaving(page: Span, leaving: IdTable): void {
  const { entries, to } = page;
  let gap = 0;
  let block = page.from;
  for (let at = block; at < to; at += ENTRY) {
    if (!leaving.has(entries[at + 2])) continue;
    touch(entries[at]);
    left.push(entries[at + 2]);
    if (gap) entries.copyWithin(block - gap, block, at);
    gap += ENTRY;
    block = at + ENTRY;
  }
  entries.copyWithin(block - gap, block, to);
  page.to -= gap;
}

/** The entries are sorted, and the page has room for them. They go in from the last to the first, so that none is moved twice. */
export function insertEntries(page: Span, arrivals: IntList): void {
  const { entries, from } = page;
  let end = page.to;
  page.to += arrivals.length;
  for (let next = arrivals.length - ENTRY; next >= 0; next -= ENTRY) {
    const place = placeFor({ entries, from, to: end }, arrivals.at(next) >>> 0, arrivals.at(next + 2));
    entries.copyWithin(place + next + ENTRY, place, end);
    for (let at = next; at < next + ENTRY; at++) entries[place + at] = arrivals.at(at);
    end = place;
  }
}

/** A key's holders are mostly in the order of their ids. Keeping to it puts an updated record back where it was. */
function placeFor({ entries, from, to }: Span, low: number, record: number): number {
  let least = 0;
  for (let most = (to - from) / ENTRY; least < most; ) {
    const middle = (least + most) >>> 1;
    const at = from + middle * ENTRY;
    if (entries[at] < low || (entries[at] === low && entries[at + 2] < record)) least = middle + 1;
    else most = middle;
  }
  return from + least * ENTRY;
}
