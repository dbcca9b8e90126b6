import { type FileHandle, open } from "node:fs/promises";
import { pipeline, type Readable } from "node:stream";
import { constants, createGunzip, gunzipSync } from "node:zlib";
import { FirmgraphError } from "../model/errors.ts";
import { requireUnpackable } from "./limits.ts";

export const CHUNK_BYTES = 1 << 20;

export interface ByteSource {
  /** Every chunk but the last holds at least a megabyte, so the first is enough to detect a format from. */
  readonly chunks: AsyncIterable<Buffer>;
  progress(): number;
  close(): void;
}

/** From `start` up to `end`. */
export interface ByteRange {
  readonly start: number;
  readonly end: number;
}

/** Opens a file, or a range of it, and unpacks it if its first bytes say gzip. */
export async function openBytes(path: string, label: string, range?: ByteRange): Promise<ByteSource> {
  try {
    const file = await open(path);
    const stats = await file.stat();
    const { size } = stats;
    // A pipe cannot be peeked into. It is copied to a file first, and that is opened again.
    const isGzip = stats.isFile() && (await isGzipFile(path));
    const packed = file.createReadStream({
      highWaterMark: CHUNK_BYTES / 4,
      ...(range && { start: range.start, end: range.end - 1 }),
    });
    // A failure reaches the reader through the last stream, so the callback has nothing to do.
    const stream = isGzip ? pipeline(packed, createGunzip({ chunkSize: CHUNK_BYTES / 4 }), () => {}) : packed;
    return {
      chunks: largeChunks(stream, label, (unpacked) => requireUnpackable(label, packed.bytesRead, unpacked)),
      progress: () => (size ? packed.bytesRead / size : 1),
      close: () => stream.destroy(),
    };
  } catch (cause) {
    throw unreadable(label, cause);
  }
}

async function* largeChunks(stream: Readable, label: string, check: (total: number) => void): AsyncGenerator<Buffer> {
  let total = 0;
  let pending: Buffer[] = [];
  let size = 0;
  try {
    for await (const chunk of stream as AsyncIterable<Buffer>) {
      pending.push(chunk);
      size += chunk.length;
      total += chunk.length;
      check(total);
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
  if (cause instanceof FirmgraphError) return cause;
  const { code, message } = cause as NodeJS.ErrnoException;
  if (code === "ENOENT") return new FirmgraphError("NOT_FOUND", `${label} does not exist. Check the path.`, { cause });
  const reason = code?.startsWith("Z_")
    ? `is a damaged or incomplete gzip file (${message}). Fetch or compress it again.`
    : `cannot be read (${message}). Check the path and its permissions.`;
  return new FirmgraphError("BAD_INPUT", `${label} ${reason}`, { cause });
}

const isGzipStart = (bytes: Buffer): boolean => bytes[0] === 0x1f && bytes[1] === 0x8b;

export async function isGzipFile(path: string): Promise<boolean> {
  const file = await open(path);
  return isGzipStart((await file.read(Buffer.alloc(2), 0, 2, 0).finally(() => file.close())).buffer);
}

const MAGIC = { parquet: "PAR1", zip: "PK\x03\x04", ole: "\xd0\xcf\x11\xe0" } as const;

/** What a file's first bytes say it is. "packed" is Parquet or zip inside gzip, which must be unpacked to be read. */
export async function readMagic(path: string, label: string): Promise<keyof typeof MAGIC | "packed" | undefined> {
  const kindOf = (bytes: Buffer): keyof typeof MAGIC | undefined =>
    (Object.keys(MAGIC) as (keyof typeof MAGIC)[]).find((kind) => bytes.toString("latin1", 0, 4) === MAGIC[kind]);
  let file: FileHandle | undefined;
  try {
    file = await open(path);
    const { buffer, bytesRead } = await file.read(Buffer.alloc(1024), 0, 1024, 0);
    if (!isGzipStart(buffer)) return kindOf(buffer);
    return kindOf(gunzipSync(buffer.subarray(0, bytesRead), { finishFlush: constants.Z_SYNC_FLUSH })) && "packed";
  } catch (cause) {
    throw unreadable(label, cause);
  } finally {
    await file?.close();
  }
}
