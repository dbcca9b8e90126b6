import { join } from "node:path";
import { expect, it } from "vitest";
import { formatDecimal } from "../../src/base/decimal.ts";
import { parseAmount } from "../../src/normalize/amount.ts";
import { readSmallTable } from "../../src/read/small-table.ts";
import { FORMATS } from "../../src/write/formats.ts";
import { cliIn } from "../support/cli.ts";
import { fromCsv, openDatabase, resolve, scratch, writeFile } from "../support/database.ts";
import { withDoubts } from "../support/doubts.ts";

const LEDGER = [
  ["1", "Orlin Print Ltd", "$11,629.20", "03/01/2024"],
  ["2", "Quay Bakery LLC", "0.10", "04/02/2024"],
  ["3", "ORLIN PRINT LIMITED", "(250.00)", "25/01/2024"],
  ["4", "Quay Bakery LLC", "0.20", "05/01/2024"],
  ["5", "Orlin Print Ltd", "250.00-", ""],
].map(([id, vendor, amount, paid]) => ({ id, vendor, amount, paid }));

function dedupeRows(rows, ...flags) {
  const folder = scratch();
  writeFile(folder, "ledger.csv", rows);
  const { stdout, stderr, status } = cliIn(folder)("dedupe", "ledger.csv", ...flags);
  return { rows: status ? [] : fromCsv(stdout), stdout, stderr, status };
}

it.each([
  ["$11,629.20", "11629.20", "$"],
  ["1.234,56", "1234.56", ""],
  ["1 234,56 €", "1234.56", "EUR"],
  ["(250.00)", "-250.00", ""],
  ["($250.00)", "-250.00", "$"],
  ["250.00-", "-250.00", ""],
  ["-£5", "-5", "GBP"],
  ["£-5", "-5", "GBP"],
  ["−7,5", "-7.5", ""],
  ["250.00 CR", "-250.00", ""],
  ["250.00 DR", "250.00", ""],
  ["CHF 1'250.50", "1250.50", "CHF"],
  ["Rs. 12,34,567.00", "1234567.00", "RS"],
  ["1.234.567", "1234567", ""],
  ["1.250,- kr.", "1.250", "KR"],
  ["R$ 0,125", "0.125", "BRL"],
  ["１２，０００円", "12000", "JPY"],
  [".5", "0.5", ""],
  ["1.5E+3", "1500", ""],
  ["$ -", "0", "$"],
  ["99999999999999999999.99", "99999999999999999999.99", ""],
])("reads the amount %s", (text, number, currency) => {
  const amount = parseAmount(text, ".");
  expect([formatDecimal(amount), amount.currency]).toEqual([number, currency]);
});

it.each(["n/a", "12,34,5", "1.2.3", "10%", "5 apples", "2024-01-03", "01/02/2024", "(5", "10k", "--5"])(
  "takes %s for no amount",
  (text) => {
    expect(parseAmount(text, ".")).toBeUndefined();
  },
);

it("totals a column by company, exactly, and to the file's total", () => {
  const { rows, stderr } = dedupeRows(LEDGER, "--sum", "Amount");
  expect(rows.map(({ amount }) => amount)).toEqual(["11129.20", "0.30"]);
  expect(stderr).toContain("amount adds up to 11129.50.");
  expect(dedupeRows(LEDGER, "--sum", "amount", "--json").stdout).toContain('"amount":0.30,');
  expect(
    dedupeRows(LEDGER, "--sum", "amount", "--keep-rows")
      .rows.map((row) => row.amount_total)
      .filter(Boolean),
  ).toEqual(["11129.20", "0.30"]);
});

it("reads 1.234 as the column's other amounts show, and says so where they do not", () => {
  const ledger = (...amounts) => amounts.map((amount) => ({ vendor: "Orlin Print Ltd", amount }));
  expect(dedupeRows(ledger("1.234", "0,50"), "--sum", "amount").rows[0].amount).toBe("1234.50");
  expect(dedupeRows(ledger("1.234", "2"), "--sum", "amount").stderr).toContain('"1.234" in "amount" was read as 1.234');
  expect(dedupeRows(ledger("1.234", "2"), "--sum", "amount", "--decimal", ",").rows[0].amount).toBe("1236");
});

it("names the rows that it cannot read, and refuses mixed currencies and unknown columns", () => {
  expect(dedupeRows(LEDGER.with(1, { ...LEDGER[1], amount: "tbc" }), "--sum", "amount").stderr).toContain(
    '1 row (2 Quay Bakery LLC: "tbc")',
  );
  for (const rows of [
    LEDGER.with(1, { ...LEDGER[1], amount: "€5" }),
    LEDGER.map((row, at) => ({ ...row, Currency: at ? "CAD" : "USD" })),
  ])
    expect(dedupeRows(rows, "--sum", "amount")).toMatchObject({
      status: 1,
      stdout: "",
      stderr: expect.stringContaining("mixes currencies"),
    });
  expect(dedupeRows(LEDGER, "--sum", "spend").stderr).toMatch(
    /no column "spend". Use one of: id, vendor, amount, paid/,
  );
});

