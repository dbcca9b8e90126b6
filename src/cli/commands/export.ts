import { Argument, type Command } from "commander";
import { EXPORTS, type ExportName, type ExportOptions } from "../../service/export/export.ts";
import { type CommonFlags, command, withDatabase } from "../command.ts";
import { formatOf, withOutputOptions, withSurvivorOptions } from "../sheet-output.ts";

interface Flags extends CommonFlags, ExportOptions {
  readonly out?: string;
  readonly location?: boolean;
}

export function exportCommand(): Command {
  return withSurvivorOptions(
    withOutputOptions(
      command("export", "write a table of the result, a source's rows with their ids or deduplicated, or the graph"),
    ),
  )
    .addArgument(new Argument("<table>").choices(EXPORTS))
    .option("--split-by <column>", "write one file for each value of a column")
    .option("--source <name>", "for records and deduplicated: whose rows")
    .action(async (name: ExportName, flags: Flags) => {
      const format = name === "graph" ? flags.format : formatOf(flags);
      await withDatabase(
        flags,
        async (firmgraph) => {
          const files = await firmgraph.export(name, flags.out ?? process.stdout, {
            ...flags,
            format,
            level: flags.location ? "location" : undefined,
          });
          return flags.out && (flags.json || flags.splitBy) ? { files } : undefined;
        },
        (written) => written?.files ?? [],
      );
    });
}
