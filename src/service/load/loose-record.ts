import { z } from "zod";
import { FirmgraphError } from "../../model/errors.ts";
import { MAX_COLUMNS, MAX_ROW_CHARACTERS } from "../../read/limits.ts";

const scalar = z.union([z.string(), z.number(), z.boolean(), z.null()]);

/** A record as a program gives it: column names, as in a file's header, with their values. */
export const looseRecordSchema = z.record(z.string().min(1).max(200), z.union([scalar, z.array(scalar)]).optional());
export type LooseRecord = z.infer<typeof looseRecordSchema>;

export function toCells(input: LooseRecord, label: string): { columns: string[]; cells: string[] } {
  const parsed = looseRecordSchema.safeParse(input);
  if (!parsed.success) {
    throw new FirmgraphError(
      "BAD_INPUT",
      `${label} is not an object of columns and values. Give text, numbers or lists of them, as in {"name": "Acme"}.`,
    );
  }
  const columns = Object.keys(parsed.data).sort();
  const cells = columns.map((column) => [parsed.data[column]].flat().join(" | "));
  if (columns.length > MAX_COLUMNS || cells.reduce((sum, cell) => sum + cell.length, 0) > MAX_ROW_CHARACTERS) {
    throw new FirmgraphError(
      "TOO_LARGE",
      `${label} has more than ${MAX_COLUMNS} columns or ${MAX_ROW_CHARACTERS} characters. Shorten it.`,
    );
  }
  return { columns, cells };
}
