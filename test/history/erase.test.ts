import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import Database from "better-sqlite3";
import { expect, it } from "vitest";
import { openDatabase, toCsv, writeFile } from "../support/database.ts";
import { firmName, phone, times } from "../support/invented.ts";

const OTHERS = times(40, (at) => ({
  id: `k${at}`,
  name: firmName(at),
  address: `${at + 1} Mill Road`,
  phone: phone(at),
  email: `k${at}@gmail.com`,
}));
const TRADER = {
  id: "t",
  name: "Ysolde Quennevar Joinery",
  address: "5 Larkspur Close",
  phone: "+441134960777",
  email: "ysolde@gmail.com",
};
const MOVED = { ...TRADER, address: "6 Thistledown Row" };

function tracesIn(folder) {
  const files = readdirSync(folder).filter((name) => name.startsWith("test.db"));
  const text = files.map((name) => readFileSync(join(folder, name), "latin1").toLowerCase()).join();
  return ["quennevar", "ysolde", "larkspur", "thistledown", "1134960777", "oakwright"].filter((word) =>
    text.includes(word),
  );
}

async function withTrader(options = {}) {
  const database = openDatabase();
  const { firmgraph, load, folder } = database;
  await load(
    "list",
    `${toCsv([...OTHERS, TRADER])}x,${TRADER.name},${TRADER.address},a,row,that,is,too,long\n`,
    options,
  );
  await load("list", [...OTHERS, MOVED]);
  const { companyId, ref, key } = firmgraph.company(firmgraph.search({ query: "quennevar" }).items[0].id).records
    .items[0];
  await firmgraph.attach(writeFile(folder, "notes.csv", [{ record: key, text: "Oakwright" }]), {
    source: "list",
    record: "record",
  });
  await firmgraph.setField(companyId, "description", "Oakwright by trade");
  await firmgraph.separate(companyId, "C1", { note: "Ysolde says so" });
  await firmgraph.undo((await firmgraph.merge([companyId, "C2"])).decision.id);
  await firmgraph.setParent("C3", companyId);
  expect(tracesIn(folder)).toHaveLength(6);
  return { ...database, ref };
}

it.each([
  ["a live record", {}, () => {}],
  ["a record whose key is its email", { key: "email" }, () => {}],
  ["a deleted record", {}, (firmgraph, ref) => firmgraph.delete([ref])],
  ["a record of a removed source", {}, (firmgraph) => firmgraph.removeSource("list")],
])("leaves no trace of %s", async (_, options, first) => {
  const { firmgraph, folder, ref } = await withTrader(options);
  await first(firmgraph, ref);
  expect(await firmgraph.erase([ref])).toMatchObject({ erased: 1, warnings: [] });
  expect(tracesIn(folder)).toEqual([]);
  expect((await firmgraph.check()).problems).toEqual([]);
  expect(firmgraph.changes({ entity: "record", limit: 100 }).items.at(-1)).toMatchObject({
    kind: "deleted",
    current: null,
  });
});

it("keeps the row out of later loads, aloud, until it is allowed", async () => {
  const { firmgraph, load, folder, ref } = await withTrader();
  await firmgraph.erase([ref]);
  for (const [source, row] of [
    ["list", TRADER],
    ["list", { ...MOVED, id: "other" }],
    ["copy", MOVED],
  ]) {
    const { warnings, sources } = await load(source, [...OTHERS, row]);
    expect([warnings.join(), sources[0].rejects]).toEqual([
      expect.stringContaining("1 of the rows are of erased records"),
      1,
    ]);
  }
  await expect(firmgraph.upsert("list", [{ key: "t", values: TRADER }])).rejects.toThrow("erase --allow");
  await firmgraph.rollback(2);
  expect(tracesIn(folder)).toEqual([]);
  const neighbour = { ...TRADER, id: "n", name: "Orlin Cement", phone: "", email: "" };
  expect((await firmgraph.upsert("list", [{ values: neighbour }])).added).toBe(1);
  await firmgraph.erase([ref], { allow: true });
  expect((await firmgraph.upsert("list", [{ values: TRADER }])).added).toBe(1);
});

it("changes nothing in a dry run, and names the records that are left in the company", async () => {
  const { firmgraph, load, ref } = await withTrader();
  await load("crm", [MOVED]);
  expect((await firmgraph.erase([ref], { dryRun: true })).warnings).toEqual([
    expect.stringContaining("still has crm:t"),
  ]);
  expect(firmgraph.record(ref).raw).toEqual(MOVED);
});

it("clears the file at the next write if a reader was in the way", async () => {
  const { firmgraph, folder, path, ref } = await withTrader();
  const reader = new Database(path);
  reader.exec("BEGIN; SELECT count(*) FROM records");
  expect((await firmgraph.erase([ref])).warnings).toEqual([expect.stringContaining("The next write tries again")]);
  reader.close();
  await firmgraph.delete(["list:k9"]);
  expect(tracesIn(folder)).toEqual([]);
});
