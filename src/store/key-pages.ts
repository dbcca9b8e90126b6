import { Batch } from "./batch.ts";
import type { Connection } from "./connection.ts";

export function readKeyPage(connection: Connection, page: number): Uint32Array | undefined {
  const bytes = connection.value<Buffer>("SELECT entries FROM key_pages WHERE page = ?", page);
  return bytes && toPage(bytes);
}

export function* everyKeyPage(connection: Connection): Generator<Uint32Array> {
  for (const { entries } of connection.iterate<{ entries: Buffer }>("SELECT entries FROM key_pages"))
    yield toPage(entries);
}

function toPage(bytes: Buffer): Uint32Array {
  const aligned = bytes.byteOffset % 4 ? new Uint8Array(bytes) : bytes;
  return new Uint32Array(aligned.buffer, aligned.byteOffset, aligned.length / 4);
}

export function writeKeyPages(connection: Connection, pages: Iterable<[number, Uint32Array]>): void {
  const batch = new Batch(connection, "INSERT OR REPLACE INTO key_pages (page, entries)", 2);
  for (const [page, entries] of pages) {
    if (entries.length) batch.add(page, Buffer.from(entries.buffer, entries.byteOffset, entries.byteLength));
    else connection.run("DELETE FROM key_pages WHERE page = ?", page);
  }
  batch.flush();
}
