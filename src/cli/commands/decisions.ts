import { Command } from "commander";
import type { Decision } from "../../service/correct/log.ts";
import { requireOtherFile } from "../../service/safety.ts";
import { writeChunks } from "../../write/output.ts";
import {
  type CommonFlags,
  command,
  listingCommand,
  type PageFlags,
  readJson,
  withDatabase,
  writingCommand,
} from "../command.ts";
import { withUpgradeNotice } from "../progress.ts";
import { renderRun } from "../run-summary.ts";
import { count, pageOf, when } from "../terminal.ts";

export function decisionsCommand(): Command {
  const list = listingCommand("list", "list decisions, the latest first").action(async (flags: PageFlags) => {
    await withDatabase(
      flags,
      (firmgraph) => firmgraph.decisions(flags),
      (page) => pageOf(page, ["id", "when", "author", "decision"], row, "No decisions yet."),
    );
  });
  const exporting = command("export", "write all decisions as JSON")
    .option("--out <file>", "where to write (default: standard output)")
    .action(async (flags: CommonFlags & { out?: string }) => {
      await withDatabase(
        flags,
        (firmgraph) => {
          if (flags.out) requireOtherFile(flags.db, flags.out);
          return writeChunks([`${JSON.stringify(firmgraph.exportDecisions())}\n`], flags.out ?? process.stdout);
        },
        () => [],
      );
    });
  const importing = writingCommand("import", "add the decisions of another database")
    .argument("<file>")
    .option("--supersede", "overrule decisions of this database that they contradict")
    .option("--force", "go on even if they name none of the records that their sources have")
    .action(async (file: string, flags: CommonFlags & { supersede?: boolean }) => {
      await withDatabase(
        flags,
        (firmgraph) => withUpgradeNotice(flags, (options) => firmgraph.importDecisions(readJson(file), options)),
        (summary) => [
          `Imported ${count(summary.imported, "decision")}; ${summary.known} already here.`,
          ...(summary.missingRecords
            ? [`They name ${count(summary.missingRecords, "record")} not loaded yet, and will hold for those too.`]
            : []),
          ...renderRun(summary),
        ],
      );
    });
  return new Command("decisions")
    .description("list, export and import decisions")
    .addCommand(list, { isDefault: true })
    .addCommand(exporting)
    .addCommand(importing);
}

function row({ id, createdAt, author, summary, note, undoneAt, hasLostRecords }: Decision): string[] {
  const state = undoneAt ? "(undone) " : hasLostRecords ? "(its records are gone) " : "";
  return [String(id), when(createdAt), author, `${state}${summary}${note ? `: ${note}` : ""}`];
}
