import { compareText, groupBy } from "../base/collections.ts";
import { AT, type FieldList } from "../model/fields.ts";
import type { Node } from "../model/record.ts";

/** A group is fused from this many records of each source, so that changing one store of a chain stays cheap. */
export const FUSED_RECORDS_PER_SOURCE = 200;

const DAY = 86_400_000;
const LAST_DAY = 2 ** 17 - 1;

/** Lower ranks are fused: the most recent records, then the fullest, then a fixed pick that depends on content. */
export function fusionRank(fields: FieldList, contentHash: number): number {
  const updated = fields[AT.updated_at];
  const day = updated ? Math.min(Math.max(Math.floor(Date.parse(updated) / DAY), 1), LAST_DAY) : 0;
  let gaps = 31;
  for (let at = 0; at < fields.length; at++) if (fields[at]) gaps--;
  return ((LAST_DAY - day) * 32 + gaps) * 2 ** 30 + (contentHash & (2 ** 30 - 1));
}

export function fusionSample(nodes: readonly Node[]): readonly Node[] {
  if (nodes.length <= FUSED_RECORDS_PER_SOURCE) return nodes;
  return [...groupBy(nodes, ({ source }) => source).values()].flatMap((list) => {
    const ranks = new Float64Array(list.length).map((_, at) => list[at].rank).sort();
    const last = ranks[Math.min(FUSED_RECORDS_PER_SOURCE, ranks.length) - 1];
    return list
      .filter(({ rank }) => rank <= last)
      .sort((a, b) => a.rank - b.rank || compareText(a.key, b.key))
      .slice(0, FUSED_RECORDS_PER_SOURCE);
  });
}
