import { describe, expect, it } from "vitest";
import { generateSample } from "../scripts/sample/generate.ts";
import { fromCsv, openDatabase, resolve, writeFile } from "./support/database.ts";
import { shop, times } from "./support/invented.ts";

describe("search", () => {
  const rows = [
    { name: "Müller & Söhne GmbH", website: "ms-bau.de", city: "Köln", country: "DE", category: "Builders" },
    { name: "Joe's Harbor Pizza", city: "Albany", country: "US", category: "Restaurants" },
    { name: "Harbor Dental", legal_name: "Okafor Holdings LLC", city: "Troy", country: "US" },
    ...times(3, shop),
  ];

  it.each([
    [{ query: "mueller sohne" }, ["Müller & Söhne GmbH"]],
    [{ query: "MULL" }, ["Müller & Söhne GmbH"]],
    [{ query: "https://www.ms-bau.de/" }, ["Müller & Söhne GmbH"]],
    [{ query: "joes pizza" }, ["Joe's Harbor Pizza"]],
    [{ query: "harbro dental" }, ["Harbor Dental"]],
    [{ query: "harbordental" }, ["Harbor Dental"]],
    [{ query: "Harbor Dental Inc." }, ["Harbor Dental"]],
    [{ query: "okafor" }, ["Harbor Dental"]],
    [{ query: "harbor", city: "ALBANY" }, ["Joe's Harbor Pizza"]],
    [{ query: "harbor", category: "restau" }, ["Joe's Harbor Pizza"]],
    [{ city: "koln", country: "Germany" }, ["Müller & Söhne GmbH"]],
    [{ city: shop(2).city }, ["Norvale"]],
    [{ minLocations: 2 }, ["Norvale"]],
    [{ query: "harbor", source: "other" }, []],
    [{ query: "zzzzzz" }, []],
    [{ query: '" OR * NEAR( name: -' }, []],
    [{ query: "'; DROP TABLE companies; --" }, []],
    [{ query: "%" }, []],
    [{ category: "%" }, []],
  ])("answers %j", async (request, names) => {
    const { firmgraph } = await resolve(rows);
    expect(firmgraph.search(request).items.map(({ name }) => name)).toEqual(names);
  });
});

