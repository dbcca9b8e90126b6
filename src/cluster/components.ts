import { Partition } from "./partition.ts";

export interface Join {
  readonly a: number;
  readonly b: number;
}

/** The connected components of the numbers from 0 to `size`, each in ascending order. */
export function componentsOf(size: number, joins: readonly Join[]): number[][] {
  const partition = new Partition(size);
  for (let at = 0; at < joins.length; at++) partition.join(joins[at].a, joins[at].b);
  const byRoot: number[][] = new Array(size);
  const components: number[][] = [];
  for (let item = 0; item < size; item++) {
    const root = partition.find(item);
    if (byRoot[root]) byRoot[root].push(item);
    else {
      byRoot[root] = [item];
      components.push(byRoot[root]);
    }
  }
  return components;
}

/** The positions of the joins without which their component would fall in two. */
export function findBridges(size: number, joins: readonly Join[]): Set<number> {
  const incident: number[][] = [];
  while (incident.length < size) incident.push([]);
  joins.forEach(({ a, b }, index) => {
    incident[a].push(index);
    incident[b].push(index);
  });
  const entered = new Int32Array(size);
  // The earliest entry time that the item's subtree can reach without the join that led to it.
  const reach = new Int32Array(size);
  const bridges = new Set<number>();
  let time = 0;
  for (let root = 0; root < size; root++) {
    if (entered[root]) continue;
    entered[root] = reach[root] = ++time;
    const path = [{ item: root, via: -1 }];
    while (path.length) {
      const { item, via } = path[path.length - 1];
      const join = incident[item].pop();
      if (join === undefined) {
        path.pop();
        const parent = path.at(-1)?.item;
        if (parent === undefined) continue;
        reach[parent] = Math.min(reach[parent], reach[item]);
        if (reach[item] > entered[parent]) bridges.add(via);
      } else if (join !== via) {
        const other = joins[join].a === item ? joins[join].b : joins[join].a;
        if (entered[other]) reach[item] = Math.min(reach[item], entered[other]);
        else {
          entered[other] = reach[other] = ++time;
          path.push({ item: other, via: join });
        }
      }
    }
  }
  return bridges;
}
