import { describe, expect, it } from "vitest";
import { openDatabase, resolve } from "./support/database.ts";
import { firmName, shop, times } from "./support/invented.ts";

const ALDER = { name: "Alder Bakery", website: "alderbakery.com", address: "1 Park Row", city: "Leeds" };
const TWO_FIRMS = [shop(1), shop(2), ALDER, { ...ALDER, name: "Alder Bakery Ltd" }];
const sizes = (groups) => groups.map((group) => group.length).sort((a, b) => a - b);

describe("merge", () => {
  it("can be previewed, has an author and a note, and can be undone", async () => {
    const { firmgraph, groups } = await resolve(TWO_FIRMS);
    const preview = await firmgraph.merge(["C1", "C2"], { dryRun: true });
    expect([preview.companies.map(({ recordCount }) => recordCount), firmgraph.decisions().items]).toEqual([[4], []]);
    const { decision } = await firmgraph.merge(["C1", "C2"], { author: "steward", note: "bought in May" });
    expect(firmgraph.decisions().items).toMatchObject([
      { kind: "merge", author: "steward", note: "bought in May", recordCount: 4 },
    ]);
    expect(firmgraph.why("list:0", "list:2").company.reason).toMatch(/decision 1/);
    await firmgraph.undo(decision.id);
    expect(await groups()).toEqual([
      ["0", "1"],
      ["2", "3"],
    ]);
    await expect(firmgraph.undo(decision.id)).rejects.toThrow(/already undone/);
  });

  it.each(["0", "1", "2", "3"])("survives the deletion of record %s", async (key) => {
    const { firmgraph, groups } = await resolve(TWO_FIRMS);
    await firmgraph.merge(["list:0", "list:2"]);
    await firmgraph.delete([`list:${key}`]);
    expect(sizes(await groups())).toEqual([3]);
  });

  it("makes one company of two merged locations", async () => {
    const { firmgraph, groups } = await resolve([shop(1), { name: "Quay Rooms" }]);
    await firmgraph.merge(["list:0", "list:1"], { level: "location" });
    expect([await groups(), await groups("location")]).toEqual([[["0", "1"]], [["0", "1"]]]);
  });

  it("makes one company of both whole companies, however they differ, when their locations are merged", async () => {
    const { firmgraph, groups } = await resolve([...TWO_FIRMS, { ...ALDER, address: "9 Mill Road", city: "York" }]);
    await firmgraph.merge(["list:0", "list:2"], { level: "location" });
    expect([sizes(await groups()), await groups("location")]).toEqual([[5], [["0", "2", "3"], ["1"], ["4"]]]);
  });

  it("joins two chains whole, with stores that open later", async () => {
    const other = (i) => ({ ...shop(i + 1000), name: "Tosca", website: "tosca.com" });
    const { firmgraph, groups } = await resolve([...times(300, shop), ...times(250, other)]);
    const { decision } = await firmgraph.merge(["list:0", "list:300"]);
    await firmgraph.upsert("list", [
      { key: "a", values: shop(700) },
      { key: "b", values: other(700) },
    ]);
    expect(sizes(await groups())).toEqual([552]);
    await firmgraph.undo(decision.id);
    expect(sizes(await groups())).toEqual([251, 301]);
  });
});

