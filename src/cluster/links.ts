import { groupBy } from "../base/collections.ts";
import type { Role } from "../model/decision.ts";
import { type BareEdge, TWIN_TIE } from "../model/edge.ts";
import type { Level } from "../model/group.ts";

/** An edge at one level, between positions in a neighbourhood, with `a < b`. */
export interface Link {
  readonly a: number;
  readonly b: number;
  readonly score: number;
  readonly tie: string;
  /** That of its edge among the neighbourhood's. */
  readonly position: number;
}

/** The edges that reach `accept` at a level: twins first, then the strongest, with ties broken by content. */
export function linksAt(
  level: Level,
  edges: readonly BareEdge[],
  accept: number,
  items: ReadonlyMap<number, number>,
  roles: readonly (readonly Role[])[] | undefined,
): Link[] {
  const links: Link[] = [];
  for (let position = 0; position < edges.length; position++) {
    const { a, b, company, location, tie } = edges[position];
    const score = level === "company" ? company : location;
    if (score >= accept) links.push(link(items.get(a) as number, items.get(b) as number, score, tie, position));
  }
  return (roles ? withStandIns(links, level, roles) : links).sort(compareLinks);
}

function compareLinks(x: Link, y: Link): number {
  return Number(y.tie === TWIN_TIE) - Number(x.tie === TWIN_TIE) || y.score - x.score || x.a - y.a || x.b - y.b;
}

function link(a: number, b: number, score: number, tie: string, position: number): Link {
  return { a: Math.min(a, b), b: Math.max(a, b), score, tie, position };
}

/**
 * Tied records are all linked to the first of them. If a person has split that one out, the others would fall
 * apart, so it changes places with one that stayed.
 */
function withStandIns(links: readonly Link[], level: Level, roles: readonly (readonly Role[])[]): Link[] {
  const exits = (item: number): number =>
    roles[item].filter(({ apart, side }) => side === 0 && (apart === level || apart === "company")).length;
  const swaps = new Map<string, number>();
  const tied = groupBy(
    links.filter(({ tie }) => tie),
    ({ tie, a }) => `${tie} ${a}`,
  );
  for (const [name, alike] of tied) {
    const centre = alike[0].a;
    const standIn = alike.reduce((best, { b }) => ((exits(b) - exits(best) || b - best) < 0 ? b : best), centre);
    swaps.set(name, standIn).set(`${alike[0].tie} ${standIn}`, centre);
  }
  const swap = (tie: string, item: number): number => swaps.get(`${tie} ${item}`) ?? item;
  return links.map(({ a, b, score, tie, position }) => {
    const place = (item: number): number => swap(TWIN_TIE, tie === TWIN_TIE ? item : swap(tie, item));
    return link(place(a), place(b), score, tie, position);
  });
}
