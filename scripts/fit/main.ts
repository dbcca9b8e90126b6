// Fits the default weights to a folder of labelled sets. docs/accuracy.md describes the method.
import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Weights } from "../../src/match/model.ts";
import { increment } from "../../src/model/collections.ts";
import { toProbability } from "../../src/model/edge.ts";
import { LEVELS } from "../../src/model/group.ts";
import { accuracyOf, Calibration } from "../../src/service/evaluate/metrics.ts";
import type { MemberRow } from "../../src/store/exports.ts";
import { exitWithUsage, readArguments } from "../arguments.ts";
import { type Examples, examplesOf } from "./examples.ts";
import { type LoadedSet, withSet } from "./sets.ts";
import { fitAll, formatWeights } from "./weights.ts";

const USAGE = "usage: npm run fit -- FOLDER [--importance SET=NUMBER]... [--leave-one-out]";
const OUTPUT = new URL("../../src/match/data/weights.json", import.meta.url);
/** Past this size one group would decide the pairwise score, so B-cubed is given. */
const GIANT_GROUP = 500;

function scoreLines(name: string, { truths, members }: LoadedSet): string[] {
  return truths.map((truth) => {
    const sizes = new Map<string, number>();
    if (truth.kind === "groups") for (const group of truth.groups.values()) increment(sizes, group);
    const accuracy = accuracyOf(truth, (record) => (members.get(record) as MemberRow)[truth.level]);
    const { precision, recall, f1 } = [...sizes.values()].some((size) => size > GIANT_GROUP)
      ? accuracy.bCubed
      : accuracy.pairwise;
    return `${name.padEnd(15)} ${truth.level.padEnd(9)} P ${precision.toFixed(3)}  R ${recall.toFixed(3)}  F1 ${f1.toFixed(3)}`;
  });
}

function printCalibration(sets: readonly Examples[], weights: Weights): void {
  for (const level of LEVELS) {
    const calibration = new Calibration();
    for (const { findings, same, weight } of sets.flatMap((examples) => examples[level])) {
      const score = findings.reduce(
        (sum, { name, amount }) => sum + weights[name][level] * amount,
        weights.prior[level],
      );
      calibration.add(toProbability(score), same, weight);
    }
    const bins = calibration
      .report()
      .map(({ predicted, observed }) => `${predicted.toFixed(3)} → ${observed.toFixed(3)}`);
    console.log(`calibration, ${level}: ${bins.join(", ")}`);
  }
}

const { values: flags, positionals } = readArguments(USAGE, {
  allowPositionals: true,
  options: { importance: { type: "string", multiple: true, default: [] }, "leave-one-out": { type: "boolean" } },
});
if (positionals.length !== 1) exitWithUsage(USAGE);
const [folder] = positionals;
const importance = new Map(flags.importance.map((text) => [text.split("=")[0], Number(text.split("=")[1])]));
const names = readdirSync(folder).sort();
const sets: Examples[] = [];
for (const name of names)
  sets.push(await withSet(join(folder, name), {}, (set) => examplesOf(set, importance.get(name) ?? 1)));

if (flags["leave-one-out"]) {
  for (const [index, name] of names.entries()) {
    const weights = fitAll(sets.filter((_, other) => other !== index));
    console.log((await withSet(join(folder, name), weights, (set) => scoreLines(name, set))).join("\n"));
  }
} else {
  const weights = fitAll(sets);
  writeFileSync(OUTPUT, formatWeights(weights));
  printCalibration(sets, weights);
}
