import { bars } from "../../cluster/grouping.ts";
import type { Workspace } from "../../engine/local/workspace.ts";
import type { Level } from "../../model/group.ts";
import { formatRef } from "../../model/record.ts";
import { memberIds } from "../../store/members.ts";
import { compareRecords, type Score, viewScore } from "./evidence.ts";

const SEARCHED_RECORDS = 20;

export interface Contradiction {
  readonly records: readonly string[];
  readonly evidence: Score["evidence"][number];
}

/** A pair of records that keeps two groups from joining. */
export function findContradiction(
  workspace: Workspace,
  level: Level,
  groups: readonly number[],
): Contradiction | undefined {
  const [inA, inB] = groups.map((id) => workspace.nodes(memberIds(workspace.connection, level, id, SEARCHED_RECORDS)));
  for (const a of inA) {
    for (const b of inB) {
      const comparison = compareRecords(workspace, a, b);
      if (!bars(comparison, level, workspace.model.accept)) continue;
      const evidence = viewScore(comparison, workspace.model, a).evidence.find(
        ({ rule }) => rule === comparison.differenceAt(level),
      );
      if (evidence) return { records: [a, b].map(formatRef), evidence };
    }
  }
  return undefined;
}
