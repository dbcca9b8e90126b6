// Decision trees that correct the sum of the findings, for what a sum cannot say: a shared address means little when
// each name has a rare word of its own.

/** A leaf is its value. A fork is its value, an input, a limit, and where to go up to that limit and past it. */
export type Tree = number | readonly [value: number, input: number, limit: number, low: Tree, high: Tree];

/** Inputs and limits are compared as whole numbers of millionths. */
const MOST = 2 ** 30 - 1;
const toSteps = (value: number): number => Math.max(Math.min(Math.ceil(value * 1e6), MOST), -MOST);

/**
 * Each step down a tree changes its value, and the change goes to the account of the input that decided the step. What
 * a tree gives before its first step goes to the first account.
 */
export class Forest {
  private readonly roots: Int32Array;
  /** A fork's branches lie side by side, the low one at `lows`. A leaf leads to itself. */
  private readonly inputs: Int32Array;
  private readonly lows: Int32Array;
  private readonly limits: Int32Array;
  private readonly given: Int32Array;
  /** For each node, what each account has got on the way to it. */
  private readonly balances: Float64Array;
  private readonly places: Int32Array;
  private readonly accounts: number;
  private readonly depth: number;

  /** `accountOf` has the account of each input. */
  constructor(trees: readonly Tree[], accountOf: readonly number[]) {
    this.accounts = Math.max(...accountOf) + 1;
    const opening = (tree: Tree): number[] => Array(this.accounts).fill(0).with(0, valueOfTree(tree));
    const nodes = trees.map((tree) => ({ tree, depth: 0, balance: opening(tree), low: 0 }));
    // The list grows as it is walked.
    for (const [at, node] of nodes.entries()) {
      const { tree, depth, balance } = node;
      node.low = typeof tree === "number" ? at : nodes.length;
      if (typeof tree === "number") continue;
      const [value, input, , ...branches] = tree;
      for (const branch of branches) {
        const account = accountOf[input];
        const changed = balance.with(account, balance[account] + valueOfTree(branch) - value);
        nodes.push({ tree: branch, depth: depth + 1, balance: changed, low: 0 });
      }
    }
    this.roots = Int32Array.from(trees.keys());
    this.places = this.roots.slice();
    this.inputs = new Int32Array(nodes.map(({ tree }) => (typeof tree === "number" ? 0 : tree[1])));
    this.limits = new Int32Array(nodes.map(({ tree }) => (typeof tree === "number" ? MOST : toSteps(tree[2]))));
    this.given = new Int32Array(accountOf.length);
    this.lows = new Int32Array(nodes.map(({ low }) => low));
    this.balances = new Float64Array(nodes.flatMap(({ balance }) => balance));
    this.depth = nodes.at(-1)?.depth ?? 0;
  }

  /** Sets each account's share of the trees' output. All trees go down together and without a branch, which no processor could guess. */
  credit(values: Float64Array, credits: Float64Array): void {
    const { places, inputs, lows, limits, balances, accounts, given } = this;
    for (let at = 0; at < given.length; at++) given[at] = toSteps(values[at]);
    places.set(this.roots);
    for (let step = 0; step < this.depth; step++) {
      for (let tree = 0; tree < places.length; tree++) {
        const node = places[tree];
        places[tree] = lows[node] + (((limits[node] - given[inputs[node]]) | 0) >>> 31);
      }
    }
    for (let account = 0; account < accounts; account++) {
      let sum = 0;
      for (let tree = 0; tree < places.length; tree++) sum += balances[places[tree] * accounts + account];
      credits[account] = sum;
    }
  }
}

function valueOfTree(tree: Tree): number {
  return typeof tree === "number" ? tree : tree[0];
}
