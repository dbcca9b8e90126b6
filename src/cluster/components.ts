import { lazyPackage } from "../base/packages.ts";

const graphology = lazyPackage<typeof import("graphology")>("graphology");
const algorithms = lazyPackage<typeof import("graphology-components")>("graphology-components");

export interface Bond {
  readonly a: number;
  readonly b: number;
}

/** Making a graph costs more than resolving a neighbourhood of up to this many records, and nearly all are that small. */
const FEW_ITEMS = 30;

/** The connected components of the numbers from 0 to `size`, each in ascending order. */
export function componentsOf(size: number, bonds: readonly Bond[]): number[][] {
  if (size <= FEW_ITEMS) return componentsOfFew(size, bonds);
  const graph = new (graphology().UndirectedGraph)();
  for (let item = 0; item < size; item++) graph.addNode(item);
  for (const { a, b } of bonds) graph.mergeEdge(a, b);
  return algorithms()
    .connectedComponents(graph)
    .map((component) => component.map(Number).sort((a, b) => a - b));
}

/** For each item, a bit for every item of its component. */
const reached = new Int32Array(FEW_ITEMS);

function componentsOfFew(size: number, bonds: readonly Bond[]): number[][] {
  for (let item = 0; item < size; item++) reached[item] = 1 << item;
  for (let at = 0; at < bonds.length; at++) {
    const joined = reached[bonds[at].a] | reached[bonds[at].b];
    for (let item = 0; item < size; item++) if (reached[item] & joined) reached[item] = joined;
  }
  const components: number[][] = [];
  for (let first = 0; first < size; first++) {
    if (reached[first] & ((1 << first) - 1)) continue;
    const items = [first];
    for (let item = first + 1; item < size; item++) if (reached[item] === reached[first]) items.push(item);
    components.push(items);
  }
  return components;
}

/** The positions of the bonds without which their component would fall in two. */
export function findBridges(size: number, bonds: readonly Bond[]): Set<number> {
  const incident: number[][] = [];
  while (incident.length < size) incident.push([]);
  bonds.forEach(({ a, b }, index) => {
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
        const other = bonds[bond].a === item ? bonds[bond].b : bonds[bond].a;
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
