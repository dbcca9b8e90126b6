import type { Finding } from "../../src/match/comparison.ts";
import type { Example } from "../../src/match/fitting.ts";
import { LEVELS, type Level } from "../../src/model/group.ts";
import { hashInteger } from "../../src/model/hash.ts";
import { labeller } from "../../src/service/evaluate/truth.ts";
import type { LoadedSet } from "./sets.ts";

export type Examples = Record<Level, Example[]>;

/** Each set counts as this many true pairs, so that a large set does not drown a small one. */
const TRUE_PAIRS_PER_SET = 1000;
/** One in this many of the plainly different pairs is kept, and stands for them all. */
const THINNING = 10;
/** A label that follows from the other level's is less sure, and less fairly sampled. */
const IMPLIED_WEIGHT = 0.3;
const SAME_SPOT = /^(address\.same|distance\.within\.(15|40|80|150))$/;

/** The labelled candidate pairs of a set, at both levels. */
export function examplesOf({ workspace: { matcher }, members, truths }: LoadedSet, importance: number): Examples {
  const labellers = Object.fromEntries(truths.map((truth) => [truth.level, labeller(truth)]));
  const examples: Examples = { company: [], location: [] };
  let truePairs = 0;
  matcher.visitAllCandidates(new Set(members.keys()), (a, b) => {
    const [company, location] = LEVELS.map((level) => labellers[level]?.(a.node.id, b.node.id));
    if (company === undefined && location === undefined) return;
    const findings = matcher.compare(a, b).findings();
    const isPlain =
      !company &&
      !location &&
      findings.every(({ name }) => !/\.(same|equal|words|adds|whole|start)/.test(name) || name.startsWith("locality"));
    if (isPlain && hashInteger(a.node.id, b.node.id) % THINNING) return;
    const add = (level: Level, same: boolean | undefined, weight: number): void => {
      if (same !== undefined) examples[level].push({ findings, same, weight: weight * (isPlain ? THINNING : 1) });
    };
    truePairs += Number(location ?? company);
    if (location !== undefined) add("location", location, 1);
    else if (!company) add("location", false, IMPLIED_WEIGHT);
    // A hub joins the stores of a chain whatever they score.
    if (matcher.shareHub(a, b)) return;
    if (company !== undefined) add("company", company, 1);
    else if (isSameSpot(findings)) add("company", location, IMPLIED_WEIGHT);
  });
  const scale = (importance * TRUE_PAIRS_PER_SET) / Math.max(truePairs, TRUE_PAIRS_PER_SET / 2);
  const scaled = (list: Example[]): Example[] =>
    list.map((example) => ({ ...example, weight: example.weight * scale }));
  return { company: scaled(examples.company), location: scaled(examples.location) };
}

/** Two different locations on one spot are nearly always two companies. Further apart, they may be branches. */
function isSameSpot(findings: readonly Finding[]): boolean {
  return findings.some(({ name }) => SAME_SPOT.test(name));
}
