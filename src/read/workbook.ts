import { readFileSync, statSync } from "node:fs";
import type { CellObject, WorkBook, WorkSheet } from "@e965/xlsx";
import type { SourceConfig } from "../model/config.ts";
import { FirmgraphError } from "../model/errors.ts";
import type { CellType } from "../model/record.ts";
import { type Grid, gridOf } from "./grid.ts";
import { MAX_COLUMNS, MAX_IN_MEMORY_BYTES, requireSheetSize, requireUnpackable, SAMPLE_ROWS } from "./limits.ts";
import { cellTypeOf, sheetCellText, sheetJs } from "./sheet-cell.ts";
import type { NamedGrid } from "./sheets.ts";
import { chooseSheet } from "./sheets.ts";
import type { Table } from "./table.ts";
import { checkPackedWorkbook } from "./workbook-guard.ts";

const CELL = /<t[dh]\b([^<>]*)>(.*?)(?:<\/t[dh]>|(?=<\/?(?:t[dhr]|table)\b)|$)/gis;

export async function workbookTable(
  path: string,
  label: string,
  container: "zip" | "xls" | "XML",
  options: SourceConfig,
): Promise<Table> {
  const { size } = statSync(path);
  requireUnpackable(label, size, size, MAX_IN_MEMORY_BYTES);
  const kind = container === "zip" ? await checkPackedWorkbook(path, label) : container;
  return bookTable(parse(path, kind, label), kind, label, options);
}

/** Many programs write a report as a page of HTML under the name .xls. Each of its tables is a sheet. */
export function htmlTable(html: string, label: string, options: SourceConfig): Table {
  for (const [, side, span] of html.matchAll(/\b(row|col)span\s*=\W{0,2}(\d+)/gi))
    requireSheetSize(label, side === "row" ? Number(span) : 1, side === "row" ? MAX_COLUMNS : Number(span));
  if (!/<\/table>/i.test(html))
    throw new FirmgraphError("BAD_INPUT", `${label} is HTML that ends inside its table. Save or fetch it again.`);
  // HTML lets a cell go unclosed, and the library does not.
  const tables = `<html>${html.slice(html.search(/<table/i)).replace(CELL, "<td$1>$2</td>")}`;
  return bookTable(sheetJs().read(tables, { type: "string", dense: true, raw: true }), "HTML", label, options);
}

function bookTable(book: WorkBook, kind: string, label: string, options: SourceConfig): Table {
  const read = (name: string, at: number): NamedGrid => {
    const lines = linesOf(book.Sheets[name], book.Workbook?.WBProps?.date1904 === true, label);
    const grid = gridOf(lines, label);
    const types = typesOf(book.Sheets[name]?.["!data"] ?? [], grid);
    return { name, isHidden: Boolean(book.Workbook?.Sheets?.[at]?.Hidden), grid: { ...grid, types } };
  };
  return chooseSheet(book.SheetNames, read, kind, label, options);
}

/** A column has the type of most of its cells. */
function typesOf(data: readonly (readonly CellObject[] | undefined)[], { rows, heading }: Grid): CellType[] {
  const body = rows.filter(({ line }) => line > (heading?.line ?? 0)).slice(0, SAMPLE_ROWS);
  return (rows[0]?.cells ?? []).map((_, at) => {
    const types = body.flatMap(({ line, cells }) => (cells[at] ? cellTypeOf(data[line - 1]?.[at]) : []));
    return (
      (["number", "date"] as const).find((type) => types.filter((each) => each === type).length * 2 > types.length) ??
      "text"
    );
  });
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
