import { open } from "node:fs/promises";
import { pipeline, type Readable } from "node:stream";
import { createGunzip } from "node:zlib";
import { FirmgraphError } from "../model/errors.ts";

const CHUNK_BYTES = 1 << 20;

export interface ByteSource {
  /** Every chunk but the last holds at least a megabyte, so the first is enough to detect a format from. */
  readonly chunks: AsyncIterable<Buffer>;
  progress(): number;
  close(): void;
}

/** Opens a file, and unpacks it if its first bytes say gzip. */
export async function openBytes(path: string, label: string): Promise<ByteSource> {
  try {
    const file = await open(path);
    const { size } = await file.stat();
    const { buffer: magic } = await file.read(Buffer.alloc(2), 0, 2, 0);
    const packed = file.createReadStream({ start: 0, highWaterMark: CHUNK_BYTES / 4 });
    const isGzip = magic[0] === 0x1f && magic[1] === 0x8b;
    // A failure reaches the reader through the last stream, so the callback has nothing to do.
    const stream = isGzip ? pipeline(packed, createGunzip({ chunkSize: CHUNK_BYTES / 4 }), () => {}) : packed;
    return {
      chunks: largeChunks(stream, label),
      progress: () => (size ? packed.bytesRead / size : 1),
      close: () => stream.destroy(),
    };
  } catch (cause) {
    throw unreadable(label, cause);
  }
}

async function* largeChunks(stream: Readable, label: string): AsyncGenerator<Buffer> {
  let pending: Buffer[] = [];
  let size = 0;
  try {
    for await (const chunk of stream as AsyncIterable<Buffer>) {
      pending.push(chunk);
      size += chunk.length;
      if (size < CHUNK_BYTES) continue;
      yield Buffer.concat(pending);
      pending = [];
      size = 0;
    }
  } catch (cause) {
    throw unreadable(label, cause);
  }
  if (size) yield Buffer.concat(pending);
}

export function unreadable(label: string, cause: unknown): FirmgraphError {
  const { code, message } = cause as NodeJS.ErrnoException;
  if (code === "ENOENT") return new FirmgraphError("NOT_FOUND", `${label} does not exist. Check the path.`, { cause });
  const reason = code?.startsWith("Z_")
    ? `is a damaged or incomplete gzip file (${message}). Fetch or compress it again.`
    : `cannot be read (${message}). Check the path and its permissions.`;
  return new FirmgraphError("BAD_INPUT", `${label} ${reason}`, { cause });
}