describe("split", () => {
  it("holds against a new record that matches both sides", async () => {
    const { firmgraph, groups } = await resolve(TWO_FIRMS);
    await firmgraph.split(["list:3"], { note: "a franchise" });
    await firmgraph.upsert("list", [{ key: "4", values: { ...ALDER, phone: "+441134960123" } }]);
    const { company } = firmgraph.why("list:2", "list:3");
    expect(company).toMatchObject({ together: false, decisions: [1], reason: expect.stringContaining("a franchise") });
    expect(sizes(await groups())).toEqual([1, 2, 2]);
  });

  it("holds for a record that is deleted and comes back", async () => {
    const { firmgraph, groups } = await resolve(TWO_FIRMS);
    await firmgraph.split(["list:3"]);
    await firmgraph.delete(["list:3"]);
    await firmgraph.upsert("list", [{ key: "3", values: ALDER }]);
    expect(await groups()).toEqual([["0", "1"], ["2"], ["3"]]);
  });

  it("of a location keeps the company", async () => {
    const { firmgraph, groups } = await resolve(TWO_FIRMS.slice(2));
    await firmgraph.split(["list:0"], { level: "location" });
    expect([await groups(), await groups("location")]).toEqual([[["0", "1"]], [["0"], ["1"]]]);
    expect(firmgraph.location("list:1").id).toBe("L1");
  });

  it("of any one store leaves the other 4,999 together", async () => {
    const { firmgraph } = await resolve(times(5000, shop));
    for (const key of [0, 1, 2500, 4999]) {
      const { decision, companies } = await firmgraph.split([`list:${key}`]);
      expect(companies.map(({ id, recordCount }) => [id === "C1", recordCount])).toEqual([
        [true, 4999],
        [false, 1],
      ]);
      expect((await firmgraph.undo(decision.id)).companies).toMatchObject([{ id: "C1", recordCount: 5000 }]);
    }
    for (const key of [7, 8]) await firmgraph.split([`list:${key}`]);
    await firmgraph.upsert("list", [{ key: "new", values: shop(6000) }]);
    expect(firmgraph.search({}).items.map(({ recordCount }) => recordCount)).toEqual([4999, 1, 1]);
    expect((await firmgraph.check()).problems).toEqual([]);
  });

  it.each([
    ["equal rows", () => ALDER],
    ["rows at one address", (i) => ({ ...ALDER, category: firmName(i) })],
  ])("of any of 40 %s leaves the others together", async (_, row) => {
    const { firmgraph, groups } = await resolve(times(40, row));
    for (let key = 0; key < 40; key++) {
      const level = key % 2 ? "company" : "location";
      const { decision } = await firmgraph.split([`list:${key}`], { level });
      expect(sizes(await groups("location"))).toEqual([1, 39]);
      await firmgraph.undo(decision.id);
    }
  });

  it.each([
    [["list:0", "list:2"], /not in one company/],
    [["list:0", "list:1"], /nothing would be left/],
    [["list:9"], /no record "list:9"/],
  ])("refuses %j", async (records, message) => {
    await expect((await resolve(TWO_FIRMS)).firmgraph.split(records)).rejects.toThrow(message);
  });
});

describe("a contradiction", () => {
  it("is refused, naming the earlier decision, unless it supersedes it", async () => {
    const { firmgraph, groups } = await resolve(TWO_FIRMS);
    await firmgraph.merge(["C1", "C2"], { author: "steward" });
    await expect(firmgraph.split(["list:0"])).rejects.toThrow(/contradicts decision 1, by steward/);
    expect((await firmgraph.split(["list:0"], { supersede: true })).decision).toMatchObject({ id: 2, supersedes: [1] });
    expect(await groups()).toEqual([["0"], ["1", "2", "3"]]);
    await expect(firmgraph.merge(["list:0", "list:2"])).rejects.toThrow(/contradicts decision 2/);
    await expect(firmgraph.merge(["list:0", "list:2"], { level: "location" })).rejects.toThrow(
      /contradicts decision 2/,
    );
    await firmgraph.undo(2);
    expect(await groups()).toHaveLength(1);
  });

  it("brings a store back into its chain", async () => {
    const { firmgraph, groups } = await resolve(times(400, shop));
    await firmgraph.split(["list:5"]);
    await firmgraph.merge(["list:5", "list:6"], { supersede: true });
    expect(sizes(await groups())).toEqual([400]);
  });
});

