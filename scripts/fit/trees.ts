import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { addToInputs, isDoubtful, slotOf, TREE_INPUTS } from "../../src/match/corrector.ts";
import { VETO, type Weights } from "../../src/match/model/fit.ts";
import type { Tree } from "../../src/match/model/forest.ts";
import type { Level } from "../../src/model/group.ts";
import type { LabelledPair } from "./examples.ts";

const SCRIPT = fileURLToPath(new URL("trees.py", import.meta.url));
const TREES: Record<Level, number> = { company: 120, location: 60 };

export function sumOf({ findings }: LabelledPair, weights: Weights, level: Level): number {
  return findings.reduce((sum, { name, amount }) => sum + weights[name][level] * amount, weights.prior[level]);
}

/** What the trees are told of a pair, if they are asked about it. */
export function inputsOf(pair: LabelledPair, weights: Weights, level: Level): Float64Array | undefined {
  const { findings, measures } = pair;
  if (!measures || !isDoubtful(sumOf(pair, weights, level))) return undefined;
  if (findings.some(({ name }) => weights[name][level] <= VETO)) return undefined;
  const inputs = new Float64Array(TREE_INPUTS.length);
  inputs.set(measures);
  for (const { rule, name, amount } of findings) addToInputs(inputs, slotOf(rule), weights[name], amount);
  return inputs;
}

/** `scratch` is a folder for the file that Python reads. */
export function growTrees(pairs: readonly LabelledPair[], weights: Weights, level: Level, scratch: string): Tree[] {
  const rows = pairs.flatMap((pair) => {
    const inputs = inputsOf(pair, weights, level);
    const head = [Number(pair.same), pair.weight, sumOf(pair, weights, level)];
    return inputs ? [Buffer.from(Float32Array.from([...head, ...inputs]).buffer)] : [];
  });
  const file = join(scratch, `${level}.f32`);
  writeFileSync(file, Buffer.concat(rows));
  const directions = TREE_INPUTS.map(({ direction }) => direction).join(",");
  const parameters = [SCRIPT, file, directions, String(TREES[level])];
  return JSON.parse(execFileSync(process.env.PYTHON ?? "python3", parameters, { encoding: "utf8" }));
}
