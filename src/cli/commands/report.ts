import { Argument, type Command } from "commander";
import {
  DEFAULT_REPORT_ROWS,
  REPORT_NAMES,
  type Report,
  type ReportName,
  report,
  sheetOf,
} from "../../service/report/report.ts";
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
import { number } from "../terminal.ts";

interface Flags extends FormatFlags {
  readonly limit: number;
  readonly all?: boolean;
  readonly section?: string;
  readonly table?: string;
}

export function reportCommand(): Command {
  return command("report", "describe the result, or an attached table")
    .addArgument(new Argument("<name>").choices(REPORT_NAMES))
    .addOption(formatOption())
    .addOption(outOption())
    .option("--section <name>", "give only this section")
    .option("--limit <number>", "the most rows of a ranked section", wholeNumber, DEFAULT_REPORT_ROWS)
    .option("--all", "give every row")
    .option("--table <name>", "for activity and links: which attached table")
    .addOption(rawOption())
    .action(async (name: ReportName, flags: Flags) => {
      const limit = flags.all ? Number.POSITIVE_INFINITY : flags.limit;
      const result = await withConnection(flags, (connection) => report(connection, { ...flags, name, limit }));
      const format = chosenFormat(flags);
      if (format !== "table" && (flags.out || format !== "json")) await printSheet(sheetOf(result), format, flags);
      else show({ json: format === "json" }, result, render);
    });
}

function render({ sections }: Report): string[] {
  return sections.flatMap(({ name, columns, rows, total }, index) => [
    ...(index ? [""] : []),
    name,
    ...(total ? renderRows(columns, rows, "  ") : ["  none"]),
    ...(total > rows.length ? [`  and ${number(total - rows.length)} more, which --all lists`] : []),
  ]);
}