describe("a field that is set", () => {
  it("shows in provenance and search, outlasts loads, and can be undone", async () => {
    const { firmgraph } = await resolve([...TWO_FIRMS, shop(3)]);
    const { id } = firmgraph.company("list:0");
    await firmgraph.setField(id, "name", "Tosca Group", { author: "steward" });
    await firmgraph.upsert("list", [{ key: "0", values: shop(8) }]);
    await firmgraph.split(["list:1"]);
    expect(firmgraph.company(id).provenance[0]).toMatchObject({
      value: "Tosca Group",
      decision: 1,
      reason: "set by steward in decision 1",
      losers: [{ value: "Norvale" }],
    });
    expect([firmgraph.search({ query: "tosca" }).items[0].id, firmgraph.company("list:1").name]).toEqual([
      id,
      "Norvale",
    ]);
    await firmgraph.undo(1);
    expect([firmgraph.company(id).name, firmgraph.search({ query: "tosca" }).items]).toEqual(["Norvale", []]);
  });

  it("is cleaned, cleared or refused", async () => {
    const { firmgraph } = await resolve([shop(1)]);
    await firmgraph.setField("L1", "phone", "(212) 555-0142");
    await firmgraph.setField("L1", "website", "");
    expect([firmgraph.location("L1").fields.phone, firmgraph.location("L1").fields.website]).toEqual([
      "+12125550142",
      undefined,
    ]);
    expect(firmgraph.company("C1").fields.website).toBe("norvale.com");
    await expect(firmgraph.setField("C1", "country", "Atlantis")).rejects.toThrow(/a country's name or code/);
  });
});

describe("the review queue", () => {
  const firm = { name: "Alder Trading", city: "Leeds", country: "GB" };
  const ambiguous = [
    { ...firm, registration_number: "01234987" },
    { ...firm, registration_number: "07654123" },
    firm,
    { ...firm, name: "Alder Trading Ltd" },
  ];

  it("asks once about each pair of groups, and not again once answered", async () => {
    const { firmgraph, groups } = await resolve(ambiguous);
    expect(firmgraph.review({ level: "company" }).total).toBe(2);
    await firmgraph.reject("list:0", "list:2");
    expect(await groups()).toEqual([["0"], ["1", "2", "3"]]);
    expect(firmgraph.review({ level: "company" }).total).toBe(0);
  });

  it.each([
    ["confirm", 1],
    ["reject", 2],
  ])("asks about a weak edge until told to %s it", async (answer, count) => {
    const rows = [
      { name: "Alder", email: "a@gmail.com" },
      { name: "Birch", email: "a@gmail.com" },
    ];
    const score = (await resolve(rows)).firmgraph.why("0", "1").score.company;
    const { firmgraph, groups } = await resolve(rows, { match: { threshold: score - 0.01 } });
    expect(firmgraph.review().items).toMatchObject([{ kind: "keep", level: "company" }]);
    await firmgraph[answer]("list:0", "list:1");
    expect([(await groups()).length, firmgraph.review().total]).toEqual([count, 0]);
  });

  it("refuses an answer about a company that has changed", async () => {
    const { firmgraph } = await resolve(ambiguous);
    const [{ a, b, versions }] = firmgraph.review().items;
    await firmgraph.setField(a.company.id, "description", "Timber");
    await expect(firmgraph.confirm(a.record.ref, b.record.ref, { versions })).rejects.toMatchObject({
      code: "CONFLICT",
    });
  });
});

describe("exported decisions", () => {
  it("give the same result in a rebuilt database, for edited rows with no key too", async () => {
    const [first, second] = [openDatabase(), openDatabase()];
    const rows = [...TWO_FIRMS, shop(3)];
    await first.load("list", rows);
    const [norvale, alder] = ["norvale", "alder"].map((query) =>
      first.firmgraph.company(first.firmgraph.search({ query }).items[0].id),
    );
    await first.firmgraph.split([norvale.records.items[0].ref]);
    await first.firmgraph.merge([norvale.id, alder.id]);
    await first.firmgraph.setField(norvale.id, "name", "Tosca");
    await first.firmgraph.undo((await first.firmgraph.setField(norvale.id, "name", "Wrong")).decision.id);
    const edited = rows.with(0, { ...rows[0], address: "77 New Road" });
    await first.load("list", edited);
    await second.load("list", edited.toReversed());

    const file = JSON.parse(JSON.stringify(first.firmgraph.exportDecisions()));
    expect(await second.firmgraph.importDecisions(file)).toMatchObject({ imported: 4, missingRecords: 0 });
    const shape = ({ firmgraph }) => firmgraph.search({}).items.map(({ fields, recordCount }) => [fields, recordCount]);
    expect(shape(second)).toEqual(shape(first));
    expect(shape(second)).toMatchObject([
      [{ name: "Tosca" }, 4],
      [{ address: "77 New Road" }, 1],
    ]);
    expect(await second.firmgraph.importDecisions(file)).toMatchObject({ imported: 0, known: 4 });
  });

  it("are refused where they contradict the database's own, or are not decisions", async () => {
    const [first, second] = [await resolve(TWO_FIRMS), await resolve(TWO_FIRMS)];
    await first.firmgraph.split(["list:0"]);
    await second.firmgraph.merge(["C1", "C2"]);
    await expect(second.firmgraph.importDecisions(first.firmgraph.exportDecisions())).rejects.toThrow(
      /contradicts decision 1/,
    );
    await expect(second.firmgraph.importDecisions({ decisions: 3 })).rejects.toThrow(/not a file of decisions/);
  });
});
