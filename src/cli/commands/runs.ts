import type { Command } from "commander";
import type { Run } from "../../store/runs.ts";
import { listingCommand, type PageFlags, withDatabase } from "../command.ts";
import { describeTally } from "../run-summary.ts";
import { pageOf, shorten, when } from "../terminal.ts";

export function runsCommand(): Command {
  return listingCommand("runs", "list loads and other writes, the latest first").action(async (flags: PageFlags) => {
    await withDatabase(
      flags,
      (firmgraph) => firmgraph.runs(flags),
      (page) => pageOf(page, ["run", "when", "seconds", "what", "companies"], row, "No runs yet."),
    );
  });
}

function row({ id, startedAt, milliseconds, kind, description, changes, rolledBackBy }: Run): string[] {
  return [
    String(id),
    when(startedAt),
    (milliseconds / 1000).toFixed(1),
    `${shorten(`${kind} ${description}`, 60)}${rolledBackBy ? ` (rolled back by ${rolledBackBy})` : ""}`,
    describeTally(changes.company),
  ];
}
