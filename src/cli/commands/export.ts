import { Argument, type Command, Option } from "commander";
import { EXPORTS, type ExportName, type ExportOptions } from "../../service/export/export.ts";
import { FORMATS } from "../../write/formats.ts";
import { type CommonFlags, command, withDatabase } from "../command.ts";

interface Flags extends CommonFlags, ExportOptions {
  readonly out?: string;
}

export function exportCommand(): Command {
  return command("export", "write a table of the result, a source's rows with their ids, or the graph")
    .addArgument(new Argument("<table>").choices(EXPORTS))
    .option("--out <file>", "where to write; its extension chooses the format (default: CSV on standard output)")
    .addOption(new Option("--format <format>").choices(FORMATS))
    .option("--split-by <column>", "write one file for each value of a column")
    .option("--source <name>", "for records: whose rows")
    .option("--raw", "write CSV and TSV values untouched, even those that a spreadsheet would run as a formula")
    .action(async (name: ExportName, flags: Flags) => {
      const format = flags.format ?? (flags.json && !flags.out && name !== "graph" ? "json" : undefined);
      await withDatabase(
        flags,
        async (firmgraph) => {
          const files = await firmgraph.export(name, flags.out ?? process.stdout, { ...flags, format });
          return flags.out && (flags.json || flags.splitBy) ? { files } : undefined;
        },
        (written) => written?.files ?? [],
      );
    });
}
