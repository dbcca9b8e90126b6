// Writes src/match/data/brands.json: the names of chains and their countries, from name-suggestion-index (BSD-3-Clause).
import { readFileSync, writeFileSync } from "node:fs";
import { parseName } from "../src/normalize/name.ts";

interface Item {
  readonly locationSet: { readonly include: readonly unknown[] };
  readonly tags: Record<string, string | undefined>;
}

const INDEX = new URL("../node_modules/name-suggestion-index/dist/json/nsi.min.json", import.meta.url);
const LICENCE = new URL("../node_modules/name-suggestion-index/LICENSE.md", import.meta.url);
const OUTPUT = new URL("../src/match/data/brands.json", import.meta.url);
const NAME_TAGS = ["name", "brand", "name:en", "brand:en", "official_name"];
const EVERYWHERE = "*";

/** Areas are countries ("de"), parts of one ("us-tx.geojson"), or something wider, which counts as everywhere. */
function countryOf(area: unknown): string {
  const code = typeof area === "string" ? /^([a-z]{2})($|-)/.exec(area)?.[1] : undefined;
  if (code === "fx") return "FR";
  return code && code !== "eu" ? code.toUpperCase() : EVERYWHERE;
}

function chains(): Item[] {
  const categories: Record<string, { items: Item[] }> = JSON.parse(readFileSync(INDEX, "utf8")).nsi;
  return Object.entries(categories).flatMap(([path, { items }]) => (path.startsWith("brands/") ? items : []));
}

/** The names of those that trade everywhere or in the United States. */
export function chainNames(): string[] {
  const isWide = (area: unknown): boolean => [EVERYWHERE, "US"].includes(countryOf(area));
  return chains().flatMap(({ tags, locationSet }) => (locationSet.include.some(isWide) && tags.name) || []);
}

export function extractBrands(): void {
  const brands = new Map<string, Set<string>>();
  for (const { tags, locationSet } of chains()) {
    for (const key of NAME_TAGS.map((tag) => parseName(tags[tag] ?? "")?.key)) {
      if (!key || key.length < 2) continue;
      brands.set(key, new Set([...(brands.get(key) ?? []), ...locationSet.include.map(countryOf)]));
    }
  }
  const entries = [...brands].map(([key, areas]) => [key, areas.has(EVERYWHERE) ? "" : [...areas].sort().join(" ")]);
  writeFileSync(
    OUTPUT,
    JSON.stringify({
      source: "name-suggestion-index",
      licence: readFileSync(LICENCE, "utf8"),
      brands: entries.map((entry) => entry.join(" ").trim()).sort(),
    }),
  );
}
