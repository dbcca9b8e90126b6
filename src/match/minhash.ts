import { hashInteger } from "../model/hash.ts";

export interface Banding {
  readonly bands: number;
  readonly rows: number;
}

/** The runs of three letters in a name's key, each packed into a number. */
function visitTrigrams(text: string, visit: (trigram: number) => void): void {
  let window = 0;
  for (let i = 0; i < text.length; i++) {
    window = ((window << 8) | text.charCodeAt(i)) & 0xffffff;
    if (i >= 2 || i === text.length - 1) visit(window);
  }
}

function trigrams(text: string): Set<number> {
  const found = new Set<number>();
  visitTrigrams(text, (trigram) => found.add(trigram));
  return found;
}

export function jaccard(a: string, b: string): number {
  const inA = trigrams(a);
  const inB = trigrams(b);
  let shared = 0;
  for (const trigram of inA) if (inB.has(trigram)) shared++;
  return shared / (inA.size + inB.size - shared);
}

/** One 52-bit hash for each band of the text's MinHash signature. Similar texts are likely to share one. */
export function bandHashes(text: string, { bands, rows }: Banding): number[] {
  const shingles: number[] = [];
  visitTrigrams(text, (trigram) => shingles.push(hashInteger(trigram, 0) | 0));
  const hashes: number[] = [];
  for (let band = 0; band < bands; band++) {
    let high = band;
    let low = ~band;
    for (let row = band * rows; row < (band + 1) * rows; row++) {
      // Multiplying by an odd number permutes the shingles' hashes, and each row has its own.
      const factor = hashInteger(row, 3) | 1;
      let least = 0x7fffffff;
      for (const shingle of shingles) least = Math.min(least, Math.imul(shingle, factor));
      high = hashInteger(high ^ least, 1);
      low = hashInteger((low + least) | 0, 2);
    }
    hashes.push((high >>> 12) * 2 ** 32 + low);
  }
  return hashes;
}

/** Enough bands for 95% of the pairs at a Jaccard similarity of `threshold` to share one. */
export function bandingFor(threshold: number): Banding {
  const rows = threshold < 0.5 ? 2 : threshold < 0.7 ? 3 : 4;
  return { rows, bands: Math.max(1, Math.ceil(Math.log(0.05) / Math.log(1 - threshold ** rows))) };
}
