// A workbook is parsed in memory, so what would fill the memory is refused before.
import { FirmgraphError } from "../model/errors.ts";
import { MAX_IN_MEMORY_BYTES, requireSheetSize } from "./limits.ts";
import { withZip, workbookKind, type ZipEntry } from "./zip.ts";

const BAD_REFERENCE = /<(?:\w+:)?(?:c [^>]*?\br="(?![A-Za-z]{1,3}\d{1,7}")|row [^>]*?\br="(?!\d{1,7}"))[^"]*"/;
const FILLED_CELL = /<(?:\w+:)?c [^>]*?\br="([A-Z]+)(\d+)"[^>]*(?<!\/)>/g;
const ROW_OR_CELL = /<table:table(-row|-cell)?( [^>]*)?>/g;

/** Returns the workbook's kind, such as "xlsx". */
export function checkPackedWorkbook(path: string, label: string): Promise<string> {
  const check = async (entries: readonly ZipEntry[]): Promise<string> => {
    for (const entry of entries) {
      const isSheet = /\.xml$/i.test(entry.name) && entry.name !== "content.xml" && !/calcChain/i.test(entry.name);
      const measure = isSheet ? xlsxMeasure(label) : entry.name === "content.xml" ? odsMeasure(label) : undefined;
      let rest = "";
      // Reading an entry to its end proves its size.
      for await (const chunk of await entry.open()) {
        if (!measure) continue;
        const text = rest + (chunk as Buffer).toString("latin1");
        const end = text.lastIndexOf(">") + 1;
        measure(text.slice(0, end));
        rest = text.slice(Math.max(end, text.length - 2000));
      }
    }
    return workbookKind(entries) ?? "xlsx";
  };
  return withZip(path, label, check, MAX_IN_MEMORY_BYTES);
}

/** One value in the far corner of a sheet would make a table of empty cells. */
function xlsxMeasure(label: string): (xml: string) => void {
  let [rows, columns] = [0, 0];
  return (xml) => {
    if (BAD_REFERENCE.test(xml))
      throw new FirmgraphError("BAD_INPUT", `${label} has a cell outside any sheet. Open it and save it again.`);
    for (const [, letters, row] of xml.matchAll(FILLED_CELL)) {
      rows = Math.max(rows, Number(row));
      columns = Math.max(
        columns,
        [...letters].reduce((index, letter) => index * 26 + letter.charCodeAt(0) - 64, 0),
      );
    }
    requireSheetSize(label, rows, columns);
  };
}

/** In a few bytes, a row or a cell can be repeated a million times. */
function odsMeasure(label: string): (xml: string) => void {
  let [row, column, columns] = [0, 0, 0];
  return (xml) => {
    for (const [, part, attributes = ""] of xml.matchAll(ROW_OR_CELL)) {
      const times = Number(/-repeated="(\d+)"/.exec(attributes)?.[1] ?? 1);
      if (!part) [row, columns] = [0, 0];
      else if (part === "-row") [row, column] = [row + times, 0];
      else column += times;
      if (part !== "-cell" || (attributes.endsWith("/") && !attributes.includes("value-type"))) continue;
      columns = Math.max(columns, column);
      requireSheetSize(label, row, columns);
    }
  };
}
