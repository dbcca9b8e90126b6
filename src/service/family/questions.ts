import type { Workspace } from "../../engine/local/workspace.ts";
import { readDoubts } from "../../store/family/blocks.ts";
import { familyDecisionIds } from "../../store/family/sides.ts";
import { fusedMemberIds } from "../../store/members.ts";
import { cachedUntilWrite } from "../query/cached.ts";
import { type PageRequest, pageByOffset } from "../query/page.ts";
import { type ReviewQueue, viewPair } from "../query/review.ts";
import { relativesOf } from "./find.ts";
import { partingDecisions } from "./reasons.ts";

const openDoubts = cachedUntilWrite(({ connection }) => {
  const doubts = readDoubts(connection);
  if (!familyDecisionIds(connection).length) return doubts;
  return doubts.filter(
    ({ a, b }) => !partingDecisions(connection, relativesOf(connection, a), relativesOf(connection, b)).length,
  );
});

/** Pairs of companies that are just short of being one family. Each is shown by its fullest record. */
export function familyQueue(workspace: Workspace, request: PageRequest): ReviewQueue<"family"> {
  const all = openDoubts(workspace);
  const page = pageByOffset(
    request,
    (offset, limit) => all.slice(offset, offset + limit),
    ({ a, b, reason }) => ({
      level: "family" as const,
      kind: "join" as const,
      reason: `${reason[0].toUpperCase()}${reason.slice(1)}, which is not quite enough.`,
      ...viewPair(
        workspace,
        [a, b].map((company) => fusedMemberIds(workspace.connection, "company", company, 1)[0]),
      ),
    }),
  );
  return { ...page, total: all.length };
}
