// Decision trees that correct the sum of the findings, for what a sum cannot say: a shared address means little when
// each name has a rare word of its own.

/** A leaf is its value. A fork is its value, an input, a limit, and where to go up to that limit and past it. */
export type Tree = number | readonly [value: number, input: number, limit: number, low: Tree, high: Tree];

const LEAF = -1;

export class Forest {
  private readonly roots: Int32Array;
  /** The nodes in order, each fork followed by its low branch. */
  private readonly inputs: Int32Array;
  private readonly highs: Int32Array;
  private readonly limits: Float64Array;
  private readonly values: Float64Array;

  constructor(trees: readonly Tree[]) {
    const nodes: { input: number; high: number; limit: number; value: number }[] = [];
    const add = (tree: Tree): number => {
      const at = nodes.length;
      if (typeof tree === "number") nodes.push({ input: LEAF, high: 0, limit: 0, value: tree });
      else {
        const [value, input, limit, low, high] = tree;
        nodes.push({ input, high: 0, limit, value });
        add(low);
        nodes[at].high = add(high);
      }
      return at;
    };
    this.roots = Int32Array.from(trees, add);
    this.inputs = Int32Array.from(nodes, ({ input }) => input);
    this.highs = Int32Array.from(nodes, ({ high }) => high);
    this.limits = Float64Array.from(nodes, ({ limit }) => limit);
    this.values = Float64Array.from(nodes, ({ value }) => value);
  }

  /**
   * Adds the trees' output to `credits`. Each step down a tree changes its value, and the change goes to the account
   * that `accounts` gives for the input that decided the step. What a tree gives before its first step goes to `base`.
   */
  credit(given: Float64Array, accounts: Int32Array, base: number, credits: Float64Array): void {
    const { roots, inputs, highs, limits, values } = this;
    for (let tree = 0; tree < roots.length; tree++) {
      let node = roots[tree];
      credits[base] += values[node];
      for (let input = inputs[node]; input !== LEAF; input = inputs[node]) {
        const next = given[input] <= limits[node] ? node + 1 : highs[node];
        credits[accounts[input]] += values[next] - values[node];
        node = next;
      }
    }
  }
}
