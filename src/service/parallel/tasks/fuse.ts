import { fuse } from "../../../fuse/fuse.ts";
import { fusionSample } from "../../../fuse/sample.ts";
import type { Level } from "../../../model/group.ts";
import type { Lists } from "../../../model/integers.ts";
import { type Lines, LinesBuilder } from "../../../model/lines.ts";
import { unpackFields } from "../../../model/packing.ts";
import { searchTextOf } from "../../search-text.ts";
import type { Workspace } from "../../workspace.ts";

const USUAL_BYTES = 200;

export interface Fused {
  /** A line for each group, as `packValues` gives it. */
  readonly fields: Lines;
  /** For companies, a line each with its `searchTextOf`. */
  readonly searchTexts: string;
}

export function fuseGroups(workspace: Workspace, { level, groups }: { level: Level; groups: Lists }): Fused {
  const { items, starts } = groups;
  const policy = workspace.policies[level];
  const lines = new LinesBuilder(starts.length * USUAL_BYTES);
  const searchTexts: string[] = [];
  starts.subarray(1).forEach((end, index) => {
    const ids = [items[starts[index]]];
    for (let at = starts[index] + 1; at < end; at++) ids.push(items[at]);
    const fields = fuse(fusionSample(workspace.nodes(ids)), policy);
    lines.out.utf8(fields);
    lines.end();
    if (level === "company") searchTexts.push(searchTextOf(unpackFields(fields)));
  });
  return { fields: lines.build(), searchTexts: searchTexts.join("\n") };
}
