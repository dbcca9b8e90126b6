import type { Command } from "commander";
import { type CommonFlags, withDatabase, writingCommand } from "../command.ts";
import { withUpgradeNotice } from "../progress.ts";
import { renderDeletion } from "../run-summary.ts";

export function deleteCommand(): Command {
  return writingCommand("delete", "delete records")
    .argument("<records...>", "source:key")
    .action(async (records: string[], flags: CommonFlags) => {
      await withDatabase(
        flags,
        (firmgraph) => withUpgradeNotice(flags, (options) => firmgraph.delete(records, options)),
        renderDeletion,
      );
    });
}
