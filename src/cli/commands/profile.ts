import type { Command } from "commander";
import type { SourceConfig } from "../../model/config.ts";
import { type FileProfile, profile } from "../../service/load/profile.ts";
import { type CommonFlags, command, show } from "../command.ts";
import { withReadingOptions } from "../reading-options.ts";
import { count, number, percent, shorten, table } from "../terminal.ts";

export function profileCommand(): Command {
  return withReadingOptions(command("profile", "describe files before loading them"))
    .argument("<paths...>", "files, folders or zip archives, or - for standard input")
    .action(async (paths: string[], flags: CommonFlags & SourceConfig) => {
      show(flags, { files: await profile(paths, flags) }, ({ files }) => files.flatMap(render));
    });
}

function describeHabit({ spelling, wording, names, close, respelt, reworded }: FileProfile["habit"]): string[] {
  return [
    "  Tidiness, from 1 for a ledger to 5 for a register:",
    `    spelling ${spelling}: of ${count(close, "name")} close to another, ${number(respelt)} only respell it`,
    `    wording ${wording}: of ${count(names, "name")}, ${number(reworded)} mistype another or add to it`,
  ];
}

function render({ file, format, rows, rejects, key, columns, habit, warnings }: FileProfile): string[] {
  const lines = columns.map(({ name, field, missing, distinct, mostRepeated }) => [
    shorten(name, 40),
    name === key ? ["key", ...(field ? [field] : [])].join(", ") : (field ?? ""),
    percent(missing),
    percent(distinct),
    mostRepeated
      .slice(0, 3)
      .map((each) => `${shorten(each.value, 24)} (${number(each.rows)})`)
      .join(", "),
  ]);
  const estimated = columns.filter(({ isEstimate }) => isEstimate).map(({ name }) => name);
  return [
    `${file} (${format}): ${count(rows, "row")}, ${count(rejects, "reject")}`,
    ...table([["column", "field", "missing", "distinct", "most repeated"], ...lines], "  "),
    ...(estimated.length ? [`  Estimated, for their many values: ${shorten(estimated.join(", "), 100)}`] : []),
    ...describeHabit(habit),
    ...warnings.map((warning) => `Warning: ${warning}`),
    "",
  ];
}
