import { describe, expect, it } from "vitest";
import { workbookOf, zipOf } from "../support/files.ts";
import { loadTable, readTable } from "../support/tables.ts";

const TABLE = [
  ["name", "city"],
  ["Café Müller", "Köln"],
  ["山田商事", "東京"],
];
const number = (v, z) => ({ t: "n", v, z });
const RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

it.each(["xlsx", "xlsb", "biff8", "ods", "xlml"])("reads %s", async (bookType) => {
  expect((await readTable(workbookOf({ Sheet: TABLE }, { bookType }))).rows).toEqual(TABLE);
});

describe.each(["xlsx", "xlsb", "biff8"])("in %s", (bookType) => {
  it.each([false, true])("reads dates, times and codes as they are shown, from 1904: %s", async (date1904) => {
    const day = date1904 ? 43_904 : 45_366;
    const cells = [
      [number(day, "dd/mm/yyyy"), "2024-03-15"],
      [number(day + 0.4375, "m/d/yy h:mm"), "2024-03-15T10:30:00Z"],
      [number(0.395833333, "h:mm"), "09:30:00"],
      [number(1.5, "[h]:mm"), "36:00:00"],
      [number(2134, "00000"), "02134"],
      [number(1_050_014, "000\\-0000"), "105-0014"],
      [number(302_345_671, '"0"#'), "0302345671"],
      [number(1234.5, "#,##0.00"), "1234.5"],
      [number(123_456_789_012_345, "0.00E+00"), "123456789012345"],
      [{ t: "e", v: 0x2a }, ""],
    ];
    const book = workbookOf(
      { Sheet: [["name", "notes"], ...cells.map(([cell]) => ["Alder", cell])] },
      { bookType, date1904 },
    );
    expect((await readTable(book)).rows.slice(1).map(([, text]) => text)).toEqual(cells.map(([, text]) => text));
  });

  it("passes over a hidden sheet and a list of codes, and names them", async () => {
    const sheets = {
      Old: { hidden: true, rows: TABLE.slice(0, 2) },
      Codes: [
        ["code", "name"],
        ["A", "Active"],
      ],
      Firms: TABLE,
    };
    expect(await readTable(workbookOf(sheets, { bookType }))).toMatchObject({
      rows: TABLE,
      warnings: [expect.stringContaining('not "Old" (hidden), "Codes"')],
    });
    expect((await readTable(workbookOf(sheets, { bookType }), { sheet: "Old" })).rows).toHaveLength(2);
  });

  it("repeats a cell that is merged down, and not a title that is merged across", async () => {
    const rows = [
      ["Branches"],
      ["name", "address", "city"],
      ["Alder", "1 Elm St", "Troy"],
      [null, "9 Oak St", "Salem"],
    ];
    const book = workbookOf({ Sheet: { rows, merges: ["A1:C1", "A3:A4"] } }, { bookType });
    expect((await readTable(book)).rows).toEqual([rows[1], rows[2], ["Alder", "9 Oak St", "Salem"]]);
  });
});

it("reads a workbook with a chart sheet, prefixed tags, no cell references and an ISO date", async () => {
  const cell = (text) => `<x:c t="inlineStr"><x:is><x:t>${text}</x:t></x:is></x:c>`;
  const relation = (id, type) =>
    `<Relationship Id="${id}" Type="${RELATIONS}/${type}" Target="/xl/${type}s/sheet1.xml"/>`;
  const book = zipOf({
    "[Content_Types].xml": `<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types"><Override PartName="/xl/workbook.xml" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.sheet.main+xml"/></Types>`,
    "xl/workbook.xml": `<workbook xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main" xmlns:r="${RELATIONS}"><sheets><sheet name="Chart" sheetId="1" r:id="a"/><sheet name="Data" sheetId="2" r:id="b"/></sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${relation("a", "chartsheet")}${relation("b", "worksheet")}</Relationships>`,
    "xl/chartsheets/sheet1.xml": "<chartsheet/>",
    "xl/worksheets/sheet1.xml": `<x:worksheet><x:sheetData><x:row>${cell("name")}${cell("updated")}</x:row><x:row>${cell("Alder")}<x:c t="d"><x:v>2024-03-15T00:00:00</x:v></x:c></x:row></x:sheetData></x:worksheet>`,
  });
  expect((await loadTable(book)).locations).toMatchObject([{ name: "Alder", updated_at: "2024-03-15T00:00:00Z" }]);
});

describe("an ods file of content alone", () => {
  const text = (value, more = "") =>
    `<table:table-cell ${more} office:value-type="string"><text:p>${value}</text:p></table:table-cell>`;
  const odsOf = (rows) =>
    zipOf({
      mimetype: "application/vnd.oasis.opendocument.spreadsheet",
      "content.xml": `<office:document-content><office:body><office:spreadsheet><table:table table:name="S"><table:table-row>${text("name")}</table:table-row>${rows}</table:table></office:spreadsheet></office:body></office:document-content>`,
    });

  it("is read, with its million empty rows", async () => {
    const empty =
      '<table:table-row table:number-rows-repeated="1048574"><table:table-cell table:number-columns-repeated="16384"/></table:table-row>';
    expect((await readTable(odsOf(`<table:table-row>${text("Alder")}</table:table-row>${empty}`))).rows).toEqual([
      ["name"],
      ["Alder"],
    ]);
  });

  it("is refused if it repeats a value without end", async () => {
    const rows = `<table:table-row table:number-rows-repeated="1000000">${text("x", 'table:number-columns-repeated="1000"')}</table:table-row>`;
    await expect(readTable(odsOf(rows))).rejects.toThrow(/a sheet spans too many cells/);
  });
});
