// Small things that would lose or mislead.
import { expect, it } from "vitest";
import { fromCsv, openDatabase, resolve } from "../support/database.ts";
import { familiesOf, loadFirms } from "../support/families.ts";
import { firmName, phone, times } from "../support/invented.ts";

const FIRMS = times(4, (at) => ({ name: firmName(at), phone: phone(at), city: "Albany", country: "US" }));

it("puts an upsert's fields in the source's own columns", async () => {
  const { firmgraph, load, exportText } = openDatabase();
  await load("crm", [{ "Account ID": "a17", "Account Name": "Harbor", "Billing City": "Troy" }]);
  await firmgraph.upsert("crm", [{ key: "a17", values: { name: "Harbor Dental", city: "Albany" } }]);
  const [row] = fromCsv(await exportText("records", { source: "crm" }));
  expect(row).toMatchObject({ "Account ID": "a17", "Account Name": "Harbor Dental", "Billing City": "Albany" });
  expect(row).not.toHaveProperty("name");
});

it("does not take two ledgers of the same payees for copies", async () => {
  const { load } = openDatabase();
  const ledger = (year) => times(20, (at) => ({ payee: firmName(at), amount: year + at }));
  await load("spend2024", ledger(2024));
  expect((await load("spend2025", ledger(2025))).warnings).toEqual([]);
});

it.each([
  ["never merge", (firmgraph, a, b) => firmgraph.separate(a, b)],
  ["no", (firmgraph, a, b) => firmgraph.reject(a, b)],
  ["yes", (firmgraph, a, b) => firmgraph.confirm(a, b)],
  ["one family", (firmgraph, a, b) => firmgraph.reject(a, b, { sameFamily: true })],
  ["not one family", (firmgraph, a, b) => firmgraph.reject(a, b, { level: "family" })],
])("logs %s once, either way round, until it is undone", async (_, decide) => {
  const { firmgraph } = await resolve(FIRMS);
  await decide(firmgraph, "0", "1");
  expect(await decide(firmgraph, "1", "0")).toMatchObject({
    decision: { id: 1 },
    warnings: [expect.stringContaining("already")],
  });
  expect((await decide(firmgraph, "2", "3")).decision.id).toBe(2);
  await firmgraph.undo(1);
  expect((await decide(firmgraph, "0", "1")).decision.id).toBe(3);
});

it("checks a phone or an email that is set by hand", async () => {
  const { firmgraph } = await resolve(FIRMS);
  for (const [field, value] of [
    ["phone", "call Bob"],
    ["phone", "+1 212 555 01"],
    ["email", "bob"],
    ["email", "a@b.com | c"],
  ])
    await expect(firmgraph.setField("C1", field, value)).rejects.toThrow(`will not do as ${field}`);
});

it("finds and filters by what is set by hand", async () => {
  const { firmgraph } = await resolve(FIRMS);
  const values = {
    phone: "+1 518 555 0142",
    email: "post@orlin.com",
    website: "orlin-cement.com",
    registration_number: "07654123",
    address: "9 Wharf Street",
  };
  const found = (request) => firmgraph.search(request).items.map(({ id }) => id);
  for (const [field, value] of Object.entries(values)) {
    await firmgraph.setField("C2", field, value);
    expect(found({ query: value }), field).toEqual(["C2"]);
  }
  await firmgraph.setField("L3", "phone", "+1 518 555 0199");
  await firmgraph.setField("C4", "city", "Leeds");
  await firmgraph.setField("C4", "country", "GB");
  expect([found({ query: "+15185550199" }), found({ city: "leeds", country: "GB" })]).toEqual([["C3"], ["C4"]]);
  await firmgraph.setField("C2", "phone", "+1 518 555 0100");
  expect(found({ query: values.phone })).toEqual([]);
});

it("keeps a company's sisters when it is given a parent, and says so in the feed of companies", async () => {
  const database = await loadFirms(["Zalvex UK Ltd", "Zalvex GmbH", "Tarnwick plc"]);
  const cursor = database.firmgraph.changes({ cursor: "now" }).nextCursor;
  await database.firmgraph.setParent("0", "2");
  expect(Object.values(await familiesOf(database))).toEqual(["0<2 1 2"]);
  const changes = database.firmgraph.changes({ cursor, entity: "company" }).items;
  expect(changes.map(({ id, fields }) => `${id} ${fields}`).sort()).toEqual(["C1 family", "C2 family", "C3 family"]);
});

it("takes a parent out of its family alone", async () => {
  const children = ["Quay Bakery Ltd", "Harbor Mills Ltd"].map((name) => ({ name, parent: "Zalvex Holdings plc" }));
  const database = await loadFirms(["Zalvex Holdings plc", ...children, "Zalvex GmbH"]);
  await database.firmgraph.split(["0"], { level: "family" });
  expect(Object.values(await familiesOf(database))).toEqual(["1 2 3"]);
});
