import type { Command } from "commander";
import { type CommonFlags, withDatabase, writingCommand } from "../command.ts";
import { withUpgradeNotice } from "../progress.ts";
import { renderRun } from "../run-summary.ts";
import { count } from "../terminal.ts";

export function eraseCommand(): Command {
  return writingCommand("erase", "delete records for good, leave no trace of them, and keep their rows out")
    .argument("<records...>", "source:key")
    .option("--allow", "erase nothing, and let the rows of these erased records be loaded again")
    .action(async (records: string[], flags: CommonFlags & { allow?: boolean }) => {
      await withDatabase(
        flags,
        (firmgraph) => withUpgradeNotice(flags, (options) => firmgraph.erase(records, options)),
        (summary) =>
          flags.allow
            ? [
                `${count(summary.allowed, "record")} ${summary.run === null ? "would be let in" : "may be loaded"} again.`,
              ]
            : [
                `${count(summary.erased, "record")} ${summary.run === null ? "would be " : ""}erased. Backups, exports and your own files still have them.`,
                ...renderRun(summary),
              ],
      );
    });
}
