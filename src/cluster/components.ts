import { UndirectedGraph } from "graphology";
import { connectedComponents } from "graphology-components";

export type Bond = readonly [number, number];

/** The connected components of the numbers from 0 to `size`, each in ascending order. */
export function componentsOf(size: number, bonds: readonly Bond[]): number[][] {
  // Most neighbourhoods are a record or two, and making a graph costs more than resolving them.
  if (!bonds.length) return Array.from({ length: size }, (_, item) => [item]);
  if (size === 2 && bonds.some(([a, b]) => a !== b)) return [[0, 1]];
  const graph = new UndirectedGraph();
  for (let item = 0; item < size; item++) graph.addNode(item);
  for (const [a, b] of bonds) graph.mergeEdge(a, b);
  return connectedComponents(graph).map((component) => component.map(Number).sort((a, b) => a - b));
}

/** The positions of the bonds without which their component would fall in two. */
export function findBridges(size: number, bonds: readonly Bond[]): Set<number> {
  const incident = Array.from({ length: size }, (): number[] => []);
  bonds.forEach(([a, b], index) => {
    incident[a].push(index);
    incident[b].push(index);
  });
  const entered = new Int32Array(size);
  // The earliest entry time that the item's subtree can reach without the bond that led to it.
  const reach = new Int32Array(size);
  const bridges = new Set<number>();
  let time = 0;
  for (let root = 0; root < size; root++) {
    if (entered[root]) continue;
    entered[root] = reach[root] = ++time;
    const path = [{ item: root, via: -1 }];
    while (path.length) {
      const { item, via } = path[path.length - 1];
      const bond = incident[item].pop();
      if (bond === undefined) {
        path.pop();
        const parent = path.at(-1)?.item;
        if (parent === undefined) continue;
        reach[parent] = Math.min(reach[parent], reach[item]);
        if (reach[item] > entered[parent]) bridges.add(via);
      } else if (bond !== via) {
        const other = bonds[bond][0] === item ? bonds[bond][1] : bonds[bond][0];
        if (entered[other]) reach[item] = Math.min(reach[item], entered[other]);
        else {
          entered[other] = reach[other] = ++time;
          path.push({ item: other, via: bond });
        }
      }
    }
  }
  return bridges;
}
