import { spawnSync } from "node:child_process";
import { mkdirSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import iconv from "iconv-lite";
import { describe, expect, it } from "vitest";
import { CLI } from "../support/cli.ts";
import { openDatabase, scratch, writeFile } from "../support/database.ts";
import { delimited, parquetOf, xlsxOf, zipOf } from "../support/files.ts";
import { times } from "../support/invented.ts";

const HEADER = ["id", "name", "phone", "address", "city", "postcode", "country", "latitude", "longitude"];
const BODY = [
  ["1", "Café Müller", "+14135550142", "12 Quay St", "Amherst", "01002", "US", "42.37", "-72.52"],
  ["2", 'The "Norvale" Arms, Inc.', "+14135550177", "40 Mill Rd", "Amherst", "01002", "US", "42.38", "-72.53"],
  ["3", "CAFE MUELLER LLC", "+14135550142", "12 Quay Street", "Amherst", "01002", "US", "42.37", "-72.52"],
];
const TABLE = [HEADER, ...BODY];
const CLEAN = delimited(TABLE);
const OBJECTS = BODY.map((cells) => Object.fromEntries(cells.map((cell, index) => [HEADER[index], cell])));
const NESTED = OBJECTS.map(({ id, name, phone, address, latitude, longitude, ...place }) => ({
  id: Number(id),
  names: { primary: name },
  phones: [phone],
  addresses: [{ freeform: address, ...place }],
  geometry: { type: "Point", coordinates: [Number(longitude), Number(latitude)] },
}));
const lines = (objects) => objects.map((object) => JSON.stringify(object)).join("\n");
const headed = (header) => delimited([header.split("|"), ...BODY]);
const changed = (column, change, dialect = {}) =>
  delimited(
    [HEADER, ...BODY.map((cells) => cells.with(HEADER.indexOf(column), change(cells[HEADER.indexOf(column)])))],
    dialect,
  );

async function load(name, content, options = {}) {
  const database = openDatabase();
  const summary = await database.firmgraph.ingest([writeFile(database.folder, name, await content)], options);
  return { ...database, summary };
}

const companiesOf = async ({ table }) =>
  (await table("companies")).map(({ company_id: _, ...row }) => row).sort((a, b) => a.phone.localeCompare(b.phone));

it.each([
  ["a UTF-8 mark", "a.csv", () => `\ufeff${CLEAN}`],
  ["UTF-16", "a.txt", () => iconv.encode(delimited(TABLE, { delimiter: "\t" }), "utf-16le", { addBOM: true })],
  ["UTF-16 with no mark", "a.csv", () => iconv.encode(CLEAN, "utf-16be")],
  ["Windows-1252", "a.csv", () => iconv.encode(CLEAN, "windows-1252")],
  ["doubly encoded text", "a.csv", () => Buffer.from(CLEAN).toString("latin1")],
  ["CRLF", "a.csv", () => delimited(TABLE, { lineEnd: "\r\n" })],
  ["CR", "a.csv", () => delimited(TABLE, { lineEnd: "\r" })],
  ["a sep= line", "a.csv", () => `sep=|\r\n${delimited(TABLE, { delimiter: "|" })}`],
  ["title rows", "a.csv", () => `Company\nExported 2024-03-27,,,,,,,,\n\n${CLEAN}`],
  ["empty rows", "a.csv", () => CLEAN.replace(/\n/g, "\n\n,,,,,,,,\n")],
  [
    "blank and repeated headers",
    "a.csv",
    () => delimited(TABLE.map((cells, row) => [...cells, "", row ? "" : "phone"])),
  ],
  ["a header repeated among the rows", "a.csv", () => delimited([HEADER, BODY[0], HEADER, ...BODY.slice(1)])],
  ["backslash escapes", "a.csv", () => delimited(TABLE, { escapedQuote: '\\"', quoteAll: true })],
  [
    "headers in any case",
    "a.csv",
    () => headed("ID| NAME |Phone-Number|StreetAddress|CITY|post code|Country_Code|Lat|Lng"),
  ],
  ["German headers", "a.csv", () => headed("Kundennummer|Firma|Telefon|Anschrift|Ort|PLZ|Land|Breitengrad|Längengrad")],
  [
    "French headers",
    "a.csv",
    () => headed("Identifiant|Société|Téléphone|Adresse|Ville|Code postal|Pays|Latitude|Longitude"),
  ],
  [
    "Spanish headers",
    "a.csv",
    () => headed("id|Empresa|Teléfono|Dirección|Ciudad|Código postal|País|Latitud|Longitud"),
  ],
  [
    "Salesforce's headers",
    "a.csv",
    () =>
      headed(
        "Account ID|Account Name|Phone|BillingStreet|Billing City|Billing Zip/Postal Code|Billing Country|BillingLatitude|BillingLongitude",
      ),
  ],
  [
    "a shipping address too",
    "a.csv",
    () =>
      delimited(TABLE.map((cells, row) => [row ? "Troy" : "Shipping City", row ? "NY" : "Shipping State", ...cells])),
  ],
  [
    "HubSpot's headers",
    "a.csv",
    () =>
      headed("Record ID|Company name|Phone Number|Street Address|City|Postal Code|Country/Region|Latitude|Longitude"),
  ],
  [
    "Google Business's headers",
    "a.csv",
    () =>
      headed(
        "Store code|Business name|Primary phone|Address line 1|Locality|Postcode|Country / Region|Latitude|Longitude",
      ),
  ],
  [
    "OpenStreetMap's headers",
    "a.csv",
    () => headed("@id|name|contact:phone|addr:street|addr:city|addr:postcode|addr:country|@lat|@lon"),
  ],
  ["postcodes as numbers", "a.csv", () => changed("postcode", (code) => `${Number(code)}.0`)],
  ["postcodes as formulas", "a.csv", () => changed("postcode", (code) => `="${code}"`)],
  ["phones with no plus", "a.csv", () => changed("phone", (phone) => phone.slice(1))],
  ["phones with an extension", "a.csv", () => changed("phone", (phone) => `${phone.slice(2)} x12`)],
  ["decimal commas", "a.csv", () => changed("latitude", (degrees) => degrees.replace(".", ","), { delimiter: ";" })],
  ["JSON", "a.json", () => JSON.stringify(OBJECTS, null, 2)],
  ["JSON under a key", "a.json", () => JSON.stringify({ errors: [], meta: { count: 3 }, data: OBJECTS, next: null })],
  [
    "JSON objects one after another",
    "a.json",
    () => OBJECTS.map((object) => JSON.stringify(object, null, 1)).join("\n"),
  ],
  ["nested JSON Lines", "a.jsonl.gz", () => gzipSync(lines(NESTED))],
  [
    "JSON Lines in UTF-16",
    "a.jsonl",
    () => iconv.encode(lines(OBJECTS).replaceAll("\n", "\r\n"), "utf-16le", { addBOM: true }),
  ],
  [
    "GeoJSON",
    "a.geojson",
    () =>
      JSON.stringify({
        type: "FeatureCollection",
        name: "shops",
        features: OBJECTS.map(({ latitude: _, longitude: __, ...properties }, i) => ({
          geometry: NESTED[i].geometry,
          properties,
        })),
      }),
  ],
  [
    "xlsx with a title and numbers",
    "a.xlsx",
    () => xlsxOf([["Our shops"], [], HEADER, ...BODY.map((cells) => cells.map((cell) => Number(cell) || cell))]),
  ],
  ...["SNAPPY", "GZIP", "ZSTD"].map((codec) => [`${codec} Parquet`, "a.parquet", () => parquetOf(OBJECTS, codec)]),
  ["nested Parquet inside gzip", "a.parquet.gz", () => gzipSync(parquetOf(NESTED))],
  ["a zip", "a.zip", () => zipOf({ "export/a.csv": CLEAN, "__MACOSX/._a.csv": "\0", "README.txt": "Our shops" })],
  ["a zip of a workbook", "a.zip", async () => zipOf({ "a.xlsx": await xlsxOf(TABLE) })],
  ["the wrong extension", "a.csv", () => xlsxOf(TABLE)],
])("reads %s as it reads a clean file", async (_, name, make) => {
  const expected = await companiesOf(await load("a.csv", CLEAN));
  expect(expected).toMatchObject([{ name: "Café Müller", postcode: "01002", records: "2" }, { name: BODY[1][1] }]);
  const result = await load(name, make());
  expect(await companiesOf(result)).toEqual(expected);
  expect(await result.groups()).toEqual([["1", "3"], ["2"]]);
});

describe("several files", () => {
  it("reads Spark's part files as one source, with the columns in their folders' names", async () => {
    const { firmgraph, folder } = openDatabase();
    const parts = OBJECTS.map(({ country: _, ...row }) => parquetOf([row]));
    for (const country of ["US", "CA"])
      mkdirSync(join(folder, "shops.parquet", `country=${country}`), { recursive: true });
    writeFile(folder, "shops.parquet/_SUCCESS", "");
    writeFile(folder, "shops.parquet/country=US/.part-00000.snappy.parquet.crc", "x");
    parts.forEach((part, i) => {
      writeFile(folder, `shops.parquet/country=${i === 1 ? "CA" : "US"}/part-0000${i}.snappy.parquet`, part);
    });
    expect((await firmgraph.ingest([join(folder, "shops.parquet")])).sources).toMatchObject([
      { source: "shops", added: 3 },
    ]);
    expect(firmgraph.record("shops:2").fields.country).toBe("CA");
  });

  it("makes a source of each file of a zip", async () => {
    const { summary } = await load("all.zip", zipOf({ "crm.csv": CLEAN, "maps.jsonl": lines(OBJECTS) }));
    expect([summary.sources.map(({ source }) => source), summary.companies]).toEqual([["crm", "maps"], 2]);
  });

  it("refuses two files that would be one source", async () => {
    await expect(load("all.zip", zipOf({ "2023/a.csv": CLEAN, "2024/a.csv": CLEAN }))).rejects.toThrow(
      /would both be the source "a"/,
    );
  });

  it.each([
    ["CSV", CLEAN],
    ["Parquet", parquetOf(OBJECTS)],
  ])("reads %s from standard input, and leaves no copy", (_, input) => {
    const [cwd, temporary] = [scratch(), scratch()];
    const { stdout } = spawnSync(process.execPath, [CLI, "ingest", "-", "--json"], {
      cwd,
      input,
      env: { ...process.env, TMPDIR: temporary },
    });
    expect([JSON.parse(stdout).sources[0], readdirSync(temporary)]).toMatchObject([{ source: "stdin", added: 3 }, []]);
  });
});

describe("what a file leaves out", () => {
  const stores = delimited([["street", "city"], ...times(40, (i) => [`${i + 1} Mill Rd`, `Town ${i}`])]);

  it("can be given", async () => {
    const result = await load("a.csv", stores, { set: { name: "Norvale", country: "US" } });
    expect(await result.table("companies")).toMatchObject([{ name: "Norvale", country: "US", locations: "40" }]);
  });

  it("is taken from a brand that every row has", async () => {
    const { table } = await load("a.csv", "name,brand,city\nUptown,Norvale,Troy\nHarbor,Norvale,Albany\n");
    expect(await table("companies")).toMatchObject([{ name: "Norvale" }]);
  });
});

it("rejects a broken JSON record alone, and keeps a long id exact", async () => {
  const { table, groups } = await load(
    "a.jsonl",
    '{"id": 12345678901234567891, "name": "Acme"}\n{"id": 2, "name": "Cut\n{"id": 3, "name": "Norvale"}\n',
  );
  expect([await groups(), await table("rejects")]).toMatchObject([
    [["3"], ["12345678901234567891"]],
    [{ line: "2", cause: "it is not valid JSON" }],
  ]);
});

it.each([
  ["JSON that is cut short", () => JSON.stringify(OBJECTS).slice(0, -30), /broken or cut short/],
  ["deep nesting", () => `[{"name": "a", "b": ${"[".repeat(100_000)}`, /nested too deep, and the limit is 32/],
  [
    "deep nesting in JSON Lines",
    () => `{"name": "a"}\n{"name": ${"[".repeat(50)}${"]".repeat(50)}}`,
    /line 2: its values are nested too deep/,
  ],
  ["ever new keys", () => lines(times(3000, (i) => ({ name: "a", [`key${i}`]: 1 }))), /the limit is 2,000/],
  ["an endless row", () => `name\n${"x,".repeat(3_000_000)}`, /the row has too many characters/],
  ["a gzip bomb", () => gzipSync(`name\n${"\n".repeat(60_000_000)}`), /too many times its size/],
  ["a zip bomb", () => zipOf({ "a.csv": Buffer.alloc(60_000_000, "\n") }), /too many times its size/],
  ["a zip in a zip", async () => zipOf({ "a.zip": await zipOf({ "a.csv": CLEAN }) }), /holds another zip archive/],
  ["a zip of no table", () => zipOf({ "photo.png": "x" }), /holds no CSV/],
  ["a zip that is cut short", async () => (await zipOf({ "a.csv": CLEAN })).subarray(0, 90), /could not be unpacked/],
  ["Parquet that is cut short", () => parquetOf(OBJECTS).subarray(0, 200), /damaged or unsupported Parquet/],
  ["a sheet that is too wide", () => xlsxOf([["name", ...times(2500, () => null), "far"]]), /the limit is 2,000/],
  [
    "a cell that is nowhere",
    () => zipOf({ "xl/workbook.xml": "", "xl/worksheets/sheet1.xml": '<row r="1"><c r="nowhere1"><v>1</v></c></row>' }),
    /a cell outside any sheet/,
  ],
  ["a damaged workbook", () => Buffer.from("d0cf11e0a1b11ae1", "hex"), /is a damaged workbook/],
  [
    "JSON in a code fence",
    () => `\`\`\`json\n${JSON.stringify(OBJECTS, null, 1)}`,
    /JSON under a comment or a code fence/,
  ],
  ["a web page", () => "<!DOCTYPE html><html></html>", /XML or HTML, not a table/],
])("refuses %s", async (_, make, message) => {
  await expect(load("a.csv", make())).rejects.toThrow(message);
});

it.each([
  ["01/02/2024", "day-first", "2024-02-01T00:00:00Z"],
  ["01/02/2024", "month-first", "2024-01-02T00:00:00Z"],
  ["45323", undefined, "2024-02-01T00:00:00Z"],
  ["01/02/2024", undefined, ""],
])("reads the date %s as %s, and warns where it cannot tell", async (date, dates, expected) => {
  const { table, summary } = await load("a.csv", `name,updated_at\nAcme,${date}\n`, { dates });
  expect([(await table("companies"))[0].updated_at, /--dates/.test(summary.warnings.join())]).toEqual([
    expected,
    !expected,
  ]);
});

it("reads JSON Lines that start with a comment", async () => {
  const { groups } = await load(
    "a.jsonl",
    '# exported today\n{"id": 1, "name": "Acme"}\n{"id": 2, "name": "Norvale"}\n',
  );
  expect(await groups()).toEqual([["1"], ["2"]]);
});
