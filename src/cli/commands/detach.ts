import type { Command } from "commander";
import { detach } from "../../service/attach/attach.ts";
import { type CommonFlags, show, withConnection, writingCommand } from "../command.ts";
import { withUpgradeNotice } from "../progress.ts";

export function detachCommand(): Command {
  return writingCommand("detach", "delete an attached table")
    .argument("<name>")
    .action(async (name: string, flags: CommonFlags) => {
      await withConnection(flags, (connection) =>
        withUpgradeNotice(flags, (options) => detach(connection, name, options)),
      );
      show(flags, { detached: name }, () => [`${flags.dryRun ? "This would detach" : "Detached"} "${name}".`]);
    });
}
