import type { Command } from "commander";
import { type CommonFlags, wholeNumber, withDatabase, writingCommand } from "../command.ts";
import { withUpgradeNotice } from "../progress.ts";
import { renderRun } from "../run-summary.ts";
import { count, number } from "../terminal.ts";

export function rollbackCommand(): Command {
  return writingCommand("rollback", "take back a load, an upsert, a deletion, the removal of a source or training")
    .argument("<run>", 'its number in "firmgraph runs"', wholeNumber)
    .action(async (run: number, flags: CommonFlags) => {
      await withDatabase(
        flags,
        (firmgraph) => withUpgradeNotice(flags, (options) => firmgraph.rollback(run, options)),
        (summary) => [
          `Run ${run} ${summary.run === null ? "would be " : ""}taken back: ${count(summary.reverted, "record")} as before, ${number(summary.restored)} brought back, ${number(summary.deleted)} deleted.`,
          ...renderRun(summary),
        ],
      );
    });
}
