import { buffer } from "node:stream/consumers";
import { gzipSync } from "node:zlib";
import { utils, write } from "@e965/xlsx";
import { parquetWriteBuffer } from "hyparquet-writer";
import yazl from "yazl";
import { xlsxBytes } from "../../src/write/xlsx.ts";

export function zipOf(files) {
  const zip = new yazl.ZipFile();
  for (const [name, content] of Object.entries(files)) zip.addBuffer(Buffer.from(content), name);
  zip.end();
  return buffer(zip.outputStream);
}

/** A workbook whose first row is `rows[0]`. */
export const xlsxOf = ([first, ...rows]) =>
  buffer(
    xlsxBytes({
      columns: Array.from(
        { ...first, length: Math.max(first.length, ...rows.map((row) => row.length)) },
        (cell) => cell ?? null,
      ),
      rows,
    }),
  );

/** A zstd frame of one block that is stored as it is: Node 20 has no zstd compressor. */
function zstdFrame(bytes) {
  const head = Buffer.alloc(12);
  head.writeUInt32LE(0xfd2fb528);
  head[4] = 0xa0;
  head.writeUInt32LE(bytes.length, 5);
  head.writeUIntLE(bytes.length * 8 + 1, 9, 3);
  return Buffer.concat([head, bytes]);
}

export function parquetOf(rows, codec = "SNAPPY") {
  const columnData = Object.keys(rows[0]).map((name) => ({ name, data: rows.map((row) => row[name] ?? null) }));
  return Buffer.from(
    parquetWriteBuffer({
      columnData,
      codec,
      rowGroupSize: 2,
      compressors: { GZIP: (bytes) => gzipSync(bytes), ZSTD: zstdFrame },
    }),
  );
}

/** A table as delimited text in some dialect. */
export function delimited(table, { delimiter = ",", lineEnd = "\n", escapedQuote = '""', quoteAll = false } = {}) {
  const quote = (cell) => {
    const text = escapedQuote === '""' ? cell : cell.replaceAll("\\", "\\\\");
    return quoteAll || /["\r\n\\]/.test(cell) || cell.includes(delimiter)
      ? `"${text.replaceAll('"', escapedQuote)}"`
      : cell;
  };
  return table.map((cells) => cells.map(quote).join(delimiter)).join(lineEnd) + lineEnd;
}

/** A workbook in any of the library's formats. Each sheet is rows of values or of cell objects, with `hidden` and `merges`. */
export function workbookOf(sheets, { bookType = "xlsx", date1904 = false, ...options } = {}) {
  const book = utils.book_new();
  for (const [name, sheet] of Object.entries(sheets)) {
    const cells = utils.aoa_to_sheet(sheet.rows ?? sheet);
    cells["!merges"] = sheet.merges?.map(utils.decode_range);
    utils.book_append_sheet(book, cells, name);
  }
  const Sheets = Object.values(sheets).map(({ hidden }) => ({ Hidden: hidden ? 1 : 0 }));
  return write({ ...book, Workbook: { WBProps: { date1904 }, Sheets } }, { type: "buffer", bookType, ...options });
}
