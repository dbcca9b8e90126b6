import Database from "better-sqlite3";
import { expect, it } from "vitest";
import { openDatabase, toCsv, writeFile } from "../support/database.ts";
import { firmName, phone, times, word } from "../support/invented.ts";

const ROWS = times(30, (at) => ({
  id: `k${at}`,
  name: `${firmName(at % 24)} Ltd`,
  phone: phone(at % 24),
  city: word(at % 24),
}));
const slipped = (rows) => rows.map((row, at) => ({ ...row, name: rows[(at + 1) % rows.length].name }));
const numbered = (rows) => rows.map((row, at) => ({ ...row, id: at + 1 }));

async function loaded(rows = ROWS, options = {}) {
  const database = openDatabase();
  await database.load("list", `${toCsv(rows)}"a","broken","row","of","too","many","cells"\n`, options);
  await database.firmgraph.merge(["C7", "C8"]);
  await database.firmgraph.setField("C2", "category", "Cakes");
  const state = async () => ({
    tables: await Promise.all(
      ["membership", "companies", "locations", "families", "edges", "rejects"].map(database.table),
    ),
    rows: await database.exportText("records", { source: "list" }),
    sources: database.firmgraph.sources(),
    config: database.firmgraph.config(),
    decisions: database.firmgraph.exportDecisions(),
  });
  return { ...database, state, before: await state() };
}

it.each([
  ["a load of slipped names", ({ load }) => load("list", slipped(ROWS.slice(0, 20)), { force: true })],
  [
    "a load of other businesses",
    ({ load }) =>
      load(
        "list",
        ROWS.map(({ id }, at) => ({ id, name: firmName(at + 50), phone: phone(at + 50) })),
        { force: true },
      ),
  ],
  ["a load with another mapping", ({ load }) => load("list", ROWS, { map: { name: "city" }, force: true })],
  ["a load of a new source", ({ load }) => load("more", ROWS.slice(0, 5), { set: { country: "US" } })],
  ["a load of relations", ({ load }) => load("list", [{ child_id: "k1", parent_id: "k2" }], { append: true })],
  [
    "an upsert",
    ({ firmgraph }) =>
      firmgraph.upsert("list", [
        { key: "k1", values: ROWS[2] },
        { key: "new", values: { name: "Orlin" } },
      ]),
  ],
  ["a deletion", ({ firmgraph }) => firmgraph.delete(["list:k1", "list:k6"])],
  ["the removal of a source", ({ firmgraph }) => firmgraph.removeSource("list")],
])("takes back %s, and the rollback too", async (_, write) => {
  const database = await loaded();
  const { firmgraph, state, before, table } = database;
  const { run } = await write(database);
  const after = await Promise.all(["membership", "families"].map(table));
  await firmgraph.rollback(run, { dryRun: true });
  expect(await Promise.all(["membership", "families"].map(table))).toEqual(after);
  await firmgraph.rollback(run);
  expect(await state()).toEqual(before);
  expect((await firmgraph.check()).problems).toEqual([]);
  await expect(firmgraph.rollback(run)).rejects.toThrow(`was rolled back by run ${run + 1}`);
  await firmgraph.rollback(run + 1);
  expect(await Promise.all(["membership", "families"].map(table))).toEqual(after);
});

it("gives renumbered rows their numbers back", async () => {
  const { firmgraph, load, state, before } = await loaded(numbered(ROWS));
  await firmgraph.rollback((await load("list", numbered(ROWS.slice(3).reverse()))).run);
  expect(await state()).toEqual(before);
});

it("names the later runs that stand in the way, and no others", async () => {
  const { firmgraph, load, state, before } = await loaded();
  const { run } = await load("list", ROWS.with(1, { ...ROWS[1], city: "Hull" }).slice(0, -1));
  await firmgraph.upsert("list", [{ key: "k1", values: { ...ROWS[1], city: "York" } }]);
  await firmgraph.upsert("list", [{ key: "k29", values: { name: "Orlin", phone: phone(99) } }]);
  const unrelated = await firmgraph.delete(["list:k12"]);
  const error = await firmgraph.rollback(run).catch((caught) => caught);
  expect(error.message.split("\n").slice(1, -1)).toEqual([
    `  run ${run + 2} (upsert list) changed list:k29`,
    `  run ${run + 1} (upsert list) changed list:k1`,
  ]);
  for (const id of [run + 2, run + 1, run, unrelated.run]) await firmgraph.rollback(id);
  expect(await state()).toEqual(before);
});

