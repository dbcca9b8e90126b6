import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { ROOT } from "./support/cli.ts";
import { openDatabase, resolve } from "./support/database.ts";
import { firmName, shop, times } from "./support/invented.ts";

const example = (name) => JSON.parse(readFileSync(`${ROOT}examples/${name}.json`, "utf8"));

describe("the examples", () => {
  it("joins by domain, by phone, and by names at Jaccard 0.5", async () => {
    const rows = [
      { name: "Alder", website: "shared.com" },
      { name: "Birch", website: "www.shared.com", phone: "+12125550142" },
      { name: "Cedar", website: "cedar.com", phone: "+1 212 555 0142" },
      { name: "Norvale Communications", city: "Leeds", website: "one.com" },
      { name: "Norvale Communication Systems", city: "Lima", website: "two.com" },
      { name: "Norvale Bakery", city: "Leeds", email: "a@b.org" },
      { name: "Tosca Hall", email: "a@b.net" },
      { name: "Quay Rooms", email: "a@b.net", website: "quay.com" },
    ].map(({ email, ...row }) => ({ ...row, email: email?.replace("b.", "gmail.").replace(/org|net/, "com") }));
    expect((await resolve(rows, example("domain-phone-names"))).companies).toEqual([[0, 1, 2], [3, 4], [5], [6], [7]]);
  });

  it("joins by the hash of name, country and city alone, and prefers Google's values", async () => {
    const { load, groups, firmgraph } = openDatabase();
    await firmgraph.configure(example("name-country-city"));
    const acme = { name: "Acme", city: "Leeds", country: "GB", website: "acme.com" };
    await load("facebook_dataset", [
      { id: "f1", ...acme, name: "ACME Ltd", phone: "+441134960001", email: "hello@acme.com" },
      { id: "f2", ...acme, phone: "+441134960001" },
      { id: "f3", ...acme, city: "York" },
    ]);
    await load("google_dataset", [{ id: "g1", ...acme, country: "United Kingdom", phone: "+441134960123" }]);
    expect(await groups()).toEqual([["f1", "f2", "g1"], ["f3"]]);
    expect(firmgraph.company("f1").fields).toMatchObject({ phone: "+441134960123", email: "hello@acme.com" });
  });

  it("joins by exact keys", async () => {
    const rows = [
      { name: "Acme", address: "12 Quay St", city: "Leeds" },
      { name: "ACME Ltd", address: "12 Quay Street", city: "Leeds", website: "acme.com" },
      { name: "Alder", website: "https://acme.com/", facebook: "facebook.com/alder" },
      { name: "Birch", facebook: "https://www.facebook.com/Alder/" },
      { name: "Acme", address: "14 Quay St", city: "Leeds" },
    ];
    const { companies, locations } = await resolve(rows, example("exact-keys"));
    expect(companies).toEqual([[0, 1, 2, 3], [4]]);
    expect(locations).toEqual([[0, 1, 2, 3], [4]]);
  });
});

describe("rules", () => {
  const pair = [
    { name: "Alder", website: "alder.com", phone: "+12125550142" },
    { name: "Birch", website: "alder.com", phone: "+13105550199" },
  ];

  it.each([
    [{}, 1],
    [{ rules: { domain: "off" } }, 2],
    [{ rules: { domain: 0.2 } }, 2],
    [{ threshold: 0.999 }, 2],
    [{ threshold: 0.999, rules: { domain: "decisive" } }, 1],
  ])("gives the setting %j its effect", async (match, count) => {
    expect((await resolve(pair, { match })).companies).toHaveLength(count);
  });

  it("counts names only at or above the threshold", async () => {
    const rows = ["Norvale Timber", "Norvale Timber Yorkshire"].map((name) => ({ name, city: "Leeds" }));
    expect((await resolve(rows)).companies).toHaveLength(1);
    expect((await resolve(rows, { match: { nameSimilarity: { threshold: 0.95 } } })).companies).toHaveLength(2);
  });

  it.each(["company", "location"])(
    "joins any number of rows on a key of raw columns at the %s level",
    async (level) => {
      const rows = times(120, (i) => ({ name: firmName(i), "Cost Centre": i < 100 ? "CC-1" : "N/A", ledger: "uk" }));
      const result = await resolve(rows, {
        match: { keys: [{ name: "centre", fields: ["cost centre", "ledger"], level }] },
      });
      expect([result.companies.length, result.locations.length]).toEqual([21, level === "company" ? 120 : 21]);
    },
  );

  it("adds the weight of a key that is not decisive", async () => {
    const rows = [0, 1].map((i) => ({ name: firmName(i), owner: "x" }));
    const withWeight = async (weight) =>
      (await resolve(rows, { match: { keys: [{ name: "owner", fields: ["owner"], weight }] } })).companies.length;
    expect([await withWeight(1), await withWeight(12)]).toEqual([2, 1]);
  });

  it("warns of a key that names no column", async () => {
    const { summary } = await resolve([shop(1)], { match: { keys: [{ name: "k", fields: ["adress"] }] } });
    expect(summary.warnings).toEqual([expect.stringContaining('"adress"')]);
  });
});

it.each([
  [{ matsh: {} }, /top level: Unrecognized key: "matsh"/],
  [{ match: { threshold: 2 } }, /match.threshold/],
  [{ match: { rules: { phoen: "off" } } }, /match.rules.*phoen/],
  [{ match: { rules: { phone: "always" } } }, /expected "off", "decisive" or a weight/],
  [{ match: { rules: { category: "decisive" } } }, /cannot be decisive/],
  [{ match: { weights: { "name.nope": { company: 1, location: 1 } } } }, /"name.nope", which no rule finds/],
  [{ fuse: { company: { name: "union" } } }, /fuse.company.name/],
  [{ sources: { a: { map: { nmae: "x" } } } }, /sources.a.map.*nmae/],
])("refuses the configuration %j", async (config, message) => {
  const { firmgraph } = openDatabase();
  await expect(firmgraph.configure(config)).rejects.toThrow(message);
  expect(firmgraph.config().match.threshold).toBe(0.5);
});

it("scores neighbours with different websites where the user's weights could join them", async () => {
  const rows = [
    { name: "Harbor Dental", website: "harbordental.com", latitude: "53.8001", longitude: "-1.5501" },
    { name: "Quay Bakery", website: "quaybakery.com", latitude: "53.8001", longitude: "-1.5501" },
  ];
  const weights = { "distance.within.15": { company: 30, location: 30 } };
  expect((await resolve(rows)).companies).toEqual([[0], [1]]);
  expect((await resolve(rows, { match: { weights } })).companies).toEqual([[0, 1]]);
});
