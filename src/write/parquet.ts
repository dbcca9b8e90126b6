import { ByteWriter, ParquetWriter } from "hyparquet-writer";
import { WHOLE_NUMBERS } from "../engine/steps/tables.ts";
import type { Cell, Sheet } from "./sheet.ts";

const GROUP_ROWS = 50_000;

/** Snappy Parquet, a row group at a time. */
export function* parquetBytes(sheet: Sheet): Generator<Uint8Array> {
  const { numbers = [], decimals = [], rows } = sheet;
  const isDecimal = sheet.columns.map((name) => decimals.includes(name));
  const columns = distinctInAnyCase(sheet);
  const types = columns.map((name, at) =>
    isDecimal[at]
      ? "DOUBLE"
      : !numbers.includes(name)
        ? "BYTE_ARRAY"
        : WHOLE_NUMBERS.includes(name)
          ? "INT32"
          : "DOUBLE",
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
        columnData: columns.map((name, index) => ({
          name,
          data: group.map((row) => (isDecimal[index] && row[index] !== null ? Number(row[index]) : row[index])),
        })),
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

/** Spark, DuckDB and most warehouses take `Company_ID` and `company_id` for one column. */
function distinctInAnyCase({ columns, addedColumns = 0 }: Sheet): string[] {
  const taken = new Set<string>();
  return columns.map((column, at) => {
    const isAdded = at >= columns.length - addedColumns;
    const base = isAdded && taken.has(column) ? `firmgraph_${column}` : column;
    let name = base;
    for (let copy = 2; taken.has(name.toLowerCase()); copy++) name = `${base}_${copy}`;
    taken.add(name.toLowerCase());
    return name;
  });
}
