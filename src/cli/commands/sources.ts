import { Command } from "commander";
import type { Source } from "../../service/query/statistics.ts";
import { type CommonFlags, listingCommand, type PageFlags, withDatabase, writingCommand } from "../command.ts";
import { withUpgradeNotice } from "../progress.ts";
import { renderDeletion } from "../run-summary.ts";
import { number, pageOf } from "../terminal.ts";

export function sourcesCommand(): Command {
  const row = ({ name, records, rejects }: Source): string[] => [name, number(records), number(rejects)];
  const list = listingCommand("list", "list the sources").action(async (flags: PageFlags) => {
    await withDatabase(
      flags,
      (firmgraph) => firmgraph.sources(flags),
      (page) => pageOf(page, ["source", "records", "rejects"], row, "No sources yet."),
    );
  });
  const remove = writingCommand("remove", "delete a source with all its records")
    .argument("<name>")
    .action(async (name: string, flags: CommonFlags) => {
      await withDatabase(
        flags,
        (firmgraph) => withUpgradeNotice(flags, (options) => firmgraph.removeSource(name, options)),
        renderDeletion,
      );
    });
  return new Command("sources")
    .description("list and remove sources")
    .addCommand(list, { isDefault: true })
    .addCommand(remove);
}
