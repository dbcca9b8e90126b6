import { ByteWriter } from "./bytes.ts";
import { hashBytes } from "./hash.ts";

/** A slot is a text's hash, where its bytes start, and its count, which is 0 in a free slot. */
const SLOT = 3;
/** Up to this length, growing in long strides wastes little. */
const SMALL_TABLE = 1 << 18;
const FULLEST = 0.7;

/** Counts millions of texts. Unlike a `Map`, it gives the garbage collector nothing to trace, and has no limit of size. */
export class TextCounts {
  private readonly texts = new ByteWriter(256);
  private slots = new Uint32Array(16 * SLOT);
  private size = 0;

  has(text: string): boolean {
    const start = this.texts.length;
    const slot = this.find(text);
    this.texts.length = start;
    return this.slots[slot + 2] > 0;
  }

  /** Returns the text's new count. */
  add(text: string): number {
    if (this.size * SLOT > this.slots.length * FULLEST) this.grow();
    const start = this.texts.length;
    const slot = this.find(text);
    if (this.slots[slot + 2]) this.texts.length = start;
    else this.size++;
    return ++this.slots[slot + 2];
  }

  /** Writes the text after the others, and returns its slot, or a free one that is made ready for it. */
  private find(text: string): number {
    const { texts, slots } = this;
    const start = texts.length;
    texts.text(text);
    const hash = hashBytes(texts.view, start, texts.length, 0) >>> 0;
    let slot = this.firstSlot(hash);
    for (; slots[slot + 2]; slot = this.nextSlot(slot))
      if (slots[slot] === hash && this.repeats(slots[slot + 1], start)) return slot;
    slots[slot] = hash;
    slots[slot + 1] = start;
    return slot;
  }

  private repeats(earlier: number, start: number): boolean {
    const { bytes, length } = this.texts;
    for (let at = start; at < length; at++) if (bytes[at] !== bytes[earlier + at - start]) return false;
    return true;
  }

  private firstSlot(hash: number): number {
    return (hash & (this.slots.length / SLOT - 1)) * SLOT;
  }

  private nextSlot(slot: number): number {
    return slot + SLOT < this.slots.length ? slot + SLOT : 0;
  }

  private grow(): void {
    const old = this.slots;
    this.slots = new Uint32Array(old.length * (old.length < SMALL_TABLE ? 4 : 2));
    for (let from = 0; from < old.length; from += SLOT) {
      if (!old[from + 2]) continue;
      let slot = this.firstSlot(old[from]);
      while (this.slots[slot + 2]) slot = this.nextSlot(slot);
      for (let at = 0; at < SLOT; at++) this.slots[slot + at] = old[from + at];
    }
  }
}
