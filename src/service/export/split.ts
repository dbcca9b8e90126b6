import { FirmgraphError } from "../../model/errors.ts";
import { foldText } from "../../normalize/text.ts";
import { RowSorter } from "../../store/row-sorter.ts";
import { EXTENSION } from "../../write/formats.ts";
import { type Chunks, writeAllWhole, writeChunks } from "../../write/output.ts";
import type { Cell, Sheet } from "../../write/sheet.ts";

const MAX_FILES = 1000;

/** Writes one file for each value of a column: `out.csv` becomes `out-US.csv`. Returns their paths. */
export async function writeSplit(
  sheet: Sheet,
  column: string,
  path: string,
  encode: (part: Sheet) => Promise<Chunks>,
): Promise<string[]> {
  const index = sheet.columns.indexOf(column);
  if (index < 0)
    throw new FirmgraphError(
      "USAGE",
      `This export has no column "${column}". Split by one of: ${sheet.columns.join(", ")}.`,
    );
  const sorter = new RowSorter<readonly Cell[]>();
  try {
    const values = new Set<string>();
    for (const row of sheet.rows) {
      const value = String(row[index] ?? "");
      if (values.add(value).size > MAX_FILES) {
        throw new FirmgraphError(
          "TOO_LARGE",
          `"${column}" has more than ${MAX_FILES} values, and each would be a file. Split by another column.`,
        );
      }
      sorter.add(value, row);
    }
    const sorted = [...values].sort();
    const paths = fileTags(sorted).map((tag) => path.replace(EXTENSION, (extension) => `-${tag}${extension}`));
    await writeAllWhole(paths, async (temporary, at) =>
      writeChunks(await encode({ ...sheet, rows: sorter.rowsOf(sorted[at]) }), temporary),
    );
    return paths;
  } finally {
    sorter.close();
  }
}

/** Values come from users' files, so only letters and digits reach a file's name. Some file systems ignore case. */
function fileTags(values: readonly string[]): string[] {
  const taken = new Set<string>();
  return values.map((value) => {
    const plain =
      (/^[ -~]*$/.test(value) ? value : foldText(value))
        .replace(/[^a-z0-9]+/gi, "_")
        .replace(/^_|_$/g, "")
        .slice(0, 60) || "none";
    let tag = plain;
    for (let copy = 2; taken.has(tag.toLowerCase()); copy++) tag = `${plain}-${copy}`;
    taken.add(tag.toLowerCase());
    return tag;
  });
}
