import { expect, it } from "vitest";
import { openWorkspace } from "../src/engine/local/stored-config.ts";
import { openDatabase, resolve } from "./support/database.ts";
import { shop, times } from "./support/invented.ts";
import { connect } from "./support/reports.ts";

const SOURCES = {
  web: [
    {
      id: 1,
      name: "NORVALE CAFE",
      phone: "+12125550142",
      category: "Cafe|Bakery",
      description: "Coffee.",
      updated_at: "2021-01-01",
    },
  ],
  maps: [
    {
      id: 1,
      name: "Norvale Café",
      phone: "+12125550142",
      address: "12 Quay St",
      city: "Albany",
      category: "cafe; Bar",
      updated_at: "2022-01-01",
    },
    {
      id: 2,
      name: "norvale cafe",
      phone: "+12125550199",
      city: "Troy",
      postcode: "12180",
      description: "Coffee and cake.",
      updated_at: "2024-01-01",
    },
  ],
  registry: [{ id: 1, name: "Norvale Coffee House", email: "hello@norvale.com" }],
};

async function fused(fuse) {
  const { load, firmgraph } = openDatabase();
  await firmgraph.configure({ fuse });
  for (const [source, rows] of Object.entries(SOURCES))
    await load(
      source,
      rows.map((row) => ({ ...row, website: "norvale.com" })),
    );
  const company = firmgraph.company("web:1");
  expect(company.recordCount).toBe(4);
  return { ...company, origin: (field) => company.provenance.find((entry) => entry.field === field) };
}

it("has sensible defaults", async () => {
  expect((await fused({})).fields).toEqual({
    name: "Norvale Café",
    website: "norvale.com",
    phone: "+12125550142",
    email: "hello@norvale.com",
    address: "12 Quay St",
    city: "Albany",
    category: "Cafe | Bakery | Bar",
    description: "Coffee and cake.",
    updated_at: "2024-01-01T00:00:00Z",
  });
});

it("gives the winning record, the reason and the losing values", async () => {
  const { origin } = await fused({});
  expect(origin("phone")).toMatchObject({
    value: "+12125550142",
    reason: "of the main location; there, all 2 records that have one agree",
    losers: [{ value: "+12125550199", record: "maps:2", count: 1 }],
  });
  expect(origin("name").record).toBe("maps:1");
  expect(
    origin("name")
      .losers.map(({ value }) => value)
      .sort(),
  ).toEqual(["NORVALE CAFE", "Norvale Coffee House", "norvale cafe"]);
});

it("follows source priority, and falls back to the next source", async () => {
  const { fields, origin } = await fused({ sourcePriority: ["registry", "web"] });
  expect(fields).toMatchObject({ name: "Norvale Coffee House", description: "Coffee.", city: "Albany" });
  expect(origin("description").reason).toBe("web is the most trusted source that has one");
});

it.each([
  [{ phone: "most_recent" }, { phone: "+12125550199" }],
  [{ phone: "union" }, { phone: "+12125550142 | +12125550199" }],
  [{ name: "most_complete" }, { name: "Norvale Coffee House" }],
  [{ category: "majority" }, { category: "Cafe" }],
  [{ default: "most_recent" }, { name: "norvale cafe", city: "Troy" }],
])("follows the strategies %j", async (company, fields) => {
  expect((await fused({ company })).fields).toMatchObject(fields);
});

it("never puts a street in another record's city", async () => {
  const { fields } = await fused({ company: { address: "most_recent" } });
  expect([fields.address, fields.city, fields.postcode]).toEqual([undefined, "Troy", "12180"]);
});

it("falls back to the legal name, then the domain", async () => {
  const { firmgraph } = await resolve([
    { name: "", website: "toscahall.com" },
    { name: "Home", legal_name: "Alder Ltd", website: "alder.co.uk" },
  ]);
  expect([0, 1].map((key) => firmgraph.company(`list:${key}`).name)).toEqual(["toscahall.com", "Alder Ltd"]);
  expect(firmgraph.company("list:0").provenance[0].reason).toMatch(/the domain stands in for a name/);
});

it("explains exactly the values that it stores", async () => {
  const { firmgraph, table } = await resolve(
    [...Object.values(SOURCES).flat(), ...times(250, shop)].map(({ id: _, ...row }) => row),
  );
  const stored = (await table("locations")).slice(0, 20).map(({ location_id }) => firmgraph.location(location_id));
  for (const { fields, provenance } of [
    ...stored,
    ...firmgraph.search({}).items.map(({ id }) => firmgraph.company(id)),
  ]) {
    const explained = {};
    for (const { field, value } of provenance)
      explained[field] = explained[field] ? `${explained[field]} | ${value}` : value;
    expect(explained).toEqual(fields);
  }
  expect(firmgraph.company("list:100").fusedFrom).toBe(200);
});

it("fuses a large group of equal rows from those with the first keys", async () => {
  const { load, table, path } = openDatabase();
  await load(
    "list",
    times(230, () => ({ name: "Alder Bakery", website: "alder.com" })),
  );
  const keys = (await table("membership")).map((row) => row.record_key).sort();
  const fused = openWorkspace(connect(path)).fusedNodes("company", 1);
  expect(fused.map(({ key }) => key).sort()).toEqual(keys.slice(0, 200));
});
