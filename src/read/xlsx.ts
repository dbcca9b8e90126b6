import readWorkbook from "read-excel-file/node";
import { FirmgraphError } from "../model/errors.ts";
import { cellText } from "./flatten.ts";
import { findHeader } from "./header-row.ts";
import { guessField } from "./headers.ts";
import { MAX_IN_MEMORY_BYTES, MAX_SHEET_CELLS, requireColumnCount, tooLarge } from "./limits.ts";
import { type GoodRow, nameColumns, sampleOf, type Table } from "./table.ts";
import { withZip, type ZipEntry } from "./zip.ts";

const BATCH_ROWS = 5000;
const BAD_REFERENCE = /<(?:\w+:)?(?:c [^>]*?\br="(?![A-Z]{1,3}\d{1,7}")|row [^>]*?\br="(?!\d{1,7}"))[^"]*"/;

/** One sheet of a workbook: the one named, else the first whose header names a field. Empty rows are skipped. */
export async function xlsxTable(path: string, label: string, wanted: string | undefined): Promise<Table> {
  const sheets = await withZip(
    path,
    label,
    async (entries) => {
      for (const entry of entries) await requireModestSheet(entry, label);
      return (await readWorkbook(path, { trim: false })).map(({ sheet, data }) => parseSheet(sheet, data));
    },
    MAX_IN_MEMORY_BYTES,
  );
  const filled = sheets.filter(({ header }) => header);
  const chosen = wanted
    ? sheets.find(({ name }) => name === wanted)
    : (filled.find(({ header }) => header?.cells.some(guessField)) ?? filled[0] ?? sheets[0]);
  if (!chosen)
    throw new FirmgraphError(
      "BAD_INPUT",
      `${label} has no sheet "${wanted}". Use one of: ${sheets.map(({ name }) => name).join(", ")}.`,
    );
  const others = wanted ? [] : filled.filter((sheet) => sheet !== chosen).map(({ name }) => `"${name}"`);
  const rows = chosen.rows.filter(({ line }) => line > (chosen.header?.line ?? 0));
  let done = 0;
  async function* batches(): AsyncGenerator<GoodRow[]> {
    while (done < rows.length) {
      done += BATCH_ROWS;
      yield rows.slice(done - BATCH_ROWS, done);
    }
  }
  return {
    format: `xlsx, the sheet "${chosen.name}"`,
    columns: nameColumns(chosen.header?.cells ?? []),
    sample: sampleOf(rows),
    batches: batches(),
    warnings: new Set(
      others.length
        ? [
            `only the sheet "${chosen.name}" was read, not ${others.join(", ")}. Load another with --sheet NAME --source NAME.`,
          ]
        : [],
    ),
    progress: () => Math.min(done / (rows.length || 1), 1),
    close() {},
  };
}

function parseSheet(
  name: string,
  data: readonly (readonly unknown[])[],
): { name: string; rows: GoodRow[]; header: GoodRow | undefined } {
  const rows = data
    .map((cells, index): GoodRow => ({ kind: "row", line: index + 1, cells: cells.map(cellText) }))
    .filter(({ cells }) => cells.some((cell) => cell.trim()));
  return { name, rows, header: findHeader(rows, rows[0]?.cells.length ?? 0) };
}

/** Reading an entry to its end proves its size. One value in the far corner of a sheet would fill the memory with empty cells. */
async function requireModestSheet(entry: ZipEntry, label: string): Promise<void> {
  const isSheet = entry.name.startsWith("xl/worksheets/");
  let [rows, columns, tail] = [0, 0, ""];
  for await (const chunk of await entry.open()) {
    const text = isSheet ? tail + (chunk as Buffer).toString("latin1") : "";
    if (BAD_REFERENCE.test(text))
      throw new FirmgraphError("BAD_INPUT", `${label} has a cell outside any sheet. Open it and save it again.`);
    for (const [, letters, row] of text.matchAll(/<(?:\w+:)?c [^>]*?\br="([A-Z]+)(\d+)"[^>]*(?<!\/)>/g)) {
      rows = Math.max(rows, Number(row));
      columns = Math.max(
        columns,
        [...letters].reduce((index, letter) => index * 26 + letter.charCodeAt(0) - 64, 0),
      );
    }
    tail = text.slice(-200);
    requireColumnCount(label, columns);
    if (rows * columns > MAX_SHEET_CELLS)
      throw tooLarge(label, "a sheet spans too many cells", MAX_SHEET_CELLS, "Save it as CSV.");
  }
}
