import { FirmgraphError } from "../model/errors.ts";
import type { Input } from "./inputs.ts";
import { withInputs } from "./inputs.ts";
import { tooLarge } from "./limits.ts";
import { openTable } from "./open.ts";
import type { GoodRow } from "./table.ts";
import { EMPTY_ROW, emptyFile } from "./table.ts";

export interface SmallTable {
  readonly label: string;
  readonly columns: readonly string[];
  readonly rows: readonly GoodRow[];
}

/** All of a file that a person has filled in. Empty rows are passed over, and one that cannot be read is an error. */
export function readSmallTable(input: Input, mostRows: number): Promise<SmallTable> {
  return withInputs([input], undefined, async ([file, more]) => {
    const { label } = file;
    if (more) throw new FirmgraphError("USAGE", `${label} is one of several files. Name one.`);
    const table = await openTable(file, {});
    const rows: GoodRow[] = [];
    try {
      for await (const batch of table.batches) {
        for (const row of batch) {
          if (row.kind === "row") rows.push(row);
          else if (row.cause !== EMPTY_ROW)
            throw new FirmgraphError(
              "BAD_INPUT",
              `${label}, line ${row.line}: ${row.cause}. Correct it. Nothing was changed.`,
            );
        }
        if (rows.length > mostRows) throw tooLarge(label, "it has too many rows", mostRows, "Cut it into parts.");
      }
    } finally {
      table.close();
    }
    if (!table.columns.length) throw emptyFile(label);
    return { label, columns: table.columns, rows };
  });
}
