// Labelled pairs of companies, as the model of families meets them in their blocks.
import { hashInteger } from "../../src/base/hash.ts";
import { Partition } from "../../src/cluster/partition.ts";
import { blockOf, companyOfLine, relate } from "../../src/engine/steps/relate.ts";
import { FAMILY_INPUTS, readFamilyFeatures } from "../../src/match/features/families.ts";
import type { Model } from "../../src/match/model/model.ts";
import type { GroupOf } from "../../src/service/evaluate/metrics.ts";
import { labeller, type Truth } from "../../src/service/evaluate/truth.ts";
import { CONTACT_WEIGHT, type Example, TRUE_PAIRS_PER_SET } from "./examples.ts";
import { Indexed } from "./in-memory.ts";
import { inventFile } from "./invented.ts";
import { nodesOf } from "./labelled.ts";

const KEPT_PAIRS = 40_000;
const INVENTED = { files: 10_000, pairsPerFile: 24, sets: 3 };

const scratch = new Int32Array(FAMILY_INPUTS.length);

/** A company has the label of one of its records. */
function pairsOf(indexed: Indexed, model: Model, companyOf: GroupOf, truth: Truth<number>): Example[] {
  const label = labeller(truth);
  const labelled = indexed.nodes.filter(({ id }) => label(id, id));
  const records = new Map(labelled.map(({ id }) => [companyOf(id), id]));
  const examples: Example[] = [];
  for (const [key, lines] of indexed.blocksOf(model, companyOf)) {
    const block = blockOf(model, key, lines);
    for (const [a, b] of block?.candidates() ?? []) {
      const [x, y] = [a, b].map((at) => records.get(companyOfLine(lines[at])));
      const pair = x && y && block?.pairAt(a, b);
      if (!pair) continue;
      readFamilyFeatures(pair, scratch);
      examples.push({
        inputs: Int16Array.from(scratch),
        same: label(x, y) === true,
        weight: pair.sites ? CONTACT_WEIGHT : 1,
      });
    }
  }
  return examples;
}

function scaled(examples: readonly Example[], sets: number): Example[] {
  const kept = examples.filter((_, at) => hashInteger(at, 5) % examples.length < KEPT_PAIRS);
  const weight = (sets * TRUE_PAIRS_PER_SET) / Math.max(kept.filter(({ same }) => same).length, TRUE_PAIRS_PER_SET / 4);
  return kept.map((example) => ({ ...example, weight: example.weight * weight }));
}

export function familyExamplesOf(indexed: Indexed, model: Model, companyOf: GroupOf, truth: Truth<number>): Example[] {
  return scaled(pairsOf(indexed, model, companyOf, truth), 1);
}

export function inventedFamilyExamples(model: Model): Example[] {
  const examples = Array.from({ length: INVENTED.files }, (_, seed) => {
    const { rows, truths } = inventFile(seed);
    if (!truths.family || !truths.company || labeller(truths.company)(1, 2)) return [];
    const pairs = pairsOf(new Indexed(nodesOf(rows), model), model, (id) => id, truths.family);
    return pairs.filter((_, at) => at % Math.ceil(pairs.length / INVENTED.pairsPerFile) === 0);
  });
  return scaled(examples.flat(), INVENTED.sets);
}

export function familiesOf(indexed: Indexed, model: Model, companyOf: GroupOf): GroupOf {
  const families = new Partition(indexed.nodes.length);
  const blocks = Array.from(indexed.blocksOf(model, companyOf), ([key, lines]) => [key, lines.join("\n")] as const);
  for (const { tie, a, b } of relate({ model }, blocks)) if (tie) families.join(a, b);
  return (id) => families.find(companyOf(id));
}
