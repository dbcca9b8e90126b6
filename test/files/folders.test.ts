import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { parquetWriteBuffer } from "hyparquet-writer";
import { expect, it } from "vitest";
import { openDatabase, scratch, writeFile } from "../support/database.ts";
import { parquetOf, workbookOf, zipOf } from "../support/files.ts";
import { readTable } from "../support/tables.ts";

const FILES = {
  "a.csv": "name\nAlder\n",
  "b.txt": "name\tcity\nBirch Tools\tTroy\n",
  "c.xls": workbookOf({ Sheet: [["name"], ["Cedar Law"]] }, { bookType: "biff8" }),
  "a.xls": "The same as a.csv",
  "rates.txt": "code,rate\nA,1\nB,2\n",
  "readme.txt": "These are the lists of suppliers, as of May.\nAsk the office, if in doubt.\n",
  "scan.pdf": "%PDF",
};

it.each(["folder", "archive"])("loads the text and xls tables of a %s, and names what it skips", async (kind) => {
  const folder = scratch();
  mkdirSync(join(folder, "old"));
  for (const [name, content] of Object.entries(FILES)) writeFile(folder, name, content);
  const path = kind === "folder" ? folder : writeFile(folder, "all.zip", await zipOf(FILES));
  const { sources, warnings } = await openDatabase().firmgraph.ingest([path]);
  expect(sources.map(({ source, added }) => source + added)).toEqual(["a1", "b1", "c1"]);
  expect(warnings).toEqual([
    expect.stringContaining(`skipped a.xls, ${kind === "folder" ? "old/, " : ""}rates.txt, readme.txt, scan.pdf.`),
  ]);
});

it("unescapes the names of partition folders", async () => {
  const folder = scratch();
  for (const [at, city] of ["K%C3%B6ln", "S%C3%A3o%20Paulo", "100%25 %FF"].entries()) {
    mkdirSync(join(folder, `city=${city}`));
    writeFile(folder, `city=${city}/part-0.parquet`, parquetOf([{ name: `Firm ${at}` }]));
  }
  const { firmgraph, table } = openDatabase();
  await firmgraph.ingest([folder]);
  expect((await table("locations")).map(({ city }) => city)).toEqual(["100% %FF", "Köln", "São Paulo"]);
});

it("reads Parquet's decimals and long integers exactly, and a column of intervals as bytes", async () => {
  const columns = [
    [
      { name: "id", type: "FIXED_LEN_BYTE_ARRAY", type_length: 16, converted_type: "DECIMAL", precision: 38, scale: 0 },
      [2n ** 53n + 1n, -(10n ** 30n) - 1n],
    ],
    [{ name: "sum", type: "INT64", converted_type: "DECIMAL", precision: 18, scale: 2 }, [1050n, -5n]],
    [{ name: "long", type: "INT64" }, [2n ** 63n - 1n, null]],
    [
      { name: "wait", type: "FIXED_LEN_BYTE_ARRAY", type_length: 12, converted_type: "INTERVAL" },
      [Buffer.alloc(12, 255), null],
    ],
  ];
  const bytes = parquetWriteBuffer({
    statistics: false,
    schema: [
      { name: "root", num_children: 4 },
      ...columns.map(([element]) => ({ ...element, repetition_type: "OPTIONAL" })),
    ],
    columnData: columns.map(([{ name }, data]) => ({ name, data })),
  });
  expect((await readTable(Buffer.from(bytes))).rows.slice(1)).toEqual([
    ["9007199254740993", "10.5", "9223372036854775807", "////////////////"],
    ["-1000000000000000000000000000001", "-0.05", "", ""],
  ]);
});
