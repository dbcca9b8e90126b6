import type { Command } from "commander";
import type { CheckResult } from "../../service/safety.ts";
import { type CommonFlags, command, withDatabase } from "../command.ts";
import { withProgress } from "../progress.ts";
import { count } from "../terminal.ts";

export function checkCommand(): Command {
  return command("check", "verify the file, and compare its result with a resolution from scratch").action(
    async (flags: CommonFlags) => {
      const { ok } = await withDatabase(
        flags,
        (firmgraph) => withProgress((onProgress) => firmgraph.check({ onProgress })),
        render,
      );
      if (!ok) process.exitCode = 1;
    },
  );
}

function render({ ok, problems, outdated, records, companies, locations }: CheckResult): string[] {
  if (ok)
    return [
      `OK: ${count(records, "record")}, ${count(companies, "company")} and ${count(locations, "location")}, as from scratch.`,
    ];
  return [
    "The check failed:",
    ...problems.map((problem) => `  ${problem}`),
    ...(outdated ? ["The result was made by the rules of another release."] : []),
    '"firmgraph rebuild" resolves every record again, keeping ids and decisions. If the file is damaged, restore a backup.',
  ];
}
