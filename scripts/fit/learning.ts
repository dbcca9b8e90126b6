// What training gains on a set whose every record is labelled, when the labels answer the first questions of its review queue.

import { accuracyOf } from "../../src/service/evaluate/metrics.ts";
import { labeller } from "../../src/service/evaluate/truth.ts";
import type { Labels } from "../../src/service/learn/labels.ts";
import { trainLevels, withTrained } from "../../src/service/learn/train.ts";
import { openQuestions } from "../../src/service/query/review.ts";
import type { MemberRow } from "../../src/store/exports.ts";
import { exitWithUsage } from "../arguments.ts";
import { type LoadedSet, withSet } from "./sets.ts";

const SIZES = [100, 500];

function f1Of({ truths: [truth], members }: LoadedSet): string {
  return accuracyOf(truth, (record) => (members.get(record) as MemberRow)[truth.level]).pairwise.f1.toFixed(3);
}

if (process.argv.length < 3) exitWithUsage("usage: npm run learning -- SET...");
for (const folder of process.argv.slice(2)) {
  const trainings = await withSet(folder, {}, (set) => {
    const [{ level }] = set.truths;
    const isSame = labeller(set.truths[0]);
    const answers = openQuestions(set.workspace).flatMap(({ a, b, level: asked }) => {
      const same = isSame(a, b);
      return asked === level && same !== undefined ? { a, b, same } : [];
    });
    console.log(`${folder}: F1 ${f1Of(set)} with no labels; ${answers.length} questions`);
    return SIZES.map((size) => {
      const labels: Labels = { company: [], location: [], [level]: answers.slice(0, size) };
      return trainLevels(set.workspace, labels);
    });
  });
  for (const levels of trainings) {
    const [{ pairs, before, after }] = levels;
    const f1 = await withSet(folder, withTrained({}, levels), f1Of);
    console.log(
      `  ${pairs} labels: F1 ${f1}; accuracy on them ${before.accuracy.toFixed(2)} before, ${after.accuracy.toFixed(2)} cross-validated`,
    );
  }
}