it("says what it cannot take back", async () => {
  const { firmgraph } = await loaded();
  await expect(firmgraph.rollback(2)).rejects.toThrow('"firmgraph undo 1"');
  await expect(firmgraph.rollback(99)).rejects.toMatchObject({ code: "NOT_FOUND" });
});

it("keeps nothing for rows that did not change, and the others for history.days", async () => {
  const { firmgraph, load, path } = await loaded();
  const db = new Database(path);
  const kept = () => db.prepare("SELECT count(*) FROM record_versions").pluck().get();
  const { run } = await load("list", ROWS.with(9, { ...ROWS[9], city: "Hull" }));
  expect(kept()).toBe(1);
  db.prepare("UPDATE runs SET started_at = ?").run(new Date(Date.now() - 80 * 86_400_000).toISOString());
  await firmgraph.configure({});
  expect([kept(), firmgraph.history("list:k9").items[0].values.length]).toEqual([1, 1]);
  await firmgraph.configure({ history: { days: 30 } });
  expect([kept(), firmgraph.history("list:k9").items[0].values.length]).toEqual([0, 0]);
  await expect(firmgraph.rollback(run)).rejects.toThrow("older than the 30 days");
  db.close();
});

it.each([
  ["keys", ROWS],
  ["row numbers", numbered(ROWS)],
])("refuses slipped names with examples, in a file with %s", async (_, rows) => {
  const { load, state, before } = await loaded(rows);
  await expect(load("list", slipped(rows))).rejects.toThrow(
    /would change who \d+ of the 30 records.*\n {2}\S+: ".+" is now ".+"\n.*--force/s,
  );
  expect(await state()).toEqual(before);
});

it("shows examples in a dry run", async () => {
  const { load } = await loaded();
  const rows = ROWS.with(9, { ...ROWS[10], id: "k9", other_names: ROWS[9].name })
    .with(24, { ...ROWS[24], name: "Orlin Cement GmbH" })
    .toSpliced(20, 1);
  const { examples } = await load("list", rows, { dryRun: true });
  expect(examples.map(({ kind }) => kind)).toEqual(["updated", "updated", "deleted", "merged", "split"]);
  expect(examples[0].text).toContain(`phone "${phone(9)}" → "${phone(10)}"`);
  expect(examples[3].text).toMatch(
    /^C11 ".*" into C10 ".*": list:k9 was updated; list:k9 matches list:k10 at \d+%, on /,
  );
});

it("warns of a file that ends inside its last cell", async () => {
  const { load } = openDatabase();
  const text = `id,name,phone\na,Zalvex,${phone(1)}\nb,Quorim,${phone(2)}`;
  expect((await load("list", text)).warnings).toEqual([]);
  expect((await load("list", text.slice(0, -4))).warnings).toEqual([expect.stringContaining("ends inside line 3")]);
});

it("tells in a history what went from what to what, by which file or person, and why", async () => {
  const { firmgraph, folder } = await loaded();
  await firmgraph.ingest([writeFile(folder, "tuesday.csv", ROWS.with(9, { ...ROWS[9], city: "Hull" }))], {
    source: "list",
  });
  await firmgraph.upsert("list", [{ key: "k24", values: { ...ROWS[24], name: ROWS[24].name.toUpperCase() } }], {
    author: "ana",
  });
  await firmgraph.setParent("C10", "C1", { author: "ben" });
  expect(firmgraph.history("C10").items.slice(0, 2)).toMatchObject([
    {
      values: [
        { field: "family", from: "", to: "F1" },
        { field: "parent", from: "", to: "C1" },
      ],
      run: { author: "ben" },
    },
    {
      values: [{ field: "city", from: word(9), to: "Hull", record: null }],
      reason: "list:k9 was updated",
      run: { files: ["tuesday.csv"] },
    },
  ]);
  expect(firmgraph.history("C1").items[1]).toMatchObject({
    values: [{ field: "name", record: "list:k24" }],
    run: { author: "ana" },
  });
  expect(firmgraph.history("C7").items.find(({ kind }) => kind === "merged").reason).toBe("a person decided so");
});
