// Standard input and output, a line at a time. They block, so a slow reader holds the writer back.
import { readSync, writeSync } from "node:fs";

const CHUNK_BYTES = 1 << 20;
const LINE_FEED = 0x0a;
const pause = new Int32Array(new SharedArrayBuffer(4));

/** A pipe may have been opened not to block. */
function patiently(call: () => number): number {
  for (;;) {
    try {
      return call();
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN") throw error;
      Atomics.wait(pause, 0, 0, 1);
    }
  }
}

export function* readLines(): Generator<string, void> {
  let buffer = Buffer.allocUnsafe(CHUNK_BYTES);
  let [start, end] = [0, 0];
  for (;;) {
    if (end === buffer.length) {
      const next = start > end / 2 ? buffer : Buffer.allocUnsafe(buffer.length * 2);
      [buffer, start, end] = [next, 0, buffer.copy(next, 0, start, end)];
    }
    const count = patiently(() => readSync(0, buffer, end, buffer.length - end, null));
    if (!count) return;
    const filled = buffer.subarray(0, end + count);
    for (let at = filled.indexOf(LINE_FEED, end); at >= 0; at = filled.indexOf(LINE_FEED, start)) {
      yield filled.toString("utf8", start, at);
      start = at + 1;
    }
    end += count;
  }
}

export function writeLine(descriptor: 1 | 2, text: string): void {
  const bytes = Buffer.from(`${text}\n`);
  for (let at = 0; at < bytes.length; ) at += patiently(() => writeSync(descriptor, bytes, at));
}
