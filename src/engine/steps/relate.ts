import { compareText } from "../../base/collections.ts";
import { Partition } from "../../cluster/partition.ts";
import { kindOfBlock, limitOfBlock } from "../../match/family/blocks.ts";
import { unpackKin } from "../../match/family/kin.ts";
import { Block, ENOUGH } from "../../match/family/kinship.ts";
import type { FamilyLink } from "../../model/family.ts";

/** A block's key, and a line for each of its companies: the packed kin, a space and the id. */
export type PackedBlock = readonly [key: number, lines: string];

/** In the order of their names, each company is compared with this many after it. */
const WINDOW = 12;
/** A pair this far short of enough is put to a person, a few for each block. */
const DOUBT = { points: 0.25, links: 5 };

/** Finds the links within each block. They depend on nothing outside it. */
export function relate(_: unknown, blocks: readonly PackedBlock[]): FamilyLink[] {
  return blocks.flatMap(([key, lines]) => linksIn(key, lines.split("\n")));
}

function linksIn(key: number, lines: string[]): FamilyLink[] {
  if (lines.length < 2 || lines.length > limitOfBlock(key)) return [];
  const kins = lines.sort(compareText).map((line) => unpackKin(line.slice(0, line.lastIndexOf(" "))));
  const block = new Block(kindOfBlock(key), kins);
  const groups = new Partition(kins.length);
  const sure: { a: number; b: number; reason: string }[] = [];
  const doubted: typeof sure = [];
  const reach = kindOfBlock(key) === "domain" ? 2 * WINDOW : WINDOW;
  for (let a = 0; a < kins.length; a++) {
    for (let b = a + 1; b < kins.length && b <= a + reach; b++) {
      if (groups.find(a) === groups.find(b)) continue;
      const { points, reason } = block.compare(kins[a], kins[b], ENOUGH - DOUBT.points);
      if (points) (points >= ENOUGH ? sure : doubted).push({ a, b, reason });
      if (points >= ENOUGH) groups.join(a, b);
    }
  }
  const idAt = (at: number): number => Number(lines[at].slice(lines[at].lastIndexOf(" ") + 1));
  const open = doubted.filter(({ a, b }) => groups.find(a) !== groups.find(b)).slice(0, DOUBT.links);
  return [...sure, ...open].map(({ a, b, reason }, at) => ({
    block: key,
    tie: at < sure.length ? groups.find(a) + 1 : 0,
    a: idAt(a),
    b: idAt(b),
    reason,
  }));
}
