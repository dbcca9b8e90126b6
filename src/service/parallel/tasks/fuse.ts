import { fuse } from "../../../fuse/fuse.ts";
import { fusionSample } from "../../../fuse/sample.ts";
import type { Level } from "../../../model/group.ts";
import type { Lists } from "../../../model/integers.ts";
import { unpackFields } from "../../../model/packing.ts";
import type { Node } from "../../../model/record.ts";
import { searchTextOf } from "../../search-text.ts";
import type { Workspace } from "../../workspace.ts";

/** Gives a line for each group: its fields, and for a company its two texts for searching, with tabs between. */
export function fuseGroups(workspace: Workspace, { level, groups }: { level: Level; groups: Lists }): string {
  const { items, starts } = groups;
  const policy = workspace.policies[level];
  const lines: string[] = [];
  starts.subarray(1).forEach((end, index) => {
    const nodes = [workspace.node(items[starts[index]]) as Node];
    for (let at = starts[index] + 1; at < end; at++) nodes.push(workspace.node(items[at]) as Node);
    const fields = fuse(fusionSample(nodes), policy);
    const text = level === "company" ? searchTextOf(unpackFields(fields)) : undefined;
    lines.push(text ? `${fields}\t${text.name}\t${text.aliases}` : fields);
  });
  return lines.join("\n");
}
