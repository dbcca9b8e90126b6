// The records' outlines, in blocks of consecutive ids. With them a small load normalises only the records that it compares.
// Most records that share a key are ruled out by these 28 bytes. Whole profiles would add a quarter to the file.
import { OUTLINE_BYTES, PackedOutline } from "../model/packed-outline.ts";
import type { Outline } from "../model/record.ts";
import type { Connection } from "./connection.ts";

/** Two blocks fill a page of the database. */
const BLOCK_RECORDS = 144;

const blockOf = (record: number): number => Math.floor(record / BLOCK_RECORDS);
const startOf = (record: number): number => (record % BLOCK_RECORDS) * OUTLINE_BYTES;

function readBlock(connection: Connection, block: number): Buffer | undefined {
  return connection.value("SELECT outlines FROM outline_blocks WHERE block = ?", block);
}

/** It keeps what it has read, so it is valid for one transaction. */
export class StoredOutlines {
  private readonly blocks = new Map<number, DataView | null>();

  constructor(private readonly connection: Connection) {}

  /** Of a record that exists. A database of an earlier format has none until it is rebuilt. */
  get(record: number): Outline | undefined {
    let view = this.blocks.get(blockOf(record));
    if (view === undefined) {
      const bytes = readBlock(this.connection, blockOf(record));
      view = bytes ? new DataView(bytes.buffer, bytes.byteOffset, bytes.length) : null;
      this.blocks.set(blockOf(record), view);
    }
    return view ? new PackedOutline(view, startOf(record)) : undefined;
  }
}

export function writeOutlines(connection: Connection, ids: Int32Array, outlines: Uint8Array): void {
  for (let at = 0; at < ids.length; ) {
    const block = blockOf(ids[at]);
    const bytes = readBlock(connection, block) ?? Buffer.alloc(BLOCK_RECORDS * OUTLINE_BYTES);
    while (at < ids.length && blockOf(ids[at]) === block) {
      const first = at++;
      while (ids[at] === ids[at - 1] + 1 && startOf(ids[at])) at++;
      bytes.set(outlines.subarray(first * OUTLINE_BYTES, at * OUTLINE_BYTES), startOf(ids[first]));
    }
    connection.run("INSERT OR REPLACE INTO outline_blocks (block, outlines) VALUES (?, ?)", block, bytes);
  }
}
