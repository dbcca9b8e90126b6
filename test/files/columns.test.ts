import { describe, expect, it } from "vitest";
import { delimited, workbookOf } from "../support/files.ts";
import { loadTable, readTable } from "../support/tables.ts";

const namesIn = async (text, options) => (await loadTable(text, options)).locations.map(({ name }) => name);
const HEADER = ["Name", "Phone", "Street", "City"];
const BODY = [
  ["Harbor Dental", "+1 518 555 0142", "1 Elm St", "Albany"],
  ["Birch Tools", "+1 617 555 0190", "9 Oak St", "Boston"],
];

describe("the business's name", () => {
  it.each([
    ["a job title", "First Name,Last Name,Title,Company\nAnna,Reed,Buyer,Birch Tools\nJan,Holt,Buyer,Elm Bakery"],
    ["a title and no other sign", "Title,Organisation\nHead of Sales,Birch Tools\nOwner,Elm Bakery"],
    ["a person's name", "Name,Company,City\nAnna Reed,Birch Tools,Troy\nJan Holt,Elm Bakery,Troy"],
    ["rare names of people", "Name;Firma\nYsolde Brackwede;Birch Tools\nTjark Onnen;Elm Bakery"],
    ["a contact's name", "Contact Name,Trading Partner Name\nAnna Reed,Birch Tools\nJan Holt,Elm Bakery"],
    ["a full name beside a legal one", "Full Name,Legal Name\nAnna Reed,Birch Tools\nPeter Holt,Elm Bakery"],
    [
      "a Spanish contact",
      "Nombre,Apellidos,Cargo,Empresa\nAna María,Ruiz,Gerente,Birch Tools\nJosé Luis,Sanz,,Elm Bakery",
    ],
    ["a first name alone", "Nombre,Apellidos,Empresa\nAna,Ruiz,Birch Tools\nLuis,Sanz,Elm Bakery"],
  ])("is not %s", async (_, text) => {
    const { locations } = await loadTable(text);
    expect(locations.map(({ name, other_names }) => name + other_names)).toEqual(["Birch Tools", "Elm Bakery"]);
  });

  it.each([
    ["a title, where that is all there is", "title,city\nBirch Tools,Troy\nElm Bakery,Troy"],
    ["a sign beside its operator", "name,company\nBirch Tools,Norcott Ltd\nElm Bakery,Lomond Inc"],
  ])("is %s", async (_, text) => {
    expect(await namesIn(text)).toEqual(["Birch Tools", "Elm Bakery"]);
  });

  it.each(["Name 1;Name 2", "NAME1;NAME2", "Firma;Firma 2", "Name;Namenszusatz"])("runs over %s", async (header) => {
    const text = `${header};Ort\nMüller;Sanitär GmbH;Jena\nKranz;Sanitär GmbH;Jena\nOnnen AG;;Jena\nTjark Bau;Tjark Bau GmbH;Jena`;
    expect(await namesIn(text)).toEqual(["Müller Sanitär GmbH", "Kranz Sanitär GmbH", "Onnen AG", "Tjark Bau"]);
  });
});

it.each([
  "会社名,本社所在地,電話番号（代表）,郵便番号",
  "公司名称,注册地址,联系电话,邮编",
  "廠商名稱,地址,聯絡電話,郵遞區號",
  "상호명,도로명주소,대표전화,우편번호",
  "НАИМЕНОВАНИЕ,Юридический адрес,Телефон,Почтовый индекс",
  "Επωνυμία,Διεύθυνση,Τηλέφωνο,ΤΚ (Postcode)",
  "اسم الشركة,العنوان,رقم الهاتف,الرمز البريدي",
])("knows the headers %s", async (header) => {
  const { locations } = await loadTable(`${header}\nAlder,Kiln 4,+442079460958,10115\n`);
  expect(locations).toMatchObject([{ name: "Alder", address: "Kiln 4", phone: "+442079460958", postcode: "10115" }]);
});

