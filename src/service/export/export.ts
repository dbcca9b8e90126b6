import type { Writable } from "node:stream";
import { openWorkspace } from "../../engine/local/stored-config.ts";
import { FirmgraphError } from "../../model/errors.ts";
import { isPostgres, parseAddress } from "../../read/postgres/address.ts";
import { Connection } from "../../store/connection.ts";
import { encode, type Format, formatOf, packedFor } from "../../write/formats.ts";
import { type Chunks, writeChunks } from "../../write/output.ts";
import type { NamedSheet } from "../../write/postgres/tables.ts";
import { inChunks, type Sheet, withNumbersFound } from "../../write/sheet.ts";
import { chosenSource } from "../load/edit.ts";
import type { SearchRequest } from "../query/search.ts";
import type { QueueFilter } from "../review/queue.ts";
import { queueSheet } from "../review/sheet.ts";
import { requireOtherFile } from "../safety.ts";
import { graphXml } from "./graph.ts";
import { storedGroups } from "./groups.ts";
import { SHEETS, searchSheet } from "./sheets.ts";
import { writeSplit } from "./split.ts";
import type { SurvivorsSheet } from "./survivors.ts";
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
  /** Replace a table in PostgreSQL that firmgraph did not write. */
  readonly force?: boolean;
  /** Is told of each thing that a person should know, such as an amount that could not be read. */
  readonly onWarning?: (warning: string) => void;
}

/** Returns the files or tables that were written. Only PostgreSQL takes several tables at once. */
export async function exportTable(
  database: string,
  names: ExportName | readonly ExportName[],
  destination: string | Writable,
  options: ExportOptions,
): Promise<string[]> {
  const all = [...new Set([names].flat())];
  if (typeof destination === "string") requireOtherFile(database, destination);
  if (options.source && !all.includes("records") && !all.includes("deduplicated"))
    throw new FirmgraphError("USAGE", '--source goes with the exports "records" and "deduplicated".');
  const { level, keepRows, plan, sum, survivor } = options;
  if ((level || keepRows || plan || sum?.length || survivor?.length) && !all.includes("deduplicated"))
    throw new FirmgraphError(
      "USAGE",
      '--location, --family, --keep-rows, --plan, --sum and --survivor go with the export "deduplicated".',
    );
  if (all.length !== 1 && !isPostgres(destination))
    throw new FirmgraphError(
      "USAGE",
      "A file holds one table. Export each by itself, or all to a postgres:// address.",
    );
  return withSnapshot(database, async (connection) => {
    const sheets = all.flatMap((name) =>
      name === "graph" ? [] : { name, open: () => sheetOf(connection, name, options) },
    );
    if (sheets.length < all.length) return writeGraph(connection, destination, options);
    return isPostgres(destination)
      ? writeToPostgres(sheets, destination, options)
      : writeSheet(sheets[0].open(), destination, options);
  });
}

function sheetOf(connection: Connection, name: Exclude<ExportName, "graph">, options: ExportOptions): Sheet {
  return name === "deduplicated"
    ? warned(survivorsSheet(storedGroups(connection, [chosenSource(connection, options.source)]), options), options)
    : SHEETS[name](connection, options.source);
}

function warned(sheet: SurvivorsSheet, { onWarning }: ExportOptions): Sheet {
  for (const warning of sheet.warnings) onWarning?.(warning);
  return sheet;
}

async function writeGraph(
  connection: Connection,
  destination: string | Writable,
  options: ExportOptions,
): Promise<string[]> {
  const path = typeof destination === "string" ? destination : undefined;
  if (
    options.splitBy ||
    options.format ||
    isPostgres(path) ||
    (path && /\.(csv|tsv|jsonl?|parquet|xlsx)$/i.test(path))
  ) {
    throw new FirmgraphError(
      "USAGE",
      'The graph is one GEXF file: name it like graph.gexf. For a table of edges, export "edges".',
    );
  }
  await writeChunks(packedFor(path, inChunks(graphXml(connection))), destination);
  return path ? [path] : [];
}

async function writeToPostgres(
  sheets: readonly NamedSheet[],
  destination: string,
  options: ExportOptions,
): Promise<string[]> {
  const address = parseAddress(destination);
  if (options.splitBy || options.format || address.query)
    throw new FirmgraphError("USAGE", "PostgreSQL takes whole tables. Leave out --split-by, --format and any query.");
  if (address.table && sheets.length > 1)
    throw new FirmgraphError("USAGE", "--table names one table. Several keep their own names, under --schema.");
  const named = sheets.map((sheet) => ({ ...sheet, name: address.table ?? sheet.name }));
  return (await import("../../write/postgres/tables.ts")).writeTables(address, named, options.force === true);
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

/** The questions that wait, with a column for each answer. */
export async function exportQueue(
  database: string,
  destination: string | Writable,
  options: QueueFilter & Pick<ExportOptions, "format" | "raw">,
): Promise<void> {
  if (typeof destination === "string") requireOtherFile(database, destination);
  const { format, raw } = options;
  await withSnapshot(database, (connection) =>
    writeSheet(queueSheet(openWorkspace(connection), options), destination, { format, raw }),
  );
}

/** Refuses a name that no format ends in, and an address with no table. */
export function formatFor(destination: string | Writable, { format }: ExportOptions): Format {
  if (!isPostgres(destination)) return format ?? formatOf(typeof destination === "string" ? destination : "");
  if (parseAddress(destination).table) return "csv";
  throw new FirmgraphError("USAGE", "Name the table to write: end the address in ?table=NAME.");
}

export async function writeSheet(
  sheet: Sheet,
  destination: string | Writable,
  { splitBy, raw, format }: ExportOptions,
): Promise<string[]> {
  const path = typeof destination === "string" ? destination : undefined;
  const chosen = formatFor(destination, { format });
  if (isPostgres(path))
    return writeToPostgres([{ name: "", open: () => withNumbersFound(sheet) }], path, { splitBy, format });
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
