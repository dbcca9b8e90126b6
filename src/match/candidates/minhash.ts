import { hashInteger } from "../../base/hash.ts";
import { IntList } from "../../base/integers.ts";

export interface Banding {
  readonly bands: number;
  readonly rows: number;
}

/** Replaces the list's items with a hash of each run of three letters in a name's key. */
function listShingles(text: string, shingles: IntList): IntList {
  shingles.length = 0;
  for (let at = 0, window = 0; at < text.length; at++) {
    window = ((window << 8) | text.charCodeAt(at)) & 0xffffff;
    if (at >= 2 || at === text.length - 1) shingles.push(hashInteger(window, 0));
  }
  return shingles;
}

const scratch = new IntList();

export function jaccard(a: string, b: string): number {
  const inA = new Set(listShingles(a, scratch).view());
  const inB = new Set(listShingles(b, scratch).view());
  let shared = 0;
  for (const shingle of inA) if (inB.has(shingle)) shared++;
  return shared / (inA.size + inB.size - shared);
}

/** One 52-bit hash for each band of the text's MinHash signature. Similar texts are likely to share one. */
export function bandHashes(text: string, { bands, rows }: Banding): number[] {
  const shingles = listShingles(text, scratch);
  const hashes: number[] = [];
  for (let band = 0; band < bands; band++) {
    let high = band;
    let low = ~band;
    for (let row = band * rows; row < (band + 1) * rows; row++) {
      // Multiplying by an odd number permutes the shingles' hashes, and each row has its own.
      const least = leastProduct(shingles, hashInteger(row, 3) | 1);
      high = hashInteger(high ^ least, 1) | 0;
      low = hashInteger((low + least) | 0, 2) | 0;
    }
    hashes.push((high >>> 12) * 2 ** 32 + (low >>> 0));
  }
  return hashes;
}

/** It does not branch, since which product is the least is what a processor cannot guess. */
function leastProduct(shingles: IntList, factor: number): number {
  let least = 0x7fffffff;
  for (let at = 0; at < shingles.length; at++) {
    const product = Math.imul(shingles.at(at), factor);
    least ^= (least ^ product) & -Number(product < least);
  }
  return least;
}

/** Enough bands for 95% of the pairs at a Jaccard similarity of `threshold` to share one. */
export function bandingFor(threshold: number): Banding {
  const rows = threshold < 0.5 ? 2 : threshold < 0.7 ? 3 : 4;
  return { rows, bands: Math.max(1, Math.ceil(Math.log(0.05) / Math.log(1 - threshold ** rows))) };
}
