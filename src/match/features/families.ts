// What the model of families is told of two companies, besides how their names compare.
import { type KinPair, RARE_WEIGHT } from "../family/block.ts";
import { isBare } from "../family/blocks.ts";
import type { Kin } from "../family/kin.ts";
import { startInCommon } from "../names/compare.ts";
import { Trait } from "../names/vocabulary.ts";
import { readInto, table } from "./feature.ts";
import { NAME_FEATURES } from "./names.ts";

const { min, max, log2 } = Math;

/** The weight of the words with which both names start. */
function stemWeight({ names: { less, more } }: KinPair): number {
  const [x, y] = [less.name, more.name];
  let weight = 0;
  for (let at = 0; at < x.words.length && x.words[at] === y.words[at]; at++) weight += x.weights[at];
  return weight;
}

/** How much the two domains that are most alike have in common, where both have one and share none. */
function labelsInCommon({ a, b, sites }: KinPair): number {
  if (sites) return 0;
  const likeness = (x: string, y: string): number => (x === y ? 2 : startInCommon(x, y));
  return max(0, ...a.sites.flatMap((x) => b.sites.map((y) => likeness(x.label, y.label))));
}

const usesOf = ({ sites }: KinPair, use: string): number => sites?.filter((site) => site.use === use).length ?? 0;
const hasStrangeSite = ({ sites }: Kin): boolean => sites.length > 0 && sites.every(({ use }) => use === "home");

// biome-ignore format: a table reads best with a row to a line
const BLOCK_FEATURES = table<KinPair>([
  // What the names share.
  ["stem", 1, "", stemWeight],
  ["shared words", 1, "", ({ shared }) => shared.length],
  ["rare shared words", 1, "", ({ names: { less } }) => less.name.weights.filter((weight, at) => weight >= RARE_WEIGHT && !(less.positions & (1 << at))).length],
  ["shared town", -1, "", ({ names: { less } }) => less.name.words.some((_, at) => less.name.rarities[at] === "0" && !(less.positions & (1 << at)))],
  ["shared region", 0, "", ({ names: { less } }) => less.name.traits.some((traits, at) => traits & Trait.region && !(less.positions & (1 << at)))],
  ["earliest position", -1, "", ({ block, names: { less, more } }) => min(block.positionIn(less.name), block.positionIn(more.name))],
  ["latest position", 0, "", ({ block, names: { less, more } }) => max(block.positionIn(less.name), block.positionIn(more.name))],
  // Who else has it.
  ["companies", 0, "", ({ block }) => log2(block.kins.length - 1)],
  ["beginnings", -1, "", ({ block }) => log2(block.beginnings)],
  ["share of beginnings", -1, "", ({ block }) => (block.beginnings - 1) / block.kins.length],
  ["fewest users", 0, "", ({ block, shared }) => (shared.length ? min(...shared.map((word) => block.usersOf(word))) / block.kins.length : 0)],
  ["others have own words", -1, "", ({ block, shared }) => block.shareWithOwnWord(shared)],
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

/** In the order in which `readFamilyFeatures` writes them. */
export const FAMILY_INPUTS = [
  // Sisters differ in just such ways as these, so only what they share has a direction.
  ...NAME_FEATURES.map((feature) => ({ ...feature, direction: max(feature.direction, 0) as 0 | 1 })),
  ...BLOCK_FEATURES,
];

export function readFamilyFeatures(pair: KinPair, inputs: Int32Array): void {
  readInto(inputs, 0, NAME_FEATURES, pair.names);
  readInto(inputs, NAME_FEATURES.length, BLOCK_FEATURES, pair);
}
