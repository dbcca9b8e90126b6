// Searching and sorting within one page of the key index.

import { LOW_SPAN } from "../../match/candidates/key-lookup.ts";
import { countsOwners, distinctOwners, type KeyCounts } from "../../match/candidates/keys.ts";

/** A key's high part chooses its page. */
export const PAGE_COUNT = 1 << 16;

/** The pages are cut into `count` ranges, which threads update side by side. */
export function rangeOf(page: number, count: number): number {
  return (page * count) >>> 16;
}

/** An entry is three numbers: the key's low 32 bits, the owner and the record. A page is sorted by the first. */
export const ENTRY = 3;

/** Where a page lies. */
export interface Span {
  entries: Uint32Array;
  from: number;
  to: number;
}

export function holds({ entries, to }: Span, at: number, low: number): boolean {
  return at < to && entries[at] === low;
}

/** Keys are hashes, so a key's value says nearly where on its page it is. */
export function likelyPlace(from: number, to: number, low: number): number {
  return from + (((to - from) * (low / LOW_SPAN)) | 0);
}

/** Searches outwards from the likely place, which touches little memory. */
export function lowerBound({ entries, from, to }: Span, low: number): number {
  const count = ((to - from) / ENTRY) | 0;
  let least = 0;
  let most = count;
  let probe = Math.min(count - 1, likelyPlace(0, count, low));
  for (let step = 2; least < most; step *= 2) {
    if (probe < least || probe >= most) probe = (least + most) >>> 1;
    if (entries[from + probe * ENTRY] < low) {
      least = probe + 1;
      probe = most === count ? probe + step : -1;
    } else {
      most = probe;
      probe = least === 0 ? probe - step : -1;
    }
  }
  return from + least * ENTRY;
}

/** The end of a run that is longer than this is searched for. */
const SHORT_RUN = 16 * ENTRY;

export function countRun(page: Span, start: number, low: number): KeyCounts {
  let end = start;
  if (holds(page, start + SHORT_RUN, low)) end = lowerBound(page, low + 1);
  else while (holds(page, end, low)) end += ENTRY;
  const owners = countsOwners(low) ? distinctOwners(page.entries, start + 1, end, ENTRY).length : 0;
  return { holders: (end - start) / ENTRY, owners };
}

/** The holders of a key that have its least owner. */
export function firstHoldersOn(page: Span, low: number): { owner: number; records: number[] } {
  const first = { owner: Number.POSITIVE_INFINITY, records: [] as number[] };
  for (let at = lowerBound(page, low); holds(page, at, low); at += ENTRY) {
    if (page.entries[at + 1] < first.owner) [first.owner, first.records] = [page.entries[at + 1], []];
    if (page.entries[at + 1] === first.owner) first.records.push(page.entries[at + 2]);
  }
  return first;
}

/** Calls `visit` for each key of a page, with its counts and the function that lists its holders. */
export function visitRuns(
  entries: Uint32Array,
  visit: (low: number, counts: KeyCounts, holders: () => number[]) => void,
): void {
  const page = { entries, from: 0, to: entries.length };
  for (let start = 0; start < entries.length; ) {
    const counts = countRun(page, start, entries[start]);
    visit(entries[start], counts, () =>
      Array.from({ length: counts.holders }, (_, i) => entries[start + i * ENTRY + 2]),
    );
    start += counts.holders * ENTRY;
  }
}

let spare = new Uint32Array(1024);
const bucketStarts = new Int32Array(1 << 16);

/** Keys are hashes, so dealing them out by their top bits leaves them nearly in order, and insertion finishes the job. */
export function sortEntries(entries: Uint32Array, start: number, end: number): void {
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
