// A sketch says on which side of 512 fixed planes a vector lies. The share of bits in which two differ is their angle.
// It has one size for every model, and depends on no other vector, so the order of loading cannot matter.
import { hashInteger } from "../../base/hash.ts";

const BITS = 512;
/** A character holds this many bits, above `FIRST_CHARACTER`, so that a sketch is printable ASCII. */
const BITS_PER_CHARACTER = 4;
const FIRST_CHARACTER = 64;
const BAND_CHARACTERS = 4;

const planesByDimension = new Map<number, Float32Array>();

function planesFor(dimension: number): Float32Array {
  const uniform = (index: number, seed: number): number => (hashInteger(index, seed) + 0.5) / 2 ** 32;
  const planes =
    planesByDimension.get(dimension) ??
    Float32Array.from(
      { length: BITS * dimension },
      (_, index) => Math.sqrt(-2 * Math.log(uniform(index, 21))) * Math.cos(2 * Math.PI * uniform(index, 22)),
    );
  planesByDimension.set(dimension, planes);
  return planes;
}

export function sketchOf(vector: Float32Array): string {
  const planes = planesFor(vector.length);
  const codes = new Uint8Array(BITS / BITS_PER_CHARACTER).fill(FIRST_CHARACTER);
  for (let bit = 0, at = 0; bit < BITS; bit++) {
    let side = 0;
    for (let i = 0; i < vector.length; i++) side += vector[i] * planes[at++];
    if (side > 0) codes[Math.floor(bit / BITS_PER_CHARACTER)] |= 1 << (bit % BITS_PER_CHARACTER);
  }
  return String.fromCharCode(...codes);
}

/** An estimate: near 0.85, it is within 0.03 two times in three. */
export function cosineOf(a: string, b: string): number {
  let different = 0;
  for (let at = 0; at < a.length; at++)
    for (let bits = a.charCodeAt(at) ^ b.charCodeAt(at); bits; bits &= bits - 1) different++;
  return Math.cos((Math.PI * different) / BITS);
}

/** 32 bands of 16 bits. Two vectors share one 94% of the time at a cosine of 0.9, and 76% at 0.85. */
export function bandsOf(sketch: string): string[] {
  const bands: string[] = [];
  for (let at = 0; at < sketch.length; at += BAND_CHARACTERS)
    bands.push(`${at}${sketch.slice(at, at + BAND_CHARACTERS)}`);
  return bands;
}
