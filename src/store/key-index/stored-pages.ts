import { Batch } from "../batch.ts";
import type { Connection } from "../connection.ts";

const PADDED_FROM = 32_768;
const PADDING = 4096;

export function readKeyPage(connection: Connection, page: number): Uint32Array | undefined {
  const bytes = connection.value<Buffer>("SELECT entries FROM key_pages WHERE page = ?", page);
  return bytes && toPage(bytes);
}

/** With its padding, in numbers. */
export function keyPageLength(connection: Connection, page: number): number {
  return connection.value<number>("SELECT length(entries) / 4 FROM key_pages WHERE page = ?", page) ?? 0;
}

export function* everyKeyPage(connection: Connection): Generator<Uint32Array> {
  for (const { entries } of connection.iterate<{ entries: Buffer }>("SELECT entries FROM key_pages"))
    yield toPage(entries);
}

function toPage(bytes: Buffer): Uint32Array {
  const aligned = bytes.byteOffset % 4 ? new Uint8Array(bytes) : bytes;
  const entries = new Uint32Array(aligned.buffer, aligned.byteOffset, aligned.length / 4);
  let length = entries.length;
  while (!entries[length - 1]) length--;
  return length < entries.length ? entries.subarray(0, length) : entries;
}

/**
 * Where an update keeps a blob's size, SQLite writes only the parts that differ. So a chain's page ends in zeros, which its
 * next stores take the place of. No entry ends in 0, since that is no record's id.
 */
function toBlob({ buffer, byteOffset, byteLength }: Uint32Array): Buffer {
  const bytes = Buffer.from(buffer, byteOffset, byteLength);
  return byteLength < PADDED_FROM ? bytes : Buffer.concat([bytes], Math.ceil(byteLength / PADDING) * PADDING);
}

export function writeKeyPages(connection: Connection, pages: Iterable<[number, Uint32Array]>): void {
  const batch = new Batch(
    connection,
    "INSERT INTO key_pages (page, entries)",
    2,
    "ON CONFLICT DO UPDATE SET entries = excluded.entries",
  );
  for (const [page, entries] of pages) {
    if (entries.length) batch.add(page, toBlob(entries));
    else connection.run("DELETE FROM key_pages WHERE page = ?", page);
  }
  batch.flush();
}
