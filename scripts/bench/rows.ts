// Plain rows of invented businesses, for the benchmarks that need to change a column.
import { LineWriter } from "../sample/generate.ts";
import words from "../sample/words.json" with { type: "json" };
import { type Branch, type Business, World } from "../sample/world.ts";

export type Row = Record<string, string>;

export function rowOf({ name, domain = "" }: Business, branch: Branch): Row {
  const { town, number, street, streetType, postcode, phone } = branch;
  return {
    name,
    website: domain,
    phone: `+${words.countries[town.country].callingCode}${phone}`,
    address: `${number} ${street} ${streetType}`,
    city: town.name,
    postcode,
    country: town.country,
    latitude: ((town.seed % 400) / 10 + 10 + (Number(phone) % 997) / 20_000).toFixed(5),
    longitude: (town.seed / 1000 - 120 + (Number(phone) % 991) / 20_000).toFixed(5),
  };
}

/** One row for each of `count` businesses. */
export function independentRows(count: number, seed: number): Row[] {
  const world = new World(count, seed);
  return Array.from({ length: count }, () => {
    const business = world.nextBusiness();
    return rowOf(business, business.branches[0]);
  });
}

export function writeRows(path: string, rows: readonly Row[]): string {
  const lines = new LineWriter(path, `id,${Object.keys(rows[0]).join(",")}`);
  for (const [index, row] of rows.entries()) lines.write(`${index},"${Object.values(row).join('","')}"`);
  lines.close();
  return path;
}
