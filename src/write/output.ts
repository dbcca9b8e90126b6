import { randomUUID } from "node:crypto";
import { createWriteStream, statSync } from "node:fs";
import { rename, rm } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { Readable, type Writable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { FirmgraphError } from "../model/errors.ts";

export type Chunks = Iterable<string | Uint8Array> | AsyncIterable<string | Uint8Array>;

/** Writes to a stream, which is left open, or to a file, which appears whole or not at all. */
export async function writeChunks(chunks: Chunks, destination: string | Writable): Promise<void> {
  if (typeof destination !== "string") return pipeline(Readable.from(chunks), destination, { end: false });
  const write = (path: string): Promise<void> => pipeline(Readable.from(chunks), createWriteStream(path));
  // Renaming onto a pipe or a device would replace it.
  const existing = statSync(destination, { throwIfNoEntry: false });
  return existing && !existing.isFile() && !existing.isDirectory()
    ? write(destination)
    : writeWhole(destination, write);
}

/** Has `write` make a temporary file beside `path`, and gives it that name once it is complete. */
export async function writeWhole(path: string, write: (temporary: string) => Promise<unknown>): Promise<void> {
  const temporary = join(dirname(path), `.${basename(path)}.${randomUUID()}.tmp`);
  try {
    await write(temporary);
    await rename(temporary, path);
  } catch (cause) {
    await rm(temporary, { force: true }).catch(() => {});
    const { syscall, code } = cause as NodeJS.ErrnoException;
    if (!syscall && !/^SQLITE_(CANTOPEN|FULL|IOERR)/.test(code ?? "")) throw cause;
    throw new FirmgraphError(
      "STORAGE",
      `${path} could not be written (${code}). Check that its folder exists, is writable and has space.`,
      { cause },
    );
  }
}
