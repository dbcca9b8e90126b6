import { Option } from "commander";
import { writeSheet } from "../service/export/export.ts";
import type { Cell, Sheet } from "../write/sheet.ts";
import type { CommonFlags } from "./command.ts";
import { shorten, table } from "./terminal.ts";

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
