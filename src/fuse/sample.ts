import { compareText, groupBy } from "../model/collections.ts";
import type { Values } from "../model/fields.ts";
import type { Node } from "../model/record.ts";

/** A group is fused from this many records of each source, so that changing one store of a chain stays cheap. */
export const FUSED_RECORDS_PER_SOURCE = 200;

const DAY = 86_400_000;
const LAST_DAY = 2 ** 17 - 1;

/** Lower ranks are fused: the most recent records, then the fullest, then a fixed pick that depends on content. */
export function fusionRank(values: Values, contentHash: number): number {
  const day = values.updated_at ? Math.min(Math.max(Math.floor(Date.parse(values.updated_at) / DAY), 1), LAST_DAY) : 0;
  return ((LAST_DAY - day) * 32 + (31 - Object.keys(values).length)) * 2 ** 30 + (contentHash % 2 ** 30);
}

export function fusionSample(nodes: readonly Node[]): readonly Node[] {
  if (nodes.length <= FUSED_RECORDS_PER_SOURCE) return nodes;
  return [...groupBy(nodes, ({ source }) => source).values()].flatMap((list) =>
    list.sort((a, b) => a.rank - b.rank || compareText(a.key, b.key)).slice(0, FUSED_RECORDS_PER_SOURCE),
  );
}
