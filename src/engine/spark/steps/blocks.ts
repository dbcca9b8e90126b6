import { groupBy, increment } from "../../../base/collections.ts";
import { blockKeysOf } from "../../../match/family/blocks.ts";
import { unpackCompanyProfile } from "../../../match/family/company-profile.ts";
import type { FamilyLink } from "../../../model/family.ts";
import type { Relative } from "../../steps/form.ts";
import { MOST_NAMESAKES } from "../../steps/mentions.ts";
import { relate } from "../../steps/relate.ts";
import { JOINS } from "../channels.ts";
import { channel } from "../mail.ts";
import type { Step, Task } from "../step.ts";

/** To `addressOfBlock`: a company's line in a block, and its sources where some source states a parent. */
export const BLOCKS = channel<[block: number, line: string, sources?: readonly string[]]>("blocks");
/** To its first end. */
export const LINKS = channel<Omit<FamilyLink, "reason">>("links");

/** A block's lowest bits are its kind. */
export function addressOfBlock(block: number): number {
  return Math.floor(block / 4);
}

/** `sent` counts a task's lines by their block. Past what any step reads of a block, no more are sent. */
export function sendToBlocks(
  { out }: Task,
  { id, companyProfile }: Relative,
  sources: readonly string[] | undefined,
  sent: Map<number, number>,
): void {
  const line = `${companyProfile} ${id}`;
  for (const block of blockKeysOf(unpackCompanyProfile(companyProfile))) {
    if ((sent.get(block) ?? 0) > MOST_NAMESAKES) continue;
    increment(sent, block);
    out.send(BLOCKS, addressOfBlock(block), sources ? [block, line, sources] : [block, line]);
  }
}

/** Reports how many joins it has made. */
export const link: Step<void, number> = {
  name: "link",
  takes: [BLOCKS],
  run({ context, inbox, out }) {
    let joins = 0;
    for (const [key, entries] of groupBy(inbox.each(BLOCKS), ([block]) => block)) {
      if (entries.length < 2) continue;
      for (const { block, tie, a, b } of relate(context, [[key, entries.map(([, line]) => line).join("\n")]])) {
        if (!tie) continue;
        out.send(LINKS, a, { block, tie, a, b });
        out.numbersFor(JOINS, a).push(a, b);
        joins++;
      }
    }
    return joins;
  },
};
