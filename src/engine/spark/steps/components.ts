// Connected components of the channel `JOINS`, whose vertices are addresses. In the end every vertex is joined to the
// least of its component, its *root*, and that join is at both their partitions. Components only say what must be
// handled together, so two hashes that collide do no harm.
import { Numbering } from "../../../base/numbering.ts";
import { Partition } from "../../../cluster/partition.ts";
import { JOINS } from "../channels.ts";
import type { Step, Task } from "../step.ts";

/** Above the id of every record and company. */
export function vertexOfDecision(decision: number): number {
  return 2 ** 52 + decision;
}

/**
 * Joins all that it sees, and joins each vertex to the least one. Paths are halved, at least, with every round. Reports
 * whether its own vertices were already roots, or joined to nothing but one lesser vertex.
 */
export const connect: Step<void, boolean> = {
  name: "connect",
  takes: [JOINS],
  run({ inbox, out, partition, partitions }) {
    const joins = inbox.numbers(JOINS);
    const vertices = new Numbering();
    const ends = Int32Array.from(joins, (vertex) => vertices.numberOf(vertex));
    const groups = new Partition(vertices.size);
    // For each vertex: one more than the number of a lesser neighbour, or -1 for a greater one.
    const neighbours = new Int32Array(vertices.size);
    let wasSettled = true;
    for (let at = 0; at < ends.length; at++) {
      groups.join(ends[at], ends[at ^ 1]);
      if (joins[at] % partitions !== partition) continue;
      const neighbour = joins[at ^ 1] < joins[at] ? ends[at ^ 1] + 1 : -1;
      wasSettled &&= !neighbours[ends[at]] || neighbours[ends[at]] === neighbour;
      neighbours[ends[at]] = neighbour;
    }
    const roots = new Float64Array(vertices.size).fill(Number.POSITIVE_INFINITY);
    for (let item = 0; item < roots.length; item++)
      roots[groups.find(item)] = Math.min(roots[groups.find(item)], vertices.valueAt(item));
    for (let item = 0; item < roots.length; item++) {
      const [vertex, root] = [vertices.valueAt(item), roots[groups.find(item)]];
      if (vertex === root) continue;
      out.numbersFor(JOINS, vertex).push(vertex, root);
      if (root % partitions !== vertex % partitions) out.numbersFor(JOINS, root).push(vertex, root);
    }
    return wasSettled;
  },
};

/** The roots of the vertices that are in a task's partition, or whose roots are. */
export class Roots {
  private readonly vertices = new Numbering();
  private readonly roots: number[] = [];

  constructor({ inbox }: Task) {
    const joins = inbox.numbers(JOINS);
    for (let at = 0; at < joins.length; at++) this.roots[this.vertices.numberOf(joins[at])] = joins[at | 1];
  }

  isJoined(vertex: number): boolean {
    return this.vertices.find(vertex) >= 0;
  }

  of(vertex: number): number {
    const number = this.vertices.find(vertex);
    return number < 0 ? vertex : this.roots[number];
  }
}
