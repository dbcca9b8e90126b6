import { readFileSync, statSync } from "node:fs";
import type { CellObject, WorkBook, WorkSheet } from "@e965/xlsx";
import type { SourceConfig } from "../model/config.ts";
import { FirmgraphError } from "../model/errors.ts";
import { IDENTIFYING_FIELDS } from "../model/fields.ts";
import { type Grid, gridOf, gridTable } from "./grid.ts";
import { guessField } from "./headers.ts";
import { MAX_IN_MEMORY_BYTES, requireSheetSize, requireUnpackable } from "./limits.ts";
import { sheetCellText, sheetJs } from "./sheet-cell.ts";
import type { Table } from "./table.ts";
import { checkPackedWorkbook } from "./workbook-guard.ts";

interface Sheet {
  readonly name: string;
  readonly isHidden: boolean;
  readonly grid: Grid;
}

/** One sheet of a workbook: the one named, else the first that is visible and whose header names a business. */
export async function workbookTable(
  path: string,
  label: string,
  container: "zip" | "xls" | "XML",
  options: SourceConfig,
): Promise<Table> {
  const { size } = statSync(path);
  requireUnpackable(label, size, size, MAX_IN_MEMORY_BYTES);
  const kind = container === "zip" ? await checkPackedWorkbook(path, label) : container;
  const book = parse(path, kind, label);
  const wanted = options.sheet;
  const sheets = book.SheetNames.flatMap((name, at): Sheet[] => {
    if (wanted && name !== wanted) return [];
    const lines = linesOf(book.Sheets[name], book.Workbook?.WBProps?.date1904 === true, label);
    return [{ name, isHidden: Boolean(book.Workbook?.Sheets?.[at]?.Hidden), grid: gridOf(lines, label) }];
  });
  const filled = sheets.filter(({ grid }) => grid.heading);
  const chosen = likeliest(filled.filter(({ isHidden }) => !isHidden)) ?? likeliest(filled) ?? sheets[0];
  if (!chosen) {
    const fault = wanted ? `has no sheet "${wanted}". Use one of: ${book.SheetNames.join(", ")}.` : "has no sheets.";
    throw new FirmgraphError("BAD_INPUT", `${label} ${fault}`);
  }
  const others = filled.flatMap((sheet) =>
    sheet === chosen ? [] : `"${sheet.name}"${sheet.isHidden ? " (hidden)" : ""}`,
  );
  const warning = `only the sheet "${chosen.name}" was read, not ${others.join(", ")}. Load another with --sheet NAME --source NAME.`;
  return gridTable(
    chosen.grid,
    `${kind}, the sheet "${chosen.name}"`,
    label,
    options,
    new Set(others.length ? [warning] : []),
  );
}

function parse(path: string, kind: string, label: string): WorkBook {
  const options = { dense: true, cellNF: true, cellText: false, cellFormula: false, cellHTML: false, UTC: true };
  try {
    const bytes = kind === "ods" ? withOdsParts(readFileSync(path)) : readFileSync(path);
    const book = sheetJs().read(bytes, options);
    // The library leaves out a sheet that it cannot parse. Its strict mode says why, but fails on much that is harmless.
    return book.SheetNames.every((name) => book.Sheets[name]) ? book : sheetJs().read(bytes, { ...options, WTF: true });
  } catch (cause) {
    const message = cause instanceof Error ? cause.message : String(cause);
    const fault = /password|encrypt/i.test(message)
      ? "is protected by a password. Save it without one."
      : `is a damaged workbook, or no workbook (${message.slice(0, 100)}). Save it again, as xlsx or CSV.`;
    throw new FirmgraphError("BAD_INPUT", `${label} ${fault}`, { cause });
  }
}

/** The library insists on two parts that small writers leave out. */
function withOdsParts(bytes: Buffer): Buffer {
  const { CFB } = sheetJs();
  const zip = CFB.read(bytes, { type: "buffer" });
  const missing = ["styles.xml", "META-INF/manifest.xml"].filter((name) => !CFB.find(zip, `/${name}`));
  for (const name of missing) CFB.utils.cfb_add(zip, name, Buffer.from("<empty/>"));
  return missing.length ? CFB.write(zip, { type: "buffer", fileType: "zip" }) : bytes;
}

function likeliest(sheets: readonly Sheet[]): Sheet | undefined {
  const fieldsOf = ({ grid }: Sheet): string[] =>
    grid.heading?.cells.flatMap((cell) => guessField(cell)?.field ?? []) ?? [];
  const listsBusinesses = (sheet: Sheet): boolean =>
    sheet.grid.rows.at(-1)?.line !== sheet.grid.heading?.line &&
    IDENTIFYING_FIELDS.some((field) => fieldsOf(sheet).includes(field));
  // A list of codes and their names is no list of businesses, if there is a better one.
  return (
    sheets.find((sheet) => listsBusinesses(sheet) && fieldsOf(sheet).length > 1) ??
    sheets.find(listsBusinesses) ??
    sheets.find((sheet) => fieldsOf(sheet).length) ??
    sheets[0]
  );
}

/** A cell that is merged down stands in each of its rows. One that is merged across is a title, or a group's header. */
function linesOf(sheet: WorkSheet | undefined, is1904: boolean, label: string): string[][] {
  const data: (CellObject | undefined)[][] = (sheet?.["!type"] !== "chart" && sheet?.["!data"]) || [];
  const lines = data.map((cells) => {
    const texts = (cells ?? []).map((cell) => sheetCellText(cell, is1904));
    texts.length = texts.findLastIndex(Boolean) + 1;
    return texts;
  });
  const height = lines.findLastIndex((texts) => texts?.length > 0) + 1;
  requireSheetSize(
    label,
    height,
    lines.reduce((widest, { length }) => Math.max(widest, length), 0),
  );
  for (const { s: from, e: to } of sheet?.["!merges"] ?? []) {
    const text = lines[from.r]?.[from.c];
    for (let row = from.r + 1; text && row <= to.r && row < height; row++)
      if (lines[row]?.length) lines[row][from.c] ||= text;
  }
  return lines;
}
