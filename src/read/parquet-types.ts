// hyparquet rounds a decimal to a float, and refuses a file that has an interval or a BSON column.
import { type FileMetaData, parquetSchema, type SchemaTree } from "hyparquet";

type ParquetRow = Record<string, unknown>;

/** Takes those types out of the schema, so that their values are read as stored. Returns the function that finishes a row. */
export function plainTypes(metadata: FileMetaData): (row: ParquetRow) => ParquetRow {
  const decimals: { path: readonly string[]; scale: number }[] = [];
  const visit = ({ element, children, path }: SchemaTree, isInList: boolean): void => {
    const logical = element.logical_type;
    const type = element.converted_type ?? logical?.type;
    const isRepeated = isInList || element.repetition_type === "REPEATED";
    const isDecimal = type === "DECIMAL" && !isRepeated;
    if (isDecimal) decimals.push({ path, scale: element.scale ?? (logical?.type === "DECIMAL" ? logical.scale : 0) });
    if (isDecimal || type === "INTERVAL" || type === "BSON") {
      element.converted_type = undefined;
      element.logical_type = undefined;
    }
    for (const child of children) visit(child, isRepeated);
  };
  for (const column of parquetSchema(metadata).children) visit(column, false);
  return (row) => {
    for (const { path, scale } of decimals) {
      const holder = path.slice(0, -1).reduce<ParquetRow | undefined>((outer, key) => outer?.[key] as ParquetRow, row);
      const key = path[path.length - 1];
      if (holder && holder[key] !== null && holder[key] !== undefined) holder[key] = decimalText(holder[key], scale);
    }
    return row;
  };
}

const MAX_SCALE = 400;

function decimalText(stored: unknown, scale: number): string {
  const whole =
    stored instanceof Uint8Array
      ? BigInt.asIntN(stored.length * 8, BigInt(`0x0${Buffer.from(stored).toString("hex")}`))
      : BigInt(stored as number | bigint);
  const places = Math.min(Math.max(scale, 0), MAX_SCALE);
  const digits = String(whole < 0 ? -whole : whole).padStart(places + 1, "0");
  const point = digits.length - places;
  const fraction = digits.slice(point).replace(/0+$/, "");
  return `${whole < 0 ? "-" : ""}${digits.slice(0, point)}${fraction && `.${fraction}`}`;
}
