// However a file is cut, its records and rejects are those of a load.
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { parquetWriteBuffer } from "hyparquet-writer";
import iconv from "iconv-lite";
import { expect, it } from "vitest";
import { openDatabase, toCsv, writeFile } from "../support/database.ts";
import { parquetOf, xlsxOf, zipOf } from "../support/files.ts";
import { firmName, phone, times } from "../support/invented.ts";
import { runJob, tablesOfDatabase, tablesOfJob, withoutIds } from "../support/spark.ts";

const ROWS = times(200, (at) => ({
  name: `${firmName(at % 150)} Café`,
  phone: phone(at % 150),
  description: `row ${at % 190}`,
}));
const CSV = toCsv(ROWS);
const lines = (change) => CSV.split("\n").flatMap(change).join("\n");
const columnData = Object.keys(ROWS[0]).map((name) => ({ name, type: "STRING", data: ROWS.map((row) => row[name]) }));
const late = (row, at) => JSON.stringify({ ...row, address: at > 150 ? { city: "Albany" } : null });

it.each([
  ["plain.csv", CSV, true],
  ["marked.csv", `\ufeffSuppliers\r\n\r\n${CSV.trim().replaceAll("\n", "\r\n")}`, true],
  ["packed.csv.gz", gzipSync(CSV), true],
  ["folded.csv", CSV.replace(/row (\d*[05])"/g, 'one\n""a"",b,c\n$1"'), true],
  [
    "faulty.csv",
    lines((line, at) => (at % 9 === 8 ? [line, "too,many,cells,here"] : at === 50 ? '"never closed,1,2' : line)),
    true,
  ],
  ["totals.csv", `${lines((line, at) => (at % 4 === 3 ? [line, `Total,,${at}`] : line))}Total,,9\n`, true],
  ["lines.jsonl", `${ROWS.map(late).join("\n")}\n{"name": "cut\n`, true],
  ["groups.parquet", Buffer.from(parquetWriteBuffer({ columnData, rowGroupSize: 20 })), true],
  ["latin.csv", iconv.encode(CSV, "windows-1252"), false],
  ["wide.csv", iconv.encode(CSV, "utf-16"), false],
  ["hidden-gzip.csv", gzipSync(CSV), false],
  ["list.json", JSON.stringify(ROWS, null, 1), false],
  ["book.xlsx", () => xlsxOf([Object.keys(ROWS[0]), ...ROWS.map(Object.values)]), false],
  ["two.zip", () => zipOf({ "a.csv": CSV, "b.jsonl": ROWS.map(late).join("\n") }), false],
])("reads %s", async (name, content, isSplit) => {
  const database = openDatabase();
  const inputs = [writeFile(database.folder, name, typeof content === "function" ? await content() : content)];
  await database.firmgraph.ingest(inputs);
  const out = join(database.folder, "out");
  const { stages } = await runJob({ inputs, out, splitBytes: 1000 });
  expect(withoutIds(await tablesOfJob(out))).toEqual(withoutIds(await tablesOfDatabase(database)));
  if (isSplit) expect(stages.find(({ step }) => step === "parse").sizes.length).toBeGreaterThan(3);
});

it("reads a folder of part files as one source, and rejects repeats of a named key", async () => {
  const database = openDatabase();
  const folder = join(database.folder, "vendors");
  for (const [at, country] of ["US", "CA"].entries()) {
    mkdirSync(join(folder, `country=${country}`), { recursive: true });
    const rows = ROWS.slice(at * 90, at * 90 + 100).map((row, index) => ({ ref: `v${at * 90 + index}`, ...row }));
    writeFile(folder, `country=${country}/part-0.parquet`, parquetOf(rows));
  }
  await database.firmgraph.ingest([folder], { key: "ref" });
  const out = join(database.folder, "out");
  expect(await runJob({ inputs: [folder], out, reading: { key: "ref" } })).toMatchObject({
    sources: ["vendors"],
    rejects: 10,
  });
  expect(withoutIds(await tablesOfJob(out))).toEqual(withoutIds(await tablesOfDatabase(database)));
});
