import { hashInteger } from "../../base/hash.ts";
import { Batch } from "../batch.ts";
import type { Connection } from "../connection.ts";
import { PAGE_COUNT } from "./page.ts";
import { applyPatches, arrivalsOn, PATCH_ROW_PAGES, patchedPages, patchRowOf, patchRowsOf } from "./recent-keys.ts";
import type { ChangedPages, PageStore } from "./update.ts";

const NOTHING = new Uint32Array(0);
/** A record's share of the index, in numbers. */
const USUAL_NUMBERS = 60;
/** Patches are merged once they are this share of their pages. Each row of patches has its own, so that no run merges them all. */
const MERGED_AT = { least: 0.05, most: 0.25 };
const LEAST_MERGED_NUMBERS = 48;

/** The pages as they are with their patches. It keeps the patches that it has read, so it is valid for one transaction. */
export class StoredPages implements PageStore {
  private readonly patchRows = new Map<number, Uint32Array>();

  constructor(private readonly connection: Connection) {}

  read(page: number): Uint32Array {
    return applyPatches(page, readPage(this.connection, page), this.patchesNear(page));
  }

  roomFor(page: number): number {
    const stored = this.connection.value<number>("SELECT length(entries) / 4 FROM key_pages WHERE page = ?", page);
    return (stored ?? 0) + arrivalsOn(page, this.patchesNear(page));
  }

  save(ranges: readonly ChangedPages[]): void {
    saveKeyChanges(this.connection, ranges);
    this.patchRows.clear();
  }

  private patchesNear(page: number): Uint32Array {
    const patches = this.patchRows.get(patchRowOf(page)) ?? readPatchRow(this.connection, patchRowOf(page));
    this.patchRows.set(patchRowOf(page), patches);
    return patches;
  }
}

export function* everyKeyPage(connection: Connection): Generator<[number, Uint32Array]> {
  const stored = new Set(connection.column<number>("SELECT page FROM key_pages"));
  for (const patches of connection.column<Buffer>("SELECT patches FROM recent_keys"))
    for (const page of patchedPages(toNumbers(patches))) stored.add(page);
  const pages = new StoredPages(connection);
  for (const page of stored) yield [page, pages.read(page)];
}

/** Every page, end to end, in memory that threads share. */
export interface WholeIndex {
  readonly entries: Uint32Array;
  readonly starts: Int32Array;
}

export function readWholeIndex(connection: Connection): WholeIndex {
  const pages = new StoredPages(connection);
  const starts = new Int32Array(PAGE_COUNT + 1);
  let room = 0;
  for (let page = 0; page < PAGE_COUNT; page++) room += pages.roomFor(page);
  const entries = new Uint32Array(new SharedArrayBuffer(room * Uint32Array.BYTES_PER_ELEMENT));
  for (let page = 0; page < PAGE_COUNT; page++) {
    const own = pages.read(page);
    entries.set(own, starts[page]);
    starts[page + 1] = starts[page] + own.length;
  }
  return { entries, starts };
}

function readPatchRow(connection: Connection, patchRow: number): Uint32Array {
  return toNumbers(connection.value<Buffer>("SELECT patches FROM recent_keys WHERE sheaf = ?", patchRow));
}

/** A long page of format 2 ends in zeros. No entry does, since 0 is no record's id. */
function readPage(connection: Connection, page: number): Uint32Array {
  const entries = toNumbers(connection.value<Buffer>("SELECT entries FROM key_pages WHERE page = ?", page));
  let length = entries.length;
  while (length && !entries[length - 1]) length--;
  return length < entries.length ? entries.subarray(0, length) : entries;
}

function toNumbers(bytes: Buffer | undefined): Uint32Array {
  if (!bytes) return NOTHING;
  const aligned = bytes.byteOffset % 4 ? new Uint8Array(bytes) : bytes;
  return new Uint32Array(aligned.buffer, aligned.byteOffset, aligned.length / 4);
}

function toBlob({ buffer, byteOffset, byteLength }: Uint32Array): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength);
}

export function writeKeyPages(connection: Connection, pages: Iterable<[number, Uint32Array]>): void {
  const batch = new Batch(connection, "INSERT OR REPLACE INTO key_pages (page, entries)", 2);
  for (const [page, entries] of pages) {
    if (entries.length) batch.add(page, toBlob(entries));
    else connection.run("DELETE FROM key_pages WHERE page = ?", page);
  }
  batch.flush();
}

/** Adds an update's patches to the stored ones, and merges the rows of patches that have grown too long into their pages. */
function saveKeyChanges(connection: Connection, ranges: readonly ChangedPages[]): void {
  const usualLength = (connection.nextId("records") * USUAL_NUMBERS * PATCH_ROW_PAGES) / PAGE_COUNT;
  const kept = new Batch(connection, "INSERT OR REPLACE INTO recent_keys (sheaf, patches)", 2);
  function* mergedPages(patches: Uint32Array): Generator<[number, Uint32Array]> {
    for (const [patchRow, added] of patchRowsOf(patches)) {
      const old = readPatchRow(connection, patchRow);
      const all = old.length ? joined(old, added) : added;
      if (all.length <= Math.max(usualLength * shareFor(patchRow), LEAST_MERGED_NUMBERS))
        kept.add(patchRow, toBlob(all));
      else {
        if (old.length) connection.run("DELETE FROM recent_keys WHERE sheaf = ?", patchRow);
        for (const page of patchedPages(all)) yield [page, applyPatches(page, readPage(connection, page), all)];
      }
    }
  }
  // A row of patches may lie in two ranges, and the second must find what the first has written.
  for (const { patches } of ranges) {
    writeKeyPages(connection, mergedPages(patches));
    kept.flush();
  }
}

function shareFor(patchRow: number): number {
  return MERGED_AT.least + ((MERGED_AT.most - MERGED_AT.least) * hashInteger(patchRow, 0)) / 2 ** 32;
}

function joined(first: Uint32Array, second: Uint32Array): Uint32Array {
  const both = new Uint32Array(first.length + second.length);
  both.set(first);
  both.set(second, first.length);
  return both;
}
