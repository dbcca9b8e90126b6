import { describe, expect, it } from "vitest";
import { openDatabase, resolve, writeFile } from "./support/database.ts";
import { firmName, phone, shop, times } from "./support/invented.ts";

const firms = (count) => times(count, (i) => ({ id: i, name: firmName(i), phone: phone(i), city: "Leeds" }));
const lastCursor = (firmgraph) => firmgraph.changes({ limit: 1000 }).nextCursor;
const BRIDGED = [
  { name: "Alder", website: "alder.com" },
  { name: "Alder Ltd", website: "alder.com", city: "Leeds" },
  { name: "Alder", website: "alder.com", facebook: "facebook.com/birch" },
  { name: "Birch", facebook: "facebook.com/birch" },
];

describe("loading a source again", () => {
  it("adds, updates and deletes only what changed", async () => {
    const { load, firmgraph } = openDatabase();
    const rows = firms(10);
    await load("list", rows);
    const cursor = lastCursor(firmgraph);
    const summary = await load("list", [
      ...rows.slice(2),
      { ...rows[1], phone: phone(77) },
      { id: 50, name: firmName(50) },
    ]);
    expect(summary.sources).toMatchObject([{ added: 1, updated: 1, deleted: 1, unchanged: 8 }]);
    const changes = firmgraph.changes({ cursor, entity: "company" }).items;
    expect(changes.map(({ kind, fields }) => `${kind} ${fields}`).sort()).toEqual([
      "created ",
      "deleted ",
      "updated phone",
    ]);
  });

  it("changes nothing for the same rows, in any order of rows and columns", async () => {
    const { load, firmgraph } = openDatabase();
    const rows = [...firms(10), ...firms(2)].map(({ id: _, ...row }) => row);
    await load("list", rows);
    const cursor = lastCursor(firmgraph);
    const summary = await load(
      "list",
      rows.toReversed().map(({ city, ...row }) => ({ city, ...row })),
    );
    expect(summary.sources).toMatchObject([{ unchanged: 12 }]);
    expect(firmgraph.changes({ cursor }).items).toEqual([]);
  });

  it("keeps what an appended file lacks", async () => {
    const { load } = openDatabase();
    await load("list", firms(10));
    expect(await load("list", firms(12).slice(9), { append: true })).toMatchObject({
      records: 12,
      sources: [{ added: 2, unchanged: 1 }],
    });
  });

  it("shows what it would do in a dry run", async () => {
    const { load, exportText } = openDatabase();
    await load("list", firms(10));
    const before = await exportText("membership");
    const { run, basedOn, examples: _, ...tried } = await load("list", firms(15), { dryRun: true });
    expect([run, await exportText("membership")]).toEqual([null, before]);
    expect(await load("list", firms(15), { basedOn })).toMatchObject(tried);
  });

  it.each([
    ["empty", ""],
    ["only a header", "id,name\n"],
    ["cut short", firms(4)],
    ["the wrong file", times(10, (i) => ({ id: `x${i}`, name: firmName(i + 20) }))],
  ])("refuses a file that is %s unless it is forced", async (_, content) => {
    const { load, firmgraph } = openDatabase();
    await load("list", firms(10));
    await expect(load("list", content)).rejects.toThrow(/would delete (10|6) of the 10 records of "list"/);
    expect(firmgraph.sources().items).toMatchObject([{ records: 10 }]);
    expect((await load("list", content, { force: true })).sources[0].deleted).toBeGreaterThan(5);
  });

  it("keeps none of a load whose second file fails", async () => {
    const { firmgraph, folder } = openDatabase();
    const files = [writeFile(folder, "good.csv", firms(3)), writeFile(folder, "bad.csv", "x,y\n1,2\n")];
    await expect(firmgraph.ingest(files)).rejects.toThrow(/bad.csv/);
    expect([firmgraph.sources().items, firmgraph.search({}).items]).toEqual([[], []]);
    expect((await firmgraph.ingest(files.slice(0, 1))).records).toBe(3);
  });

  it("remembers the options of a source", async () => {
    const { load } = openDatabase();
    await load("list", [{ ref: 1, outlet: "Acme" }], { key: "ref", map: { name: "outlet" } });
    expect((await load("list", [{ ref: 1, outlet: "Acme Ltd" }])).sources).toMatchObject([{ updated: 1 }]);
  });

  it("reads the stored rows anew when a column is mapped differently", async () => {
    const { load, firmgraph } = openDatabase();
    const rows = [{ id: 1, name: "Ann", outlet: "Acme" }];
    await load("list", rows);
    expect((await load("list", rows, { map: { name: "outlet" } })).rebuilt).toBe(true);
    expect(firmgraph.company("list:1").name).toBe("Acme");
  });
});

