import type { Command } from "commander";
import { type CommonFlags, command, withDatabase } from "../command.ts";

export function backupCommand(): Command {
  return command("backup", "copy the database, even while it is in use")
    .argument("<file>")
    .option("--force", "replace the file if it exists")
    .action(async (file: string, flags: CommonFlags & { force?: boolean }) => {
      await withDatabase(
        flags,
        (firmgraph) => firmgraph.backup(file, flags).then(() => ({ file })),
        () => [`Copied ${flags.db} to ${file}.`],
      );
    });
}
