import { type Lists, ListsBuilder } from "../../base/integers.ts";
import { type Lines, LinesBuilder } from "../../base/lines.ts";
import { fuse } from "../../fuse/fuse.ts";
import { fusionSample } from "../../fuse/sample.ts";
import { blockKeysOf } from "../../match/family/blocks.ts";
import { companyProfileOf, packCompanyProfile } from "../../match/family/company-profile.ts";
import type { Level } from "../../model/group.ts";
import { unpackFields } from "../../model/packing.ts";
import type { StepContext } from "./context.ts";
import { searchTextOf } from "./search-text.ts";

type Context = Pick<StepContext, "model" | "policies" | "nodes">;

const USUAL_BYTES = 200;

export interface Fused {
  /** A line for each group, as `packValues` gives it. */
  readonly fields: Lines;
  /** For companies, a line each with its `searchTextOf`. */
  readonly searchTexts: string;
  /** For companies, a line each with its packed company profile, and the keys of its blocks. */
  readonly companyProfiles: string;
  readonly blocks: Lists;
}

export interface Groups {
  readonly level: Level;
  readonly groups: Lists;
  /** For companies: the location of each of `groups.items`. */
  readonly places?: Int32Array;
  /** They are companies whose search texts and company profile are wanted. */
  readonly isIndexed: boolean;
}

export function fuseGroups(context: Context, { level, groups, places, isIndexed }: Groups): Fused {
  const { items, starts } = groups;
  const policy = context.policies[level];
  const lines = new LinesBuilder(starts.length * USUAL_BYTES);
  const searchTexts: string[] = [];
  const companyProfiles: string[] = [];
  const blocks = new ListsBuilder();
  starts.subarray(1).forEach((end, index) => {
    const ids = [items[starts[index]]];
    for (let at = starts[index] + 1; at < end; at++) ids.push(items[at]);
    const nodes = fusionSample(context.nodes(ids));
    const byId = places && ids.length > 1 ? new Map(ids.map((id, at) => [id, places[starts[index] + at]])) : undefined;
    const fields = fuse(nodes, policy, byId && (({ id }) => byId.get(id) as number));
    lines.out.utf8(fields);
    lines.end();
    if (!isIndexed) return;
    searchTexts.push(searchTextOf(unpackFields(fields), nodes));
    const companyProfile = companyProfileOf(nodes, context.model.commonWords);
    companyProfiles.push(packCompanyProfile(companyProfile));
    for (const key of blockKeysOf(companyProfile)) blocks.items.push(key);
    blocks.end();
  });
  return {
    fields: lines.build(),
    searchTexts: searchTexts.join("\n"),
    companyProfiles: companyProfiles.join("\n"),
    blocks: blocks.build(),
  };
}
