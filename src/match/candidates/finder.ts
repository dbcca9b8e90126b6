import { NONE } from "../../base/collections.ts";
import { IntList } from "../../base/integers.ts";
import { TWIN_TIE } from "../../model/edge.ts";
import { compareNodes, type Node, type Outline } from "../../model/record.ts";
import { metresBetween } from "../place.ts";
import { type KeyList, type KeyLookup, keyAt, type Partners } from "./key-lookup.ts";
import { farPointsOf, isVague, KeyKind, kindOf, proposes } from "./keys.ts";
import { areUnlike, haveOtherInitials } from "./outline.ts";

export interface NodeSource {
  /** The current record with an id, or nothing if it is gone. */
  node(id: number): Node | undefined;
  /** The same record's outline, which may be much quicker to get. */
  outline(id: number): Outline | undefined;
}

export interface Candidate {
  readonly node: Node;
  /** The tie that proposes it, or "". */
  readonly tie: string;
}

/** The records, and the keys that connect them. */
export interface KeyGraph {
  readonly index: KeyLookup;
  readonly nodes: NodeSource;
  /** Any shared key makes a candidate, however far apart the records are. */
  readonly takesAll: boolean;
  /** The centre of each crowded star, by its key, and the lead of each set of twins, by their negated fingerprint. */
  readonly firsts: Map<number, number>;
}

/** The records that are being compared with their candidates. */
export interface Listed {
  has(id: number): boolean;
}

/** Records this far apart are not one location, and a key of their place says nothing of their company. */
export const FAR_METRES = 1500;
/** Records that are far apart need one strong key in common, or two weak ones. Others need any one. */
const NEEDED_POINTS = 2;
/** Set in the points of a record that shares more than one key. */
const SEVERAL_KEYS = 1 << 16;
/** The same, for one that shares a key which is not vague. */
const CLEAR_KEY = 1 << 17;

/** Finds the records that those of a list must be compared with. The relation is symmetric. */
export class CandidateFinder {
  private readonly partners: Partners;
  private readonly others = new IntList();
  private readonly points = new IntList();

  /** A pair whose ends are both `listed` is given for its lower id. `skipsUnlike` leaves out those whose outlines give no hope. */
  constructor(
    private readonly graph: KeyGraph,
    private readonly keys: KeyList,
    private readonly listed: Listed,
    private readonly skipsUnlike: boolean,
  ) {
    this.partners = graph.index.partnersOf(keys);
  }

  /** `node` is the record at `position`. */
  candidatesOf(node: Node, position: number): readonly Candidate[] {
    const first = this.keys.starts[position];
    return this.partners.isCrowded[first] ? this.withTwins(node, position) : this.byKeys(node, position);
  }

  /** The same, leaving out twins. */
  byKeys(node: Node, position: number): readonly Candidate[] {
    const { keys, others, points, listed } = this;
    const { starts, holders, isCrowded } = this.partners;
    let stars: readonly number[] | undefined;
    others.length = points.length = 0;
    for (let at = keys.starts[position] + 1; at < keys.starts[position + 1]; at++) {
      if (!proposes(keys.lows[at])) continue;
      for (let next = starts[at]; next < starts[at + 1]; next++)
        if (isWanted(holders[next], node.id, listed)) this.propose(holders[next], kindOf(keys.lows[at]));
      if (isCrowded[at] && kindOf(keys.lows[at]) === KeyKind.star) stars = [...(stars ?? []), keyAt(keys, at)];
    }
    const found = others.length ? this.worthComparing(node) : NONE;
    return stars ? this.withStars(found, stars, node.id) : found;
  }

  private withTwins(node: Node, position: number): readonly Candidate[] {
    const { id, fingerprint } = node;
    const twinKey = keyAt(this.keys, this.keys.starts[position]);
    // The key has fewer bits than the fingerprint, so a holder may be a stranger.
    const twins = (): Node[] =>
      this.nodesOf(this.graph.index.holders(twinKey)).filter((twin) => twin.fingerprint === fingerprint);
    const lead = this.firstAmong(-fingerprint, twins);
    if (lead !== id) return this.tied(NONE, [lead], TWIN_TIE, id);
    const others = twins().map((twin) => twin.id);
    return this.tied(this.byKeys(node, position), others, TWIN_TIE, id);
  }

  private withStars(found: readonly Candidate[], stars: readonly number[], own: number): readonly Candidate[] {
    return stars
      .toSorted((x, y) => x - y)
      .reduce((all, star) => {
        const centre = this.firstAmong(star, () => this.nodesOf(this.graph.index.firstHolders(star)));
        return this.tied(all, centre === own ? this.graph.index.holders(star) : [centre], String(star), own);
      }, found);
  }

  private propose(other: number, kind: number): void {
    const { others, points } = this;
    const clear = isVague(kind) ? 0 : CLEAR_KEY;
    let at = 0;
    while (at < others.length && others.at(at) !== other) at++;
    if (at < others.length) points.set(at, (points.at(at) + farPointsOf(kind)) | SEVERAL_KEYS | clear);
    else {
      others.push(other);
      points.push(farPointsOf(kind) | clear);
    }
  }

  private worthComparing(own: Node): Candidate[] {
    const { others, points, graph } = this;
    const found: Candidate[] = [];
    for (let at = 0; at < others.length; at++) {
      const id = others.at(at);
      const node = (graph.takesAll || this.hasHope(own, id, points.at(at))) && graph.nodes.node(id);
      if (node) found.push({ node, tie: "" });
    }
    return found;
  }

  private hasHope(own: Outline, id: number, points: number): boolean {
    if (points % SEVERAL_KEYS >= NEEDED_POINTS) return true;
    const other = this.graph.nodes.outline(id);
    if (!other || metresBetween(own, other) > FAR_METRES) return false;
    if (!this.skipsUnlike) return true;
    if (!(points & SEVERAL_KEYS) && areUnlike(own, other)) return false;
    return (points & CLEAR_KEY) !== 0 || !haveOtherInitials(own, other);
  }

  /** The candidates with some more, whose tie replaces any that they had. */
  private tied(found: readonly Candidate[], ids: readonly number[], tie: string, own: number): Candidate[] {
    const wanted = new Set(ids.filter((id) => isWanted(id, own, this.listed)));
    const all = found.filter(({ node }) => !wanted.has(node.id));
    for (const id of wanted) {
      const node = this.graph.nodes.node(id);
      if (node) all.push({ node, tie });
    }
    return all;
  }

  private firstAmong(name: number, nodes: () => readonly Node[]): number {
    const first = this.graph.firsts.get(name) ?? firstOf(nodes()).id;
    this.graph.firsts.set(name, first);
    return first;
  }

  private nodesOf(ids: readonly number[]): Node[] {
    return ids.flatMap((id) => this.graph.nodes.node(id) ?? []);
  }
}

function isWanted(other: number, own: number, listed: Listed): boolean {
  return other > own || (other < own && !listed.has(other));
}

/** The record that leads for its twins, or stands at the centre of a star. */
export function firstOf(nodes: readonly Node[]): Node {
  return nodes.reduce((least, node) => (compareNodes(node, least) < 0 ? node : least));
}
