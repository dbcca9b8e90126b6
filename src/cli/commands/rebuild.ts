import type { Command } from "commander";
import { type CommonFlags, withDatabase, writingCommand } from "../command.ts";
import { withProgress } from "../progress.ts";
import { renderRun } from "../run-summary.ts";

export function rebuildCommand(): Command {
  return writingCommand("rebuild", "resolve every record again, keeping ids and decisions").action(
    async (flags: CommonFlags) => {
      await withDatabase(
        flags,
        (firmgraph) => withProgress((onProgress) => firmgraph.rebuild({ ...flags, onProgress })),
        renderRun,
      );
    },
  );
}
