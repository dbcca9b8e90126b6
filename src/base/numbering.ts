import { hashInteger } from "./hash.ts";

/** Numbers whole numbers of up to 53 bits from 0, in the order that they are first seen. A `Map` would box each of them. */
export class Numbering {
  private values = new Float64Array(16);
  /** One more than a number, or 0 where a slot is free. */
  private slots = new Int32Array(32);
  size = 0;

  /** -1 for a value that has no number. */
  find(value: number): number {
    return this.slots[this.slotOf(value)] - 1;
  }

  numberOf(value: number): number {
    const slot = this.slotOf(value);
    if (this.slots[slot]) return this.slots[slot] - 1;
    this.values[this.size] = value;
    this.slots[slot] = ++this.size;
    if (this.size === this.values.length) this.grow();
    return this.size - 1;
  }

  valueAt(number: number): number {
    return this.values[number];
  }

  private slotOf(value: number): number {
    const { slots, values } = this;
    const mask = slots.length - 1;
    let slot = hashInteger(value | 0, (value / 2 ** 32) | 0) & mask;
    while (slots[slot] && values[slots[slot] - 1] !== value) slot = (slot + 1) & mask;
    return slot;
  }

  private grow(): void {
    const { values, size } = this;
    this.values = new Float64Array(size * 2);
    this.values.set(values);
    this.slots = new Int32Array(size * 4);
    for (let number = 0; number < size; number++) this.slots[this.slotOf(values[number])] = number + 1;
  }
}
