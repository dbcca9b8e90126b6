import { NONE } from "../model/collections.ts";
import { TWIN_TIE } from "../model/edge.ts";
import { IntList } from "../model/integers.ts";
import { compareNodes, type Node } from "../model/record.ts";
import { type KeyIndex, type KeyList, keyAt } from "./key-index.ts";
import { farPointsOf, KeyKind, kindOf, pairLimit } from "./keys.ts";
import { metresBetween } from "./place.ts";

export interface NodeSource {
  /** The current record with an id, or nothing if it is gone. */
  node(id: number): Node | undefined;
}

export interface Candidate {
  readonly node: Node;
  /** The tie that proposes it, or "". */
  readonly tie: string;
}

/** The records that are being compared with their candidates. */
export interface Listed {
  has(id: number): boolean;
}

/** Records this far apart are not one location, and a key of their place says nothing of their company. */
export const FAR_METRES = 1500;
/** Records that are far apart need one strong key in common, or two weak ones. Others need any one. */
const NEEDED_POINTS = 2;

/** Finds the records that a record must be compared with. The relation is symmetric. */
export class CandidateFinder {
  /** The centre of each crowded star, by its key, and the lead of each set of twins, by their negated fingerprint. */
  private readonly firsts = new Map<number, number>();
  private readonly holders = new IntList();
  private readonly others = new IntList();
  private readonly points = new IntList();

  /** With `takesAll`, any shared key makes a candidate, however far apart the records are. */
  constructor(
    private readonly index: KeyIndex,
    private readonly nodes: NodeSource,
    private readonly takesAll: boolean,
  ) {}

  /** The candidates of `node`, whose keys are at `position`. A pair whose ends are both `listed` is given for its lower id. */
  candidatesOf(node: Node, keys: KeyList, position: number, listed: Listed): readonly Candidate[] {
    if (this.index.findPartners(keys, keys.starts[position], 1, this.holders))
      return this.byKeys(node, keys, position, listed);
    const { id, fingerprint } = node;
    const twinKey = keyAt(keys, keys.starts[position]);
    // The key has fewer bits than the fingerprint, so a holder may be a stranger.
    const twins = (): Node[] => this.nodesHolding(twinKey).filter((twin) => twin.fingerprint === fingerprint);
    const lead = this.firstAmong(-fingerprint, twins);
    if (lead !== id) return this.tied(NONE, [lead], TWIN_TIE, id, listed);
    const others = twins().map((twin) => twin.id);
    return this.tied(this.byKeys(node, keys, position, listed), others, TWIN_TIE, id, listed);
  }

  /** The same, leaving out twins. */
  byKeys(node: Node, keys: KeyList, position: number, listed: Listed): readonly Candidate[] {
    const { index, holders, others, points } = this;
    const { id } = node;
    let stars: number[] | undefined;
    others.length = points.length = 0;
    for (let at = keys.starts[position] + 1; at < keys.starts[position + 1]; at++) {
      const kind = kindOf(keys.lows[at]);
      if (index.findPartners(keys, at, pairLimit(kind), holders)) {
        for (let next = 0; next < holders.length; next++)
          if (isWanted(holders.at(next), id, listed)) this.propose(holders.at(next), farPointsOf(kind));
      } else if (kind === KeyKind.star) stars = [...(stars ?? []), keyAt(keys, at)];
    }
    let found = others.length ? this.nearOrStrong(node) : NONE;
    if (!stars) return found;
    for (const star of stars.sort((x, y) => x - y)) {
      const centre = this.firstAmong(star, () => this.nodesHolding(star));
      found = this.tied(found, centre === id ? index.holders(star) : [centre], String(star), id, listed);
    }
    return found;
  }

  private propose(other: number, worth: number): void {
    const { others, points } = this;
    let at = 0;
    while (at < others.length && others.at(at) !== other) at++;
    if (at < others.length) points.set(at, points.at(at) + worth);
    else {
      others.push(other);
      points.push(worth);
    }
  }

  private nearOrStrong(own: Node): Candidate[] {
    const { others, points } = this;
    const found: Candidate[] = [];
    for (let at = 0; at < others.length; at++) {
      const node = this.nodes.node(others.at(at));
      const isSure = this.takesAll || points.at(at) >= NEEDED_POINTS;
      if (node && (isSure || !(metresBetween(own, node) > FAR_METRES))) found.push({ node, tie: "" });
    }
    return found;
  }

  /** The candidates with some more, whose tie replaces any that they had. */
  private tied(
    found: readonly Candidate[],
    ids: readonly number[],
    tie: string,
    own: number,
    listed: Listed,
  ): Candidate[] {
    const wanted = new Set(ids.filter((id) => isWanted(id, own, listed)));
    const all = found.filter(({ node }) => !wanted.has(node.id));
    for (const id of wanted) {
      const node = this.nodes.node(id);
      if (node) all.push({ node, tie });
    }
    return all;
  }

  private firstAmong(name: number, nodes: () => readonly Node[]): number {
    const first = this.firsts.get(name) ?? firstOf(nodes()).id;
    this.firsts.set(name, first);
    return first;
  }

  private nodesHolding(key: number): Node[] {
    return this.index.holders(key).flatMap((id) => this.nodes.node(id) ?? []);
  }
}

function isWanted(other: number, own: number, listed: Listed): boolean {
  return other > own || (other < own && !listed.has(other));
}

/** The record that leads for its twins, or stands at the centre of a star. */
export function firstOf(nodes: readonly Node[]): Node {
  return nodes.reduce((least, node) => (compareNodes(node, least) < 0 ? node : least));
}
