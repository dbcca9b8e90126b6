// What training gains on a set, when the labels answer the first questions of its review queue.
import { DEFAULT_FIT } from "../../src/match/model/fit.ts";
import { labeller } from "../../src/service/evaluate/truth.ts";
import type { Labels } from "../../src/service/learn/labels.ts";
import { LEAST_PAIRS, trainLevels, withTrained } from "../../src/service/learn/train.ts";
import { openQuestions } from "../../src/service/review/open-questions.ts";
import { exitWithUsage } from "../arguments.ts";
import { type LoadedSet, scoresOf, withSets } from "./sets.ts";

const SIZES = [100, 500];

/** The questions that the set's labels can answer, with their answers. */
function answersOf({ workspace, truths }: LoadedSet): { level: keyof Labels; a: number; b: number; same: boolean }[] {
  const labellers = new Map(truths.map((truth) => [truth.level, labeller(truth)]));
  return openQuestions(workspace).flatMap(({ a, b, level }) => {
    const same = labellers.get(level)?.(a, b);
    return same === undefined || level === "family" ? [] : { level, a, b, same };
  });
}

const f1Of = (set: LoadedSet): string =>
  scoresOf(set)
    .map(({ f1 }) => f1.toFixed(3))
    .join(", ");

if (process.argv.length < 3) exitWithUsage("usage: npm run learning -- SET...");
for (const folder of process.argv.slice(2)) {
  await withSets([folder], (sets) => {
    for (const set of sets) {
      const answers = set.under(DEFAULT_FIT, answersOf);
      const scores = SIZES.map((size) => {
        const given = answers.slice(0, size);
        const labels: Labels = { company: [], location: [] };
        for (const answer of given) labels[answer.level].push(answer);
        if (Math.max(labels.company.length, labels.location.length) < LEAST_PAIRS) return "too few questions";
        const levels = set.under(DEFAULT_FIT, ({ workspace }) => trainLevels(workspace, labels));
        return `${set.under(DEFAULT_FIT, f1Of, withTrained({}, levels))} with ${given.length} answers`;
      });
      console.log(`${set.name.padEnd(15)} F1 ${set.under(DEFAULT_FIT, f1Of)}; ${scores.join("; ")}`);
    }
  });
}
