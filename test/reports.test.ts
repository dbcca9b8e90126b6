import { readdirSync } from "node:fs";
import { expect, it } from "vitest";
import { ValueCounter } from "../src/service/load/value-counter.ts";
import { cliIn } from "./support/cli.ts";
import { fromCsv, openDatabase, scratch, writeFile } from "./support/database.ts";
import { firmName, phone, shop, times } from "./support/invented.ts";
import { reportsOf } from "./support/reports.ts";
import { failure, startService } from "./support/service.ts";

const ALBANY = { city: "Albany", postcode: "12207", country: "US" };
const CRM = [
  {
    id: 1,
    name: "Quay Bakery",
    website: "quaybakery.com",
    category: "Bakery | Cafe",
    ...ALBANY,
    latitude: 42.6,
    longitude: -73.7,
  },
  { id: 2, name: "Harbor Dental", phone: phone(1), category: "Dentist", ...ALBANY, latitude: 42.7, longitude: -73.8 },
  { id: 3, name: "Norvale Tools", category: "cafe", city: "Leeds", country: "GB" },
  { id: 4, name: "Tosca Hall" },
];
const MAPS = [
  { id: 1, name: "QB Breads", website: "quaybakery.com" },
  { id: 2, name: "Harbor Dental", phone: phone(1), category: "Dentist", ...ALBANY, latitude: 42.7, longitude: -73.8 },
  { id: 3, name: "Alder Trading" },
];

async function twoSources() {
  const database = openDatabase();
  await database.load("crm", CRM);
  await database.load("maps", MAPS);
  await database.firmgraph.merge(["crm:4", "maps:3"]);
  return { ...database, report: reportsOf(database.path) };
}

it("tells how the sources cover each other, and how full and disputed each field is", async () => {
  const { partners, added, fields } = (await twoSources()).report("coverage");
  expect(partners).toEqual([
    ["crm", "maps", 4, 3, 0.75],
    ["maps", "crm", 3, 3, 1],
  ]);
  expect(added.filter(([source]) => source === "crm").map((row) => row.slice(2))).toEqual([
    ["equal records", 1, 0.25],
    ["domain", 1, 0.25],
    ["decisions", 1, 0.25],
  ]);
  const field = (name) => fields.find(([own]) => own === name);
  expect(field("name")).toEqual(["name", 1, 1, 1, 3, 0.6667]);
  expect(field("website")).toMatchObject({ 1: 0.2857, 3: 0.25, 4: 1, 5: 0 });
  expect(field("email")).toEqual(["email", 0, 0, 0, 0, null]);
});

it("counts the groups as each rule is added, down to the companies, and lists what was ignored", async () => {
  const { load, path } = openDatabase();
  const agency = times(40, (i) => ({ name: firmName(i), phone: phone(7) }));
  const summary = await load(
    "list",
    [...times(60, shop), ...agency, CRM[0], MAPS[0]].map((row, id) => ({ ...row, id })),
  );
  const { rules, ignored } = reportsOf(path)("rules");
  expect([rules[0], rules.at(-1)]).toEqual([
    ["no rule", 102, 0],
    ["decisions", 42, 0],
  ]);
  expect(summary.companies).toBe(42);
  expect(rules.filter(([step]) => step.startsWith("chains")).reduce((sum, row) => sum + row[2], 0)).toBe(59);
  expect(rules).toContainEqual(["domain", 101, 1]);
  expect(ignored).toEqual([["phone", phone(7), 40]]);
});

it("measures the graph", async () => {
  const { summary, sizes, degrees } = (await twoSources()).report("graph");
  expect(Object.fromEntries(summary)).toEqual({
    records: 7,
    edges: 2,
    components: 4,
    largest_component: 2,
    mean_degree: 0.5714,
    median_degree: 1,
    top_degree: 1,
  });
  expect([sizes, degrees[0]]).toEqual([
    [
      [1, 1],
      [2, 3],
    ],
    ["crm:1", "Quay Bakery", 1],
  ]);
});

it("counts companies by place and category, and finds each postcode's centre", async () => {
  const { countries, cities, categories, postcodes } = (await twoSources()).report("places");
  expect(countries).toEqual([
    ["US", 2, 2],
    ["GB", 1, 1],
  ]);
  expect(cities[0]).toEqual(["Albany", null, "US", 2, 2]);
  expect(categories).toEqual([
    ["Cafe", 2],
    ["Bakery", 1],
    ["Dentist", 1],
  ]);
  expect(postcodes).toEqual([["12207", "US", 2, 42.65, -73.75]]);
});

it("reports on an empty database", () => {
  const report = reportsOf(openDatabase().path);
  expect([
    report("coverage").partners,
    report("rules").ignored,
    report("graph").sizes,
    report("places").cities,
  ]).toEqual([[], [], [], []]);
  expect(() => report("activity")).toThrow(/firmgraph attach/);
});

it("writes a report as a table, JSON, CSV and TSV", async () => {
  const { folder, path } = await twoSources();
  const run = (...flags) => cliIn(folder)("report", "places", "--db", path, ...flags);
  expect(run("--limit", "1").stdout).toMatch(/countries\n +country +companies +locations\n +US +2 +2\n +and 1 more/);
  expect(JSON.parse(run("--json").stdout).sections[0]).toMatchObject({ name: "countries", total: 2 });
  expect(run("--format", "tsv", "--section", "countries").stdout).toBe(
    "country\tcompanies\tlocations\nUS\t2\t2\nGB\t1\t1\n",
  );
  expect(fromCsv(run("--format", "csv").stdout)[1]).toEqual({
    section: "countries",
    row: "1",
    column: "companies",
    value: "2",
  });
  expect(run("--section", "towns")).toMatchObject({ status: 2, stderr: expect.stringContaining("countries, cities") });
});

it("serves reports over tRPC", async () => {
  const { client } = await startService();
  const { sections } = await client.report.query({ name: "places", section: "cities", limit: 3 });
  expect([sections.length, sections[0].rows.length, sections[0].total > 3]).toEqual([1, 3, true]);
  expect(await failure(client.report.query({ name: "links" }))).toMatchObject({ code: "NOT_FOUND" });
});

it("profiles a file without making a database", () => {
  const folder = scratch();
  writeFile(folder, "a.csv", "ref;Company;Tel\n1;Acme;N/A\n2;Acme;N/A\n3;Norvale;\n4;Tosca;+12125550142\n");
  const [file] = cliIn(folder).json("profile", "a.csv").files;
  expect(file).toMatchObject({ format: expect.stringContaining("semicolon"), rows: 4, rejects: 0 });
  expect(file.columns.slice(1)).toMatchObject([
    { field: "name", missing: 0, distinct: 0.75, mostRepeated: [{ value: "Acme", rows: 2 }] },
    { field: "phone", missing: 0.75, distinct: 1, mostRepeated: [{ value: "N/A", rows: 2 }] },
  ]);
  expect(cliIn(folder)("profile", "a.csv").stdout).toMatch(/Tel +phone +75\.0% +100\.0% +N\/A \(2\)/);
  expect(readdirSync(folder)).toEqual(["a.csv"]);
});

it("estimates a column that has too many values to count, and still finds the common one", () => {
  const counter = new ValueCounter(1000);
  for (let i = 0; i < 50_000; i++) counter.add(i % 5 ? `value ${i}` : "common");
  expect([counter.isEstimate, counter.mostRepeated(1)]).toEqual([true, [{ value: "common", rows: 10_000 }]]);
  expect(Math.abs(counter.distinct / 40_001 - 1)).toBeLessThan(0.15);
});
