// Hashes are stored in databases as keys and fingerprints, so these functions must never change.

function avalanche(state: number): number {
  let bits = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return (bits ^ (bits >>> 16)) >>> 0;
}

/** A 52-bit hash, which both a JavaScript number and SQLite hold exactly. Not cryptographic. */
export function hashText(text: string, seed = 0): number {
  let low = 0x811c9dc5 ^ seed;
  let high = 0x2545f491 + seed;
  for (let i = 0; i < text.length; i++) {
    const unit = text.charCodeAt(i);
    low = Math.imul(low ^ unit, 0x01000193);
    high = Math.imul(high + unit, 0x9e3779b1);
    high ^= high >>> 15;
  }
  return (avalanche(high + low) >>> 12) * 2 ** 32 + avalanche(low ^ Math.imul(high, 31));
}

/** A 32-bit hash of a 32-bit number. Each seed gives an independent function. */
export function hashInteger(value: number, seed: number): number {
  return avalanche(value + Math.imul(seed + 1, 0x9e3779b9));
}
