import { expect, it } from "vitest";
import { groupBy } from "../../src/base/collections.ts";
import { familiesOf, loadFirms } from "../support/families.ts";
import { firmName, phone, times } from "../support/invented.ts";

const at = (address, ...names) => names.map((name) => ({ name, address, city: "Leeds", country: "GB" }));
const on = (website, ...names) => names.map((name) => ({ name, website }));

it.each([
  ["a coined stem", ["Zalvex Holdings plc", "Zalvex UK Ltd", "ZALVEX GMBH"], { Zalvex: "0 1 2" }],
  ["a stem before trades", ["Quorim Foods Ltd", "Quorim Logistics Ltd", "Quay Bakery Ltd"], { Quorim: "0 1" }],
  ["numbered funds", ["Harbor Point Fund II LP", "Harbor Point Fund III LP"], { "Harbor Point Fund": "0 1" }],
  ["a deal's vehicles", at("1 Mill Road", "Project Oak Topco Ltd", "Project Oak Midco Ltd"), { "Project Oak": "0 1" }],
  [
    "a surname at one head office",
    at("9 Quay St", "Fletcher Foods Ltd", "Fletcher Properties Ltd"),
    { Fletcher: "0 1" },
  ],
  [
    "a surname with one phone",
    ["Fletcher Foods Ltd", "Fletcher Properties Ltd"].map((name) => ({ name, phone: phone(1) })),
    { Fletcher: "0 1" },
  ],
  [
    "the commonest surname with one phone and door",
    at("9 Quay St", "Smith Foods Ltd", "Smith Properties Ltd").map((row) => ({ ...row, phone: phone(1) })),
    { Smith: "0 1" },
  ],
  [
    "a corporate domain",
    on("brightmoor.com", "Brightmoor Holdings plc", "Tarnwick Marine Ltd"),
    { "Tarnwick Marine Ltd": "0 1" },
  ],
  [
    "one word under two endings",
    [...on("zalvex.de", "Zalvex GmbH"), ...on("zalvex.fr", "Zalvex SAS")],
    { Zalvex: "0 1" },
  ],
  ["a stem in Japanese", ["株式会社ゾルベクス", "ゾルベクスホールディングス株式会社"], { ゾルベクス: "0 1" }],
])("makes a family of %s", async (_, rows, expected) => {
  expect(await familiesOf(await loadFirms(rows))).toEqual(expected);
});

it.each([
  ["a surname", ["Smith Plumbing Ltd", "Smith Bakery Ltd", "Smith Holdings Ltd", "Smith Ltd"]],
  ["a German surname", ["Müller Bau GmbH", "Müller Transporte GmbH", "Müller Holding GmbH"]],
  ["a Spanish surname", ["García Construcciones S.L.", "García Transportes S.L."]],
  ["a common word", ["Global Foods Ltd", "Global Logistics Ltd", "Premier Homes Ltd", "Premier Dental Ltd"]],
  ["a town", at("", "Leeds Bakery Ltd", "Leeds Dental Ltd", "Leeds Holdings Ltd")],
  ["a trade that no list has", ["Zorbateria Quenlo Ltda", "Zorbateria Vaximo Ltda", "Zorbateria Drupal Ltda"]],
  [
    "an agent's address",
    at("1 Mill Road", "Fletcher Foods Ltd", "Fletcher Properties Ltd", ...times(8, (i) => `${firmName(i)} Ltd`)),
  ],
  ["strangers at one address", at("1 Mill Road", "Zalvex Ltd", "Quorim Ltd")],
  ["a platform", [...on("facebook.com/zalvex", "Zalvex Ltd"), ...on("facebook.com/quorim", "Quorim Ltd")]],
  ["a portal's pages", [...on("tenderhub.eu/1", "Zalvex Ltd"), ...on("tenderhub.eu/2", "Quorim Ltd")]],
  [
    "an agent's mailboxes",
    ["Zalvex Ltd", "Quorim Ltd"].map((name, i) => ({ name, email: `client${i}@formations.co.uk` })),
  ],
  [
    "shops with websites of their own",
    [...on("zalvexvapes.ca", "Zalvex Vapes"), ...on("zalvexdecks.ca", "Zalvex Decks")],
  ],
  [
    "a site's maker",
    ["Quay Bakery", "Harbor Dental"].map((name, i) => ({
      name,
      legal_name: "Zalvex Websites Inc",
      website: `${name.replace(" ", "")}.com`,
      id: i,
    })),
  ],
  ["two characters", ["永丰食品有限公司", "永丰建设有限公司"]],
])("makes no family of %s", async (_, rows) => {
  const database = await loadFirms(rows);
  expect(database.companies).toHaveLength(rows.length);
  expect(await familiesOf(database)).toEqual({});
});

