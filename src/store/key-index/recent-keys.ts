// A small load touches most pages of the key index, and changes little on each. So it stores patches, and those of
// neighbouring pages share a row. A patch is its page, two counts, the records that left and the entries that came.
import { IntList } from "../../base/integers.ts";
import { insertEntries } from "./merge.ts";
import { ENTRY, sortEntries } from "./page.ts";

export const PATCH_ROW_PAGES = 16;
const HEAD = 3;

export function patchRowOf(page: number): number {
  return Math.floor(page / PATCH_ROW_PAGES);
}

export function addPatch(patches: IntList, page: number, left: IntList, arrivals: IntList): void {
  patches.push(page);
  patches.push(left.length);
  patches.push(arrivals.length);
  for (let at = 0; at < left.length; at++) patches.push(left.at(at));
  for (let at = 0; at < arrivals.length; at++) patches.push(arrivals.at(at));
}

function endOfPatch(patches: Uint32Array, start: number): number {
  return start + HEAD + patches[start + 1] + patches[start + 2];
}

/** Cuts patches that are in the order of their pages into rows of patches. */
export function* patchRowsOf(patches: Uint32Array): Generator<[number, Uint32Array]> {
  for (let start = 0, end = 0; start < patches.length; start = end) {
    const patchRow = patchRowOf(patches[start]);
    while (end < patches.length && patchRowOf(patches[end]) === patchRow) end = endOfPatch(patches, end);
    yield [patchRow, patches.subarray(start, end)];
  }
}

export function patchedPages(patches: Uint32Array): Set<number> {
  const pages = new Set<number>();
  for (let at = 0; at < patches.length; at = endOfPatch(patches, at)) pages.add(patches[at]);
  return pages;
}

/** How many numbers the patches may add to a page. */
export function arrivalsOn(page: number, patches: Uint32Array): number {
  let count = 0;
  for (let at = 0; at < patches.length; at = endOfPatch(patches, at))
    if (patches[at] === page) count += patches[at + 2];
  return count;
}

const arrivals = new IntList();

/** The page with its patches among `patches`, which are in the order of their runs. */
export function applyPatches(page: number, stored: Uint32Array, patches: Uint32Array): Uint32Array {
  const starts: number[] = [];
  /** The last patch in which each record left. */
  let leftAt: Map<number, number> | undefined;
  let room = stored.length;
  for (let start = 0; start < patches.length; start = endOfPatch(patches, start)) {
    if (patches[start] !== page) continue;
    starts.push(start);
    room += patches[start + 2];
    for (let at = 0; at < patches[start + 1]; at++) {
      leftAt ??= new Map();
      leftAt.set(patches[start + HEAD + at], start);
    }
  }
  if (!starts.length) return stored;

  const entries = new Uint32Array(room);
  let kept = 0;
  const keep = (from: Uint32Array, first: number, end: number, since: number): void => {
    for (let at = first; at < end; at += ENTRY) {
      if ((leftAt?.get(from[at + 2]) ?? -1) > since) continue;
      for (let part = 0; part < ENTRY; part++) entries[kept++] = from[at + part];
    }
  };
  if (leftAt) keep(stored, 0, stored.length, -1);
  else entries.set(stored);
  const old = leftAt ? kept : stored.length;
  kept = old;
  for (const start of starts) keep(patches, start + HEAD + patches[start + 1], endOfPatch(patches, start), start);
  if (starts.length > 1) sortEntries(entries, old, kept);
  arrivals.length = 0;
  for (let at = old; at < kept; at++) arrivals.push(entries[at]);
  insertEntries({ entries, from: 0, to: old }, arrivals);
  return entries.subarray(0, kept);
}
