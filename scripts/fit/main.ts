// Fits the default model to a folder of labelled sets. docs/accuracy.md describes the method.
import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { MAX_LIFT, TREE_INPUTS } from "../../src/match/corrector.ts";
import { DEFAULT_FIT, type Fit } from "../../src/match/model/fit.ts";
import { Forest } from "../../src/match/model/forest.ts";
import { toProbability } from "../../src/model/edge.ts";
import { LEVELS, type Level } from "../../src/model/group.ts";
import { Calibration } from "../../src/service/evaluate/metrics.ts";
import { exitWithUsage, readArguments } from "../arguments.ts";
import { commonWordsOf, countWords } from "./common-words.ts";
import { type Examples, examplesOf } from "./examples.ts";
import { type LabelledSet, scoresOf, withSets } from "./sets.ts";
import { growTrees, inputsOf, sumOf } from "./trees.ts";
import { fitAll, formatWeights } from "./weights.ts";

const USAGE = "usage: npm run fit -- FOLDER [--importance SET=NUMBER]... [--leave-one-out | --leave-out SET...]";
const DATA = new URL("../../src/match/data/", import.meta.url);

function fitTo(sets: readonly Examples[], commonWords: readonly string[], scratch: string): Fit {
  const weights = fitAll(sets);
  const grow = (level: Level): Fit["trees"][Level] =>
    growTrees(
      sets.flatMap((examples) => examples[level]),
      weights,
      level,
      scratch,
    );
  return { weights, trees: { company: grow("company"), location: grow("location") }, commonWords };
}

function write({ weights, trees, commonWords }: Fit): void {
  const linesOf = (items: readonly unknown[]): string =>
    `[\n${items.map((item) => JSON.stringify(item)).join(",\n")}\n]`;
  writeFileSync(new URL("weights.json", DATA), formatWeights(weights));
  writeFileSync(new URL("common-words.json", DATA), `${linesOf(commonWords)}\n`);
  const inputs = JSON.stringify(TREE_INPUTS.map(({ name }) => name));
  const levels = LEVELS.map((level) => `"${level}": ${linesOf(trees[level])}`);
  writeFileSync(new URL("trees.json", DATA), `{\n"inputs": ${inputs},\n${levels.join(",\n")}\n}\n`);
}

function printScores(set: LabelledSet, fit: Fit): void {
  set.under(fit, (loaded) => {
    scoresOf(loaded).forEach(({ precision, recall, f1 }, at) => {
      const scores = `P ${precision.toFixed(3)}  R ${recall.toFixed(3)}  F1 ${f1.toFixed(3)}`;
      console.log(`${set.name.padEnd(15)} ${loaded.truths[at].level.padEnd(9)} ${scores}`);
    });
  });
}

function printCalibration(sets: readonly Examples[], { weights, trees }: Fit): void {
  const accounts = TREE_INPUTS.map(() => 0);
  for (const level of LEVELS) {
    const forest = new Forest(trees[level], accounts);
    const calibration = new Calibration();
    for (const pair of sets.flatMap((examples) => examples[level])) {
      const inputs = inputsOf(pair, weights, level);
      const correction = new Float64Array(1);
      if (inputs) forest.credit(inputs, correction);
      const score = sumOf(pair, weights, level) + Math.min(correction[0], MAX_LIFT);
      calibration.add(toProbability(score), pair.same, pair.weight);
    }
    const bins = calibration
      .report()
      .map(({ predicted, observed }) => `${predicted.toFixed(3)} → ${observed.toFixed(3)}`);
    console.log(`calibration, ${level}: ${bins.join(", ")}`);
  }
}

const { values: flags, positionals } = readArguments(USAGE, {
  allowPositionals: true,
  options: {
    importance: { type: "string", multiple: true, default: [] },
    "leave-one-out": { type: "boolean" },
    "leave-out": { type: "string", multiple: true, default: [] },
  },
});
if (positionals.length !== 1) exitWithUsage(USAGE);
const [folder] = positionals;
const importance = new Map(flags.importance.map((text) => [text.split("=")[0], Number(text.split("=")[1])]));
const folders = readdirSync(folder)
  .sort()
  .map((name) => join(folder, name));

await withSets(folders, (sets, scratch) => {
  const counts = sets.map((set) => set.under(DEFAULT_FIT, countWords));
  const commonWords = commonWordsOf(counts);
  const examples = sets.map((set) =>
    set.under({ ...DEFAULT_FIT, commonWords }, (loaded) => examplesOf(loaded, importance.get(set.name) ?? 1)),
  );
  const leftOut = sets.filter(({ name }) => flags["leave-one-out"] || flags["leave-out"].includes(name));
  for (const set of leftOut) {
    const others = <T>(list: readonly T[]): T[] => list.filter((_, at) => sets[at] !== set);
    printScores(set, fitTo(others(examples), commonWordsOf(others(counts)), scratch));
  }
  if (leftOut.length) return;
  const fit = fitTo(examples, commonWords, scratch);
  write(fit);
  printCalibration(examples, fit);
});
