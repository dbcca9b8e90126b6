// What is counted of a group's records. Tallies add up, so a chain's records need never be in one place.
import { addIdHistory, addShare, Holder, type Share, type Shares } from "../../cluster/lasting-ids.ts";
import type { Level } from "../../model/group.ts";
import type { JobContext } from "./context.ts";
import type { ReceivedNode } from "./wire-node.ts";

export interface Tally {
  records: number;
  locations: number;
  /** Only where some source states a parent. */
  sources?: string[];
  /** Of each id that its records hold. */
  shares?: [id: number, share: Share][];
  /** By `sideName`: how many records it has of that side of a decision. */
  sides?: Record<string, number>;
  /** By each decision that sets a field at its level: how many of that one's records it has, and their least hash. */
  sets?: Record<number, [records: number, contentHash: number]>;
}

export function sideName(decision: number, side: number): string {
  return `${decision} ${side}`;
}

export function tallyOf(context: JobContext, level: Level, nodes: readonly ReceivedNode[], locations: number): Tally {
  const tally: Tally = { records: nodes.length, locations };
  if (level === "company" && context.setup.hasClaims) tally.sources = [...new Set(nodes.map(({ source }) => source))];
  const shares: Shares = new Map();
  for (const node of nodes) {
    const { former } = node;
    if (former) {
      const wasTakenOut = context.rolesOf(node).findLast(({ apart }) => apart)?.side === 0;
      const flags = (former[2] ? 0 : Holder.present) | (wasTakenOut ? 0 : Holder.stays);
      addIdHistory(shares, former[level === "company" ? 0 : 1], flags);
    }
    for (const { decision, side } of context.partsOf(node)) {
      const { kind, level: own } = context.decision(decision);
      if (kind === "set" && own === level) addSet(tally, decision, [1, node.contentHash]);
      else if (kind !== "set" && level === "company") tally.sides = add(tally.sides, sideName(decision, side), 1);
    }
  }
  return shares.size ? { ...tally, shares: [...shares] } : tally;
}

export function sumOfTallies(tallies: readonly Tally[]): Tally {
  const sum: Tally = { records: 0, locations: 0 };
  const all: Shares = new Map();
  for (const { records, locations, sources, shares = [], sides = {}, sets = {} } of tallies) {
    sum.records += records;
    sum.locations += locations;
    if (sources) sum.sources = [...new Set([...(sum.sources ?? []), ...sources])];
    for (const [id, share] of shares) addShare(all, id, share);
    for (const [side, count] of Object.entries(sides)) sum.sides = add(sum.sides, side, count);
    for (const [decision, votes] of Object.entries(sets)) addSet(sum, Number(decision), votes);
  }
  return all.size ? { ...sum, shares: [...all] } : sum;
}

function add(counts: Record<string, number> = {}, name: string, amount: number): Record<string, number> {
  counts[name] = (counts[name] ?? 0) + amount;
  return counts;
}

function addSet(tally: Tally, decision: number, [records, contentHash]: readonly [number, number]): void {
  tally.sets ??= {};
  const known = tally.sets[decision] ?? [0, contentHash];
  tally.sets[decision] = [known[0] + records, Math.min(known[1], contentHash)];
}
