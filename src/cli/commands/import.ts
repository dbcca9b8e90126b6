import type { Command } from "commander";
import { type CommonFlags, withDatabase, writingCommand } from "../command.ts";
import { withProgress } from "../progress.ts";
import { renderRun } from "../run-summary.ts";
import { count } from "../terminal.ts";

export function importCommand(): Command {
  return writingCommand("import", 'make a database from what "spark" wrote, without resolving again')
    .argument("<folder>", "the job's output, on this machine")
    .action(async (folder: string, flags: CommonFlags) => {
      await withDatabase(
        flags,
        (firmgraph) => withProgress((onProgress) => firmgraph.import(folder, { ...flags, onProgress })),
        (summary) => [
          ...renderRun(summary),
          `${count(summary.records, "record")}: ${count(summary.companies, "company")}, ${count(summary.locations, "location")}.`,
        ],
        true,
      );
    });
}
