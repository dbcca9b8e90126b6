// Precision and recall over pairs of records, from the answers in each stratum.

import { SeededRandom } from "../../base/random.ts";
import type { Stratum } from "./sample.ts";

/** With its 95% interval. */
export interface Estimate {
  readonly value: number;
  readonly low: number;
  readonly high: number;
}

export interface Answered extends Stratum {
  readonly yes: number;
  readonly no: number;
}

const DRAWS = 4000;
/** Before any answer, a stratum counts as half a yes and half a no: Jeffreys' prior. */
const PRIOR = 0.5;

/** Each is null until every stratum that it rests on has an answer. */
export function estimate(strata: readonly Answered[]): Record<"precision" | "recall", Estimate | null> {
  const random = new SeededRandom(1);
  const sumOf = (isJoined: boolean, shares: readonly number[]): number =>
    strata.reduce((sum, stratum, at) => sum + (stratum.isJoined === isJoined ? stratum.pairs * shares[at] : 0), 0);
  const found = strata.map(({ yes, no }) => yes / (yes + no));
  const drawn = Array.from({ length: DRAWS }, () => strata.map(drawShare));
  function drawShare({ yes, no, isJoined, chance }: Answered): number {
    // Most pairs that are apart are of a stratum that is nearly all false. Half a yes there would outweigh all the answers.
    const prior = isJoined ? PRIOR : Math.min(PRIOR, Math.sqrt(chance) * 2);
    return random.beta(yes + prior, no + 1 - prior);
  }
  const estimateOf = (measure: (shares: readonly number[]) => number): Estimate | null => {
    const value = measure(found);
    if (Number.isNaN(value)) return null;
    const values = Float64Array.from(drawn, measure).sort();
    return { value, low: Math.min(value, values[DRAWS * 0.025]), high: Math.max(value, values[DRAWS * 0.975]) };
  };
  const joined = sumOf(
    true,
    strata.map(() => 1),
  );
  return {
    precision: estimateOf((shares) => sumOf(true, shares) / joined),
    recall: estimateOf((shares) => sumOf(true, shares) / (sumOf(true, shares) + sumOf(false, shares))),
  };
}
