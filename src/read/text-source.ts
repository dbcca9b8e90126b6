import { type ByteRange, openBytes } from "./bytes.ts";
import { createDecoder } from "./encoding.ts";

/** A file's text, whatever its compression and encoding. */
export interface TextSource {
  readonly encoding: string;
  /** The first megabyte or so. */
  readonly head: string;
  readonly isWhole: boolean;
  /** The text after `head`. */
  readonly rest: AsyncIterable<string>;
  readonly warnings: Set<string>;
  progress(): number;
  close(): void;
}

export async function openText(
  path: string,
  label: string,
  encoding: string | undefined,
  range?: ByteRange,
): Promise<TextSource> {
  const bytes = await openBytes(path, label, range);
  try {
    const chunks = bytes.chunks[Symbol.asyncIterator]();
    const first: Buffer = (await chunks.next()).value ?? Buffer.alloc(0);
    let upcoming = await chunks.next();
    const isWhole = upcoming.done === true;
    const warnings = new Set<string>();
    const decoder = createDecoder(first, encoding, label, warnings);
    const head = decoder.write(first) + (isWhole ? decoder.end() : "");
    async function* rest(): AsyncGenerator<string> {
      for (; !upcoming.done; upcoming = await chunks.next()) yield decoder.write(upcoming.value);
      if (!isWhole) yield decoder.end();
    }
    return {
      encoding: decoder.name,
      head,
      isWhole,
      rest: rest(),
      warnings,
      progress: bytes.progress,
      close: bytes.close,
    };
  } catch (error) {
    bytes.close();
    throw error;
  }
}
