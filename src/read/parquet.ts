import { asyncBufferFromFile, parquetMetadataAsync, parquetReadObjects, type RowGroup } from "hyparquet";
import { compressors } from "hyparquet-compressors";
import { FirmgraphError } from "../model/errors.ts";
import type { ByteRange } from "./bytes.ts";
import { MAX_IN_MEMORY_BYTES, requireColumnCount, requireUnpackable, tooLarge } from "./limits.ts";
import { type Item, objectTable } from "./object-table.ts";
import { plainTypes } from "./parquet-types.ts";
import type { Table } from "./table.ts";

const BATCH_ROWS = 5000;
/** A run of equal values takes a few bytes whatever its length, so bytes alone do not bound a row group. */
const MAX_GROUP_VALUES = 150_000_000;

function explainer(label: string): (cause: unknown) => never {
  return (cause) => {
    if (cause instanceof FirmgraphError) throw cause;
    throw new FirmgraphError(
      "BAD_INPUT",
      `${label} is a damaged or unsupported Parquet file (${(cause as Error).message}). Export it again.`,
      { cause },
    );
  };
}

/** One column of text, a row group at a time. */
export async function* columnOf(path: string, column: string): AsyncGenerator<string[]> {
  const file = await asyncBufferFromFile(path);
  const metadata = await parquetMetadataAsync(file).catch(explainer(path));
  let rowEnd = 0;
  for (const { num_rows: count } of metadata.row_groups) {
    const rowStart = rowEnd;
    rowEnd += Number(count);
    const rows = await parquetReadObjects({ file, metadata, compressors, columns: [column], rowStart, rowEnd }).catch(
      explainer(path),
    );
    yield rows.map((row) => row[column]);
  }
}

/** Read a row group at a time. A row's "line" is its number. */
export async function parquetTable(path: string, label: string, range?: ByteRange): Promise<Table> {
  const explain = explainer(label);
  const file = await asyncBufferFromFile(path);
  const metadata = await parquetMetadataAsync(file).catch(explain);
  for (const { columns, total_byte_size: bytes } of metadata.row_groups) {
    requireColumnCount(label, columns.length);
    requireUnpackable(label, file.byteLength, Number(bytes), MAX_IN_MEMORY_BYTES);
    if (columns.reduce((sum, column) => sum + Number(column.meta_data?.num_values ?? 0), 0) > MAX_GROUP_VALUES) {
      throw tooLarge(label, "a row group has too many values", MAX_GROUP_VALUES, "Write it with smaller row groups.");
    }
  }
  const finish = await Promise.resolve(metadata).then(plainTypes).catch(explain);

  async function* read(): AsyncGenerator<Item[]> {
    let rowStart = 0;
    for (const group of metadata.row_groups) {
      const rowEnd = rowStart + Number(group.num_rows);
      const isWanted = !range || (rangeOf(group).start >= range.start && rangeOf(group).start < range.end);
      const rows =
        rowEnd > rowStart && isWanted
          ? await parquetReadObjects({ file, metadata, compressors, rowStart, rowEnd, utf8: false }).catch(explain)
          : [];
      for (let at = 0; at < rows.length; at += BATCH_ROWS) {
        yield rows
          .slice(at, at + BATCH_ROWS)
          .map((value, index) => ({ kind: "object", line: rowStart + at + index + 1, value: finish(value) }));
      }
      rowStart = rowEnd;
    }
  }
  return objectTable("Parquet", label, read, new Set());
}

/** Nothing if the footer cannot be read. */
export async function rowGroupsOf(path: string): Promise<ByteRange[] | undefined> {
  const metadata = await parquetMetadataAsync(await asyncBufferFromFile(path)).catch(() => undefined);
  return metadata?.row_groups.filter((group) => group.num_rows > 0).map(rangeOf);
}

function rangeOf({ columns }: RowGroup): ByteRange {
  const starts = columns.map(({ meta_data: chunk }) =>
    Number(chunk?.dictionary_page_offset || chunk?.data_page_offset),
  );
  const ends = columns.map(({ meta_data: chunk }, at) => starts[at] + Number(chunk?.total_compressed_size));
  return { start: Math.min(...starts), end: Math.max(...ends) };
}
