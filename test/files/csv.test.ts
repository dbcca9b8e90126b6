import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { CsvParser } from "../../src/read/csv-parser.ts";
import { openDatabase, writeFile } from "../support/database.ts";
import { times } from "../support/invented.ts";

async function read(content, options = {}) {
  const { load, firmgraph, table } = openDatabase();
  const summary = await load("list", content, options);
  const raw = (await table("membership")).map(({ record_key }) => firmgraph.record(`list:${record_key}`).raw);
  return { summary, raw, rejects: await table("rejects"), file: summary.sources[0].files[0] };
}

const mapped = ({ file }) => Object.fromEntries(file.columns.map(({ field, columns }) => [field, columns.join(" ")]));

describe("dialects", () => {
  it.each([",", ";", "\t", "|"])("detects the delimiter %j", async (delimiter) => {
    const { raw } = await read(`id${delimiter}name\n1${delimiter}"Smith, Jones; Brown | Co"\n2${delimiter}Acme\n`);
    expect(raw).toEqual([
      { id: "1", name: "Smith, Jones; Brown | Co" },
      { id: "2", name: "Acme" },
    ]);
  });

  it.each([
    ['"The ""Best"", Inc."', 'The "Best", Inc.'],
    ['"The \\"Best\\", Inc."', 'The "Best", Inc.'],
    ['"Pizza \\"Roma\\""', 'Pizza "Roma"'],
    ['"C:\\"', "C:\\"],
    ['"Two\nlines"', "Two\nlines"],
    ['12" Records', '12" Records'],
    ['"Best" Pizza', '"Best" Pizza'],
    ['"Joe\'s "Best" Pizza"', 'Joe\'s "Best" Pizza'],
  ])("reads the field %j", async (written, name) => {
    const { raw } = await read(`id,name,city\n1,${written},Leeds\n2,Acme,York\n`);
    expect(raw).toEqual([
      { id: "1", name, city: "Leeds" },
      { id: "2", name: "Acme", city: "York" },
    ]);
  });

  it("reads gzip, and names the source without its extensions", async () => {
    const { firmgraph, folder } = openDatabase();
    const summary = await firmgraph.ingest([writeFile(folder, "shops.tsv.gz", gzipSync("name\tcity\nAcme\tLeeds\n"))]);
    expect(summary.sources).toMatchObject([{ source: "shops", added: 1 }]);
  });

  it("gives the same rows wherever the chunks end", () => {
    const text = 'a,"b\r\n""c""",d\r\n"open,1,2\r\nx,"y\\"",z\r\n\r\nlast,"",row';
    const parse = (...chunks) => {
      const parser = new CsvParser({ delimiter: ",", backslashEscapes: true }, "test", {
        width: 3,
        padShortRows: false,
      });
      return chunks.flatMap((chunk, index) => parser.write(chunk, index === chunks.length - 1));
    };
    const whole = parse(text);
    expect(whole.map(({ kind, line }) => `${kind} ${line}`)).toEqual(["row 1", "reject 3", "row 4", "row 6"]);
    for (let cut = 0; cut <= text.length; cut++) expect(parse(text.slice(0, cut), text.slice(cut))).toEqual(whole);
  });

  it("reads characters that straddle the chunks of a large file", async () => {
    const { load, table } = openDatabase();
    const name = "Café ☕ 東京";
    await load("list", `id,name,notes\n${times(3000, (i) => `${i},${name},${"é東".repeat(200)}`).join("\n")}`);
    expect((await table("companies")).map((company) => company.name)).toEqual(expect.arrayContaining([name]));
    expect(await table("membership")).toHaveLength(3000);
  });
});

describe("broken rows", () => {
  it("rejects each with its line and cause, and loads the rest", async () => {
    const { summary, rejects, raw } = await read(
      'id,name,city\n1,"Two\nlines",Leeds\n2,Extra,York,x\n3,"Open,Hull\n4,"Fine",Bath\n5\n,,\n\n6,Last,Ely\n',
    );
    expect(raw.map(({ id }) => id)).toEqual(["1", "4", "6"]);
    expect(rejects.map(({ line, cause, text }) => [line, cause, text])).toEqual([
      ["4", "the row has 4 fields and the header has 3", "2,Extra,York,x"],
      ["5", "a quote is opened and never closed", '3,"Open,Hull'],
      ["7", "the row has 1 field and the header has 3", "5"],
      ["8", "every field is empty", ",,"],
    ]);
    expect(summary.rows).toBe(summary.records + summary.rejects);
  });

  it("keeps rows that repeat a detected id, and says so", async () => {
    const { summary } = await read("id,name\n1,Acme\n1,Norvale\n2,Alder\n");
    expect(summary).toMatchObject({ records: 3, warnings: [expect.stringContaining("repeat an earlier row's id")] });
  });

  it("rejects a blank or repeated key that the user named", async () => {
    const { rejects } = await read("ref,name\n1,Acme\n1,Norvale\n,Alder\n", { key: "ref" });
    expect(rejects.map(({ cause }) => cause)).toEqual(['an earlier row has the key "1"', "its key is empty"]);
  });
});

describe("columns", () => {
  it("maps them by their headers", async () => {
    const result = await read(
      "root_domain,Site Name,mainCity,phone_country_code,zip_code,s_category\nacme.com,Acme,Leeds,gb,LS1 5AB,Shops\n",
    );
    expect(mapped(result)).toEqual({
      name: "Site Name",
      website: "root_domain",
      city: "mainCity",
      postcode: "zip_code",
      category: "s_category",
    });
  });

  it("maps them by their values where the headers say nothing", async () => {
    const result = await read(
      "c1,c2,c3,c4,fax\nAcme Ltd,https://acme.com,+44 113 496 0123,info@acme.com,+44 113 496 0124\n",
    );
    expect(mapped(result)).toEqual({ name: "c1", website: "c2", phone: "c3", email: "c4" });
  });

  it("lets the user choose, and ignore, columns", async () => {
    const result = await read("name,outlet,phone\nAnn,Acme,2125550142\n", { map: { name: "Outlet", phone: "" } });
    expect(mapped(result)).toEqual({ name: "outlet" });
  });
});

it.each([
  ["ref,amount,date\n1,2,3\n", {}, /no column that holds a name, website or phone \(found: ref, amount, date\)/],
  ["name\nAcme\n", { map: { city: "town" } }, /has no column "town". Use one of: name/],
  ["name\nAcme\n", { key: "ref" }, /has no column "ref"/],
  ["name\nAcme\n", { encoding: "klingon" }, /not a known encoding/],
  ["", {}, /is empty/],
  [gzipSync(`name\n${times(5000, (i) => i * 7919).join("\n")}`).subarray(0, 900), {}, /damaged or incomplete gzip/],
  [Buffer.from([1, 2, 0, 0, 0, 0, 3, 0, 0, 0, 0, 0, 0, 0, 9, 0]), {}, /binary file/],
  [`name\n${"x".repeat(3_000_000)}\n`, {}, /line 2: a field has too many characters/],
  [`name,${times(2500, (i) => `c${i}`)}\n`, {}, /2501 columns or more, and the limit is 2,000/],
])("refuses bad file %#, and stores nothing", async (content, options, message) => {
  const { load, firmgraph } = openDatabase();
  await expect(load("list", content, options)).rejects.toThrow(message);
  expect(firmgraph.sources().items).toEqual([]);
});
