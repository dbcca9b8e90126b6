// Logistic regression by Newton's method, with each weight drawn toward a prior belief.
import { toProbability } from "../../model/edge.ts";

export interface Example {
  readonly findings: readonly { readonly name: string; readonly amount: number }[];
  readonly same: boolean;
  /** The part of its score that no weight changes. */
  readonly offset: number;
}

/** A belief about a weight, in log-odds: it is `mean`, give or take `spread`. */
export interface Belief {
  readonly mean: number;
  readonly spread: number;
}

/** How often labels call a true pair different, and a false pair the same. Allowing for it keeps the weights sharp. */
const MISSED_LABELS = 0.04;
const FALSE_LABELS = 0.001;
const MAX_ROUNDS = 80;
const TRUSTING_ROUNDS = 8;
const MAX_STEP = 2;
const TOLERANCE = 1e-3;

/** The most probable weights for the findings in `beliefs`. The one named `prior` is in every example. */
export function fitWeights(examples: readonly Example[], beliefs: ReadonlyMap<string, Belief>): Map<string, number> {
  const names = [...beliefs.keys()];
  const priors = [...beliefs.values()];
  const positions = new Map(names.map((name, index) => [name, index]));
  const rows = examples.map(({ findings, same, offset }) => {
    const terms = [{ name: "prior", amount: 1 }, ...findings].filter(({ name }) => positions.has(name));
    return {
      at: terms.map(({ name }) => positions.get(name) as number),
      amounts: terms.map(({ amount }) => amount),
      same,
      offset,
    };
  });
  const weights = priors.map(({ mean }) => mean);

  for (let round = 0; round < MAX_ROUNDS; round++) {
    const gradient = priors.map(({ mean, spread }, i) => (weights[i] - mean) / spread ** 2);
    const hessian = priors.map(({ spread }, i) => Float64Array.from(priors, (_, j) => (i === j ? 1 / spread ** 2 : 0)));
    for (const { at, amounts, same, offset } of rows) {
      const p = toProbability(at.reduce((sum, i, k) => sum + weights[i] * amounts[k], offset));
      const [ifSame, ifNot] = same ? [1 - MISSED_LABELS, FALSE_LABELS] : [MISSED_LABELS, 1 - FALSE_LABELS];
      // The first rounds trust the labels, since weights far from the truth would explain them all away as noise.
      const truth = round < TRUSTING_ROUNDS ? Number(same) : (p * ifSame) / (p * ifSame + (1 - p) * ifNot);
      const curvature = Math.max(p * (1 - p), 1e-4);
      for (let k = 0; k < at.length; k++) {
        gradient[at[k]] += (p - truth) * amounts[k];
        for (let l = 0; l < at.length; l++) hessian[at[k]][at[l]] += curvature * amounts[k] * amounts[l];
      }
    }
    const step = solve(hessian, gradient);
    const largest = Math.max(...step.map(Math.abs));
    for (let i = 0; i < weights.length; i++) weights[i] -= step[i] * Math.min(1, MAX_STEP / largest);
    if (largest < TOLERANCE && round >= TRUSTING_ROUNDS) break;
  }
  return new Map(names.map((name, i) => [name, weights[i]]));
}

/** Gaussian elimination. The matrix is positive definite, so it needs no pivoting. Both arguments are overwritten. */
function solve(matrix: Float64Array[], vector: number[]): number[] {
  const size = vector.length;
  for (let pivot = 0; pivot < size; pivot++) {
    for (let row = pivot + 1; row < size; row++) {
      const factor = matrix[row][pivot] / matrix[pivot][pivot];
      for (let column = pivot; factor && column < size; column++) matrix[row][column] -= factor * matrix[pivot][column];
      vector[row] -= factor * vector[pivot];
    }
  }
  for (let row = size - 1; row >= 0; row--) {
    for (let column = row + 1; column < size; column++) vector[row] -= matrix[row][column] * vector[column];
    vector[row] /= matrix[row][row];
  }
  return vector;
}
