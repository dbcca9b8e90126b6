import { expect, it } from "vitest";
import { openDatabase, writeFile } from "../support/database.ts";
import { familiesOf, loadFirms } from "../support/families.ts";
import { firmName, times } from "../support/invented.ts";
import { reportsOf } from "../support/reports.ts";

const LEIS = ["5493001KJTIIGC8Y1R12", "529900T8BM49AURSDO55", "213800WSGIIZCXF1P572"];
const problemsOf = ({ path }) =>
  reportsOf(path)("families").problems.map(([problem, , , name]) => `${problem} ${name}`);

it.each([
  ["parent_id", ["", "0", "1"]],
  ["ParentId", ["", "0", "1.0"]],
  ["Parent Account", ["", "Tarnwick Holdings", "QUAY BAKERY LIMITED"]],
  ["Muttergesellschaft", ["Tarnwick Holdings plc", "Tarnwick Holdings plc", "Quay Bakery Ltd"]],
])("reads a tree from the column %s", async (column, parents) => {
  const names = ["Tarnwick Holdings plc", "Quay Bakery Ltd", "Harbor Mills Ltd"];
  // An id of 0 means no parent, so these start at 10.
  const rows = names.map((name, at) => ({ id: `1${at}`, name, [column]: parents[at].replace(/^\d/, "1$&") }));
  const database = await loadFirms(rows);
  expect(await familiesOf(database)).toEqual({ "Tarnwick Holdings plc": "10 11<10 12<11" });
  expect(database.summary.warnings).toEqual([]);
  expect(database.firmgraph.family("12").companies.items.map(({ depth }) => depth)).toEqual([0, 1, 2]);
});

it("keeps a child from being one company with its parent", async () => {
  const twin = { name: "Zalvex", website: "zalvex.com", phone: "+1 518 555 0142" };
  const byId = await loadFirms([
    { id: "a", ...twin },
    { id: "b", ...twin, parent_id: "a" },
  ]);
  expect(await familiesOf(byId)).toEqual({ Zalvex: "a b<a" });
  const byName = await loadFirms([twin, { ...twin, name: "Zalvex Albany", parent: "Zalvex" }]);
  expect(await familiesOf(byName)).toEqual({ Zalvex: "0 1<0" });
  expect(byName.firmgraph.why("0", "1").score.evidence).toContainEqual(expect.objectContaining({ rule: "parent" }));
});

it("lets a stated parent outrank a name", async () => {
  const rows = [
    "Zalvex Holdings plc",
    "Zalvex UK Ltd",
    { name: "Zalvex Leasing Ltd", parent: "Quorim plc" },
    "Quorim plc",
  ];
  const database = await loadFirms(rows);
  expect(await familiesOf(database)).toEqual({ Zalvex: "0 1", "Quorim plc": "2<3 3" });
  expect(database.firmgraph.why("1", "2").family.reason).toContain("outranks");
});

it("makes sisters of those whose parent is missing, and finds it when it comes", async () => {
  const database = await loadFirms(
    ["Quay Bakery Ltd", "Harbor Mills Ltd"].map((name) => ({ name, parent: "Tarnwick plc" })),
  );
  expect(database.summary.warnings).toEqual([expect.stringMatching(/2 statements.*missing/)]);
  expect(await familiesOf(database)).toEqual({ "Tarnwick plc": "0 1" });
  await database.load("register", [{ id: "t", name: "TARNWICK PUBLIC LIMITED COMPANY" }]);
  expect(await familiesOf(database)).toEqual({ "TARNWICK PUBLIC LIMITED COMPANY": "0<t 1<t t" });
  expect([problemsOf(database), database.firmgraph.family("t").id]).toEqual([[], "F1"]);
});

it("reports a cycle, and breaks it", async () => {
  const database = await loadFirms(
    times(3, (i) => ({ id: `k${i}`, name: `${firmName(i)} Ltd`, parent_id: `k${(i + 1) % 3}` })),
  );
  expect(database.summary.warnings).toEqual([expect.stringContaining("cycle")]);
  expect(database.firmgraph.family("k0").companies.items.map(({ depth }) => depth)).toEqual([0, 1, 2]);
  expect(problemsOf(database)).toEqual([expect.stringMatching(/^cycle/)]);
});

