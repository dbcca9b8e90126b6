import { expect, it } from "vitest";
import { openDatabase } from "../support/database.ts";
import { firmName, phone, shop, times } from "../support/invented.ts";

/** So many copies of each firm. */
const firms = (...copies) =>
  copies.flatMap((count, firm) =>
    times(count, (copy) => ({ id: `${firm}-${copy}`, name: firmName(firm), phone: phone(firm) })),
  );

async function loaded(rows) {
  const database = openDatabase();
  await database.load("list", rows);
  const idOf = (key) => database.firmgraph.record(`list:${key}`).companyId;
  return { ...database, idOf, reload: (next) => database.load("list", next, { force: true }) };
}

it.each([
  ["the later side has grown", firms(2, 5, 1)],
  ["the earlier side has grown", firms(6, 1, 1)],
  ["the earlier side has gone", firms(0, 1, 1)],
  ["the later side has gone", firms(2, 0, 1)],
])("undoes a merge exactly when %s", async (_, between) => {
  const { firmgraph, table, reload } = await loaded(firms(2, 1, 1));
  const twin = await loaded(firms(2, 1, 1));
  await firmgraph.merge(["C1", "C2"]);
  await reload(between);
  await firmgraph.undo(1);
  await twin.reload(between);
  const leadsTo = (database) =>
    ["C1", "C2"].map((id) => database.search({ query: id }).items.map((company) => company.id));
  expect(leadsTo(firmgraph)).toEqual(leadsTo(twin.firmgraph));
  for (const load of [reload, twin.reload]) await load(firms(2, 1, 1));
  expect(await table("membership")).toEqual(await twin.table("membership"));
});

it.each([
  [1, 2],
  [2, 1],
])("undoes two merges in the order %i, %i", async (...order) => {
  const { firmgraph, table } = await loaded(firms(1, 3, 5));
  const before = await table("membership");
  await firmgraph.merge(["C2", "C3"]);
  await firmgraph.merge(["C1", "C2"]);
  for (const decision of order) await firmgraph.undo(decision);
  expect(await table("membership")).toEqual(before);
});

it("gives a chain its id back, and leaves it there when stores are split out", async () => {
  const { firmgraph, idOf } = await loaded([...firms(1), ...times(300, (at) => ({ id: `s${at}`, ...shop(at) }))]);
  const chain = idOf("s0");
  await firmgraph.merge(["C1", chain]);
  await firmgraph.split(["list:s1", "list:s2"], { supersede: true });
  expect(idOf("s299")).toBe("C1");
  await firmgraph.undo(2);
  await firmgraph.undo(1);
  expect(["0-0", "s1", "s299"].map(idOf)).toEqual(["C1", chain, chain]);
});

it("gives a separated store its id back with the record that it was separated from", async () => {
  const stores = times(40, (at) => ({ id: `s${at}`, ...shop(at) }));
  const { firmgraph, table, reload } = await loaded(stores);
  await firmgraph.separate("list:s3", "list:s7");
  const before = await table("membership");
  await reload(stores.toSpliced(3, 1));
  await reload(stores);
  expect(await table("membership")).toEqual(before);
});

it("takes an older id away again with the record that brought it back", async () => {
  const { firmgraph, idOf, reload } = await loaded(firms(1, 1));
  await reload(firms(0, 1));
  const copy = { ...firms(1)[0], id: "copy" };
  await reload([...firms(0, 1), copy]);
  const { run } = await reload([...firms(1, 1), copy]);
  expect(idOf("copy")).toBe("C1");
  await firmgraph.rollback(run);
  expect(idOf("copy")).toBe("C3");
});

it("gives another business under an old key neither its ids nor its values, until the old one is back", async () => {
  const rows = firms(1, 1, 1);
  const { firmgraph, idOf, load } = await loaded(rows);
  await firmgraph.setField("C1", "category", "Cakes");
  const { warnings } = await load("list", rows.with(0, { id: "0-0", name: firmName(9), phone: phone(9) }));
  expect(warnings[0]).toMatch(/the key of 1 record \(0-0: .* now holds another business/);
  expect(firmgraph.company("list:0-0")).toMatchObject({
    id: "C4",
    fields: expect.not.objectContaining({ category: "Cakes" }),
  });
  expect(() => firmgraph.company("C1")).toThrow(/is gone/);
  await load("list", rows);
  expect([idOf("0-0"), firmgraph.company("C1").fields.category]).toEqual(["C1", "Cakes"]);
});

it("keeps the ids of a record that only changes its name, and says that it has", async () => {
  const rows = firms(1, 1);
  const { idOf, load } = await loaded(rows);
  const { warnings } = await load("list", rows.with(0, { ...rows[0], name: firmName(9) }));
  expect([idOf("0-0"), warnings]).toEqual(["C1", [expect.stringContaining("has wholly changed")]]);
});

const vendors = times(8, (at) => ({
  ref: `V${100 + at * 7}`,
  code: `X${at * 3}`,
  name: firmName(at),
  phone: phone(at),
}));

it.each([
  ["one column to another", { key: "ref" }, { key: "code" }, "list:X3"],
  ["the rows' content to a column", {}, { key: "code" }, "list:X3"],
])("changes a source's key from %s, and keeps its ids and decisions", async (_, first, second, ref) => {
  const { firmgraph, load, table } = openDatabase();
  await load("list", first.key ? vendors : vendors.map(({ name, phone }) => ({ name, phone })), first);
  await firmgraph.merge(["C1", "C2"]);
  const before = await table("companies");
  await expect(load("list", vendors, { ...second, append: true })).rejects.toThrow(/under other keys/);
  const { warnings, run } = await load("list", vendors, second);
  expect(warnings).toEqual([expect.stringContaining('its key is now the column "code"')]);
  expect([await table("companies"), firmgraph.record(ref).companyId]).toEqual([before, "C1"]);
  expect((await firmgraph.check()).problems).toEqual([]);
  await firmgraph.rollback(run);
  expect([await table("companies"), firmgraph.config().sources.list?.key]).toEqual([before, first.key]);
});

it("applies decisions about rows with no id to the same rows with one, and refuses those that fit nothing", async () => {
  const [keyless, keyed, other] = times(3, () => openDatabase());
  const rows = vendors.map(({ name, phone }, at) => ({ name, phone, remark: `r${at * 5}` }));
  await keyless.load("list", rows);
  await keyless.firmgraph.merge(["C1", "C2"]);
  const decisions = keyless.firmgraph.exportDecisions();
  await keyed.load("list", rows, { key: "remark" });
  expect(await keyed.firmgraph.importDecisions(decisions)).toMatchObject({ missingRecords: 0 });
  expect((await keyed.groups())[0]).toEqual(["r0", "r5"]);
  await other.load("list", firms(1, 1));
  await expect(other.firmgraph.importDecisions(decisions)).rejects.toMatchObject({ code: "REFUSED" });
  expect(await other.firmgraph.importDecisions(decisions, { force: true })).toMatchObject({ imported: 1 });
});
