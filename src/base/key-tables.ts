// Small tables over hashed keys, in memory that threads share. They answer most questions about a key from the
// processor's cache, where the index itself would have to be fetched from main memory.

import { IntList } from "./integers.ts";

function powerOfTwoFor(count: number): number {
  return 2 ** Math.ceil(Math.log2(Math.max(count, 32)));
}

/** A bit for each hash of a key. A key whose bit is clear was not added. */
export type KeyFilter = Int32Array;

const BITS_PER_KEY = 12;

/** `lows` are the low 32 bits of the keys. */
export function buildFilter(lows: Int32Array): KeyFilter {
  const filter = new Int32Array(new SharedArrayBuffer(powerOfTwoFor(lows.length * BITS_PER_KEY) / 8));
  for (let at = 0; at < lows.length; at++) filter[wordOf(filter, lows[at])] |= 1 << shiftOf(lows[at]);
  return filter;
}

/** 0 if the key was not added. */
export function bitFor(filter: KeyFilter, low: number): number {
  return (filter[wordOf(filter, low)] >>> shiftOf(low)) & 1;
}

// A key's lowest four bits are its kind.
function wordOf(filter: KeyFilter, low: number): number {
  return (low >>> 9) & (filter.length - 1);
}

function shiftOf(low: number): number {
  return (low >>> 4) & 31;
}

/** A small number for each of some keys, and 0 for any other. A slot is a key's low bits, then its high ones above its number. */
export type KeyTable = Int32Array;

const VALUE_BITS = 15;

export class KeyTableBuilder {
  private readonly slots = new IntList();

  /** Each key is given once, with a value from 1 to 32,767. */
  add(high: number, low: number, value: number): void {
    if (value >> VALUE_BITS) throw new RangeError(`A key table cannot hold ${value}.`);
    this.slots.push(low);
    this.slots.push((high << VALUE_BITS) | value);
  }

  build(): KeyTable {
    const slots = this.slots.view();
    const table = new Int32Array(new SharedArrayBuffer(powerOfTwoFor(slots.length * 1.5) * 4));
    const mask = table.length - 2;
    for (let at = 0; at < slots.length; at += 2) {
      let slot = (slots[at] >>> 3) & mask;
      while (table[slot + 1]) slot = (slot + 2) & mask;
      table[slot] = slots[at];
      table[slot + 1] = slots[at + 1];
    }
    return table;
  }
}

export function valueIn(table: KeyTable, high: number, low: number): number {
  const mask = table.length - 2;
  for (let slot = (low >>> 3) & mask; table[slot + 1]; slot = (slot + 2) & mask) {
    if (table[slot] === (low | 0) && table[slot + 1] >>> VALUE_BITS === high)
      return table[slot + 1] & ((1 << VALUE_BITS) - 1);
  }
  return 0;
}
