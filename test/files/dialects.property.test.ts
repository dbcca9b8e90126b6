import { gzipSync } from "node:zlib";
import fc from "fast-check";
import iconv from "iconv-lite";
import { expect, it } from "vitest";
import { scratch } from "../support/database.ts";
import { delimited, parquetOf, xlsxOf } from "../support/files.ts";
import { readTable } from "../support/tables.ts";

const COLUMNS = ["name", "city", "phone", "notes"];

const cell = fc.string({ unit: fc.constantFrom(..."ab1 ,;\t|\"'\\\n=é東😀{[<&"), maxLength: 8 });
const table = fc.integer({ min: 2, max: 4 }).chain((width) =>
  fc
    .array(
      fc.array(cell, { minLength: width, maxLength: width }).filter((cells) => cells.some((text) => text.trim())),
      { minLength: 1, maxLength: 6 },
    )
    .map((rows) => [COLUMNS.slice(0, width), ...rows]),
);

const encoding = fc.record({
  name: fc.constantFrom("utf-8", "utf-16le", "utf-16be"),
  addBOM: fc.boolean(),
  isPacked: fc.boolean(),
});
const encode = (text, { name, addBOM, isPacked }) =>
  (isPacked ? gzipSync : Buffer.from)(iconv.encode(text, name, { addBOM }));
const objectsOf = ([header, ...rows]) =>
  rows.map((cells) => Object.fromEntries(cells.map((text, index) => [header[index], text])));

async function expectReadBack(folder, content, written) {
  expect((await readTable(content, {}, folder)).rows).toEqual(written);
}

it("reads back any table in any delimited dialect", async () => {
  const folder = scratch();
  const dialect = fc.record({
    delimiter: fc.constantFrom(",", ";", "\t", "|"),
    lineEnd: fc.constantFrom("\n", "\r\n", "\r"),
    escapedQuote: fc.constantFrom('""', '\\"'),
    quoteAll: fc.boolean(),
    preamble: fc.constantFrom("", "title", "sep"),
  });
  const property = fc.asyncProperty(table, dialect, encoding, async (written, { preamble, ...style }, bytes) => {
    // Where a file has backslashes and no quote to show which style it is in, it has two honest readings.
    const cells = written.flat();
    const shown = cells.some((text) => text.includes("\\")) ? [...written, written[0].map(() => 'a"b')] : written;
    const start = {
      "": "",
      title: `Shops${style.lineEnd}${style.lineEnd}`,
      sep: `sep=${style.delimiter}${style.lineEnd}`,
    }[preamble];
    await expectReadBack(folder, encode(start + delimited(shown, style), bytes), shown);
  });
  await fc.assert(property, { seed: 8, numRuns: 1000 });
});

it("reads back any table in JSON, JSON Lines, Parquet and xlsx", async () => {
  const folder = scratch();
  const property = fc.asyncProperty(table, encoding, fc.constantFrom(0, 2), async (written, bytes, indent) => {
    const objects = objectsOf(written);
    await expectReadBack(folder, encode(JSON.stringify(objects, null, indent), bytes), written);
    await expectReadBack(folder, encode(objects.map((object) => JSON.stringify(object)).join("\n"), bytes), written);
    await expectReadBack(folder, parquetOf(objects), written);
    await expectReadBack(folder, xlsxOf(written), written);
  });
  await fc.assert(property, { seed: 8, numRuns: 100 });
});