it("totals by family, where a company in none is its own", () => {
  const rows = [
    { id: "a", name: "Norvale Holdings plc", parent_id: "", amount: "1" },
    { id: "b", name: "Tolvane Foods Ltd", parent_id: "a", amount: "2" },
    { id: "c", name: "Quay Bakery LLC", parent_id: "", amount: "4" },
  ];
  expect(dedupeRows(rows, "--family", "--sum", "amount").rows).toMatchObject([
    { family_id: "F1", family_name: "Norvale Holdings plc", companies: "2", amount: "3" },
    { family_id: "C3", family_name: "Quay Bakery LLC", companies: "1", amount: "4" },
  ]);
});

it("picks the survivor by dates and amounts, and lists the merges", () => {
  const survivors = (...rules) =>
    dedupeRows(LEDGER, ...rules.flatMap((rule) => ["--survivor", rule])).rows.map(({ id }) => id);
  expect(survivors("paid:max")).toEqual(["3", "2"]);
  expect(survivors("paid:min")).toEqual(["1", "4"]);
  expect(survivors("amount:min", "id:max")).toEqual(["5", "2"]);
  expect(
    dedupeRows(LEDGER, "--survivor", "paid:max", "--plan").rows.map((row) => Object.values(row).slice(0, 2).join(">")),
  ).toEqual(["1>3", "5>3", "4>2"]);
  expect(dedupeRows(LEDGER, "--survivor", "paid").status).toBe(2);
  expect(dedupeRows(LEDGER.slice(0, 2), "--survivor", "paid:max").stderr).toContain("--dates day-first");
});

it("keeps a row that it cannot read in its place", () => {
  const { rows } = dedupeRows("id,name\n1,Orlin Print Ltd\n2,Quay,Bakery,LLC\n3,Orlin Print Limited\n", "--keep-rows");
  expect(rows.map(({ id, name, company_id, survivor }) => [id, name, company_id, survivor])).toEqual([
    ["1", "Orlin Print Ltd", "C1", "yes"],
    ["2", "Quay, Bakery, LLC", "", "yes"],
    ["3", "Orlin Print Limited", "C1", "no"],
  ]);
});

it("totals a stored source and attached facts, and works out day-first dates", async () => {
  const { firmgraph, folder, load, exportText } = openDatabase();
  await load("ledger", LEDGER);
  expect(fromCsv(await exportText("deduplicated", { sum: ["amount"] })).map(({ amount }) => amount)).toEqual([
    "11129.20",
    "0.30",
  ]);
  const invoices = [...LEDGER, { ...LEDGER[1], id: "gone" }].map(({ id, amount, paid }) => ({
    record_key: id,
    amount,
    date: paid,
  }));
  expect(await firmgraph.attach(writeFile(folder, "invoices.csv", invoices))).toMatchObject({ warnings: [] });
  const rowsOf = (section) => firmgraph.report("activity", { section }).sections[0].rows;
  expect(rowsOf("totals")).toEqual([
    ["C1", "Orlin Print Ltd", 11129.2],
    ["C2", "Quay Bakery LLC", 0.3],
    [null, null, 0.1],
  ]);
  expect(Object.fromEntries(rowsOf("summary")).last_time).toBe("2024-02-04T00:00:00Z");
});

it("puts the costliest questions first", async () => {
  const { firmgraph } = await withDoubts((rows) =>
    resolve(rows.map((row, at) => ({ ...row, spend: `$${at < 4 ? at + 1 : 11 - at},000.50` }))),
  );
  expect(firmgraph.review({ orderBy: "spend" }).items.map(({ amount }) => amount)).toEqual([
    "13001.00",
    "9001.00",
    "7001.00",
    "3001.00",
  ]);
  expect(() => firmgraph.review({ orderBy: "cost" })).toThrow(/Use one of: .*spend/);
});

it("writes queries and reports in every format, and joins an attached export to the views", async () => {
  const { firmgraph, folder, path, load } = openDatabase();
  await load("ledger", LEDGER);
  const cli = (...parameters) => cliIn(folder)(...parameters, "--db", path);
  for (const format of FORMATS) {
    expect(cli("sql", "SELECT name, records, company_id FROM companies", "--out", `query.${format}`).stderr).toBe("");
    expect((await readSmallTable(join(folder, `query.${format}`), 9)).rows[0].cells).toEqual([
      "Orlin Print Ltd",
      "3",
      "1",
    ]);
    expect(cli("report", "graph", "--out", `report.${format}`).stderr).toBe("");
    expect((await readSmallTable(join(folder, `report.${format}`), 99)).columns).toEqual([
      "section",
      "row",
      "column",
      "value",
    ]);
  }
  await firmgraph.export("membership", join(folder, "mine.csv"));
  await firmgraph.attach(join(folder, "mine.csv"));
  const count = async (sql) => (await firmgraph.sql(`SELECT count(*) FROM mine ${sql}`)).rows[0][0];
  expect(await count("JOIN companies USING (company_id)")).toBe(5);
  expect(await count("m JOIN companies c ON m.company_id = c.company_id")).toBe(5);
  expect(await count("m JOIN companies c ON 'C' || c.company_id = m.company_id")).toBe(5);
  expect(await count("WHERE company_id = 'C1'")).toBe(3);
});
