// Short texts, written to and read from bytes. A call into the runtime for each would cost more than the copying.
import { NONE } from "./collections.ts";

/** Stands for the length of a text that is long or not ASCII, which follows as a length of four bytes and UTF-16. */
const WIDE = 255;
/** From this length, the runtime copies a text faster than a loop does. */
const LONG = 48;
const QUOTE = 0x22;
const BACKSLASH = 0x5c;

export class ByteWriter {
  bytes: Buffer;
  view: DataView;
  length = 0;
  private memory: ArrayBufferLike;

  constructor(capacity: number) {
    this.bytes = Buffer.allocUnsafeSlow(capacity);
    this.memory = this.bytes.buffer;
    this.view = new DataView(this.memory);
  }

  byte(value: number): void {
    this.reserve(1);
    this.bytes[this.length++] = value;
  }

  /** For `ByteReader.text`. */
  text(text: string): void {
    const { length } = text;
    this.reserve(length * 2 + 5);
    const { bytes } = this;
    const start = this.length + 1;
    let units = 0;
    for (let at = 0; at < length; at++) {
      const unit = text.charCodeAt(at);
      bytes[start + at] = unit;
      units |= unit;
    }
    const isWide = units > 0x7f || length >= WIDE;
    bytes[start - 1] = isWide ? WIDE : length;
    this.length = isWide
      ? bytes.writeUInt32LE(length * 2, start) + bytes.write(text, start + 4, "utf16le")
      : start + length;
  }

  /** For `ByteReader.texts`. At most 65,535 of them. */
  texts(texts: readonly string[]): void {
    this.byte(texts.length & 0xff);
    this.byte(texts.length >>> 8);
    for (let at = 0; at < texts.length; at++) this.text(texts[at]);
  }

  /** In UTF-8. */
  utf8(text: string): void {
    const { length } = text;
    this.reserve(length * 3);
    const { bytes } = this;
    const start = this.length;
    let at = 0;
    if (length < LONG) for (; at < length && text.charCodeAt(at) < 0x80; at++) bytes[start + at] = text.charCodeAt(at);
    this.length += at === length ? length : bytes.write(text, start);
  }

  /** As a JSON string, in UTF-8. */
  json(text: string): void {
    const { length } = text;
    this.reserve(length * 6 + 2);
    const { bytes } = this;
    let to = this.length;
    bytes[to++] = QUOTE;
    for (let at = 0; at < length; at++) {
      const unit = text.charCodeAt(at);
      if (unit < 0x20 || unit > 0x7e || unit === QUOTE || unit === BACKSLASH) {
        this.length += bytes.write(JSON.stringify(text), this.length);
        return;
      }
      bytes[to++] = unit;
    }
    bytes[to++] = QUOTE;
    this.length = to;
  }

  /** A view of what was written from `start` on. */
  since(start: number): Uint8Array {
    return new Uint8Array(this.memory, start, this.length - start);
  }

  private reserve(more: number): void {
    if (this.length + more > this.bytes.length) this.grow(more);
  }

  private grow(more: number): void {
    const larger = Buffer.allocUnsafeSlow((this.length + more) * 2);
    this.bytes.copy(larger, 0, 0, this.length);
    this.bytes = larger;
    this.memory = larger.buffer;
    this.view = new DataView(this.memory);
  }
}

export class ByteReader {
  /** All the bytes as one text, which the others are cut from. */
  private readonly whole: string;
  private at = 0;

  constructor(
    private readonly bytes: Buffer,
    private readonly start: number,
    end: number,
  ) {
    this.whole = bytes.toString("latin1", start, end);
  }

  get isDone(): boolean {
    return this.at === this.whole.length;
  }

  byte(): number {
    return this.bytes[this.start + this.at++];
  }

  text(): string {
    const length = this.byte();
    if (length === WIDE) return this.wideText();
    this.at += length;
    return length ? this.whole.slice(this.at - length, this.at) : "";
  }

  /** A list that grows by `push` takes room for 17, and most of these hold three at most. */
  texts(): readonly string[] {
    const count = this.byte() | (this.byte() << 8);
    if (!count) return NONE;
    const first = this.text();
    if (count === 1) return [first];
    const second = this.text();
    if (count === 2) return [first, second];
    const texts = [first, second, this.text()];
    while (texts.length < count) texts.push(this.text());
    return texts;
  }

  private wideText(): string {
    const start = this.start + this.at + 4;
    const length = this.bytes.readUInt32LE(start - 4);
    this.at += 4 + length;
    return this.bytes.toString("utf16le", start, start + length);
  }
}