describe.each([
  ["CSV", delimited],
  ["a workbook", (rows) => workbookOf({ Sheet: rows })],
])("in %s", (_, save) => {
  const rowsOf = async (rows, options) => (await readTable(save(rows), options)).rows;

  it.each([
    ["groups above it", [["Company", "", "Address", ""], HEADER]],
    [
      "parts below it",
      [
        ["Name", "Phone", "Address", ""],
        ["", "", "Street", "City"],
      ],
    ],
    ["labels above it", [["Suppliers"], ["Company:", "Norcott Ltd", "Address:", "4 Kiln Lane"], [""], HEADER]],
    ["remarks under it", [HEADER, ["(required)", "", "[text]", ""]]],
    ["labels with no colons", [["Company", "Norcott", "Phone", "+1 212 555 0100"], HEADER]],
  ])("finds a header with %s", async (_, top) => {
    expect(await rowsOf([...top, ...BODY])).toEqual([HEADER, ...BODY]);
  });

  it("tells repeated headers apart by the row above", async () => {
    const [header] = await rowsOf([["Company", "", "Contact", ""], ["Name", "City", "Name", "Phone"], ...BODY]);
    expect(header).toEqual(["Company Name", "City", "Contact Name", "Phone"]);
  });

  it("refuses a table with no header, until its columns are named by number", async () => {
    await expect(rowsOf(BODY)).rejects.toThrow(/no header row: line 1 holds values, such as "\+1 518 555 0142"/);
    expect(await namesIn(save(BODY), { map: { name: "column_1" } })).toEqual(["Harbor Dental", "Birch Tools"]);
  });

  it.each(["Total", "TOTAL:", "Grand Total", "Summe", "合計", "Итого", "Total (2 suppliers)"])(
    "rejects a last row of %s, and the note under it",
    async (label) => {
      const rows = await rowsOf([HEADER, ...BODY, [label, "", "", "$1,200.50"], ["Printed by the ledger", "", "", ""]]);
      expect(rows.slice(1)).toMatchObject([...BODY, { cause: expect.stringMatching(/total/) }, { kind: "reject" }]);
    },
  );

  it("keeps a company called Total", async () => {
    const rows = [HEADER, ["Total", "", "", ""], ...BODY, ["Total", "+33 1 47 44 45 46", "", ""]];
    expect(await rowsOf(rows)).toEqual(rows);
  });
});

it("says so if the first row may be a record", async () => {
  const { warnings } = await loadTable("Harbor Dental,Albany\nBirch Tools Inc,Boston\nElm Bakery LLC,Troy\n");
  expect(warnings).toEqual([expect.stringContaining("add a header row")]);
});

it.each([
  ["212-555-0178 (9am-5pm)", "+12125550178"],
  ["212-555-0178 9am-5pm", "+12125550178"],
  ["212-555-0178 (9-17)", "+12125550178"],
  ["Mon-Fri 09.00-17.00: 212.555.0178", "+12125550178"],
  ["(212) 555-0178 option 2", "+12125550178"],
  ["212-555-0178x12", "+12125550178"],
  ["Tel: 212 555 0178 Fax: 212 555 0179", "+12125550178"],
  ["212 555 0178 (office) 646 555 0179 (cell)", "+12125550178 | +16465550179"],
  ["212-555-0178 212-555-0179 212-555-0180", "+12125550178 | +12125550179 | +12125550180"],
  ["+49 30 2345671 Durchwahl 12", "+49302345671"],
  ["+7 495 123-45-67 доб. 204", "+74951234567"],
  ["＋８１ ３－２２３４－５６７８ 内線12", "+81322345678"],
  ["+44 (0)20 7946 0958 and +44 (0)20 7946 0959", "+442079460958 | +442079460959"],
  ["1-800-FLOWERS", "+18003569377"],
])("reads the phones of %s", async (phone, expected) => {
  const { firmgraph } = await loadTable([{ id: 1, name: "Alder", country: "US", phone }]);
  expect(firmgraph.record("list:1").fields.phone).toBe(expected);
});

it.each([
  ["2024-03-15", "2024-02-01"],
  ["15/03/2024", "01/02/2024"],
  ["3/15/24", "2/1/24"],
  ["15.03.2024", "01.02.2024"],
  ["15-Mar-24", "01-FEB-24"],
  ["Friday, March 15, 2024", "Thu, 1st Feb 2024"],
  ["15. März 2024", "1er février 2024"],
  ["15 de marzo de 2024", "1 febbraio 2024"],
  ["２０２４年3月15日", "2024. 2. 1."],
  ["1710460800000", "1706745600000000000"],
])("reads the dates %s and %s", async (...dates) => {
  const { locations } = await loadTable(dates.map((updated_at, at) => ({ name: BODY[at][0], updated_at })));
  expect(locations.map((row) => row.updated_at)).toEqual(["2024-03-15T00:00:00Z", "2024-02-01T00:00:00Z"]);
});

it("reads coordinates in full-width digits", async () => {
  const { locations } = await loadTable([{ name: "Alder", latitude: "３５．６６", longitude: "１３９.７５" }]);
  expect(locations).toMatchObject([{ latitude: "35.66", longitude: "139.75" }]);
});

it("does not take a Latin header for a word of another script that sounds like it", async () => {
  const { sources } = await loadTable("name,Yr,TR,Kod\nAlder,2024,a,00-950\nBirch,2025,b,31-042\n");
  expect(sources[0].files[0]).toMatchObject({ key: null, otherColumns: ["Yr", "TR", "Kod"] });
});
