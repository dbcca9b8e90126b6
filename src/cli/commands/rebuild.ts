import type { Command } from "commander";
import type { RebuildSummary } from "../../service/rebuild.ts";
import { type CommonFlags, withDatabase, writingCommand } from "../command.ts";
import { withProgress } from "../progress.ts";
import { renderRun } from "../run-summary.ts";
import { shorten, table } from "../terminal.ts";

const SHOWN_COMPANIES = 30;

export function rebuildCommand(): Command {
  return writingCommand("rebuild", "resolve every record again, keeping ids and decisions")
    .option("--redetect", "detect again which column is which field")
    .action(async (flags: CommonFlags) => {
      await withDatabase(
        flags,
        (firmgraph) => withProgress((onProgress) => firmgraph.rebuild({ ...flags, onProgress })),
        render,
      );
    });
}

function render(summary: RebuildSummary): string[] {
  const { regrouped } = summary;
  const rows = regrouped
    .slice(0, SHOWN_COMPANIES)
    .map(({ kind, id, name, otherId, otherName }) => [
      `${id} ${shorten(name, 40)}`,
      kind === "merged" ? "merges into" : "loses records to",
      `${otherId} ${shorten(otherName, 40)}`,
    ]);
  return [
    ...table(rows),
    ...(regrouped.length > rows.length ? ["and more, which --json lists"] : []),
    ...renderRun(summary),
  ];
}
