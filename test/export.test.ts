import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { read, utils } from "@e965/xlsx";
import { parquetMetadata } from "hyparquet";
import { expect, it } from "vitest";
import { openTable } from "../src/read/open.ts";
import { writeChunks } from "../src/write/output.ts";
import { parquetBytes } from "../src/write/parquet.ts";
import { openDatabase, resolve } from "./support/database.ts";
import { shop, times } from "./support/invented.ts";

const ROWS = [
  {
    name: '=Café "Müller" <&>',
    phone: "+14135550142",
    postcode: "01002",
    country: "US",
    latitude: 42.37,
    longitude: -72.52,
  },
  { name: "Alder Bakery", city: "../Leeds", country: "GB", website: "alder.co.uk" },
  { name: "Alder Bakery Ltd", city: "../Leeds", country: "GB", website: "alder.co.uk" },
  { name: "Tosca Hall" },
];

async function readBack(path) {
  const table = await openTable({ path, label: path, source: "" }, {});
  const rows = [];
  for await (const batch of table.batches)
    rows.push(...batch.map(({ cells }) => Object.fromEntries(cells.map((cell, i) => [table.columns[i], cell]))));
  return rows;
}

it.each(["csv", "tsv", "csv.gz", "jsonl", "json", "parquet", "xlsx"])("writes every table as %s", async (extension) => {
  const { firmgraph, folder, table, load } = await resolve(ROWS);
  await load("list", "id,name\n9,Quay Rooms\nbroken\n", { append: true });
  for (const name of ["companies", "locations", "membership", "edges", "provenance", "rejects", "records"]) {
    const path = join(folder, `${name}.${extension}`);
    await firmgraph.export(name, path, { raw: true });
    const expected = await table(name);
    expect(expected.length).toBeGreaterThan(0);
    expect(await readBack(path)).toEqual(expected);
  }
});

it("keeps phones and postcodes as text in xlsx, and numbers as numbers", async () => {
  const { firmgraph, folder } = await resolve(ROWS.slice(0, 1));
  const [path] = await firmgraph.export("companies", join(folder, "out.xlsx"));
  const [header, row] = utils.sheet_to_json(read(readFileSync(path)).Sheets.firmgraph, { header: 1 });
  expect(["name", "phone", "postcode", "latitude"].map((column) => row[header.indexOf(column)])).toEqual([
    ROWS[0].name,
    "+14135550142",
    "01002",
    42.37,
  ]);
});

it("writes Parquet of several row groups", async () => {
  const { folder } = openDatabase();
  const path = join(folder, "large.parquet");
  await writeChunks(parquetBytes({ columns: ["name"], rows: times(120_000, (i) => [`row ${i}`]) }), path);
  const rows = await readBack(path);
  expect([rows.length, rows[50_000].name, rows.at(-1).name]).toEqual([120_000, "row 50000", "row 119999"]);
});

it("gives a source's own rows with their ids", async () => {
  const { table, load, firmgraph, folder } = await resolve(ROWS);
  const [first, second, third] = await table("records");
  expect(first).toMatchObject({ id: "0", name: ROWS[0].name, record_key: "0", company_id: "C1" });
  expect(second.company_id).toBe(third.company_id);
  await load("other", [{ name: "Acme", company_id: "own" }]);
  await expect(table("records")).rejects.toThrow(/Name the source/);
  const [path] = await firmgraph.export("records", join(folder, "o.csv"), { source: "other" });
  expect(await readBack(path)).toMatchObject([{ company_id: "own", firmgraph_company_id: "C4" }]);
});

it("writes one file for each value, under safe names", async () => {
  const { firmgraph, folder } = await resolve(ROWS);
  const split = async (splitBy, name) =>
    (await firmgraph.export("companies", join(folder, name), { splitBy })).map((path) => path.slice(folder.length + 1));
  expect(await split("country", "out.csv.gz")).toEqual(["out-none.csv.gz", "out-GB.csv.gz", "out-US.csv.gz"]);
  expect(await readBack(join(folder, "out-GB.csv.gz"))).toMatchObject([{ name: "Alder Bakery" }]);
  expect(await split("city", "out.xlsx")).toEqual(["out-none.xlsx", "out-Leeds.xlsx"]);
  await expect(split("colour", "out.csv")).rejects.toThrow(/no column "colour"/);
});

it("writes whole or not at all", async () => {
  const { firmgraph, folder } = await resolve([
    ...ROWS,
    { name: "Zebra", country: "ZA", description: "long ".repeat(9000) },
  ]);
  const before = readdirSync(folder);
  for (const options of [{}, { splitBy: "country" }]) {
    await expect(firmgraph.export("companies", join(folder, "out.xlsx"), options)).rejects.toThrow(
      /which a sheet cannot hold/,
    );
  }
  await expect(firmgraph.export("companies", join(folder, "out.xls"))).rejects.toThrow(/No format ends in \.xls/);
  await expect(firmgraph.export("companies", join(folder, "missing", "out.csv"))).rejects.toThrow(
    /could not be written/,
  );
  expect(readdirSync(folder)).toEqual(before);
});

it("writes the graph as GEXF, with a chain's hubs", async () => {
  const { firmgraph, folder } = await resolve([...ROWS, ...times(40, shop)]);
  const xml = readFileSync((await firmgraph.export("graph", join(folder, "g.gexf")))[0], "utf8");
  const nodes = [...xml.matchAll(/<node id="([^"]*)"/g)].map(([, id]) => id);
  const ends = [...xml.matchAll(/source="([^"]*)" target="([^"]*)"/g)].map(([, ...pair]) => pair);
  expect([nodes.length, ends.length, ends.flat().filter((id) => !nodes.includes(id))]).toEqual([46, 81, []]);
  expect(xml).toContain('label="=Café &quot;Müller&quot; &lt;&amp;&gt;"');
});

it("keeps text that looks like a workbook's escapes, and control characters, through xlsx", async () => {
  const notes = "a_x0020_b _x005F_ _X000d_ \u0001\n_x0020_x0020_";
  const { firmgraph, folder } = await resolve([{ name: "Alder", notes }]);
  const [path] = await firmgraph.export("records", join(folder, "out.xlsx"));
  expect(await readBack(path)).toMatchObject([{ notes }]);
});

it("gives Parquet no two columns that differ only in case", async () => {
  const { firmgraph, folder } = await resolve([{ name: "Alder", Company_ID: "7", note: "a", NOTE: "b" }]);
  const [path] = await firmgraph.export("records", join(folder, "out.parquet"));
  const { schema } = parquetMetadata(new Uint8Array(readFileSync(path)).buffer);
  expect(schema.slice(3).map(({ name }) => name)).toEqual(
    "Company_ID note NOTE_2 record_key firmgraph_company_id location_id".split(" "),
  );
  expect(await readBack(path)).toMatchObject([{ Company_ID: "7", firmgraph_company_id: "C1" }]);
});
