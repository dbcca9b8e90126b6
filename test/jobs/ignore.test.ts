import { expect, it } from "vitest";
import { cliIn } from "../support/cli.ts";
import { openDatabase, resolve } from "../support/database.ts";

const SHARED = [
  ["phone", "+1 518 555 0142", "(518) 555-0142"],
  ["website", "https://www.portalhost.com/", "PORTALHOST.com"],
  ["email", "desk@portalhost.com", "Desk@Portalhost.com"],
  ["registration_number", "5493001KJTIIGC8Y1R12", "5493001kjtiigc8y1r12"],
];
const rowsWith = (field, value) =>
  ["Orlin Print", "Vantry Foods"].map((name) => ({ name, country: "US", [field]: value }));
const decisive = (field) => ({ match: { rules: { [field === "website" ? "domain" : field]: "decisive" } } });

it.each(SHARED)(
  "parts what a %s held together, through later loads, until it is undone",
  async (field, value, typed) => {
    const rows = rowsWith(field, value);
    const { firmgraph, companies, groups } = await resolve(rows, decisive(field));
    expect(companies).toEqual([[0, 1]]);
    const { decision } = await firmgraph.ignore(field, typed, { country: "US" });
    expect(decision.summary).toMatch(/is ignored, which 2 records have$/);
    await firmgraph.upsert("more", [{ key: "2", values: { ...rows[0], name: "Zalvex Motors" } }]);
    expect(await groups()).toEqual([["0"], ["1"], ["2"]]);
    expect(firmgraph.company("list:0").fields[field]).toBeUndefined();
    expect(firmgraph.record("list:0").raw[field]).toBe(value);
    expect((await firmgraph.check()).problems).toEqual([]);
    await expect(firmgraph.ignore(field, typed, { country: "US" })).rejects.toThrow(/ignored already, by decision 1/);

    await firmgraph.undo(decision.id);
    expect(await groups()).toEqual([["0", "1", "2"]]);
    expect((await firmgraph.check()).problems).toEqual([]);
  },
);

it("ignores an address in any spelling, and keeps its town", async () => {
  const rows = ["12 Quay St", "12 Quay Street"].map((address) => ({ name: "Orlin Print", address, city: "Albany" }));
  const { firmgraph } = await resolve(rows);
  await firmgraph.ignore("address", "12 quay street, Albany");
  expect(["0", "1"].map((key) => firmgraph.record(key).fields)).toEqual(rows.map(({ name, city }) => ({ name, city })));
});

it("carries an ignored value into another database", async () => {
  const rows = rowsWith("phone", "+15185550142");
  const first = await resolve(rows, decisive("phone"));
  await first.firmgraph.ignore("phone", "+15185550142");
  const second = await resolve(rows, decisive("phone"));
  await second.firmgraph.importDecisions(first.firmgraph.exportDecisions());
  expect(await second.groups()).toEqual([["0"], ["1"]]);
});

it("refuses what is no such value", async () => {
  await expect(openDatabase().firmgraph.ignore("email", "none")).rejects.toThrow(/is no email of one business/);
});

it("reports the values that hold different names together, and those that are ignored", async () => {
  const { folder, path, firmgraph } = await resolve(rowsWith("phone", "+15185550142"), decisive("phone"));
  const rowsOf = (name) => firmgraph.report("values").sections.find((section) => section.name === name).rows;
  expect(rowsOf("holding")).toMatchObject([["phone", "+15185550142", 2, 2, "C1", expect.stringContaining("Orlin")]]);
  cliIn(folder).json("ignore", "phone", "+1", "518", "555", "0142", "--db", path);
  expect([rowsOf("holding"), rowsOf("ignored")]).toEqual([[], [[1, "phone", "+15185550142"]]]);
});

it("keeps two things apart for good, whether or not they were together", async () => {
  const bakery = { name: "Quay Bakery", phone: "+15185550142", website: "quaybakery.com" };
  const { firmgraph, groups } = await resolve([bakery, bakery, { name: "Orlin Print" }]);
  await firmgraph.separate("list:0", "list:1");
  await firmgraph.separate("list:0", "list:2");
  await firmgraph.separate("list:1", "list:2");
  await firmgraph.upsert("list", [{ key: "2", values: bakery }]);
  expect(await groups()).toEqual([["0"], ["1"], ["2"]]);
});
