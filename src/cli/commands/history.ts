import type { Command } from "commander";
import type { HistoryEntry } from "../../service/query/history.ts";
import { listingCommand, type PageFlags, withDatabase } from "../command.ts";
import { describeEvent } from "../run-summary.ts";
import { pageOf, shorten, when } from "../terminal.ts";

export function historyCommand(): Command {
  return listingCommand("history", "list what happened to a company, the latest first")
    .argument("<id>")
    .action(async (id: string, flags: PageFlags) => {
      await withDatabase(
        flags,
        (firmgraph) => firmgraph.history(id, flags),
        (page) => pageOf(page, ["when", "change", "cause"], row, "No changes."),
      );
    });
}

function row(entry: HistoryEntry): string[] {
  return [when(entry.run.startedAt), describeEvent(entry), shorten(`${entry.run.kind} ${entry.run.description}`, 90)];
}
