import { ByteWriter, ParquetWriter } from "hyparquet-writer";
import type { Cell, Sheet } from "./sheet.ts";

const GROUP_ROWS = 50_000;
const WHOLE_NUMBERS = ["records", "locations", "line"];

/** Snappy Parquet, a row group at a time. */
export function* parquetBytes({ columns, numbers = [], rows }: Sheet): Generator<Uint8Array> {
  const types = columns.map((name) =>
    !numbers.includes(name) ? "BYTE_ARRAY" : WHOLE_NUMBERS.includes(name) ? "INT32" : "DOUBLE",
  );
  const fields = columns.map(
    (name, index) =>
      ({
        name,
        type: types[index],
        repetition_type: "OPTIONAL",
        converted_type: types[index] === "BYTE_ARRAY" ? "UTF8" : undefined,
      }) as const,
  );
  const bytes = new ByteWriter();
  const parquet = new ParquetWriter({
    writer: bytes,
    schema: [{ name: "root", num_children: columns.length }, ...fields],
  });
  const drain = (): Uint8Array => {
    const written = bytes.getBytes().slice();
    bytes.index = 0;
    return written;
  };
  let group: (readonly Cell[])[] = [];
  const writeGroup = (): void => {
    if (group.length)
      parquet.write({
        columnData: columns.map((name, index) => ({ name, data: group.map((row) => row[index]) })),
        rowGroupSize: GROUP_ROWS,
      });
    group = [];
  };
  for (const row of rows) {
    if (group.push(row) < GROUP_ROWS) continue;
    writeGroup();
    yield drain();
  }
  writeGroup();
  parquet.finish();
  yield drain();
}
