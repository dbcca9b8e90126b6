import { pipeline, Readable } from "node:stream";
import { createGzip } from "node:zlib";
import { FirmgraphError } from "../model/errors.ts";
import { delimitedText } from "./csv.ts";
import { jsonArray, jsonLines } from "./json.ts";
import type { Chunks } from "./output.ts";
import { inChunks, type Sheet, withNumbersFound } from "./sheet.ts";

export const FORMATS = ["csv", "tsv", "jsonl", "json", "parquet", "xlsx"] as const;
export type Format = (typeof FORMATS)[number];

const ALIASES: Record<string, Format> = { "": "csv", txt: "csv", tab: "tsv", ndjson: "jsonl" };
export const EXTENSION = /(?:\.([a-z]+))?(?:\.gz)?$/i;

export function formatOf(path: string): Format {
  const extension = (EXTENSION.exec(path.replace(/\.gz$/i, ""))?.[1] ?? "").toLowerCase();
  const format =
    FORMATS.find((known) => known === extension) ??
    (Object.hasOwn(ALIASES, extension) ? ALIASES[extension] : undefined);
  if (format) return format;
  throw new FirmgraphError(
    "USAGE",
    `No format ends in .${extension}. End the name with one of ${FORMATS.join(", ")}, or give --format.`,
  );
}

export async function encode(sheet: Sheet, format: Format, raw: boolean): Promise<Chunks> {
  if (format === "parquet") return (await import("./parquet.ts")).parquetBytes(withNumbersFound(sheet));
  if (format === "xlsx") return (await import("./xlsx.ts")).xlsxBytes(sheet);
  if (format === "csv" || format === "tsv") return inChunks(delimitedText(sheet, format === "csv" ? "," : "\t", raw));
  return inChunks(format === "json" ? jsonArray(sheet) : jsonLines(sheet));
}

/** Compresses what is bound for a name that ends in .gz. */
export function packedFor(destination: unknown, chunks: Chunks): Chunks {
  // A failure reaches the reader through the last stream, so the callback has nothing to do.
  return typeof destination === "string" && /\.gz$/i.test(destination)
    ? pipeline(Readable.from(chunks), createGzip(), () => {})
    : chunks;
}
