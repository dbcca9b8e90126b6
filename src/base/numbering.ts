import { hashInteger } from "./hash.ts";

/** Numbers whole numbers of up to 53 bits from 0, in the order that they are first seen. A `Map` would box each of them. */
export class Numbering {
  private values = new Float64Array(16);
  /** Pairs of a value and one more than its number, which is 0 in a free slot. One fetch from memory brings both. */
  private slots = new Float64Array(64);
  size = 0;

  /** -1 for a value that has no number. */
  find(value: number): number {
    return (this.slots[this.slotOf(value) + 1] | 0) - 1;
  }

  numberOf(value: number): number {
    const slot = this.slotOf(value);
    const { slots } = this;
    if (slots[slot + 1]) return (slots[slot + 1] | 0) - 1;
    this.values[this.size] = slots[slot] = value;
    slots[slot + 1] = ++this.size;
    if (this.size === this.values.length) this.grow();
    return this.size - 1;
  }

  valueAt(number: number): number {
    return this.values[number];
  }

  private slotOf(value: number): number {
    const { slots } = this;
    const mask = slots.length - 2;
    let slot = hashInteger(value | 0, (value / 2 ** 32) | 0) & mask;
    while (slots[slot + 1] && slots[slot] !== value) slot = (slot + 2) & mask;
    return slot;
  }

  private grow(): void {
    const { values, size } = this;
    this.values = new Float64Array(size * 2);
    this.values.set(values);
    this.slots = new Float64Array(size * 8);
    for (let number = 0; number < size; number++) {
      const slot = this.slotOf(values[number]);
      this.slots[slot] = values[number];
      this.slots[slot + 1] = number + 1;
    }
  }
}