it("reports sources that disagree, and follows the more trusted", async () => {
  const database = await loadFirms(["Tarnwick plc", "Quorim plc"], { fuse: { sourcePriority: ["erp"] } });
  await database.load("crm", [{ id: "c", name: "Quay Bakery Ltd", parent: "Tarnwick plc" }]);
  const { warnings } = await database.load("erp", [{ id: "e", name: "Quay Bakery Ltd", parent: "Quorim plc" }]);
  expect(warnings).toContainEqual(expect.stringContaining("disagree"));
  expect(await familiesOf(database)).toEqual({ "Quorim plc": "1 c<1" });
  expect(problemsOf(database)).toEqual(["disagrees Quay Bakery Ltd"]);
});

it("names no parent where several companies fit", async () => {
  const namesakes = ["01234987", "07654123"].map((number) => ({ name: "Harbor Ltd", company_number: number }));
  const database = await loadFirms([...namesakes, { name: "Quay Bakery Ltd", parent: "Harbor Ltd" }]);
  expect([await familiesOf(database), problemsOf(database)]).toEqual([{}, ["ambiguous Quay Bakery Ltd"]]);
});

const gleif = (child, parent, type, status = "ACTIVE") => ({
  "Relationship.StartNode.NodeID": LEIS[child],
  "Relationship.StartNode.NodeIDType": "LEI",
  "Relationship.EndNode.NodeID": LEIS[parent],
  "Relationship.EndNode.NodeIDType": "LEI",
  "Relationship.RelationshipType": type,
  "Relationship.RelationshipStatus": status,
  "Registration.ManagingLOU": LEIS[0],
});

it.each([true, false])("loads GLEIF's relationship file, before the entities: %s", async (isFirst) => {
  const database = openDatabase();
  const relations = [
    gleif(2, 0, "IS_ULTIMATELY_CONSOLIDATED_BY"),
    gleif(2, 1, "IS_DIRECTLY_CONSOLIDATED_BY"),
    gleif(1, 0, "IS_DIRECTLY_CONSOLIDATED_BY"),
    gleif(0, 2, "IS_DIRECTLY_CONSOLIDATED_BY", "INACTIVE"),
  ];
  const entities = LEIS.map((LEI, id) => ({ id, LEI, "Entity.LegalName": `${firmName(id)} Ltd` }));
  const loads = [() => database.load("rr", relations), () => database.load("lei", entities)];
  for (const load of isFirst ? loads : loads.toReversed()) await load();
  expect(Object.values(await familiesOf(database))).toEqual(["0 1<0 2<1"]);
  expect([problemsOf(database), (await database.firmgraph.check()).problems]).toEqual([[], []]);

  expect((await database.load("rr", relations.slice(0, 1).concat(relations[2]))).sources).toMatchObject([
    { unchanged: 2, deleted: 1 },
  ]);
  expect(Object.values(await familiesOf(database))).toEqual(["0 1<0 2<0"]);
  await database.firmgraph.removeSource("rr");
  expect(await familiesOf(database)).toEqual({});
});

it.each([
  "child_id,parent_id\nb,a\n",
  "id,parent_id\nlist:b,list:a\nlist:a,\n",
  "Subsidiary;Parent Company;Share\nQuay Bakery Limited;Tarnwick PLC;100\n",
])("loads the relations %j, which make no records", async (text) => {
  const database = await loadFirms([
    { id: "a", name: "Tarnwick plc" },
    { id: "b", name: "Quay Bakery Ltd" },
  ]);
  expect(await database.load("owners", text)).toMatchObject({ records: 2, families: 1, sources: [{ added: 1 }] });
  expect(await familiesOf(database)).toEqual({ "Tarnwick plc": "a b<a" });
});

it("refuses a file of relations that has lost most of its rows, and rejects a row with no child", async () => {
  const { load, firmgraph, folder } = await loadFirms(times(9, (i) => `${firmName(i)} Ltd`));
  const rows = times(7, (i) => ({ child_id: i + 2, parent_id: 1 }));
  expect((await load("owners", [...rows, { child_id: "", parent_id: 1 }])).rejects).toBe(1);
  await expect(load("owners", rows.slice(0, 2))).rejects.toThrow(/delete 5 of the 7 relations/);
  await firmgraph.ingest([writeFile(folder, "owners.csv", rows.slice(0, 2))], { force: true });
  expect(firmgraph.family("1").companyCount).toBe(3);
});
