import type { Command } from "commander";
import type { MatchFileOptions, MatchFileSummary } from "../../service/files/match-file.ts";
import { type CommonFlags, command, wholeNumber, withDatabase } from "../command.ts";
import { withProgress } from "../progress.ts";
import { withMappingOptions } from "../reading-options.ts";
import { formatOf, type OutputFlags, summarise, withOutputOptions } from "../sheet-output.ts";
import { count, number } from "../terminal.ts";

export function matchCommand(): Command {
  return withMappingOptions(
    withOutputOptions(command("match", "say which rows of a file are known already, and store nothing")),
  )
    .argument("<file>", "a file, a folder or a zip archive, or - for standard input")
    .option("--with <source>", "also give the matched record's own columns, each as SOURCE.COLUMN")
    .option(
      "--top <number>",
      "give up to so many companies for each row, near misses too, with their rank",
      wholeNumber,
    )
    .option("--review", 'give only the rows in doubt, with a column to fill in for "firmgraph answer --from"')
    .action(async (file: string, flags: CommonFlags & OutputFlags & MatchFileOptions) => {
      await withDatabase(
        flags,
        async (firmgraph) => {
          const options = { ...flags, format: formatOf(flags) };
          const summary = await withProgress((onProgress) =>
            firmgraph.matchFile(file, flags.out ?? process.stdout, { ...options, onProgress }),
          );
          summarise(flags, summary, render);
        },
        () => [],
      );
    });
}

function render({ rows, match, possible, none, rejects, warnings }: MatchFileSummary): string[] {
  return [
    ...warnings.map((warning) => `Warning: ${warning}`),
    ...(rejects ? [`Warning: ${count(rejects, "row")} could not be read. The column match_reason says why.`] : []),
    `${count(rows, "row")}: ${number(match)} matched, ${number(possible)} possible, ${number(none)} not known.`,
  ];
}
