import fc from "fast-check";
import { expect, it } from "vitest";
import { FirmgraphError } from "../../src/index.ts";
import { CsvParser } from "../../src/read/csv-parser.ts";
import { JsonScanner } from "../../src/read/json-scanner.ts";
import { scratch } from "../support/database.ts";
import { parquetOf, workbookOf } from "../support/files.ts";
import { readTable } from "../support/tables.ts";

const RUNS = 400 * Number(process.env.PROPERTY_SCALE ?? 1);
const seed = Number(process.env.PROPERTY_SEED ?? 15);
const RECORDS = [
  { id: "1", name: 'Café "Elm"', city: "Köln" },
  { id: "2", name: "Birch, Tools", city: "東京" },
];
const ROWS = [Object.keys(RECORDS[0]), ...RECORDS.map(Object.values)];
const SAMPLES = [
  'Report\n\nid,name,city\n1,"Café ""Elm""",Köln\n2,"Birch,\nTools",東京\nTotal,,\n',
  'Company;;Address\r\nid;name;city\r\n1;"A \\"B\\"";C\r\n',
  RECORDS.map((record) => JSON.stringify(record)).join("\n"),
  ...[RECORDS, { a: { data: RECORDS } }, { a1: RECORDS[0], a2: RECORDS[1] }, ROWS].map((each) => JSON.stringify(each)),
  JSON.stringify({ name: { 0: "A", 1: "B" }, city: { 0: "C", 1: null } }),
  JSON.stringify({ columns: ROWS[0], data: ROWS.slice(1) }),
  Buffer.from("\ufeffname\tcity\nAlder\tTroy\n", "utf16le"),
  parquetOf(RECORDS, "UNCOMPRESSED"),
  ...["xlsx", "ods"].map((bookType) => workbookOf({ Sheet: ROWS }, { bookType })),
].map((sample) => Buffer.from(sample));

const piece = fc.oneof(
  fc
    .constantFrom(...'",;\t\n\r\\{}[]: \0', "null", "NaN", '"name"', "__proto__", '"data":', "[[", "{}")
    .map((text) => Buffer.from(text)),
  fc.uint8Array({ maxLength: 3 }),
);
const edits = fc.array(fc.tuple(fc.nat(), fc.nat(6), piece), { maxLength: 4 });
const damaged = fc.tuple(fc.constantFrom(...SAMPLES), edits).map(([sample, list]) =>
  list.reduce((bytes, [place, cut, added]) => {
    const at = place % (bytes.length + 1);
    return Buffer.concat([bytes.subarray(0, at), added, bytes.subarray(cut === 6 ? bytes.length : at + cut)]);
  }, sample),
);
const noise = fc.array(piece, { maxLength: 30 }).map((pieces) => Buffer.concat(pieces));

it("makes any bytes into records and rejects, or refuses them with an error of our own", async () => {
  const folder = scratch();
  const values = fc.jsonValue({ maxDepth: 4 }).map((value) => Buffer.from(JSON.stringify(value)));
  const property = fc.asyncProperty(fc.oneof(damaged, damaged, noise, values), async (bytes) => {
    const outcome = await readTable(bytes, {}, folder).catch((error) => error);
    if (outcome instanceof Error) return void expect(outcome, outcome.stack).toBeInstanceOf(FirmgraphError);
    const [header, ...rows] = outcome.rows;
    for (const row of rows) {
      if (Array.isArray(row)) expect(row.map((cell) => typeof cell)).toEqual(header.map(() => "string"));
      else expect(row).toMatchObject({ kind: "reject", cause: expect.any(String), text: expect.any(String) });
    }
  });
  await fc.assert(property, { seed, numRuns: RUNS * 5 });
});

it("loses no line of delimited text, wherever its chunks end", () => {
  const text = fc.string({ unit: fc.constantFrom(...'ab,,"\\\n '), maxLength: 40 });
  const property = fc.property(text, fc.nat(40), fc.boolean(), (whole, cut, backslashEscapes) => {
    const parser = () => new CsvParser({ delimiter: ",", backslashEscapes }, "", { width: 2, padShortRows: false });
    const [rows, inTwo] = [parser().write(whole, true), parser()];
    expect([...inTwo.write(whole.slice(0, cut), false), ...inTwo.write(whole.slice(cut), true)]).toEqual(rows);
    const letters = (each) => each.replace(/[^ab]/g, "");
    expect(letters(rows.map((row) => row.text ?? row.cells.join()).join())).toBe(letters(whole));
  });
  fc.assert(property, { seed, numRuns: RUNS * 10 });
});

it("cuts out of JSON the values that parsing it whole gives, wherever its chunks end", () => {
  const property = fc.property(
    fc.dictionary(fc.string(), fc.record({ value: fc.jsonValue() })),
    fc.jsonValue(),
    fc.nat(),
    (rows, other, cut) => {
      const text = JSON.stringify({ other, rows, last: other }, null, cut % 2);
      const scanner = new JsonScanner([null, "rows", null], "");
      const pieces = [text.slice(0, cut % text.length), text.slice(cut % text.length)].flatMap((part) =>
        scanner.write(part),
      );
      expect([...pieces, ...scanner.end()].map(({ key, text }) => [key, JSON.parse(text)])).toEqual(
        Object.entries(JSON.parse(text).rows),
      );
    },
  );
  fc.assert(property, { seed, numRuns: RUNS });
});
