import { type Command, Option } from "commander";
import { writeSheet } from "../service/export/export.ts";
import { FORMATS as FILE_FORMATS, type Format } from "../write/formats.ts";
import type { Cell, Sheet } from "../write/sheet.ts";
import type { CommonFlags } from "./command.ts";
import { show } from "./command.ts";
import { printable, shorten, table } from "./terminal.ts";

const FORMATS = ["table", "json", "csv", "tsv"] as const;

export interface FormatFlags extends CommonFlags {
  readonly format: (typeof FORMATS)[number];
  readonly raw?: boolean;
}

export const formatOption = (): Option => new Option("--format <format>").choices(FORMATS).default("table");
export const rawOption = (): Option =>
  new Option("--raw", "write CSV and TSV values untouched, even those that a spreadsheet would run as a formula");

export async function printSheet(
  sheet: Sheet,
  format: "json" | "csv" | "tsv",
  raw: boolean | undefined,
): Promise<void> {
  await writeSheet(sheet, process.stdout, { format, raw });
}

export function renderRows(columns: readonly string[], rows: readonly (readonly Cell[])[], indent = ""): string[] {
  return table([columns, ...rows.map((row) => row.map((cell) => shorten(String(cell ?? ""), 80)))], indent);
}

export interface OutputFlags {
  readonly out?: string;
  readonly format?: Format;
  readonly json?: boolean;
}

/** The flags of a command that writes a table in any format. */
export function withOutputOptions(command: Command): Command {
  return command
    .option(
      "--out <file>",
      "a file, whose extension chooses the format, or a postgres:// address (default: CSV on standard output)",
    )
    .addOption(new Option("--format <format>").choices(FILE_FORMATS))
    .addOption(rawOption());
}

/** With --json and no file, the table itself is the JSON. */
export function formatOf({ format, json, out }: OutputFlags): Format | undefined {
  return format ?? (json && !out ? "json" : undefined);
}

/** Where the table goes to standard output, its summary goes to standard error. */
export function summarise<T>(flags: OutputFlags, summary: T, render: (summary: T) => readonly string[]): void {
  if (flags.out) show(flags, summary, render);
  else process.stderr.write(`${render(summary).map(printable).join("\n")}\n`);
}

export function withSurvivorOptions(command: Command): Command {
  return command
    .option("--location", "deduplicate to a row for each location, not for each company")
    .option("--keep-rows", "keep every row as it is, and mark the survivor of each group");
}
