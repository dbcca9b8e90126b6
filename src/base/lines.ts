import { ByteWriter } from "./bytes.ts";
import { IntList } from "./integers.ts";

/** Texts in UTF-8, laid end to end. They can be moved between threads, and stored, without being decoded. */
export interface Lines {
  readonly bytes: Uint8Array;
  readonly ends: Int32Array;
}

export class LinesBuilder {
  readonly out: ByteWriter;
  private readonly ends = new IntList();

  constructor(capacity: number) {
    this.out = new ByteWriter(capacity);
  }

  /** Ends the line that what was written since the last call makes up. */
  end(): void {
    this.ends.push(this.out.length);
  }

  build(): Lines {
    return { bytes: this.out.since(0).slice(), ends: this.ends.toArray() };
  }
}

export class LinesReader {
  private readonly bytes: Buffer;
  private readonly memory: ArrayBufferLike;
  private readonly ends: Int32Array;

  constructor({ bytes, ends }: Lines) {
    this.memory = bytes.buffer;
    this.bytes = Buffer.from(this.memory);
    this.ends = ends;
  }

  bytesAt(index: number): Uint8Array {
    const start = index ? this.ends[index - 1] : 0;
    return new Uint8Array(this.memory, start, this.ends[index] - start);
  }

  /** Decoded by itself, a line is mostly a text of one byte a letter, which is the quickest to work on. */
  textAt(index: number): string {
    return this.bytes.toString("utf8", index ? this.ends[index - 1] : 0, this.ends[index]);
  }
}
