import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { dedupe } from "../../src/index.ts";
import { cliIn } from "../support/cli.ts";
import { fromCsv, scratch, writeFile } from "../support/database.ts";

const SUPPLIERS = `Vendor ID,Supplier,Street,Town,ZIP,Country,Phone,Website,Terms
0031,Orlin Print Ltd,4 Mill Lane,Leeds,LS1 4AP,GB,,,
0007,QUAY BAKERY,12 Quay St,Albany,01234,US,(518) 555-0142,,
0008,Quay Bakery LLC,12 Quay Street,Albany,01234,US,518 555 0142,quaybakery.com,NET30
0009,Quay Bakery LLC,90 Hill Road,Troy,12180,US,518 555 0177,quaybakery.com,
`;

function run(...flags) {
  const folder = scratch();
  writeFile(folder, "suppliers.csv", SUPPLIERS);
  const cli = cliIn(folder);
  return { folder, cli, rows: fromCsv(cli("dedupe", "suppliers.csv", ...flags).stdout) };
}

it("gives a row for each company in the file's own columns, and leaves nothing behind", () => {
  const { folder, rows } = run();
  expect(Object.keys(rows[0])).toEqual([
    ...SUPPLIERS.split("\n")[0].split(","),
    "company_id",
    "records",
    "record_keys",
  ]);
  expect(rows).toMatchObject([
    { "Vendor ID": "0031", Supplier: "Orlin Print Ltd", records: "1" },
    { Supplier: "Quay Bakery LLC", Town: "Albany", ZIP: "01234", Website: "quaybakery.com", Terms: "NET30" },
  ]);
  expect(rows[1].Phone).toMatch(/0142$/);
  expect(rows[1].record_keys.split(" | ").sort()).toEqual(["0007", "0008", "0009"]);
  expect(readdirSync(folder)).toEqual(["suppliers.csv"]);
});

it("gives a row for each location", () => {
  expect(run("--location").rows.map(({ Town, records }) => `${Town} ${records}`)).toEqual([
    "Leeds 1",
    "Albany 2",
    "Troy 1",
  ]);
});

it("keeps every row as it is, and marks one survivor of each group", () => {
  const { rows } = run("--keep-rows");
  expect(rows).toMatchObject(fromCsv(SUPPLIERS));
  expect(rows.map(({ survivor }) => survivor)).toEqual(["yes", "no", "yes", "no"]);
});

it("keeps the database that it is given, whose export is the same", () => {
  const { cli, rows } = run("--db", "kept.db");
  expect(fromCsv(cli("export", "deduplicated", "--db", "kept.db").stdout)).toEqual(rows);
});

it("joins the columns of several files, and names each key's source", async () => {
  const folder = scratch();
  const files = [
    writeFile(folder, "suppliers.csv", SUPPLIERS),
    writeFile(folder, "crm.csv", "id,name,website,owner\nx,Quay Bakery LLC,quaybakery.com,North\n"),
  ];
  const out = join(folder, "out.csv");
  expect(await dedupe(files, out)).toMatchObject({ rows: 5, written: 2 });
  const bakery = fromCsv(readFileSync(out, "utf8")).find(({ records }) => records === "4");
  expect(bakery).toMatchObject({ owner: "North", Terms: "NET30", record_keys: expect.stringContaining("crm:x") });
});
