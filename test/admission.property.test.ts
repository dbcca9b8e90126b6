import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { Random } from "../scripts/sample/random.ts";
import { fromCsv, resolve, writeFile } from "./support/database.ts";
import { phone, times } from "./support/invented.ts";

const SEED = Number(process.env.PROPERTY_SEED ?? 1);
const ROUNDS = 60 * Number(process.env.PROPERTY_SCALE ?? 1);

/** Rows are drawn from so few values that they match, compete and contradict each other. */
function rowFrom(random) {
  const some = (chance, values) => (random.chance(chance) ? random.pick(values) : "");
  return {
    name: `${random.pick(["Norvale", "Zalvex"])} ${random.pick(["Packaging", "Packaging", "Foods"])} ${some(0.6, ["Ltd", "Ltd", "LLP"])}`,
    company_number: some(0.35, ["01234987", "07654123"]),
    phone: some(0.4, [phone(1), phone(2)]),
    address: some(0.5, ["1 Park Row", "14 Canal Road"]),
    city: some(0.8, ["Leeds", "Leeds", "York"]),
    country: "GB",
  };
}

/** What `match` says of the row, by itself and in a file, and the stored company that a load then puts it in. */
async function answersFor(stored, row) {
  const { firmgraph, folder, load } = await resolve(stored);
  const known = new Set(stored.map((_, at) => firmgraph.record(`list:${at}`).companyId));
  const alone = firmgraph.match(row).companies.find(({ accepted }) => accepted)?.company.id ?? "";
  await firmgraph.matchFile(writeFile(folder, "leads.csv", [row]), join(folder, "out.csv"));
  const [{ company_id: inFile }] = fromCsv(readFileSync(join(folder, "out.csv"), "utf8"));
  await load("leads", [{ id: 1, ...row }]);
  const { companyId } = firmgraph.record("leads:1");
  return { alone, inFile, loaded: known.has(companyId) ? companyId : "" };
}

it("names the company that a load would put a row in", async () => {
  const joined = [];
  for (let round = 0; round < ROUNDS; round++) {
    const random = new Random(SEED * 100_000 + round);
    const [row, ...stored] = times(random.between(3, 8), () => rowFrom(random));
    const { alone, inFile, loaded } = await answersFor(stored, row);
    expect([alone, inFile], JSON.stringify({ row, stored })).toEqual([loaded, loaded]);
    joined.push(loaded !== "");
  }
  expect(new Set(joined)).toEqual(new Set([true, false]));
});

it("matches no row to a company with another number, through a record of it that has none", async () => {
  const firm = { name: "Norvale Packaging Ltd", address: "1 Park Row", city: "Leeds", country: "GB" };
  const stored = [
    { ...firm, company_number: "01234987", phone: phone(1) },
    { ...firm, company_number: "", phone: phone(1) },
  ];
  const answers = await answersFor(stored, { ...firm, company_number: "07654123", phone: "" });
  expect(answers).toEqual({ alone: "", inFile: "", loaded: "" });
});