describe("a source with no key", () => {
  const rows = [...times(3, shop), ...firms(3).map(({ id: _, ...row }) => row)];

  it.each([
    ["phone", { phone: phone(99) }],
    ["name", { name: "Norvale Inc" }],
    ["address", { address: "77 New Road" }],
  ])("keeps the key and decisions of a row whose %s is edited", async (_, edit) => {
    const { load, firmgraph, table } = openDatabase();
    await load("list", rows);
    const [record] = firmgraph.company(firmgraph.search({ query: "norvale" }).items[0].id).records.items;
    await firmgraph.split([record.ref]);
    const before = await table("membership");
    const edited = rows.with(0, { ...rows[0], ...edit });
    expect((await load("list", edited)).sources).toMatchObject([{ updated: 1, added: 0, deleted: 0 }]);
    expect(await table("membership")).toEqual(before);
    expect((await load("list", edited)).sources).toMatchObject([{ unchanged: 6 }]);
    expect((await load("list", [...edited, rows[0]])).sources).toMatchObject([{ added: 1, unchanged: 6 }]);
    expect((await firmgraph.check()).problems).toEqual([]);
  });

  it("does not take a new store for one that closed", async () => {
    const { load } = openDatabase();
    await load("list", rows);
    expect((await load("list", rows.with(0, shop(9)))).sources).toMatchObject([{ updated: 0, added: 1, deleted: 1 }]);
  });
});

describe("ids", () => {
  it("stay with the largest part when a bridge is deleted", async () => {
    const { firmgraph, groups } = await resolve(BRIDGED);
    const { id } = firmgraph.company("list:3");
    await firmgraph.delete(["list:2"]);
    expect(await groups()).toEqual([["0", "1"], ["3"]]);
    expect(firmgraph.company("list:0").id).toBe(id);
    expect(firmgraph.history(id).items.map(({ kind }) => kind)).toEqual(["split", "updated", "created"]);
  });

  it("keep the oldest in a merge, redirect, and never go to another business", async () => {
    const { firmgraph } = await resolve([BRIDGED[3]]);
    await firmgraph.upsert(
      "list",
      [0, 1].map((key) => ({ key: `a${key}`, values: BRIDGED[key] })),
    );
    await firmgraph.upsert("list", [{ key: "bridge", values: BRIDGED[2] }]);
    expect(firmgraph.company("C2")).toMatchObject({ id: "C1", redirectedFrom: "C2", recordCount: 4 });
    await firmgraph.delete(["list:bridge"]);
    expect(["list:a0", "list:0"].map((record) => firmgraph.company(record).id)).toEqual(["C2", "C1"]);
    await firmgraph.delete(["list:0"]);
    expect(() => firmgraph.company("C1")).toThrow(/its last record was deleted/);
    expect((await firmgraph.upsert("list", [{ key: "0", values: { name: "Elm Cycles" } }])).records[0].companyId).toBe(
      "C3",
    );
  });

  it("and decisions outlast a change of configuration", async () => {
    const { firmgraph, table, groups } = await resolve([...BRIDGED, shop(1), shop(2)]);
    await firmgraph.split(["list:5"]);
    const before = await table("membership");
    expect((await firmgraph.configure({ match: { rules: { social: "off", domain: "decisive" } } })).rebuilt).toBe(true);
    expect(await groups()).toEqual([["0", "1", "2"], ["3"], ["4"], ["5"]]);
    expect((await table("membership")).toSpliced(3, 1)).toEqual(before.toSpliced(3, 1));
  });
});

describe("single records", () => {
  it("changes nothing when a row is sent back as it is", async () => {
    const { firmgraph } = await resolve([shop(1)]);
    expect(await firmgraph.upsert("list", [{ key: "0", values: shop(1) }])).toMatchObject({
      unchanged: 1,
      records: [{ ref: "list:0" }],
    });
  });

  it("refuses a batch with a repeated key or an empty record", async () => {
    const { firmgraph } = await resolve([shop(1)]);
    await expect(
      firmgraph.upsert(
        "list",
        [2, 3].map((i) => ({ key: "k", values: shop(i) })),
      ),
    ).rejects.toThrow(/Record 2.*same key/);
    await expect(firmgraph.upsert("list", [{ key: "k", values: {} }])).rejects.toThrow(/no values/);
    expect(firmgraph.sources().items).toMatchObject([{ records: 1 }]);
  });

  it("removes a source", async () => {
    const { firmgraph, load, groups } = await resolve([BRIDGED[0], BRIDGED[3]]);
    await load("links", [{ id: "x", ...BRIDGED[2] }]);
    expect(await groups()).toHaveLength(1);
    await firmgraph.removeSource("links");
    expect(await groups()).toEqual([["0"], ["1"]]);
    expect(firmgraph.changes({ entity: "record" }).items.at(-1)).toMatchObject({ kind: "deleted", id: "links:x" });
    await expect(firmgraph.removeSource("links")).rejects.toThrow(/The sources are: list/);
  });
});