describe("why", () => {
  it("gives evidence that adds up to the score", async () => {
    const { firmgraph } = await resolve([
      { name: "Norvale Timber", phone: "+12125550142", city: "Albany" },
      { name: "Norvale", phone: "+12125550177", city: "Troy" },
    ]);
    const { score } = firmgraph.why("list:0", "list:1");
    expect(score.evidence.map(({ rule }) => rule)).toEqual(["name", "phone", "locality"]);
    const total = score.evidence.reduce((sum, { company }) => sum + company, score.prior.company);
    expect(1 / (1 + Math.exp(-total))).toBeCloseTo(score.company, 2);
  });

  it("gives the path through a bridge", async () => {
    const { firmgraph } = await resolve([
      { name: "Alder", website: "alder.com" },
      { name: "Alder", website: "alder.com", facebook: "facebook.com/birch" },
      { name: "Birch", facebook: "facebook.com/birch" },
    ]);
    const { company } = firmgraph.why("list:0", "list:2");
    expect(company.path.map(({ from, to }) => `${from} ${to}`)).toEqual(["list:0 list:1", "list:1 list:2"]);
  });

  it("gives the hub of a chain", async () => {
    const { company, location } = (await resolve(times(50, shop))).firmgraph.why("list:3", "list:40");
    expect(company).toMatchObject({
      together: true,
      path: [
        { from: "list:3", via: "hub" },
        { to: "list:40", via: "hub" },
      ],
    });
    expect(location).toMatchObject({ together: false, reason: expect.stringContaining("is needed") });
  });

  it("says what refused an edge", async () => {
    const firm = { name: "Alder Trading", city: "Leeds", country: "GB" };
    const thin = await resolve([
      { ...firm, registration_number: "01234987" },
      { ...firm, registration_number: "07654123" },
      firm,
    ]);
    expect(thin.firmgraph.why("list:0", "list:2").company.reason).toMatch(/fits another business as well/);
    expect(
      thin.firmgraph
        .review()
        .items.map(({ a, b }) => `${a.record.key}${b.record.key}`)
        .sort(),
    ).toEqual(["02", "12"]);

    const owned = { ...firm, phone: "+441134960123", website: "alder.co.uk" };
    const { firmgraph } = await resolve([
      { ...owned, registration_number: "01234987" },
      { ...firm, registration_number: "07654123" },
      owned,
    ]);
    expect(firmgraph.why("list:1", "list:2").company.reason).toMatch(
      /list:1 and list:0 contradict each other \(two numbers of one register/,
    );
  });
});

describe("export", () => {
  it("gives the same membership, in the same order, for rows in any order", async () => {
    const rows = times(40, (i) => ({ id: i, ...shop(i % 25) }));
    const [first, second] = [openDatabase(), openDatabase()];
    await first.load("list", rows);
    await second.load("list", rows.toReversed());
    const keys = async ({ table }) => (await table("membership")).map((row) => row.record_key);
    expect(await keys(first)).toEqual(await keys(second));
    expect(await first.exportText("edges")).toBe(await second.exportText("edges"));
    expect(await first.exportText("membership")).toMatch(
      /^source,record_key,company_id,location_id\nlist,0,C\d+,L\d+\n/,
    );
    expect(await first.exportText("companies")).toMatch(/^company_id,name,/);
  });

  it("lets no cell become a formula, unless told to", async () => {
    const { exportText } = await resolve([
      { name: "=HYPERLINK(1)", description: "@SUM(A1)", phone: "+12125550142", latitude: -33.9, longitude: 151.2 },
    ]);
    expect(fromCsv(await exportText("companies"))).toMatchObject([
      { name: "'=HYPERLINK(1)", description: "'@SUM(A1)", phone: "+12125550142", latitude: "-33.9" },
    ]);
    expect(fromCsv(await exportText("companies", { raw: true }))[0].name).toBe("=HYPERLINK(1)");
  });

  it("refuses to write over the database", async () => {
    const { firmgraph, path } = await resolve([shop(1)]);
    await expect(firmgraph.export("companies", path)).rejects.toThrow(/the database itself/);
  });
});

describe("evaluate", () => {
  const rows = [shop(1), shop(2), shop(3), { name: "Alder Bakery", city: "Troy" }];

  it("scores groups", async () => {
    const { firmgraph, folder } = await resolve(rows);
    const truth = writeFile(folder, "company-truth.csv", "id,entity\n0,a\n1,a\n2,b\n3,b\nmissing,b\n");
    const [result] = await firmgraph.evaluate([truth]);
    expect(result).toMatchObject({
      level: "company",
      labelled: 4,
      unknownRecords: 1,
      pairwise: { precision: 1 / 3, recall: 1 / 2 },
    });
    expect(result.bCubed.precision).toBeCloseTo((2 / 3 + 2 / 3 + 1 / 3 + 1) / 4);
    expect(result.bCubed.recall).toBeCloseTo(3 / 4);
    expect(result.candidateRecall).toBe(1 / 2);
    expect(result.errors.map(({ kind, pairs }) => [kind, pairs])).toEqual([
      ["merged", 2],
      ["missed", 1],
    ]);
  });

  it("scores pairs, at both levels where the file names neither", async () => {
    const { firmgraph, folder } = await resolve(rows);
    const results = await firmgraph.evaluate([
      writeFile(folder, "truth.csv", "a,b,same\nlist:0,list:1,1\n0,2,0\n2,3,no\n"),
    ]);
    expect(results.map(({ level, pairwise }) => [level, pairwise.precision, pairwise.recall])).toEqual([
      ["company", 0.5, 1],
      ["location", 1, 0],
    ]);
  });

  it.each([
    ["x,y\n1,2\n", /neither labelled pairs nor groups/],
    ["a,b,same\n0,1,maybe\n", /line 2: "maybe" is not a label/],
    ["id,entity\nnope,a\n", /none of the labelled records, such as "nope"/],
  ])("refuses the labels %j", async (labels, message) => {
    const { firmgraph, folder } = await resolve(rows);
    await expect(firmgraph.evaluate([writeFile(folder, "truth.csv", labels)])).rejects.toThrow(message);
  });

  it("resolves the generated sample well, and its sweep tells what another threshold gives", async () => {
    const { firmgraph, folder } = openDatabase();
    const { sources, truth } = generateSample(folder, 3000);
    expect(await firmgraph.ingest(sources)).toMatchObject({ records: 3000, rejects: 1 });
    const results = await firmgraph.evaluate([truth]);
    for (const { bCubed, unknownRecords } of results) expect([bCubed.f1 > 0.96, unknownRecords]).toEqual([true, 0]);
    await firmgraph.configure({ match: { threshold: 0.9 } });
    const stricter = await firmgraph.evaluate([truth]);
    expect(stricter.map(({ pairwise }) => pairwise)).toEqual(
      results.map(({ sweep }) => sweep.find(({ threshold }) => threshold === 0.9).pairwise),
    );
    expect(stricter[0].pairwise.precision).toBeGreaterThan(results[0].pairwise.precision);
  });
});

it("gives each caller its own copy of a large company, as it is after the latest write", async () => {
  const { firmgraph } = await resolve(times(30, shop));
  firmgraph.company("C1").records.items.length = 0;
  expect([
    firmgraph.company("C1").records.items.length,
    firmgraph.company("C1", { limit: 2 }).records.items.length,
  ]).toEqual([30, 2]);
  await firmgraph.delete(["list:0"]);
  expect(firmgraph.company("C1").locations.items).toHaveLength(29);
});

it("shares a placeless row's chance among its company's locations", async () => {
  const { firmgraph } = await resolve([...times(4, shop), { ...shop(2), category: "Shoes" }]);
  const { companies, locations } = firmgraph.match({ name: "Norvale", website: "norvale.com" });
  expect([locations.length, locations[0].location.recordCount]).toEqual([4, 2]);
  expect(locations.reduce((sum, { score }) => sum + score, 0)).toBeCloseTo(companies[0].score, 1);
});
