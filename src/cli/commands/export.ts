import { Argument, type Command } from "commander";
import { EXPORTS, type ExportName } from "../../service/export.ts";
import { type CommonFlags, command, withDatabase } from "../command.ts";

interface Flags extends CommonFlags {
  readonly out?: string;
  readonly raw?: boolean;
}

export function exportCommand(): Command {
  return command("export", "write a table of the result")
    .addArgument(new Argument("<table>").choices(EXPORTS))
    .option("--out <file>", "where to write (default: CSV on standard output)")
    .option("--raw", "write values untouched, even those that a spreadsheet would run as a formula")
    .action(async (name: ExportName, flags: Flags) => {
      await withDatabase(
        flags,
        (firmgraph) => firmgraph.export(name, flags.out ?? process.stdout, flags),
        () => [],
      );
    });
}
