// Node cannot reach a cluster's storage, so Spark reads every file as lines, whatever its format, and they are put
// together again here. Our own readers then see the very bytes that they would see on one machine.
import { closeSync, mkdtempSync, openSync, rmSync, writeSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { hashText } from "../../../base/hash.ts";
import { channel, type Line } from "../mail.ts";
import type { Step } from "../step.ts";

/** To the id of its piece: where in the piece the bytes start, and the bytes in base 64. */
export const BYTES = channel<[piece: number, offset: number, bytes: string]>("bytes");

/** Whole lines of a file, each with a line feed. */
export interface FetchedPiece {
  readonly id: number;
  readonly uri: string;
  /** Where Spark's split starts. The pieces of one split are reported in order. */
  readonly split: number;
  readonly bytes: number;
}

/** Where a piece belongs: in which file, from where, and how many of its bytes. */
export type Placing = [piece: number, file: number, start: number, bytes: number];

const MESSAGE_BYTES = 1 << 17;

/** Its lines have a file's address for a channel, the start of a split for an address, and a line in hex. */
export const fetch: Step<{ pieceBytes: number }, FetchedPiece[]> = {
  name: "fetch",
  stream({ lines, out }, { pieceBytes }) {
    const pieces: { id: number; uri: string; split: number; bytes: number }[] = [];
    let hex = "";
    const flush = (): void => {
      const piece = pieces[pieces.length - 1];
      const bytes = Buffer.from(hex, "hex");
      if (hex) out.post(BYTES, piece.id, [piece.id, piece.bytes - bytes.length, bytes.toString("base64")]);
      hex = "";
    };
    for (const { channel: uri, address: split, payload } of lines) {
      const last = pieces.at(-1);
      if (last?.uri !== uri || last.split !== split || last.bytes >= pieceBytes) {
        if (last) flush();
        pieces.push({ id: hashText(`${split} ${pieces.length} ${uri}`), uri, split, bytes: 0 });
      }
      hex += `${payload}0a`;
      pieces[pieces.length - 1].bytes += payload.length / 2 + 1;
      if (hex.length > 2 * MESSAGE_BYTES) flush();
    }
    if (pieces.length) flush();
    return pieces;
  },
};

/** Lays the pieces that a task was sent into files, with holes where it has none, and gives `work` their paths. */
export async function withCopies<T>(
  lines: Iterable<Line>,
  placings: readonly Placing[],
  work: (pathOf: (file: number) => string) => Promise<T>,
): Promise<T> {
  const folder = mkdtempSync(join(tmpdir(), "firmgraph-task-"));
  const pathOf = (file: number): string => join(folder, String(file));
  const byPiece = new Map(placings.map((placing) => [placing[0], placing]));
  try {
    for (const [, file] of placings) closeSync(openSync(pathOf(file), "a"));
    for (const { channel: name, payload } of lines) {
      if (name !== BYTES.name) continue;
      const [[piece, offset, text]] = JSON.parse(payload) as NonNullable<(typeof BYTES)["message"]>[];
      const [, file, start, size] = byPiece.get(piece) as Placing;
      const bytes = Buffer.from(text, "base64").subarray(0, size - offset);
      const descriptor = openSync(pathOf(file), "r+");
      for (let at = 0; at < bytes.length; )
        at += writeSync(descriptor, bytes, at, bytes.length - at, start + offset + at);
      closeSync(descriptor);
    }
    return await work(pathOf);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
