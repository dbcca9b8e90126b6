// Hashes are stored in databases as keys and fingerprints, so these functions must never change.

function avalanche(state: number): number {
  let bits = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return bits ^ (bits >>> 16);
}

/** A 52-bit hash, which both a JavaScript number and SQLite hold exactly. Not cryptographic. */
export function hashText(text: string, seed = 0): number {
  let low = 0x811c9dc5 ^ seed;
  let high = (0x2545f491 + seed) | 0;
  for (let i = 0; i < text.length; i++) {
    const unit = text.charCodeAt(i);
    low = Math.imul(low ^ unit, 0x01000193);
    high = Math.imul((high + unit) | 0, 0x9e3779b1);
    high ^= high >>> 15;
  }
  return finish(low, high);
}

/** Like `hashText`, four bytes at a time. */
export function hashBytes(bytes: DataView, start: number, end: number, seed: number): number {
  let low = 0x811c9dc5 ^ seed;
  let high = (0x2545f491 + seed + end - start) | 0;
  for (let at = start; at < end; ) {
    const isWhole = at + 4 <= end;
    const unit = isWhole ? bytes.getInt32(at, true) : bytes.getUint8(at);
    at += isWhole ? 4 : 1;
    low = Math.imul(low ^ unit, 0x85ebca6b);
    low ^= low >>> 13;
    high = Math.imul((high + unit) | 0, 0x9e3779b1);
    high ^= high >>> 15;
  }
  return finish(low, high);
}

function finish(low: number, high: number): number {
  return (avalanche((high + low) | 0) >>> 12) * 2 ** 32 + (avalanche(low ^ Math.imul(high, 31)) >>> 0);
}

/** A 32-bit hash of a 32-bit number. Each seed gives an independent function. */
export function hashInteger(value: number, seed: number): number {
  return avalanche((value + Math.imul(seed + 1, 0x9e3779b9)) | 0) >>> 0;
}
