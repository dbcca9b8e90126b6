import { expect, it } from "vitest";
import { familiesOf, loadFirms } from "../support/families.ts";

const FAMILY = { level: "family" };
const NAMES = ["Zalvex Holdings plc", "Zalvex UK Ltd", "Zalvex GmbH", "Quay Bakery Ltd", "Harbor Mills Ltd"];
const rowsOf = (names) => names.map((name, id) => ({ id, name }));

it("joins a company to a family through later loads, until that is undone", async () => {
  const database = await loadFirms(NAMES);
  const { firmgraph, load } = database;
  expect((await firmgraph.merge(["F1", "3"])).families).toMatchObject([{ id: "F1", companyCount: 4 }]);
  await load("list", rowsOf([...NAMES, "Zalvex SAS"]));
  expect(await familiesOf(database)).toEqual({ Zalvex: "0 1 2 3 5" });
  expect(firmgraph.why("3", "1").family.path[0].text).toContain("decision 1");
  await firmgraph.undo(1);
  expect(await familiesOf(database)).toEqual({ Zalvex: "0 1 2 5" });
});

it.each(["0", "1", "2"])("takes out %s, keeps the others together, and lets no newcomer bring it back", async (key) => {
  const database = await loadFirms(NAMES);
  await database.firmgraph.split([key], FAMILY);
  await database.load("list", rowsOf([...NAMES, "Zalvex Zambia Ltd"]));
  const others = ["0", "1", "2"].filter((other) => other !== key);
  expect(database.firmgraph.why(others[0], others[1]).family.together).toBe(true);
  expect(database.firmgraph.why(key, others[0]).family).toMatchObject({ together: false, decisions: [1] });
  expect(database.firmgraph.family(others[0]).id).toBe("F1");
});

it("takes a company out with those below it, over a source's word", async () => {
  const rows = NAMES.slice(2)
    .concat("Tosca Hall Ltd")
    .map((name, id) => ({ id: `k${id}`, name, parent_id: ["", "k0", "k1", "k0"][id] }));
  const database = await loadFirms(rows);
  await database.firmgraph.split(["k1"], FAMILY);
  expect(await familiesOf(database)).toEqual({ "Zalvex GmbH": "k0 k3<k0", "Quay Bakery Ltd": "k1 k2<k1" });
});

it("sets a parent over a source's word, even the other way round", async () => {
  const database = await loadFirms(["Tarnwick plc", { name: "Quay Bakery Ltd", parent: "Tarnwick plc" }]);
  const { firmgraph } = database;
  await firmgraph.setParent("0", "1");
  expect(await familiesOf(database)).toEqual({ "Quay Bakery Ltd": "0<1 1" });
  await expect(firmgraph.setParent("1", "0")).rejects.toMatchObject({ code: "CONTRADICTION" });
  await expect(firmgraph.setParent("1", "1")).rejects.toThrow(/its own parent/);
  await firmgraph.undo(1);
  expect(await familiesOf(database)).toEqual({ "Tarnwick plc": "0 1<0" });
});

it("refuses what contradicts a decision, unless it supersedes that", async () => {
  const database = await loadFirms(NAMES);
  const { firmgraph } = database;
  await firmgraph.split(["2"], FAMILY);
  await expect(firmgraph.merge(["0", "2"], FAMILY)).rejects.toMatchObject({ code: "CONTRADICTION" });
  expect((await firmgraph.merge(["0", "2"], { ...FAMILY, supersede: true })).decision.supersedes).toEqual([1]);
  await expect(firmgraph.split(["2"], FAMILY)).rejects.toMatchObject({ code: "CONTRADICTION" });
  await firmgraph.undo(2);
  expect(await familiesOf(database)).toEqual({ Zalvex: "0 1" });
});

it("keeps two companies apart and in one family by one decision, which travels and can be undone", async () => {
  const [database, other] = [await loadFirms(NAMES), await loadFirms(NAMES)];
  const { firmgraph } = database;
  await firmgraph.reject("3", "4", { sameFamily: true });
  await expect(firmgraph.merge(["3", "4"])).rejects.toMatchObject({ code: "CONTRADICTION" });
  await other.firmgraph.importDecisions(firmgraph.exportDecisions());
  expect(Object.values(await familiesOf(other))).toEqual(["0 1 2", "3 4"]);
  await firmgraph.undo(1);
  expect(await familiesOf(database)).toEqual({ Zalvex: "0 1 2" });
});

it("says that a decision has lost its records, and holds it again when they return", async () => {
  const { firmgraph, load } = await loadFirms(NAMES);
  await firmgraph.merge(["3", "4"], FAMILY);
  expect((await load("list", rowsOf(NAMES.slice(0, 4)))).warnings).toEqual([
    expect.stringContaining("decision 1 has lost"),
  ]);
  await load("list", rowsOf(NAMES));
  expect(firmgraph.family("4")).toMatchObject({ id: "F2", companyCount: 2 });
});

it.each([
  [(firmgraph) => firmgraph.merge(["0", "1"], FAMILY), /of one family already/],
  [(firmgraph) => firmgraph.split(["3"], FAMILY), /C4 is in no family/],
  [(firmgraph) => firmgraph.split(["0", "3"], FAMILY), /is not in F1/],
  [(firmgraph) => firmgraph.split(["0", "1", "2"], FAMILY), /nothing would be left/],
  [(firmgraph) => firmgraph.reject("0", "1", FAMILY), /split --family/],
  [(firmgraph) => firmgraph.merge(["F9", "3"]), /no family F9/],
  [(firmgraph) => firmgraph.setField("F1", "name", "Ours"), /no fields to set/],
])("refuses a correction that makes no sense: %#", async (correct, message) => {
  await expect(correct((await loadFirms(NAMES)).firmgraph)).rejects.toThrow(message);
});
