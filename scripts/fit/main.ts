// Fits the default model to a folder of labelled sets, and scores each set with trees that never saw it.
// docs/accuracy.md describes the method.

import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { groupBy } from "../../src/base/collections.ts";
import { FAMILY_INPUTS } from "../../src/match/features/families.ts";
import { INPUTS } from "../../src/match/features/records.ts";
import { DEFAULT_FIT, type Fit } from "../../src/match/model/fit.ts";
import { buildModel, type Model } from "../../src/match/model/model.ts";
import { parseConfig } from "../../src/model/config.ts";
import type { AnyLevel } from "../../src/model/group.ts";
import { ALL_LEVELS, LEVELS } from "../../src/model/group.ts";
import { accuracyOf, type GroupOf } from "../../src/service/evaluate/metrics.ts";
import { exitWithUsage, readArguments } from "../arguments.ts";
import { printCalibration } from "./calibration.ts";
import { commonWordsOf, countWords } from "./common-words.ts";
import { type Example, examplesOf, inventedExamples } from "./examples.ts";
import { familiesOf, familyExamplesOf, inventedFamilyExamples } from "./family-examples.ts";
import { growTrees } from "./grow.ts";
import { Indexed } from "./in-memory.ts";
import { type LabelledSet, nodesOf, readSet } from "./labelled.ts";

const USAGE = "usage: npm run fit -- FOLDER [--folds NUMBER]";
const DATA = new URL("../../src/match/data/", import.meta.url);
/** Past this size one group would decide the pairwise score, so B-cubed is given. */
const GIANT_GROUP = 500;
const NO_TREES: Fit["trees"] = { company: [], location: [], family: [] };

interface Origin {
  readonly set: LabelledSet;
  readonly indexed: Indexed;
  /** As the other sets show them, so that it is as much a stranger to the list as a user's data is. */
  readonly commonWords: readonly string[];
}

function modelOf(commonWords: readonly string[], trees: Partial<Fit["trees"]> = {}): Model {
  return buildModel(parseConfig({}), { commonWords, trees: { ...NO_TREES, ...trees } });
}

function printScores({ name, truths }: LabelledSet, level: AnyLevel, groupOf: GroupOf): void {
  const truth = truths[level];
  if (!truth) return;
  const groups = truth.kind === "groups" ? [...groupBy(truth.groups.values(), (group) => group).values()] : [];
  const accuracy = accuracyOf(truth, groupOf);
  const { precision, recall, f1 } = groups.some(({ length }) => length > GIANT_GROUP)
    ? accuracy.bCubed
    : accuracy.pairwise;
  console.log(
    `${name.padEnd(16)} ${level.padEnd(9)} P ${precision.toFixed(3)}  R ${recall.toFixed(3)}  F1 ${f1.toFixed(3)}`,
  );
}

function write({ trees, commonWords }: Fit): void {
  const linesOf = (items: readonly unknown[]): string =>
    `[\n${items.map((item) => JSON.stringify(item)).join(",\n")}\n]`;
  const parts = [
    `"inputs": ${JSON.stringify(INPUTS.map(({ rule, name }) => `${rule}: ${name}`))}`,
    `"familyInputs": ${JSON.stringify(FAMILY_INPUTS.map(({ name }) => name))}`,
    ...ALL_LEVELS.map((level) => `"${level}": ${linesOf(trees[level])}`),
  ];
  writeFileSync(new URL("trees.json", DATA), `{\n${parts.join(",\n")}\n}\n`);
  writeFileSync(new URL("common-words.json", DATA), `${linesOf(commonWords)}\n`);
}

const { values: flags, positionals } = readArguments(USAGE, {
  allowPositionals: true,
  options: { folds: { type: "string" } },
});
if (positionals.length !== 1 || !/^([2-9]|\d\d+)?$/.test(flags.folds ?? "")) exitWithUsage(USAGE);
const sets = await Promise.all(
  readdirSync(positionals[0])
    .sort()
    .map((name) => readSet(join(positionals[0], name))),
);
const indexes = sets.map(({ rows }) => new Indexed(nodesOf(rows), modelOf([])));
const counts = indexes.map(({ nodes }) => countWords(nodes));
const commonWords = commonWordsOf(counts);
const origins = sets.map(
  (set, at): Origin => ({ set, indexed: indexes[at], commonWords: commonWordsOf(counts.toSpliced(at, 1)) }),
);

const invented = inventedExamples(modelOf(commonWords));
const examples = new Map(
  origins.map((origin) => [origin, examplesOf(origin.set, origin.indexed, modelOf(origin.commonWords))]),
);

function growWithout(leftOut: readonly Origin[]): Partial<Fit["trees"]> {
  const kept = [invented, ...[...examples].flatMap(([origin, own]) => (leftOut.includes(origin) ? [] : own))];
  const [company, location] = LEVELS.map((level) =>
    growTrees(
      kept.flatMap((each) => each[level]),
      level,
    ),
  );
  return { company, location };
}

// The trees of families come last, and the others can be used before then.
const trees = { ...DEFAULT_FIT.trees, ...growWithout([]) };
write({ commonWords, trees });

console.log("Each set, scored by trees that were grown without it:");
const companies = new Map<Origin, GroupOf>();
const calibrated: Parameters<typeof printCalibration>[0][number][] = [];
for (const fold of groupBy(
  origins,
  (origin) => origins.indexOf(origin) % Number(flags.folds ?? origins.length),
).values()) {
  const grown = growWithout(fold);
  for (const origin of fold) {
    const model = modelOf(origin.commonWords, grown);
    const groups = origin.indexed.resolve(model);
    for (const level of LEVELS) printScores(origin.set, level, (id) => groups[level][id]);
    companies.set(origin, (id) => groups.company[id]);
    calibrated.push({ model, examples: examples.get(origin) ?? { company: [], location: [] } });
  }
}

// Families are learned from the companies that those trees made.
const inventedFamilies = inventedFamilyExamples(modelOf(commonWords));
const familyExamples = new Map<Origin, Example[]>();
for (const [origin, companyOf] of companies) {
  const { family } = origin.set.truths;
  if (family)
    familyExamples.set(origin, familyExamplesOf(origin.indexed, modelOf(origin.commonWords), companyOf, family));
}
const growFamiliesWithout = (leftOut?: Origin): ReturnType<typeof growTrees> =>
  growTrees(
    [...inventedFamilies, ...[...familyExamples].flatMap(([origin, own]) => (origin === leftOut ? [] : own))],
    "family",
  );
for (const origin of familyExamples.keys()) {
  const model = modelOf(origin.commonWords, { family: growFamiliesWithout(origin) });
  printScores(origin.set, "family", familiesOf(origin.indexed, model, companies.get(origin) as GroupOf));
}

printCalibration(calibrated);
write({ commonWords, trees: { ...trees, family: growFamiliesWithout() } });
