import type { Command } from "commander";
import { FirmgraphError } from "../../model/errors.ts";
import { describeViews, withQuery } from "../../service/attach/sql.ts";
import type { Cell, Sheet } from "../../write/sheet.ts";
import { command, show, wholeNumber, withConnection } from "../command.ts";
import {
  chosenFormat,
  type FormatFlags,
  formatOption,
  outOption,
  printSheet,
  rawOption,
  renderRows,
} from "../sheet-output.ts";
import { count, number, print, table } from "../terminal.ts";
import { runAgainWithin } from "../time-limit.ts";

const SHOWN_ROWS = 1000;
const DEFAULT_SECONDS = 60;

export function sqlCommand(): Command {
  return command("sql", "run a read-only query; with none, list the tables and their columns")
    .argument("[query]", "one SELECT, in SQLite's dialect")
    .addOption(formatOption())
    .addOption(outOption())
    .addOption(rawOption())
    .option("--timeout <seconds>", "stop the query after this long; 0 for never", wholeNumber, DEFAULT_SECONDS)
    .action(async (query: string | undefined, flags: FormatFlags & { timeout: number }) => {
      const format = chosenFormat(flags);
      if (query === undefined) {
        return show({ json: format === "json" }, await withConnection(flags, describeViews), (views) =>
          views.flatMap(({ name, columns }) => [
            name,
            ...table(
              columns.map((column) => [column.name, column.type]),
              "  ",
            ),
          ]),
        );
      }
      if (flags.timeout) return runWithin(flags.timeout);
      await withConnection(flags, (connection) =>
        withQuery(connection, query, (sheet) =>
          format === "table" ? printFirstRows(sheet) : printSheet(sheet, format, flags),
        ),
      );
    });
}

async function runWithin(seconds: number): Promise<void> {
  if (await runAgainWithin(seconds, ["--timeout", "0"])) return;
  throw new FirmgraphError(
    "TOO_LARGE",
    `The query passed its time limit of ${count(seconds, "second")}, and was stopped. Narrow it, or raise --timeout.`,
  );
}

function printFirstRows(sheet: Sheet): void {
  const rows: (readonly Cell[])[] = [];
  for (const row of sheet.rows) if (rows.push(row) > SHOWN_ROWS) break;
  print(renderRows(sheet.columns, rows.slice(0, SHOWN_ROWS)));
  if (rows.length > SHOWN_ROWS) print([`These are the first ${number(SHOWN_ROWS)} rows. --format csv gives them all.`]);
}
