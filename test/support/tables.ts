import { openTable } from "../../src/read/open.ts";
import { openDatabase, scratch, writeFile } from "./database.ts";

/** What the readers make of some bytes: the header and the rows as lists of cells, and each reject as it is. */
export async function readTable(content, options = {}, folder = scratch()) {
  const path = writeFile(folder, "table", await content);
  const table = await openTable({ path, label: "table", source: "table" }, options);
  try {
    const rows = [table.columns];
    for await (const batch of table.batches) for (const row of batch) rows.push(row.kind === "row" ? row.cells : row);
    return { rows, format: table.format, warnings: [...table.warnings] };
  } finally {
    table.close();
  }
}

/** Loads some bytes as the source `list`, and gives its locations. */
export async function loadTable(content, options = {}) {
  const database = openDatabase();
  const summary = await database.load("list", await content, options);
  return { ...database, ...summary, locations: await database.table("locations") };
}
