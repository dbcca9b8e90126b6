import type { Readable } from "node:stream";
import yauzl from "yauzl";
import { FirmgraphError } from "../model/errors.ts";
import { MAX_ARCHIVE_FILES, requireUnpackable, tooLarge } from "./limits.ts";

export interface ZipEntry {
  /** Its path inside the archive. It is never used as a path on disk. */
  readonly name: string;
  readonly size: number;
  /** Fails if the entry holds more than it declares. */
  open(): Promise<Readable>;
}

/** Hands the files of a zip archive to `work`, once their declared sizes are known to be within the limits. */
export async function withZip<T>(
  path: string,
  label: string,
  work: (entries: readonly ZipEntry[]) => Promise<T>,
  maxBytes?: number,
): Promise<T> {
  let archive: yauzl.ZipFile | undefined;
  try {
    const zip = await yauzl.openPromise(path, { autoClose: false, lazyEntries: true });
    archive = zip;
    if (zip.entryCount > MAX_ARCHIVE_FILES)
      throw tooLarge(label, "it holds too many files", MAX_ARCHIVE_FILES, "Unpack it, and load the folder.");
    const entries: ZipEntry[] = [];
    for await (const entry of zip.eachEntry()) {
      if (entry.isEncrypted())
        throw new FirmgraphError("BAD_INPUT", `${label} is protected by a password. Unpack it first.`);
      entries.push({
        name: entry.fileName,
        size: entry.uncompressedSize,
        open: () => zip.openReadStreamPromise(entry),
      });
    }
    requireUnpackable(
      label,
      zip.fileSize,
      entries.reduce((sum, { size }) => sum + size, 0),
      maxBytes,
    );
    return await work(entries);
  } catch (cause) {
    if (cause instanceof FirmgraphError) throw cause;
    throw new FirmgraphError(
      "BAD_INPUT",
      `${label} could not be unpacked (${(cause as Error).message}). Save or fetch it again.`,
      { cause },
    );
  } finally {
    archive?.close();
  }
}

export function workbookKind(entries: readonly ZipEntry[]): "xlsx" | "xlsb" | "ods" | undefined {
  const has = (pattern: RegExp): boolean => entries.some(({ name }) => pattern.test(name));
  // Only the list of content types has a fixed place.
  if (
    has(/^xl\/workbook\d*\.(xml|bin)$/i) ||
    (has(/^\[Content_Types\]\.xml$/i) && has(/(^|\/)(work)?(book|sheet)\d*\.xml$/i))
  )
    return has(/^xl\/workbook\d*\.bin$/i) ? "xlsb" : "xlsx";
  return has(/^content\.xml$/) && has(/^(mimetype|META-INF\/manifest\.xml)$/) ? "ods" : undefined;
}
