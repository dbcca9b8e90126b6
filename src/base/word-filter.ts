// A Bloom filter of texts. With half a million in it, about one in three hundred others is taken for one of them.
import { hashText } from "./hash.ts";

const BYTES = 2 ** 20;
/** A text's bits lie in one line of the processor's cache. */
const LINE_BYTES = 64;
const PROBES = 4;

export class WordFilter {
  constructor(readonly bytes: Uint8Array = new Uint8Array(BYTES)) {}

  /** Each `list` is a set of its own. */
  add(text: string, list: number): void {
    const hash = hashText(text, list);
    for (let probe = 0; probe < PROBES; probe++) this.bytes[bitOf(hash, probe) >>> 3] |= 1 << (bitOf(hash, probe) & 7);
  }

  has(text: string, list: number): boolean {
    const hash = hashText(text, list);
    for (let probe = 0; probe < PROBES; probe++) {
      const bit = bitOf(hash, probe);
      if (!(this.bytes[bit >>> 3] & (1 << (bit & 7)))) return false;
    }
    return true;
  }
}

function bitOf(hash: number, probe: number): number {
  const high = (hash / 2 ** 32) | 0;
  const line = high & (BYTES / LINE_BYTES - 1);
  const bit = probe < 3 ? hash >>> (9 * probe) : (hash >>> 27) | ((high >>> 14) << 5);
  return line * LINE_BYTES * 8 + (bit & 511);
}
