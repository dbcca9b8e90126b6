import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Writable } from "node:stream";
import { onTestFinished } from "vitest";
import { Firmgraph } from "../../src/index.ts";
import { CsvParser } from "../../src/read/csv-parser.ts";

/** A folder that is deleted when the test ends. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), "firmgraph-test-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export function toCsv(rows) {
  const columns = [...new Set(rows.flatMap(Object.keys))];
  const quote = (cell) => `"${String(cell ?? "").replaceAll('"', '""')}"`;
  return `${[columns, ...rows.map((row) => columns.map((column) => row[column]))].map((cells) => cells.map(quote).join(",")).join("\n")}\n`;
}

export function fromCsv(text) {
  const [header, ...rows] = new CsvParser({ delimiter: ",", backslashEscapes: false }, "output").write(text, true);
  return rows.map(({ cells }) => Object.fromEntries(header.cells.map((column, index) => [column, cells[index]])));
}

/** Writes rows, or text or bytes as they are, and returns the path. */
export function writeFile(folder, name, content) {
  const path = join(folder, name);
  writeFileSync(path, Array.isArray(content) ? toCsv(content) : content);
  return path;
}

/** An empty database, with shortcuts for loading rows and reading the result. */
export function openDatabase(options = {}) {
  const folder = scratch();
  const path = join(folder, "test.db");
  const firmgraph = new Firmgraph(path, { create: true, ...options });
  onTestFinished(() => firmgraph.close());
  return { folder, path, firmgraph, ...shortcuts(firmgraph, folder) };
}

export function shortcuts(firmgraph, folder) {
  const exportText = async (name, options = {}) => {
    const chunks = [];
    await firmgraph.export(name, new Writable({ write: (chunk, _, done) => done(void chunks.push(chunk)) }), options);
    return Buffer.concat(chunks).toString();
  };
  const table = async (name) => fromCsv(await exportText(name, { raw: true }));
  return {
    load: (source, content, options = {}) => firmgraph.ingest([writeFile(folder, `${source}.csv`, content)], options),
    exportText,
    table,
    /** The keys of each group's records, in order. */
    groups: async (level = "company") => groupKeys(await table("membership"), level),
  };
}

export function groupKeys(membership, level) {
  const groups = new Map();
  for (const row of membership) {
    const id = row[`${level}_id`];
    if (!groups.has(id)) groups.set(id, []);
    groups.get(id).push(row.record_key);
  }
  const compare = new Intl.Collator("en", { numeric: true }).compare;
  return [...groups.values()].map((keys) => keys.sort(compare)).sort((a, b) => compare(a[0], b[0]));
}

/** Loads rows as the source `list`, keyed by position, and gives each group as the positions of its rows. */
export async function resolve(rows, config = undefined) {
  const database = openDatabase();
  const summary = await database.load(
    "list",
    rows.map((row, id) => ({ id, ...row })),
    { config },
  );
  const positions = async (level) => (await database.groups(level)).map((keys) => keys.map(Number));
  return { ...database, summary, companies: await positions("company"), locations: await positions("location") };
}
