import { expect, it } from "vitest";
import { times } from "../support/invented.ts";
import { readTable } from "../support/tables.ts";

const HEADER = ["name", "city"];
const BODY = [
  ["Harbor Dental", "Albany"],
  ["Birch Tools", "Boston"],
];
const RECORDS = BODY.map(([name, city]) => ({ name, city }));
const read = (document, options) => readTable(JSON.stringify(document, null, 1), options);
const column = (at) => BODY.map((cells) => cells[at]);

it.each([
  ["under any key", { lieferanten: RECORDS }],
  ["at any depth", { a: { b: { 'c"': { d: RECORDS } } } }],
  ["beside the export's own name", { name: "Export", count: 2, vendors: RECORDS }],
  ["after a list of something else", { countries: times(5, (i) => ({ code: i, name: "x" })), firms: RECORDS }],
  ["in the pages of an answer", RECORDS.map((record, page) => ({ page, results: [record] }))],
  ["after a list's first item", [{ page: 1 }, RECORDS]],
  ["in lists by country", { US: [RECORDS[0]], CA: [RECORDS[1]] }],
  ["as pandas' columns", { name: { ...column(0) }, city: { ...column(1) } }],
  ["as pandas' split", { columns: HEADER, index: [0, 1], data: BODY }],
  ["as pandas' table", { schema: { fields: HEADER.map((name) => ({ name })) }, data: RECORDS }],
  ["as lists of columns", { name: column(0), city: column(1) }],
  ["as lists of cells", [HEADER, ...BODY]],
  ["as a spreadsheet's values", { range: "A1:B3", values: [HEADER, ...BODY] }],
])("finds records %s", async (_, document) => {
  expect((await read(document)).rows).toEqual([HEADER, ...BODY]);
});

it.each([
  [{ a: RECORDS[0], b: RECORDS[1] }],
  [{ data: { firms: { a: RECORDS[0], b: RECORDS[1] } } }],
  [{ name: { a: BODY[0][0], b: BODY[1][0] }, city: { a: BODY[0][1], b: BODY[1][1] } }],
])("takes the keys of rows that are listed by id: %j", async (document) => {
  expect((await read(document)).rows).toEqual([
    ["id", ...HEADER],
    ["a", ...BODY[0]],
    ["b", ...BODY[1]],
  ]);
});

it("reads columns, and a list, that reach past the part of a file that is searched", async () => {
  const names = times(60_000, (i) => `Firm number ${i}`);
  for (const document of [
    { id: { ...times(200_000, String) }, name: { ...names } },
    { d: names.map((name) => ({ name })) },
  ]) {
    const { rows } = await read(document);
    expect(rows[60_000].at(-1)).toBe("Firm number 59999");
  }
});

it("names the lists that it left, and reads one that is asked for", async () => {
  const document = { data: { suppliers: RECORDS, customers: [{ name: "Elm Bakery" }] } };
  expect((await read(document)).warnings).toEqual([expect.stringContaining('not "data.customers"')]);
  expect(await read(document, { sheet: "data.customers" })).toMatchObject({
    rows: [["name"], ["Elm Bakery"]],
    warnings: [],
  });
});

it("keeps a record's contacts in the record", async () => {
  const contacts = [{ name: "Anna", phone: "1", email: "a@b.co" }, { name: "Jan" }];
  const { rows } = await read(RECORDS.map((record) => ({ ...record, contacts })));
  expect(rows.slice(1).map(([name]) => name)).toEqual(column(0));
});

it.each([
  [{ name: "Norvale", branches: [{ city: "Troy" }, { city: "Albany" }] }, 1],
  [{ a1: "Birch Tools Inc", a2: "Elm Bakery LLC" }, 1],
  [RECORDS[0], 0],
])("warns if a file that may hold more is one record: %j", async (document, count) => {
  const { rows, warnings } = await read(document);
  expect([rows.length, warnings.filter((warning) => warning.includes("one record")).length]).toEqual([2, count]);
});

it("takes NaN and Infinity for no value, but not in text", async () => {
  const { rows } = await readTable('{"name": "NaN Bakery", "a": NaN, "b": -Infinity}\n{"name": "Infinity", "a": 1}');
  expect(rows.slice(1)).toEqual([
    ["NaN Bakery", "", ""],
    ["Infinity", "1", ""],
  ]);
});
