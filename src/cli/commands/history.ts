import type { Command } from "commander";
import type { HistoryEntry } from "../../service/history/feed.ts";
import type { Page } from "../../service/query/page.ts";
import { listingCommand, type PageFlags, withDatabase } from "../command.ts";
import { describeEvent } from "../run-summary.ts";
import { pageOf, shorten, when } from "../terminal.ts";

export function historyCommand(): Command {
  return listingCommand("history", "list what happened to a company, the latest first")
    .argument("<id>")
    .action(async (id: string, flags: PageFlags) => {
      await withDatabase(flags, (firmgraph) => firmgraph.history(id, flags), render);
    });
}

function render({ items, nextCursor }: Page<HistoryEntry>): string[] {
  const lines = pageOf({ items, nextCursor }, ["when", "change", "cause"], row, "No changes.");
  // The first line is the header.
  return lines.flatMap((line, at) => [line, ...(items[at - 1] ? detailsOf(items[at - 1]) : [])]);
}

function row(entry: HistoryEntry): string[] {
  const { id, kind, description, files, author, startedAt } = entry.run;
  const by = files.length ? ` from ${shorten(files.join(", "), 60)}` : author ? `, by ${author}` : "";
  return [when(startedAt), describeEvent(entry), `run ${id}, ${shorten(`${kind} ${description}`.trim(), 90)}${by}`];
}

function detailsOf({ values, reason }: HistoryEntry): string[] {
  const shown = (value: string): string => (value ? JSON.stringify(shorten(value, 60)) : "nothing");
  return [
    ...values.map(
      ({ field, from, to, record }) => `    ${field}${record ? ` of ${record}` : ""}: ${shown(from)} → ${shown(to)}`,
    ),
    ...(reason ? [`    because ${reason}`] : []),
  ];
}
