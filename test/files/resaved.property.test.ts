import fc from "fast-check";
import iconv from "iconv-lite";
import { expect, it } from "vitest";
import { delimited, parquetOf, workbookOf } from "../support/files.ts";
import { loadTable } from "../support/tables.ts";

const LANGUAGES = {
  "windows-1252": ["Bäckerei Müller", "Köln", "Café Lumière", "Nîmes"],
  "windows-1250": ["Piekarnia Wiśniewski", "Łódź", "Pekárna Dvořák", "Plzeň"],
  "windows-1251": ["ООО Ромашка", "Тверь", "Вектор Плюс", "Омск"],
  shift_jis: ["株式会社山田商事", "横浜市", "さくら歯科", "大阪市"],
  gbk: ["青禾技术有限公司", "深圳", "东方印刷厂", "南京"],
  big5: ["寧揚塑膠股份有限公司", "桃園", "大禾電器行", "新竹"],
};
const DATES = [
  ["2024-03-15", "2024-02-01"],
  ["15/03/2024", "01/02/2024"],
  ["3/15/2024", "2/1/2024"],
  ["15 Mar 2024", "Feb 1, 2024"],
];
const CASES = [(text) => text, (text) => text.toUpperCase(), (text) => text.toLowerCase()];

function tableOf(language, [late, early], recase) {
  const [first, here, second, there] = LANGUAGES[language];
  return [
    ["Company Name", "City", "Phone", "Last Modified"],
    [first, here, "+44 20 7946 0958", late],
    [second, there, "+44 20 7946 0111", early],
    [first, here, "+442079460958", early],
  ].map((cells) => cells.map(recase));
}

const objectsOf = ([header, ...rows]) =>
  rows.map((cells) => Object.fromEntries(cells.map((cell, at) => [header[at], cell])));
const columnsOf = ([header, ...rows]) =>
  Object.fromEntries(header.map((name, at) => [name, { ...rows.map((cells) => cells[at]) }]));
const dialect = fc.record({
  delimiter: fc.constantFrom(",", ";", "\t", "|"),
  lineEnd: fc.constantFrom("\n", "\r\n"),
  quoteAll: fc.boolean(),
});
const asText = fc.oneof(
  dialect.map((style) => (table) => delimited(table, style)),
  fc.constantFrom(
    (table) => JSON.stringify({ data: { firms: objectsOf(table) } }),
    (table) => JSON.stringify(columnsOf(table)),
    (table) =>
      objectsOf(table)
        .map((row) => JSON.stringify(row))
        .join("\n"),
  ),
);
const saving = fc.oneof(
  {
    weight: 3,
    arbitrary: fc.tuple(asText, fc.constantFrom("utf-8", "utf-16", undefined, undefined)).map(
      ([toText, encoding]) =>
        (table, own) =>
          iconv.encode(toText(table), encoding ?? own),
    ),
  },
  fc
    .constantFrom("xlsx", "xlsb", "biff8", "ods")
    .map((bookType) => (table) => workbookOf({ Sheet: table }, { bookType })),
  fc.constant((table) => parquetOf(objectsOf(table))),
);

it("gives the same result, and changes no id, when a file is saved again in any format, encoding, case or date spelling", async () => {
  const resultOf = async ({ table }) =>
    (await table("locations")).map((row) => Object.values(row).join().toLowerCase());
  const withoutIds = (rows) => rows.map((row) => row.replace(/^l\d+,c\d+,/, "")).sort();
  const keysOf = async ({ table }) => (await table("membership")).map((row) => row.record_key);
  const property = fc.asyncProperty(
    fc.constantFrom(...Object.keys(LANGUAGES)),
    fc.constantFrom(...DATES),
    fc.constantFrom(...CASES),
    saving,
    async (language, dates, recase, save) => {
      const clean = await loadTable(delimited(tableOf(language, DATES[0], CASES[0])));
      const [expected, keys] = [await resultOf(clean), await keysOf(clean)];
      const content = save(tableOf(language, dates, recase), language);
      expect(withoutIds(await resultOf(await loadTable(content)))).toEqual(withoutIds(expected));
      await clean.load("list", content);
      expect([await resultOf(clean), await keysOf(clean)]).toEqual([expected, keys]);
    },
  );
  await fc.assert(property, { seed: 15, numRuns: 80 });
});
