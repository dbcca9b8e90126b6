import type { SourceConfig } from "../model/config.ts";
import { FirmgraphError } from "../model/errors.ts";
import { type ByteRange, isGzipFile, readMagic } from "./bytes.ts";
import { csvTable } from "./csv.ts";
import { findRuling, fixedWidthTable } from "./fixed-width.ts";
import { iifTable, isIif } from "./iif.ts";
import { isJsonLines, jsonTable, looksLikeJson } from "./json.ts";
import { MAX_IN_MEMORY_BYTES, requireRowSize, requireUnpackable } from "./limits.ts";
import { type SpoolHeading, spooledTable } from "./spooled.ts";
import type { Row, Table } from "./table.ts";
import { openText, type TextSource } from "./text-source.ts";

/** A file that holds one table. */
export interface InputFile {
  readonly path: string;
  /** What messages and rejects call the file. */
  readonly label: string;
  readonly source: string;
  /** The columns that Spark leaves out of a part file and writes into its folders' names: `country=US`. */
  readonly partition?: Readonly<Record<string, string>>;
  /** Only the lines, or the row groups, that start here are read. `rangesOf` tells which files allow it. */
  readonly range?: ByteRange;
  /** Only for rows that came from a database. */
  readonly heading?: SpoolHeading;
}

/** Opens a file as a table. Its content says what format it has, not its name. */
export async function openTable(file: InputFile, options: SourceConfig): Promise<Table> {
  const table = await openFormat(file, options);
  const partition = Object.entries(file.partition ?? {}).filter(
    ([column]) => table.columns.length && !table.columns.includes(column),
  );
  const widen = (cells: readonly string[]): readonly string[] =>
    partition.length ? [...cells, ...partition.map(([, value]) => value)] : cells;
  const checkSize = (row: Row): void => {
    if (row.kind === "row") requireRowSize(file.label, row.line, row.cells);
  };
  async function* batches(): AsyncGenerator<readonly Row[]> {
    for await (const batch of table.batches) {
      batch.forEach(checkSize);
      yield partition.length
        ? batch.map((row) => (row.kind === "row" ? { ...row, cells: widen(row.cells) } : row))
        : batch;
    }
  }
  return {
    ...table,
    columns: [...table.columns, ...partition.map(([column]) => column)],
    sample: table.sample.map(widen),
    batches: batches(),
  };
}

async function openFormat({ path, label, range, heading }: InputFile, options: SourceConfig): Promise<Table> {
  if (heading) return spooledTable(path, label, heading);
  const magic = await readMagic(path, label);
  // These readers are loaded only when a file needs them.
  const workbook = async (container: "zip" | "xls" | "XML"): Promise<Table> =>
    (await import("./workbook.ts")).workbookTable(path, label, container, options);
  if (magic === "parquet") return (await import("./parquet.ts")).parquetTable(path, label, range);
  if (magic === "zip" || magic === "ole") return workbook(magic === "zip" ? magic : "xls");
  const open = (): Promise<TextSource> => openText(path, label, options.encoding, range);
  const text = await openText(path, label, options.encoding);
  try {
    // Many programs write Excel 2003's XML under the name .xls.
    if (/^\s*<\?xml.{0,500}<(\w+:)?Workbook\s/s.test(text.head)) return await workbook("XML").finally(text.close);
    if (/^\s*</.test(text.head) && /<table[\s>]/i.test(text.head) && /<t[dh][\s>]/i.test(text.head))
      return (await import("./workbook.ts")).htmlTable(await wholeText(text, label), label, options);
    if (isIif(text.head)) return iifTable(await wholeText(text, label), label, options);
    refuseOtherFormats(text.head, label);
    if (looksLikeJson(text.head)) return await jsonTable(text, open, label, options);
    const ruling = findRuling(text.head, options);
    if (ruling) return fixedWidthTable(text, ruling, label);
    return csvTable(text, label, options, range && { text: await open().finally(text.close), isFirst: !range.start });
  } catch (error) {
    text.close();
    throw error;
  }
}

async function wholeText({ head, rest, close }: TextSource, label: string): Promise<string> {
  let whole = head;
  for await (const chunk of rest) {
    whole += chunk;
    requireUnpackable(label, whole.length, whole.length, MAX_IN_MEMORY_BYTES);
  }
  close();
  return whole;
}

function refuseOtherFormats(head: string, label: string): void {
  const start = head.slice(0, 4000);
  const kind =
    (/^\s*<(\?xml|!doctype|html|head)/i.test(start) && "XML or HTML") ||
    (/^\s*((\/\/|\/\*|#|```).*\s+)+(\[\s*\{|\{\s*\n)/.test(start) && "JSON under a comment or a code fence") ||
    (start.startsWith("%PDF") && "a PDF") ||
    (start.split("\0").length > 10 && "a binary file");
  if (kind)
    throw new FirmgraphError("BAD_INPUT", `${label} is ${kind}, not a table. Save it as CSV, xlsx, JSON or Parquet.`);
}

/** The row groups of a Parquet file, "lines" for a text that can be cut at any line, and nothing for any other file. */
export async function rangesOf(
  { path, label }: InputFile,
  options: SourceConfig,
): Promise<ByteRange[] | "lines" | undefined> {
  const magic = await readMagic(path, label);
  if (magic) return magic === "parquet" ? (await import("./parquet.ts")).rowGroupsOf(path) : undefined;
  if (await isGzipFile(path)) return undefined;
  const { head, encoding, close } = await openText(path, label, options.encoding);
  close();
  if (/^(UTF|UCS)-?(16|32|2)/.test(encoding) || /^\s*</.test(head) || isIif(head) || findRuling(head, options))
    return undefined;
  return !looksLikeJson(head) || isJsonLines(head, options.sheet) ? "lines" : undefined;
}
