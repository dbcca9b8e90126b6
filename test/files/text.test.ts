import iconv from "iconv-lite";
import { expect, it } from "vitest";
import { times } from "../support/invented.ts";
import { readTable } from "../support/tables.ts";

it.each([
  ["shift_jis", "株式会社山田商事,東京都港区"],
  ["shift_jis", "さくら歯科,横浜"],
  ["shift_jis", "ｶ)ﾔﾏﾀﾞｼｮｳｼﾞ,ﾄｳｷｮｳ"],
  ["euc-jp", "さくら歯科株式会社,横浜"],
  ["gbk", "青禾技术有限公司,深圳"],
  ["gbk", "东方印刷,南京"],
  ["big5", "寧揚塑膠股份有限公司,桃園"],
  ["big5", "大禾電器,新竹"],
  ["euc-kr", "한빛식품,대전"],
  ["windows-1250", "Dvořák a syn,Plzeň"],
  ["windows-1250", "Piekarnia Wiśniewski,Gdańsk"],
  ["windows-1250", "Kőműves Bt.,Pápa"],
  ["windows-1251", "Ромашка,Тверь"],
  ["windows-1251", "ООО «ВЕКТОР»,ОМСК"],
  ["windows-1251", "Joe’s – Ромашка®,Тверь"],
  ["koi8-r", "Ромашка,Тверь"],
  ["windows-1252", "Müller,Köln"],
  ["windows-1252", "Caffè Niccolò,Forlì"],
  ["windows-1252", "Søren Ørsted,Århus"],
  ["windows-1252", "Peña Muñoz,São João"],
  ["windows-1252", "Joe’s “Pit”®,£5"],
  ["windows-1253", "Φούρνος Παπαδόπουλος,Πάτρα"],
  ["windows-1254", "Çağlar Gıda,Muğla"],
  ["windows-1256", "مخبز النور,القاهرة"],
])("tells %s by %s, and says what it took", async (encoding, line) => {
  expect(await readTable(iconv.encode(`name,city\n${line}\n`, encoding))).toMatchObject({
    rows: [["name", "city"], line.split(",")],
    warnings: [expect.stringContaining("--encoding")],
  });
});

it.each([
  ["macintosh", "Café Müller"],
  ["cp850", "Café Müller"],
])("asks for the name of %s, and reads it when named", async (encoding, name) => {
  const content = iconv.encode(`name\n${name}\n`, encoding);
  await expect(readTable(content)).rejects.toThrow(/Name it with --encoding/);
  expect((await readTable(content, { encoding })).rows[1]).toEqual([name]);
});

const filler = (line) => times(60_000, (i) => line.replace("#", i)).join("\n");

it("reads a code page that shows only late, across the ends of chunks", async () => {
  const text = `name,city\n${filler("Lomond Supplies #,Dover")}\n${filler("株式会社ソ表山田#,東京都")}`;
  const { rows } = await readTable(iconv.encode(text, "shift_jis"));
  expect(rows.map((cells) => cells.join()).join("\n") === text).toBe(true);
});

it.each([
  ['"Lomond, #",Dover', '"Norcott, Inc \\DE\\",Dover', "Norcott, Inc \\DE\\"],
  ['"The ""Lomond"" #",Dover', '"The \\"Elm\\", Inc",Dover', 'The "Elm", Inc'],
  ['"Lomond, #",Dover', '"The ""Elm"", Inc",Dover', 'The "Elm", Inc'],
])("after many rows like %s, reads %s", async (usual, late, name) => {
  const { rows } = await readTable(`name,city\n${filler(usual)}\n${late}\n"Birch, Tools",Troy\n`);
  expect(rows.slice(-2)).toEqual([
    [name, "Dover"],
    ["Birch, Tools", "Troy"],
  ]);
});
