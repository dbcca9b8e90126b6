import { randomUUID } from "node:crypto";
import { createWriteStream, existsSync, statSync } from "node:fs";
import { rename, rm } from "node:fs/promises";
import { dirname, join } from "node:path";
import { Readable, type Writable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { FirmgraphError } from "../model/errors.ts";

export type Chunks = Iterable<string | Uint8Array> | AsyncIterable<string | Uint8Array>;

/** Writes to a stream, which is left open, or to a file, which appears whole or not at all. */
export async function writeChunks(chunks: Chunks, destination: string | Writable): Promise<void> {
  if (typeof destination !== "string") return pipeline(Readable.from(chunks), destination, { end: false });
  const write = (path: string): Promise<void> => pipeline(Readable.from(chunks), createWriteStream(path));
  // Renaming onto a pipe or a device would replace it.
  const existing = existsSync(destination) ? statSync(destination) : undefined;
  return existing && !existing.isFile() && !existing.isDirectory()
    ? write(destination)
    : writeAllWhole([destination], write);
}

/** Has `write` make a temporary file beside each path, and gives them their names once all are complete. */
export async function writeAllWhole(
  paths: readonly string[],
  write: (temporary: string, index: number) => Promise<unknown>,
): Promise<void> {
  const temporaries = paths.map((path) => join(dirname(path), `.${randomUUID()}.tmp`));
  try {
    for (const [index, temporary] of temporaries.entries()) await write(temporary, index);
    for (const [index, temporary] of temporaries.entries()) await rename(temporary, paths[index]);
  } catch (cause) {
    await Promise.allSettled(temporaries.map((temporary) => rm(temporary, { force: true })));
    const { syscall, code } = cause as NodeJS.ErrnoException;
    if (!syscall && !code?.startsWith("SQLITE_")) throw cause;
    throw new FirmgraphError(
      "STORAGE",
      `${paths[0]} could not be written (${code}). Check that its folder exists, is writable and has space.`,
      { cause },
    );
  }
}
