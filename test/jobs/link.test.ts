import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { readSmallTable } from "../../src/read/small-table.ts";
import { fromCsv, openDatabase, resolve, writeFile } from "../support/database.ts";
import { withDoubts } from "../support/doubts.ts";
import { xlsxOf } from "../support/files.ts";

const REGISTER = [
  ["01234987", "Ashgrove Inc."],
  ["07654123", "Norvale Packaging Ltd"],
  ["02468135", "Norvale Freight Ltd"],
  ["03571592", "The Chartered Institute of Tile Makers"],
].map(([number, name]) => ({ "Company No": number, name }));

async function link(names, options) {
  const database = openDatabase();
  await database.load("register", REGISTER, { unique: true });
  const [file, out] = [
    writeFile(
      database.folder,
      "payees.csv",
      names.map((name, at) => ({ id: `P${at}`, name })),
    ),
    join(database.folder, "out.csv"),
  ];
  const match = async (more) => {
    await database.firmgraph.matchFile(file, out, more);
    return fromCsv(readFileSync(out, "utf8"));
  };
  return { ...database, file, out, match, rows: await match(options) };
}

it("brings the register's own columns onto a match, and onto nothing else", async () => {
  const { rows } = await link(["NORVALE PACKAGING LIMITED", "Ashgrove Global Holdings"], { with: "register" });
  expect(rows.map((row) => row["register.Company No"])).toEqual(["07654123", ""]);
  await expect(link(["x"], { with: "ledger" })).rejects.toThrow(/register/);
});

it("ranks near misses, each with its reason", async () => {
  const { rows } = await link(["Norvale Packaging", "Ashgrove Global Holdings", "CITM", "Zyx"], {
    with: "register",
    top: 2,
  });
  expect(rows.map((row) => [row.id, row.rank, row["register.name"]])).toEqual([
    ["P0", "1", "Norvale Packaging Ltd"],
    ["P0", "2", "Norvale Freight Ltd"],
    ["P1", "1", "Ashgrove Inc."],
    ["P2", "1", "The Chartered Institute of Tile Makers"],
    ["P3", "", ""],
  ]);
  expect(rows[1]).toMatchObject({ company_id: "", match_reason: expect.stringContaining("each name has words") });
  await expect(link(["x"], { top: 0 })).rejects.toThrow(/from 1 to 20/);
});

it("takes a file's doubts back as decisions, which hold for the next match and for a load", async () => {
  const { rows, folder, file, firmgraph, match } = await link(
    ["Norvale Packaging Ltd", "Ashgrove Tools", "Norvale Freight Leasing Ltd"],
    { review: true, top: 1 },
  );
  expect(rows.map(({ id }) => id)).toEqual(["P1", "P2"]);
  const sheet = writeFile(
    folder,
    "answers.csv",
    rows.map((row, at) => ({ ...row, answer: at ? "no" : "Yes" })),
  );
  expect((await firmgraph.importAnswers(sheet)).decisions).toHaveLength(2);
  expect((await match()).slice(1)).toMatchObject([
    { match: "match", matched_name: "Ashgrove Inc.", match_reason: expect.stringContaining("decision 1") },
    { company_id: "", possible_company_id: "" },
  ]);
  expect(await firmgraph.importAnswers(sheet)).toMatchObject({ decisions: [], stale: [{ line: 2 }, { line: 3 }] });
  await firmgraph.ingest([file]);
  expect(firmgraph.record("payees:P1").companyId).toBe(rows[0].possible_company_id);
  expect((await firmgraph.check()).problems).toEqual([]);
});

it("sends the queue out as a workbook, and skips the rows that went stale", async () => {
  const { firmgraph, folder } = await withDoubts(resolve);
  await firmgraph.exportQueue(join(folder, "queue.xlsx"));
  const { columns, rows } = await readSmallTable(join(folder, "queue.xlsx"), 9);
  const answers = ["y", "NO", "yes", ""];
  const sheet = writeFile(
    folder,
    "filled.xlsx",
    await xlsxOf([columns, ...rows.map(({ cells }, at) => [answers[at], `note ${at}`, ...cells.slice(2)])]),
  );
  await firmgraph.setField(rows[2].cells[columns.indexOf("id_a")], "name", "Changed Since");
  const summary = {
    decisions: [2, 3],
    unanswered: 1,
    stale: [{ line: 4, cause: expect.stringContaining("has changed since") }],
  };
  expect(await firmgraph.importAnswers(sheet, { dryRun: true })).toMatchObject({ ...summary, run: null });
  expect(firmgraph.decisions().items).toHaveLength(1);
  expect(await firmgraph.importAnswers(sheet)).toMatchObject(summary);
  expect(firmgraph.decisions().items.slice(0, 2)).toMatchObject([
    { kind: "reject", note: "note 1" },
    { kind: "confirm", note: "note 0" },
  ]);
  const muddled = writeFile(folder, "bad.csv", [
    { answer: "perhaps", note: "", question: "company-1-2", seen: "C1@1" },
  ]);
  await expect(firmgraph.importAnswers(muddled)).rejects.toThrow(/line 2: "perhaps" is no answer/);
});

it("holds an alias for loads, matches and search, until it is undone", async () => {
  const { firmgraph, groups, load, folder } = await resolve([
    { name: "NVP" },
    { name: "Tolvane-Myers Quibb" },
    { name: "Quay Bakery" },
  ]);
  const { decision } = await firmgraph.alias("NVP", "Tolvane-Myers Quibb");
  expect(await groups()).toEqual([["0", "1"], ["2"]]);
  await firmgraph.importAliases(writeFile(folder, "names.csv", "QBK,Quay Bakery\nNVP,Tolvane-Myers Quibb\n"));
  expect(firmgraph.search({ query: "qbk" }).items[0].name).toBe("Quay Bakery");
  expect(firmgraph.match({ name: "QBK" }).companies[0]).toMatchObject({
    accepted: true,
    company: { name: "Quay Bakery" },
  });
  await load("later", [{ id: "3", name: "Q.B.K." }]);
  expect(await groups()).toEqual([
    ["0", "1"],
    ["2", "3"],
  ]);
  expect((await firmgraph.check()).problems).toEqual([]);
  const fresh = await resolve([{ name: "NVP" }, { name: "Tolvane-Myers Quibb" }]);
  await fresh.firmgraph.importDecisions(firmgraph.exportDecisions());
  expect(await fresh.groups()).toEqual([["0", "1"]]);
  await firmgraph.undo(decision.id);
  expect(await groups()).toEqual([["0"], ["1"], ["2", "3"]]);
  await expect(firmgraph.alias("Acme Ltd", "ACME")).rejects.toThrow(/one name already/);
});
