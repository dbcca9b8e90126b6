// Boosted decision trees, whose output is shared out among their inputs.

/** A leaf is its value, in log-odds. A fork is an input, a limit, and where to go up to that limit and past it. */
export type Tree = number | readonly [input: number, limit: number, low: Tree, high: Tree];

/** After each this many trees, a sum under `HOPELESS` is the score. Most candidates are plainly different. */
const STAGE = 16;
const HOPELESS = -6;
const NO_LIMIT = 2 ** 30;

/** What a tree gives where every input that it asks about from here on is 0. */
function blankValue(tree: Tree): number {
  return typeof tree === "number" ? tree : blankValue(tree[2]);
}

export class Forest {
  /** The score of inputs that are all 0. */
  readonly prior: number;
  /** Three numbers for each node: its input, its limit and its low branch. The high one is next to that, and a leaf leads to itself. */
  private readonly nodes: Int32Array;
  /** The `blankValue` of each node, less that of its tree. */
  private readonly values: Float64Array;
  private readonly places: Int32Array;
  /** What the trees before each stage's end give for inputs that are all 0. */
  private readonly blanks: number[] = [];
  private readonly depth: number;
  private readonly size: number;

  constructor(trees: readonly Tree[]) {
    const nodes = trees.map((tree) => ({ tree, depth: 0, blank: blankValue(tree) }));
    const numbers: number[] = [];
    // The list grows as it is walked.
    for (const [at, { tree, depth, blank }] of nodes.entries()) {
      if (typeof tree === "number") numbers.push(0, NO_LIMIT, 3 * at);
      else {
        numbers.push(tree[0], tree[1], 3 * nodes.length);
        nodes.push({ tree: tree[2], depth: depth + 1, blank }, { tree: tree[3], depth: depth + 1, blank });
      }
    }
    this.nodes = Int32Array.from(numbers);
    this.values = Float64Array.from(nodes, ({ tree, blank }) => blankValue(tree) - blank);
    this.places = new Int32Array(STAGE);
    this.depth = nodes.at(-1)?.depth ?? 0;
    this.size = trees.length;
    let prior = 0;
    trees.forEach((tree, at) => {
      prior += blankValue(tree);
      this.blanks[Math.floor(at / STAGE)] = prior;
    });
    this.prior = prior;
  }

  /** The trees of a stage go down together and without a branch, which no processor could guess. */
  score(inputs: Int32Array): number {
    const { nodes, values, places, depth, size, blanks } = this;
    let sum = 0;
    for (let first = 0, stage = 0; first < size; first += STAGE, stage++) {
      const count = Math.min(STAGE, size - first);
      for (let tree = 0; tree < count; tree++) places[tree] = 3 * (first + tree);
      for (let step = 0; step < depth; step++) {
        for (let tree = 0; tree < count; tree++) {
          const node = places[tree];
          places[tree] = nodes[node + 2] + (((nodes[node + 1] - inputs[nodes[node]]) >> 31) & 3);
        }
      }
      for (let tree = 0; tree < count; tree++) sum += values[(places[tree] / 3) | 0];
      if (sum + blanks[stage] < HOPELESS) return sum + blanks[stage];
    }
    return sum + this.prior;
  }

  /**
   * Sets each input's share of `score` less `prior`. A step past a limit changes what the tree would give if all else
   * were 0, and the change is that input's. Shares are scaled to the score where the later trees were not asked.
   */
  explain(inputs: Int32Array, score: number, shares: Float64Array): void {
    const { nodes, values, size } = this;
    shares.fill(0);
    let sum = 0;
    for (let tree = 0; tree < size; tree++) {
      for (let node = 3 * tree; nodes[node + 2] !== node; ) {
        const isPast = inputs[nodes[node]] > nodes[node + 1];
        const next = nodes[node + 2] + (isPast ? 3 : 0);
        const change = isPast ? values[(next / 3) | 0] - values[(node / 3) | 0] : 0;
        shares[nodes[node]] += change;
        sum += change;
        node = next;
      }
    }
    if (score < HOPELESS) spread(score - this.prior - sum, shares);
  }
}

/** Adds a difference to the shares that speak against a match, each by its size. */
function spread(difference: number, shares: Float64Array): void {
  const against = shares.reduce((sum, share) => sum + Math.min(share, 0), 0);
  for (let at = 0; at < shares.length; at++) if (shares[at] < 0) shares[at] += (difference * shares[at]) / against;
}
