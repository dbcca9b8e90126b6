import { groupBy } from "../model/collections.ts";
import type { Role } from "../model/decision.ts";
import { type BareEdge, TWIN_TIE } from "../model/edge.ts";
import type { Level } from "../model/group.ts";

/** An edge at one level, between positions in a neighbourhood, with `a < b`. */
export interface Link {
  readonly a: number;
  readonly b: number;
  readonly score: number;
  readonly edge: BareEdge;
}

/** The edges that reach `accept` at a level: twins first, then the strongest, with ties broken by content. */
export function linksAt(
  level: Level,
  edges: readonly BareEdge[],
  accept: number,
  positions: ReadonlyMap<number, number>,
  roles: readonly (readonly Role[])[],
): Link[] {
  const links = edges
    .filter((edge) => edge[level] >= accept)
    .map((edge) => link(positions.get(edge.a) as number, positions.get(edge.b) as number, edge[level], edge));
  const isTwin = ({ edge }: Link): number => Number(edge.tie === TWIN_TIE);
  return (roles.some((list) => list.length) ? withStandIns(links, level, roles) : links).sort(
    (x, y) => isTwin(y) - isTwin(x) || y.score - x.score || x.a - y.a || x.b - y.b,
  );
}

function link(a: number, b: number, score: number, edge: BareEdge): Link {
  return { a: Math.min(a, b), b: Math.max(a, b), score, edge };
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
    links.filter(({ edge }) => edge.tie),
    ({ edge, a }) => `${edge.tie} ${a}`,
  );
  for (const [name, spokes] of tied) {
    const centre = spokes[0].a;
    const standIn = spokes.reduce((best, { b }) => ((exits(b) - exits(best) || b - best) < 0 ? b : best), centre);
    swaps.set(name, standIn).set(`${spokes[0].edge.tie} ${standIn}`, centre);
  }
  const swap = (tie: string, item: number): number => swaps.get(`${tie} ${item}`) ?? item;
  return links.map(({ a, b, score, edge }) => {
    const place = (item: number): number => swap(TWIN_TIE, edge.tie === TWIN_TIE ? item : swap(edge.tie, item));
    return link(place(a), place(b), score, edge);
  });
}
