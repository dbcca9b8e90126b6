import { groupBy, increment } from "../../base/collections.ts";
import { Partition } from "../../cluster/partition.ts";
import type { LabelledPair, Truth } from "./truth.ts";

export interface Scores {
  readonly precision: number;
  readonly recall: number;
  readonly f1: number;
}

export interface Accuracy {
  readonly pairwise: Scores;
  readonly bCubed: Scores;
}

/** Gives the id of a record's group. */
export type GroupOf = (record: number) => number;

/** With nothing found, nothing found is wrong; with nothing to find, nothing is missed. */
function scores(right: number, found: number, hit: number, wanted: number): Scores {
  const precision = found ? right / found : 1;
  const recall = wanted ? hit / wanted : 1;
  return { precision, recall, f1: precision + recall ? (2 * precision * recall) / (precision + recall) : 0 };
}

export function accuracyOf(truth: Truth<number>, groupOf: GroupOf): Accuracy {
  return truth.kind === "pairs" ? accuracyOnPairs(truth.pairs, groupOf) : accuracyOnGroups(truth.groups, groupOf);
}

/** B-cubed needs groups, so it is taken over each record with itself and the records that it is labelled against. */
function accuracyOnPairs(pairs: readonly LabelledPair<number>[], groupOf: GroupOf): Accuracy {
  const total = { right: 0, found: 0, wanted: 0 };
  const byRecord = new Map<number, typeof total>();
  for (const { a, b, same } of pairs) {
    const together = groupOf(a) === groupOf(b);
    for (const record of [a, b]) if (!byRecord.has(record)) byRecord.set(record, { right: 1, found: 1, wanted: 1 });
    for (const tally of [total, byRecord.get(a), byRecord.get(b)] as (typeof total)[]) {
      tally.right += Number(same && together);
      tally.found += Number(together);
      tally.wanted += Number(same);
    }
  }
  const tallies = [...byRecord.values()];
  const sum = (of: "found" | "wanted"): number => tallies.reduce((all, tally) => all + tally.right / tally[of], 0);
  return {
    pairwise: scores(total.right, total.found, total.right, total.wanted),
    bCubed: scores(sum("found"), tallies.length, sum("wanted"), tallies.length),
  };
}

function accuracyOnGroups(groups: ReadonlyMap<number, string>, groupOf: GroupOf): Accuracy {
  const pairsIn = (size: number): number => (size * (size - 1)) / 2;
  const foundSizes = new Map<number, number>();
  for (const record of groups.keys()) increment(foundSizes, groupOf(record));
  const sums = { right: 0, wanted: 0, precision: 0, recall: 0 };
  for (const records of groupBy(groups.keys(), (record) => groups.get(record)).values()) {
    sums.wanted += pairsIn(records.length);
    for (const [group, { length: shared }] of groupBy(records, groupOf)) {
      sums.right += pairsIn(shared);
      sums.precision += (shared * shared) / (foundSizes.get(group) as number);
      sums.recall += (shared * shared) / records.length;
    }
  }
  const found = [...foundSizes.values()].reduce((sum, size) => sum + pairsIn(size), 0);
  return {
    pairwise: scores(sums.right, found, sums.right, sums.wanted),
    bCubed: scores(sums.precision, groups.size, sums.recall, groups.size),
  };
}

/** The share of true pairs that `connect` links, directly or through other records of their true group. */
export function reachOf(
  truth: Truth<number>,
  size: number,
  connect: (join: (a: number, b: number) => void) => void,
): number {
  const real = new Partition(size);
  if (truth.kind === "pairs") {
    for (const { a, b, same } of truth.pairs) if (same) real.join(a, b);
  } else {
    for (const records of groupBy(truth.groups.keys(), (record) => truth.groups.get(record)).values()) {
      for (const record of records) real.join(records[0], record);
    }
  }
  const reached = new Partition(size);
  connect((a, b) => real.find(a) === real.find(b) && reached.join(a, b));
  return accuracyOf(truth, (record) => reached.find(record)).pairwise.recall;
}

export interface CalibrationBin {
  readonly from: number;
  readonly to: number;
  readonly pairs: number;
  /** The mean score of the pairs, and the share of them that are true. */
  readonly predicted: number;
  readonly observed: number;
}

const BIN_EDGES = [0, 0.05, 0.2, 0.5, 0.8, 0.95, 1];

/** Collects scored pairs, to show whether a score of 0.8 is right eight times in ten. */
export class Calibration {
  private readonly bins = BIN_EDGES.slice(1).map((to, index) => ({
    from: BIN_EDGES[index],
    to,
    pairs: 0,
    predicted: 0,
    observed: 0,
  }));

  add(probability: number, same: boolean, weight = 1): void {
    const bin = this.bins.find(({ to }) => probability < to) ?? this.bins[this.bins.length - 1];
    bin.pairs += weight;
    bin.predicted += probability * weight;
    bin.observed += Number(same) * weight;
  }

  report(): CalibrationBin[] {
    return this.bins
      .filter(({ pairs }) => pairs)
      .map((bin) => ({ ...bin, predicted: bin.predicted / bin.pairs, observed: bin.observed / bin.pairs }));
  }
}
