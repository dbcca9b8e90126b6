import { expect, it } from "vitest";
import { resolve } from "../support/database.ts";

const SITE = { name: "Norvale", website: "norvale.com", country: "US" };
const ALBANY = { ...SITE, address: "12 Quay Street", city: "Albany", postcode: "12207", phone: "+15185550142" };
const TROY = { ...SITE, address: "90 Hill Road", city: "Troy", postcode: "12180", phone: "+15185550177" };
const UTICA = { ...TROY, address: "3 Mill Lane", city: "Utica", postcode: "13501" };

async function companyOf(rows) {
  const { firmgraph, companies } = await resolve(rows);
  expect(companies).toHaveLength(1);
  return { firmgraph, ...firmgraph.company("list:0") };
}

it("takes the address and the phone from one location", async () => {
  const { fields } = await companyOf([ALBANY, { ...ALBANY, phone: "" }, TROY, UTICA]);
  expect(fields).toMatchObject({ address: ALBANY.address, phone: ALBANY.phone });
});

it("has no phone sooner than another location's", async () => {
  const silent = { ...ALBANY, phone: "" };
  const { fields } = await companyOf([silent, silent, TROY]);
  expect([fields.city, fields.phone]).toEqual(["Albany", undefined]);
});

it("is not named after a branch", async () => {
  const branches = [ALBANY, ALBANY, TROY, UTICA].map((row) => ({ ...row, name: `Norvale ${row.city}` }));
  const { name, firmgraph } = await companyOf(branches);
  expect([name, firmgraph.location("list:0").name]).toEqual(["Norvale", "Norvale Albany"]);
});

it("does not say that records gave a spelling which they did not", async () => {
  const names = ["Quay Bakery", "QUAY BAKERY", "QUAY BAKERY"];
  const { name, provenance } = await companyOf(names.map((each) => ({ ...ALBANY, name: each })));
  expect(name).toBe("Quay Bakery");
  expect(provenance.find(({ field }) => field === "name").reason).toMatch(
    /given by 1 record, and written otherwise by 2 more/,
  );
});

it.each(["90 Hill Road", "list:2"])("takes the town, postcode and phone along with the address %s", async (pick) => {
  const { firmgraph, id } = await companyOf([ALBANY, ALBANY, TROY]);
  const { decision } = await firmgraph.setField(id, "address", pick);
  const { address, city, postcode, phone } = TROY;
  expect(firmgraph.company(id).fields).toMatchObject({ address, city, postcode, phone });
  expect((await firmgraph.check()).problems).toEqual([]);
  await firmgraph.undo(decision.id);
  expect(firmgraph.company(id).fields.city).toBe("Albany");
});
