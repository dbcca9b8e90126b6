import { type Command, Option } from "commander";
import { FirmgraphError } from "../model/errors.ts";
import type { AnyLevel } from "../model/group.ts";
import { DECIMAL_MARKS } from "../normalize/amount.ts";
import { writeSheet } from "../service/export/export.ts";
import type { SurvivorOptions } from "../service/export/survivors.ts";
import { requireOtherFile } from "../service/safety.ts";
import { FORMATS as FILE_FORMATS, type Format } from "../write/formats.ts";
import type { Cell, Sheet } from "../write/sheet.ts";
import type { CommonFlags } from "./command.ts";
import { repeated, show } from "./command.ts";
import { printable, shorten, table } from "./terminal.ts";

const FORMATS = ["table", ...FILE_FORMATS] as const;

export interface FormatFlags extends CommonFlags {
  readonly format?: (typeof FORMATS)[number];
  readonly out?: string;
  readonly raw?: boolean;
}

export const formatOption = (): Option =>
  new Option("--format <format>", "(default: table, or as --out ends)").choices(FORMATS);
export const outOption = (): Option =>
  new Option("--out <file>", "a file, whose extension chooses the format, or a postgres:// address");

/** Nothing where the name of the file is to choose it. */
export function chosenFormat({ format, json, out }: FormatFlags): FormatFlags["format"] {
  if (out && format === "table")
    throw new FirmgraphError("USAGE", "A table is for the terminal. Leave out --format or --out.");
  return out ? format : json ? "json" : (format ?? "table");
}
export const rawOption = (): Option =>
  new Option("--raw", "write CSV and TSV values untouched, even those that a spreadsheet would run as a formula");

export async function printSheet(
  sheet: Sheet,
  format: Format | undefined,
  { db, out, raw }: FormatFlags,
): Promise<void> {
  if (out) requireOtherFile(db, out);
  await writeSheet(sheet, out ?? process.stdout, { format, raw });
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

export interface SurvivorFlags extends SurvivorOptions {
  readonly location?: boolean;
  readonly family?: boolean;
}

export const levelOf = ({ location, family }: SurvivorFlags): AnyLevel | undefined =>
  family ? "family" : location ? "location" : undefined;

export const decimalOption = (): Option =>
  new Option("--decimal <mark>", "the decimal mark of amounts such as 1.234, where no other shows it").choices(
    DECIMAL_MARKS,
  );

export function withSurvivorOptions(command: Command): Command {
  return command
    .option("--location", "deduplicate to a row for each location, not for each company")
    .addOption(
      new Option("--family", "or to a row for each family; a company in none is its own").conflicts("location"),
    )
    .option("--keep-rows", "keep every row as it is, and mark the survivor of each group")
    .option("--plan", "list which key to merge into which")
    .option("--survivor <column:max|min>", "which row of a group survives; give it again for ties", repeated)
    .option("--sum <column>", "make a column of amounts hold the total of the group", repeated)
    .addOption(decimalOption());
}
