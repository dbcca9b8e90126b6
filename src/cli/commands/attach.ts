import type { Command } from "commander";
import { type AttachOptions, type AttachSummary, attach } from "../../service/attach/attach.ts";
import { type CommonFlags, show, withConnection, writingCommand } from "../command.ts";
import { withUpgradeNotice } from "../progress.ts";
import { withFormatOptions } from "../reading-options.ts";
import { count, table } from "../terminal.ts";

export function attachCommand(): Command {
  return withFormatOptions(writingCommand("attach", "load a table of facts about a source's records, or of links"))
    .argument("<file>")
    .option("--name <name>", "what to call the table; one of that name is replaced (default: the file's name)")
    .option("--source <name>", "whose records the rows point at")
    .option("--record <column>", "for facts: the record's key")
    .option("--actor <column>", "for facts: who did it")
    .option("--text <column>", "for facts: what they wrote")
    .option("--time <column>", "for facts: when")
    .option("--rating <column>", "for facts: a number to average")
    .option("--from <column>", "for links: where each starts")
    .option("--to <column>", "for links: where each ends")
    .action(async (file: string, flags: CommonFlags & AttachOptions) => {
      const summary = await withConnection(flags, (connection) =>
        withUpgradeNotice(flags, (options) => attach(connection, file, options)),
      );
      show(flags, summary, () => [
        ...render(summary),
        ...(flags.dryRun ? ["This was a dry run: nothing was changed."] : []),
      ]);
    });
}

function render({ name, kind, source, columns, rows, rejects, unmatched, warnings }: AttachSummary): string[] {
  return [
    `${name}: ${count(rows, "row")} of ${kind}${source ? `, about the records of ${source}` : ""}`,
    ...table(
      columns.map(({ name, type, role }) => [name, type, role ? `→ ${role}` : ""]),
      "  ",
    ),
    ...(rejects ? [`${count(rejects, "reject")}, listed by: firmgraph sql "SELECT * FROM attached_rejects"`] : []),
    ...(unmatched
      ? [
          `Warning: ${source} lacks the record of ${count(unmatched, "row")}. Each will count once its record is loaded.`,
        ]
      : []),
    ...warnings.map((warning) => `Warning: ${warning}`),
  ];
}
