import type { Command } from "commander";
import { type CommonFlags, readConfig, withDatabase, writingCommand } from "../command.ts";
import { withProgress } from "../progress.ts";
import { renderRun } from "../run-summary.ts";

export function configCommand(): Command {
  return writingCommand("config", "show the configuration, or replace it and resolve again")
    .argument("[file]", "a JSON configuration")
    .action(async (file: string | undefined, flags: CommonFlags) => {
      if (!file)
        return void (await withDatabase(
          { ...flags, json: true },
          (firmgraph) => firmgraph.config(),
          () => [],
        ));
      const config = readConfig(file);
      await withDatabase(
        flags,
        (firmgraph) => withProgress((onProgress) => firmgraph.configure(config, { ...flags, onProgress })),
        renderRun,
        true,
      );
    });
}
