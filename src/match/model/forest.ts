// Boosted decision trees, whose output is shared out among their inputs.

/** A leaf is its value, in log-odds. A fork is an input, a limit, and where to go up to that limit and past it. */
export type Tree = number | readonly [input: number, limit: number, low: Tree, high: Tree];

const STAGE = 16;
const NO_LIMIT = 2 ** 16 - 1;

/** What a tree gives where every input that it asks about from here on is 0. */
function blankValue(tree: Tree): number {
  return typeof tree === "number" ? tree : blankValue(tree[2]);
}

/** The node that a node leads to. It does not branch, since no processor could guess the way. */
function follow(nodes: Int32Array, at: number, inputs: Int32Array): number {
  const node = nodes[at];
  return at + (node & 127) + (((node >> 15) - inputs[(node >> 7) & 255]) >>> 31);
}

/** Its trees have up to 64 leaves and 256 inputs, and come in whole stages. */
export class Forest {
  /** The score of inputs that are all 0. */
  readonly prior: number = 0;
  /** From the top bits down: a node's limit, its input, and how far on its low branch is. The high one is next to that. */
  private readonly nodes: Int32Array;
  private readonly roots: Int32Array;
  /** The `blankValue` of each node, less that of its tree. */
  private readonly values: Float64Array;
  /** For each node, the last fork on the way to it whose limit was passed, or -1. */
  private readonly passed: Int32Array;
  /** What the trees up to each stage's end give for inputs that are all 0. */
  private readonly blanks: number[] = [];
  private readonly depth: number = 0;
  /** Of the latest score: how many trees were asked, and where each ended. */
  private asked = 0;
  private readonly leaves: Int32Array;

  /** After each stage, a sum under `hopeless` is the score. Most candidates are plainly different. */
  constructor(
    trees: readonly Tree[],
    private readonly hopeless: number,
  ) {
    const [nodes, roots, values, passed]: number[][] = [[], [], [], []];
    for (const root of trees) {
      const queue = [{ tree: root, depth: 0, fork: -1 }];
      roots.push(nodes.length);
      // The queue grows as it is walked.
      for (const [at, { tree, depth, fork }] of queue.entries()) {
        this.depth = Math.max(this.depth, depth);
        values.push(blankValue(tree) - blankValue(root));
        passed.push(fork);
        if (typeof tree === "number") nodes.push(NO_LIMIT << 15);
        else {
          const own = nodes.push((tree[1] << 15) | (tree[0] << 7) | (queue.length - at)) - 1;
          queue.push({ tree: tree[2], depth: depth + 1, fork }, { tree: tree[3], depth: depth + 1, fork: own });
        }
      }
      this.prior += blankValue(root);
      this.blanks[Math.ceil(roots.length / STAGE) - 1] = this.prior;
    }
    this.nodes = Int32Array.from(nodes);
    this.roots = Int32Array.from(roots);
    this.values = Float64Array.from(values);
    this.passed = Int32Array.from(passed);
    this.leaves = new Int32Array(roots.length);
  }

  /** Four trees go down together, so that each waits less for memory. */
  score(inputs: Int32Array): number {
    const { nodes, roots, values, leaves, depth, blanks, hopeless } = this;
    let sum = 0;
    for (let tree = 0; tree < roots.length; ) {
      let a = roots[tree];
      let b = roots[tree + 1];
      let c = roots[tree + 2];
      let d = roots[tree + 3];
      for (let step = 0; step < depth; step++) {
        a = follow(nodes, a, inputs);
        b = follow(nodes, b, inputs);
        c = follow(nodes, c, inputs);
        d = follow(nodes, d, inputs);
      }
      leaves[tree++] = a;
      leaves[tree++] = b;
      leaves[tree++] = c;
      leaves[tree++] = d;
      sum += values[a] + values[b] + values[c] + values[d];
      this.asked = tree;
      if (tree % STAGE === 0 && sum + blanks[tree / STAGE - 1] < hopeless) return sum + blanks[tree / STAGE - 1];
    }
    return sum + this.prior;
  }

  /**
   * Sets each input's share of the latest score less `prior`. A step past a limit changes what the tree would give if
   * all else were 0, and the change is that input's.
   */
  explain(shares: Float64Array): void {
    const { nodes, values, passed, leaves, asked } = this;
    shares.fill(0);
    for (let tree = 0; tree < asked; tree++) {
      let below = leaves[tree];
      for (let fork = passed[below]; fork >= 0; below = fork, fork = passed[fork])
        shares[(nodes[fork] >> 7) & 255] += values[below] - values[fork];
    }
    if (asked < leaves.length) spread(this.blanks[asked / STAGE - 1] - this.prior, shares);
  }
}

/** Adds what the trees that were not asked have in the prior to the shares that speak against a match, each by its size. */
function spread(difference: number, shares: Float64Array): void {
  const against = shares.reduce((sum, share) => sum + Math.min(share, 0), 0);
  for (let at = 0; at < shares.length; at++) if (shares[at] < 0) shares[at] += (difference * shares[at]) / against;
}