it("says why two companies are of one family, and why two are not", async () => {
  const { firmgraph } = await loadFirms(["Zalvex UK Ltd", "Zalvex GmbH", "Quorim Ltd", "ZALVEX GMBH"]);
  expect(firmgraph.why("0", "1").family).toMatchObject({
    together: true,
    reason: 'They are two companies of one family, because their names share "zalvex".',
    path: [{ from: "C1", to: "C2" }],
  });
  expect(firmgraph.why("1", "3").family.reason).toBe("They are one company.");
  expect(firmgraph.why("0", "2").family).toMatchObject({
    together: false,
    reason: expect.stringContaining("too little"),
  });
});

it("keeps a family's id as it grows, merges, ends and comes back, and tells only those who ask", async () => {
  const rows = ["Zalvex UK Ltd", "Zalvex GmbH", "Quorim Foods Ltd", "Quorim Logistics Ltd"].map((name, id) => ({
    id,
    name,
  }));
  const { firmgraph, load } = await loadFirms(rows);
  const [zalvex, quorim] = ["0", "2"].map((key) => firmgraph.family(key).id);
  await load("list", [...rows, { id: 4, name: "Zalvex Holdings plc" }]);
  expect(firmgraph.family("4")).toMatchObject({ id: zalvex, companyCount: 3 });
  await load("list", rows.slice(0, 3));
  expect(() => firmgraph.family(quorim)).toThrow(/is gone/);
  await load("list", rows);
  expect(firmgraph.family("3").id).toBe(quorim);
  await firmgraph.merge([zalvex, quorim]);
  expect(firmgraph.family("F2")).toMatchObject({ id: "F1", redirectedFrom: "F2", companyCount: 4 });

  expect(firmgraph.changes({ entity: "family" }).items.map(({ kind }) => kind)).toEqual([
    "created",
    "created",
    "updated",
    "updated",
    "deleted",
    "created",
    "updated",
    "merged",
  ]);
  expect(new Set(firmgraph.changes({ limit: 1000 }).items.map(({ entity }) => entity))).not.toContain("family");
  expect((await firmgraph.check()).problems).toEqual([]);
});

it("asks about a near miss only when asked for families, and not again once it is answered", async () => {
  const rows = [...at("1 Mill Road", "Kestrel Marine Ltd"), ...at("9 Quay St", "Kestrel Foods Ltd")];
  const { firmgraph } = await loadFirms(rows);
  expect(firmgraph.review().items).toEqual([]);
  expect(firmgraph.review({ level: "family" }).items).toMatchObject([
    { level: "family", reason: expect.stringContaining('"kestrel"') },
  ]);
  await firmgraph.reject("0", "1", { level: "family" });
  expect(firmgraph.review({ level: "family" }).total).toBe(0);
  await firmgraph.undo(1);
  await firmgraph.confirm("0", "1", { level: "family" });
  expect([firmgraph.review({ level: "family" }).total, firmgraph.family("0").companyCount]).toEqual([0, 2]);
});

it("keeps each family whole in a first load with more relatives than are held at a time", async () => {
  const stems = times(2700, (at) => `${firmName(at).split(" ")[0]}x`);
  const rows = ["Holdings", "Foods"].flatMap((trade) =>
    stems.map((stem, at) => ({ id: `${trade}${at}`, name: `${stem} ${trade} Ltd` })),
  );
  const members = async ({ table }) =>
    [...groupBy(await table("families"), (row) => row.family_id).values()]
      .map((family) => `${family[0].family_name} ${family.length}`)
      .sort();
  const atOnce = await loadFirms(rows);
  const later = await loadFirms([rows[0], rows[stems.length]]);
  await later.load("list", rows);
  const expected = await members(later);
  expect(expected.length).toBeGreaterThan(2500);
  expect(await members(atOnce)).toEqual(expected);
  expect((await atOnce.firmgraph.check()).problems).toEqual([]);
});
