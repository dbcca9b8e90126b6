import { expect, it, onTestFinished } from "vitest";
import { createClient } from "../../client/index.ts";
import { cliIn, serve } from "../support/cli.ts";
import { writeFile } from "../support/database.ts";
import { loadFirms } from "../support/families.ts";
import { reportsOf } from "../support/reports.ts";

const ROWS = [
  "Zalvex Holdings plc",
  { name: "Quay Bakery Ltd", parent: "Zalvex Holdings plc" },
  "Zalvex GmbH",
  "Harbor Mills Ltd",
];

async function withCli(rows = ROWS) {
  const database = await loadFirms(rows);
  const cli = cliIn(database.folder);
  return {
    ...database,
    text: (...parameters) => cli(...parameters, "--db", database.path).stdout,
    json: (...parameters) => cli.json(...parameters, "--db", database.path),
  };
}

it("shows, explains, searches, exports and corrects families from the command line", async () => {
  const { text, json } = await withCli();
  expect(text("show", "F1")).toMatch(
    /F1 {2}Zalvex Holdings plc {2}\(3 companies[\s\S]*\n {2}C1 .*\n {4}C2 +Quay Bakery Ltd +the source list names C1 as the parent of C2/,
  );
  expect(text("show", "C2")).toContain("In the family F1, Zalvex Holdings plc, of 3 companies. Its parent is C1.");
  expect(text("why", "0", "2")).toContain("two companies of one family, because");
  expect(json("search", "--family", "quay").items).toMatchObject([{ id: "F1", companyCount: 3 }]);
  expect(text("export", "families").split(/\r?\n/).slice(0, 3)).toEqual([
    "family_id,family_name,company_id,name,parent_id",
    "F1,Zalvex Holdings plc,C1,Zalvex Holdings plc,",
    "F1,Zalvex Holdings plc,C2,Quay Bakery Ltd,C1",
  ]);
  expect(text("parent", "C4", "C2")).toContain("Family F1, Zalvex Holdings plc, has 4 companies.");
  expect(json("split", "--family", "C3").families).toMatchObject([{ companyCount: 3 }]);
  expect(text("changes", "--entity", "family")).toMatch(/F1 created[\s\S]*F1 updated \(companies\)/);
});

it("still shows a record whose key looks like a family's id", async () => {
  const { json } = await withCli([
    { id: "F1", name: "Zalvex Ltd" },
    { id: "F2", name: "Zalvex GmbH" },
  ]);
  expect(json("show", "F1").ref).toBe("list:F1");
});

it("rolls attached facts up to families, in a report and in SQL", async () => {
  const { json, folder, path } = await withCli();
  const spend = [0, 1, 1, 3].map((record, at) => ({ record, amount: 10.5 * (at + 1) }));
  json("attach", writeFile(folder, "spend.csv", spend), "--record", "record");
  expect(reportsOf(path)("activity").families).toEqual([["F1", "Zalvex Holdings plc", 2, 3, null, 63]]);
  const query =
    "SELECT name, sum(amount) AS total FROM spend JOIN family_members USING (company_id) JOIN families USING (family_id)";
  expect(json("sql", query)).toEqual([{ name: "Zalvex Holdings plc", total: 63 }]);
  expect(json("sql", "SELECT company_id, parent_id, status FROM relations")).toEqual([
    { company_id: 2, parent_id: 1, status: "accepted" },
  ]);
});

it("leaves the name of a view to an attached table that has it", async () => {
  const { json, folder } = await withCli();
  json("attach", writeFile(folder, "families.csv", [{ record: 0, children: 3 }]), "--record", "record");
  expect(json("sql", "SELECT children FROM families")).toEqual([{ children: 3 }]);
});

it("evaluates families against labels", async () => {
  const { firmgraph, folder } = await loadFirms(ROWS);
  const truth = writeFile(
    folder,
    "family.csv",
    ["a", "a", "a", "a"].map((entity, id) => ({ id, entity })),
  );
  expect(await firmgraph.evaluate([truth])).toMatchObject([
    { level: "family", pairwise: { precision: 1, recall: 0.5 }, errors: [{ kind: "missed", pairs: 3 }] },
  ]);
});

it("serves families, and takes their corrections", async () => {
  const server = await serve((await loadFirms(ROWS)).path);
  onTestFinished(() => server.stop());
  const client = createClient({ url: server.url });
  expect((await client.companies.get.query({ id: "C2" })).family).toEqual({
    id: "F1",
    name: "Zalvex Holdings plc",
    companyCount: 3,
    parentId: "C1",
  });
  expect((await client.families.search.query({ query: "zalv" })).items).toMatchObject([{ id: "F1", recordCount: 3 }]);
  await client.decisions.setParent.mutate({ id: "C4", parent: "C3" });
  await client.decisions.split.mutate({ records: ["C2"], level: "family" });
  const { companies } = await client.families.get.query({ id: "F1", limit: 2 });
  expect(companies).toMatchObject({ items: [{ id: "C3" }, { id: "C4", parentId: "C3" }], nextCursor: "2" });
  await client.decisions.sameFamily.mutate({ a: "list:1", b: "list:3", supersede: true });
  expect((await client.families.changes.query()).items.at(-1).current.companyCount).toBe(4);
  expect((await client.families.review.query()).total).toBe(0);
  await expect(client.families.get.query({ id: "F7" })).rejects.toMatchObject({ data: { code: "NOT_FOUND" } });
});
