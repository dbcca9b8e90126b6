// What the model of families is told of two companies, besides how their names compare.
import type { CompanyPair } from "../family/block.ts";
import { isBare } from "../family/blocks.ts";
import type { CompanyProfile } from "../family/company-profile.ts";
import { startInCommon } from "../names/compare.ts";
import { Trait } from "../names/vocabulary.ts";
import { type Feature, readInto, table } from "./feature.ts";
import { NAME_FEATURES } from "./names.ts";

const { min, max, log2 } = Math;

/** How much the two domains that are most alike have in common, where both have one and share none. */
function labelsInCommon({ a, b, sites }: CompanyPair): number {
  if (sites) return 0;
  const likeness = (x: string, y: string): number => (x === y ? 2 : startInCommon(x, y));
  return max(0, ...a.sites.flatMap((x) => b.sites.map((y) => likeness(x.label, y.label))));
}

const usesOf = ({ sites }: CompanyPair, use: string): number => sites?.filter((site) => site.use === use).length ?? 0;
const hasStrangeSite = ({ sites }: CompanyProfile): boolean =>
  sites.length > 0 && sites.every(({ use }) => use === "home");

// biome-ignore format: a table reads best with a row to a line
const BLOCK_FEATURES = table<CompanyPair>([
  // What the names share.
  ["first word", 1, "", ({ names: { less } }) => (less.firstMatch ? less.name.weights[0] : 0)],
  ["shared town", -1, "", ({ names: { less } }) => less.name.words.some((_, at) => less.name.rarities[at] === "0" && !(less.positions & (1 << at)))],
  ["shared region", 0, "", ({ names: { less } }) => less.name.traits.some((traits, at) => traits & Trait.region && !(less.positions & (1 << at)))],
  ["earliest position", -1, "", ({ block, names: { less, more } }) => min(block.positionIn(less.name), block.positionIn(more.name))],
  ["latest position", 0, "", ({ block, names: { less, more } }) => max(block.positionIn(less.name), block.positionIn(more.name))],
  // Who else has it.
  ["beginnings", -1, "", ({ block }) => log2(block.beginnings)],
  ["share of beginnings", -1, "", ({ block }) => (block.beginnings - 1) / block.companyProfiles.length],
  ["share with own words", -1, "", ({ block, shared }) => block.followersOf(shared).ownWords / (block.followersOf(shared).names + 1)],
  ["own words of others", -1, "", ({ block, shared }) => log2(1 + block.followersOf(shared).ownWords)],
  ["own words in the block", -1, "", ({ block, shared }) => log2(1 + block.followersOf(shared.filter((word) => block.usersOf(word) * 2 > block.companyProfiles.length).slice(0, 1)).ownWords)],
  // Their contacts.
  ["met by a contact", 0, "", ({ block }) => block.kind !== "name"],
  ["phone", 1, "", ({ sharePhone }) => sharePhone],
  ["door", 1, "", ({ shareDoor }) => shareDoor],
  ["domain", 1, "", ({ sites }) => sites !== undefined],
  ["own domain", 1, "", (pair) => usesOf(pair, "own")],
  ["pages", -1, "", (pair) => usesOf(pair, "page")],
  ["other domains", -1, "", ({ a, b, sites }) => !sites && a.sites.length > 0 && b.sites.length > 0],
  ["domains alike", 1, "", labelsInCommon],
  ["named after another", -1, "", ({ a, b, sites }) => !sites && (hasStrangeSite(a) || hasStrangeSite(b))],
  ["other contacts", -1, "", ({ a, b, sites, sharePhone, shareDoor }) => !isBare(a) && !isBare(b) && !sites && !sharePhone && !shareDoor],
]);

/** Few sets have labelled families, so only these features of names are used, each with its direction for families. */
// biome-ignore format: a table reads best with a direction to a line
const NAME_DIRECTIONS: readonly (readonly [Feature<never>["direction"], readonly string[]])[] = [
  [1, ["equal", "containment", "rarest shared", "same trade", "unit", "role", "holding", "region"]],
  [-1, ["rarest of less", "first words", "first word slips", "rarest slip", "slips are words", "aliases", "institutions", "government", "people"]],
  [0, ["own words of less", "own words of more", "rarest of more", "initials", "place", "places", "number", "contrast", "offshoot", "trade", "other trades", "less is legal", "more is legal", "other forms"]],
];

const OF_NAMES = NAME_DIRECTIONS.flatMap(([direction, names]) =>
  NAME_FEATURES.filter(({ name }) => names.includes(name)).map((feature) => ({ ...feature, direction })),
);

/** In the order in which `readFamilyFeatures` writes them. */
export const FAMILY_INPUTS = [...OF_NAMES, ...BLOCK_FEATURES];

export function readFamilyFeatures(pair: CompanyPair, inputs: Int32Array): void {
  readInto(inputs, 0, OF_NAMES, pair.names);
  readInto(inputs, OF_NAMES.length, BLOCK_FEATURES, pair);
}
