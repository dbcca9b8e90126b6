import type { Writable } from "node:stream";
import { FirmgraphError } from "../../model/errors.ts";
import { Connection } from "../../store/connection.ts";
import { encode, type Format, formatOf, packedFor } from "../../write/formats.ts";
import { type Chunks, writeChunks } from "../../write/output.ts";
import { inChunks, type Sheet } from "../../write/sheet.ts";
import { chosenSource } from "../load/edit.ts";
import type { SearchRequest } from "../query/search.ts";
import { requireOtherFile } from "../safety.ts";
import { graphXml } from "./graph.ts";
import { SHEETS, searchSheet } from "./sheets.ts";
import { writeSplit } from "./split.ts";
import { type SurvivorOptions, survivorsSheet } from "./survivors.ts";

export const EXPORTS = [
  "companies",
  "locations",
  "membership",
  "edges",
  "provenance",
  "rejects",
  "records",
  "graph",
  "families",
  "deduplicated",
] as const;
export type ExportName = (typeof EXPORTS)[number];

export interface ExportOptions extends SurvivorOptions {
  /** By default, as the file's extension says, else CSV. */
  readonly format?: Format;
  /** Write CSV and TSV values untouched, even those that a spreadsheet would run as a formula. */
  readonly raw?: boolean;
  /** Write one file for each value of this column. */
  readonly splitBy?: string;
  /** For `records` and `deduplicated`: whose rows. It can be left out where there is only one source. */
  readonly source?: string;
}

/** Returns the files that were written. */
export async function exportTable(
  database: string,
  name: ExportName,
  destination: string | Writable,
  options: ExportOptions,
): Promise<string[]> {
  const path = typeof destination === "string" ? destination : undefined;
  if (path) requireOtherFile(database, path);
  if (options.source && name !== "records" && name !== "deduplicated")
    throw new FirmgraphError("USAGE", '--source goes with the exports "records" and "deduplicated".');
  if ((options.level || options.keepRows) && name !== "deduplicated")
    throw new FirmgraphError("USAGE", '--location and --keep-rows go with the export "deduplicated".');
  return withSnapshot(database, async (connection) => {
    if (name === "deduplicated")
      return writeSheet(
        survivorsSheet(connection, [chosenSource(connection, options.source)], options),
        destination,
        options,
      );
    if (name !== "graph") return writeSheet(SHEETS[name](connection, options.source), destination, options);
    if (options.splitBy || options.format || (path && /\.(csv|tsv|jsonl?|parquet|xlsx)$/i.test(path))) {
      throw new FirmgraphError(
        "USAGE",
        'The graph is one GEXF file: name it like graph.gexf. For a table of edges, export "edges".',
      );
    }
    await writeChunks(packedFor(path, inChunks(graphXml(connection))), destination);
    return path ? [path] : [];
  });
}

/** Every company that a search finds. */
export async function exportSearch(
  database: string,
  request: SearchRequest,
  destination: Writable,
  format: Format,
): Promise<void> {
  await withSnapshot(database, (connection) => writeSheet(searchSheet(connection, request), destination, { format }));
}

/** Refuses a name that no format ends in. */
export function formatFor(destination: string | Writable, { format }: ExportOptions): Format {
  return format ?? formatOf(typeof destination === "string" ? destination : "");
}

export async function writeSheet(
  sheet: Sheet,
  destination: string | Writable,
  { splitBy, raw, format }: ExportOptions,
): Promise<string[]> {
  const path = typeof destination === "string" ? destination : undefined;
  const chosen = formatFor(destination, { format });
  const toChunks = async (part: Sheet): Promise<Chunks> => packedFor(path, await encode(part, chosen, raw === true));
  if (splitBy && !path) throw new FirmgraphError("USAGE", "--split-by writes several files. Name them with --out.");
  if (splitBy && path) return writeSplit(sheet, splitBy, path, toChunks);
  await writeChunks(await toChunks(sheet), destination);
  return path ? [path] : [];
}

/** An export streams from one consistent state of the database, on a connection of its own. */
export async function withSnapshot<T>(database: string, work: (connection: Connection) => Promise<T>): Promise<T> {
  const connection = new Connection(database);
  try {
    return await connection.readSlowly(() => work(connection));
  } finally {
    connection.close();
  }
}
