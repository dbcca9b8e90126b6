import { FirmgraphError } from "../model/errors.ts";
import { type ByteSource, openBytes } from "./bytes.ts";
import { sniffCsv } from "./csv-dialect.ts";
import { CsvParser } from "./csv-parser.ts";
import { createDecoder } from "./encoding.ts";
import { MAX_COLUMNS, SAMPLE_ROWS } from "./limits.ts";
import { nameColumns, type Row, type Table } from "./table.ts";

export interface CsvOptions {
  readonly delimiter?: string;
  readonly encoding?: string;
}

const DELIMITER_NAMES: Record<string, string> = { ",": "commas", ";": "semicolons", "\t": "tabs", "|": "pipes" };

/** Opens delimited text. `label` is what messages call the file. */
export async function openCsv(path: string, label: string, options: CsvOptions): Promise<Table> {
  const bytes = await openBytes(path, label);
  try {
    return await startTable(bytes, label, options);
  } catch (error) {
    bytes.close();
    throw error;
  }
}

async function startTable(bytes: ByteSource, label: string, options: CsvOptions): Promise<Table> {
  const chunks = bytes.chunks[Symbol.asyncIterator]();
  const first: Buffer = (await chunks.next()).value ?? Buffer.alloc(0);
  let upcoming = await chunks.next();
  const isWhole = upcoming.done === true;
  const warnings = new Set<string>();
  const decoder = createDecoder(first, options.encoding, warnings);
  const head = decoder.write(first) + (isWhole ? decoder.end() : "");
  refuseOtherFormats(head, label);

  const { dialect, header, padShortRows } = sniffCsv(head, isWhole, label, options.delimiter);
  const columns = nameColumns(header?.cells ?? []);
  if (columns.length > MAX_COLUMNS) {
    throw new FirmgraphError(
      "TOO_LARGE",
      `${label} has ${columns.length} columns, and the limit is ${MAX_COLUMNS}. Leave out those that you do not need.`,
    );
  }
  const parser = new CsvParser(dialect, label, { width: columns.length, padShortRows });
  const firstRows = parser.write(head, isWhole).filter((row) => row.line > (header?.line ?? 0));

  async function* batches(): AsyncGenerator<Row[]> {
    yield firstRows;
    if (isWhole) return;
    for (; !upcoming.done; upcoming = await chunks.next()) yield parser.write(decoder.write(upcoming.value), false);
    yield parser.write(decoder.end(), true);
  }

  return {
    format: `CSV, ${decoder.name}, ${DELIMITER_NAMES[dialect.delimiter] ?? `"${dialect.delimiter}"`}`,
    columns,
    sample: firstRows.slice(0, SAMPLE_ROWS).flatMap((row) => (row.kind === "row" ? [row.cells] : [])),
    batches: batches(),
    warnings,
    progress: bytes.progress,
    close: bytes.close,
  };
}

function refuseOtherFormats(head: string, label: string): void {
  const start = head.slice(0, 4_000);
  const kind =
    (start.startsWith("PAR1") && "a Parquet file") ||
    (start.startsWith("PK\x03\x04") && "a zip or xlsx file") ||
    (/^\s*(\[\s*)?\{\s*"/.test(start) && "JSON") ||
    (/^\s*<(\?xml|!doctype|html)/i.test(start) && "XML or HTML") ||
    (start.split("\0").length > 10 && "a binary file");
  if (kind) throw new FirmgraphError("BAD_INPUT", `${label} is ${kind}, not CSV or TSV. Save it as CSV.`);
}
