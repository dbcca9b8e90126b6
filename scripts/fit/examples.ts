import { hashInteger } from "../../src/base/hash.ts";
import type { Finding } from "../../src/match/finding.ts";
import type { Example } from "../../src/match/model/fitting.ts";
import { NAME_MEASURES } from "../../src/match/name-measures.ts";
import { LEVELS, type Level } from "../../src/model/group.ts";
import { labeller } from "../../src/service/evaluate/truth.ts";
import type { LoadedSet } from "./sets.ts";

export interface LabelledPair extends Example {
  readonly findings: readonly Finding[];
  /** Those of the two names, if both records have one. */
  readonly measures: readonly number[] | undefined;
}

export type Examples = Record<Level, LabelledPair[]>;

/** Each set counts as this many true pairs, so that a large set does not drown a small one. */
const TRUE_PAIRS_PER_SET = 1000;
/** Of a larger set, a sample of the pairs is taken. */
const RECORDS_PER_SET = 25_000;
/** One in this many of the plainly different pairs is kept, and stands for them all. */
const THINNING = 10;
/** A label that follows from the other level's is less sure, and less fairly sampled. */
const IMPLIED_WEIGHT = 0.3;
const SAME_SPOT = /^(address\.same|distance\.within\.(15|40|80|150))$/;
const IN_COMMON = /^(?!locality).*\.(same|lent|equal|head|words|adds|whole|start)/;

/** The labelled candidate pairs of a set, at both levels. */
export function examplesOf({ workspace: { matcher }, members, truths }: LoadedSet, importance: number): Examples {
  const labellers = Object.fromEntries(truths.map((truth) => [truth.level, labeller(truth)]));
  const sampling = truths[0].kind === "groups" ? Math.ceil(members.size / RECORDS_PER_SET) : 1;
  const examples: Examples = { company: [], location: [] };
  let truePairs = 0;
  matcher.visitAllCandidates(new Set(members.keys()), (a, b) => {
    const lot = hashInteger(a.node.id, b.node.id);
    const [company, location] = LEVELS.map((level) => labellers[level]?.(a.node.id, b.node.id));
    if ((company === undefined && location === undefined) || lot % sampling) return;
    const comparison = matcher.compare(a, b);
    const { names } = comparison.pair;
    const findings = comparison.findings();
    const has = (pattern: RegExp): boolean => findings.some(({ name }) => pattern.test(name));
    const isPlain = !company && !location && !has(IN_COMMON) && (names?.similarity ?? 0) < 0.5;
    if (isPlain && Math.floor(lot / sampling) % THINNING) return;
    const measures = names && NAME_MEASURES.map((measure) => measure.of(names, comparison.pair));
    const add = (level: Level, same: boolean | undefined, weight: number): void => {
      if (same !== undefined)
        examples[level].push({ findings, measures, same, weight: weight * (isPlain ? THINNING : 1) });
    };
    truePairs += Number(location ?? company);
    if (location !== undefined) add("location", location, 1);
    else if (!company) add("location", false, IMPLIED_WEIGHT);
    else if (has(SAME_SPOT)) add("location", true, IMPLIED_WEIGHT);
    // A hub joins the stores of a chain whatever they score.
    if (matcher.shareHub(a, b)) return;
    if (company !== undefined) add("company", company, 1);
    // Two different locations on one spot are nearly always two companies. Further apart, they may be branches.
    else if (has(SAME_SPOT)) add("company", location, IMPLIED_WEIGHT);
  });
  const scale = (importance * TRUE_PAIRS_PER_SET) / Math.max(truePairs, TRUE_PAIRS_PER_SET / 2);
  const scaled = (list: LabelledPair[]): LabelledPair[] =>
    list.map((pair) => ({ ...pair, weight: pair.weight * scale }));
  return { company: scaled(examples.company), location: scaled(examples.location) };
}
