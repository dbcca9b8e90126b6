import { expect, it } from "vitest";
import { cliIn } from "../support/cli.ts";
import { resolve } from "../support/database.ts";
import { shop, times } from "../support/invented.ts";

const BAKERY = {
  name: "Quay Bakery Ltd",
  other_names: "Harbourside Loaves",
  phone: "+44 113 496 0142",
  email: "orders@quaybakery.co.uk",
  address: "12 Quay Street",
  city: "Leeds",
  country: "GB",
  registration_number: "01234987",
};
const ROWS = [
  BAKERY,
  { ...BAKERY, other_names: "" },
  { name: "Old Mill Ovens Ltd", registration_number: "01234987", country: "GB" },
  { name: "Zalvex Foods Ltd", phone: "+44 113 496 0177" },
  { name: "Zalvex GmbH" },
  ...times(40, shop),
];

it("finds a company by whatever is in hand", async () => {
  const { firmgraph } = await resolve(ROWS);
  const { companyId, locationId } = firmgraph.record("list:0");
  const phones = ["0113 496 0142", "+441134960142", "(0113) 4960142", "0044 113 496 0142"];
  const others = ["Orders@QuayBakery.co.uk", "12 quay st", "01234987", "old mill ovens", "harbourside loaves"];
  for (const query of [...phones, ...others, companyId, locationId, "list:1"])
    expect([query, firmgraph.search({ query }).items[0]?.id]).toEqual([query, companyId]);
  expect(firmgraph.search({ query: firmgraph.family("list:3").id }).items).toHaveLength(2);
});

it("filters a chain's locations by place", async () => {
  const { firmgraph, folder, path } = await resolve(ROWS);
  const { city, address } = shop(7);
  const { items } = cliIn(folder).json("locations", "list:5", city.toLowerCase(), "--db", path);
  expect(items.map(({ fields }) => fields.address)).toEqual([address]);
  expect(firmgraph.locations("list:5", { country: "United States" }).items).toHaveLength(40);
  expect(firmgraph.locations("list:5", { country: "GB" }).items).toEqual([]);
});

it("shows in `why` the values that agreed and differed, for ids of any level", async () => {
  const { firmgraph, folder, path } = await resolve(ROWS);
  const [bakery, foods, gmbh] = ["0", "3", "4"].map((key) => firmgraph.record(key));
  const { stdout } = cliIn(folder)("why", "list:0", "list:2", "--db", path);
  expect(stdout).toContain('both "01234987"');
  expect(stdout).toMatch(/"Quay Bakery Ltd.*" and "Old Mill Ovens Ltd"/);
  expect(firmgraph.why(foods.companyId, gmbh.locationId).family.together).toBe(true);
  expect(firmgraph.why(firmgraph.family("list:3").id, bakery.companyId).family.together).toBe(false);
});
