import { compareText } from "../../base/collections.ts";
import { Partition } from "../../cluster/partition.ts";
import { Block, type CompanyPair, reasonFor } from "../../match/family/block.ts";
import { limitOfBlock } from "../../match/family/blocks.ts";
import { unpackCompanyProfile } from "../../match/family/company-profile.ts";
import { FAMILY_INPUTS, readFamilyFeatures } from "../../match/features/families.ts";
import type { Model } from "../../match/model/model.ts";
import { toProbability } from "../../model/edge.ts";
import type { FamilyLink } from "../../model/family.ts";
import type { StepContext } from "./context.ts";

/** A block's key, and a line for each of its companies: the packed company profile, a space and the id. */
export type PackedBlock = readonly [key: number, lines: string];

/** One wrong link joins two whole families, so a link needs more than an even chance. */
const LIKELY = 0.8;
/** A pair that is short of that but has this chance is put to a person, a few for each block. */
const DOUBT = { chance: 0.3, links: 5 };
/** Two groups of a block join if the pairs of their first few companies have this chance on average. */
const QUORUM = { companies: 3, chance: 0.6 };

const inputs = new Int32Array(FAMILY_INPUTS.length);

/** Finds the links within each block. They depend on nothing outside it. */
export function relate({ model }: Pick<StepContext, "model">, blocks: readonly PackedBlock[]): FamilyLink[] {
  return blocks.flatMap(([key, lines]) => linksIn(model, key, lines.split("\n")));
}

/** It sorts the lines. Nothing if they are too few or too many to tie anybody. */
export function blockOf({ commonWords }: Model, key: number, lines: string[]): Block | undefined {
  if (lines.length < 2 || lines.length > limitOfBlock(key)) return undefined;
  const companyProfiles = lines
    .sort(compareText)
    .map((line) => unpackCompanyProfile(line.slice(0, line.lastIndexOf(" "))));
  return new Block(key, companyProfiles, commonWords);
}

export function companyOfLine(line: string): number {
  return Number(line.slice(line.lastIndexOf(" ") + 1));
}

function linksIn(model: Model, key: number, lines: string[]): FamilyLink[] {
  const block = blockOf(model, key, lines);
  if (!block) return [];
  const chances = new Map<number, number>();
  const chanceOf = (first: number, second: number): number => {
    const [a, b] = [Math.min(first, second), Math.max(first, second)];
    const chance = chances.get(a * lines.length + b) ?? chanceOfFamily(model, block.pairAt(a, b));
    chances.set(a * lines.length + b, chance);
    return chance;
  };
  const pairs = [...block.candidates()].filter(([a, b]) => chanceOf(a, b) >= DOUBT.chance);
  pairs.sort((x, y) => chanceOf(...y) - chanceOf(...x));
  const groups = new Partition(lines.length);
  const members = lines.map((_, at) => [at]);
  const sure: typeof pairs = [];
  for (const [a, b] of pairs) {
    const [p, q] = [groups.find(a), groups.find(b)];
    if (p === q || chanceOf(a, b) < LIKELY) continue;
    const across = members[p].flatMap((x) => members[q].map((y) => chanceOf(x, y)));
    if (across.reduce((sum, chance) => sum + chance) < QUORUM.chance * across.length) continue;
    members[groups.join(p, q)] = [...members[p], ...members[q]].slice(0, QUORUM.companies);
    sure.push([a, b]);
  }
  const open = pairs.filter(([a, b]) => groups.find(a) !== groups.find(b)).slice(0, DOUBT.links);
  return [...sure, ...open].map(([a, b], at) => ({
    block: key,
    tie: at < sure.length ? groups.find(a) + 1 : 0,
    a: companyOfLine(lines[a]),
    b: companyOfLine(lines[b]),
    reason: reasonFor(block.pairAt(a, b) as CompanyPair),
  }));
}

function chanceOfFamily({ forests }: Model, pair: CompanyPair | undefined): number {
  if (!pair) return 0;
  readFamilyFeatures(pair, inputs);
  return toProbability(forests.family().score(inputs));
}
