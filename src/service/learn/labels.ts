// Labelled pairs of records, from a person's decisions or from a file.

import type { Workspace } from "../../engine/local/workspace.ts";
import { LEVELS, type Level } from "../../model/group.ts";
import type { Node } from "../../model/record.ts";
import { listDecisions, type StoredDecision } from "../../store/decisions.ts";
import { edgesAround } from "../../store/edges.ts";
import { recordsOnSide } from "../../store/roles.ts";
import { readMembers, requireKnownRecords } from "../evaluate/evaluate.ts";
import { type LabelledPair, labeller, type Truth } from "../evaluate/truth.ts";
import { compareRecords } from "../query/evidence.ts";
import { membershipOf } from "../query/find.ts";

export type Labels = Record<Level, LabelledPair<number>[]>;

const SAMPLED_RECORDS = 10;

/** Each decision gives one pair: the best match across its two sides, which is the one that the model stood or fell by. */
export function labelsOfDecisions(workspace: Workspace): Labels {
  const labels: Labels = { company: [], location: [] };
  for (const decision of listDecisions(workspace.connection, 0, -1).reverse()) {
    if (decision.undoneAt) continue;
    for (const level of LEVELS) {
      const same = verdictOf(decision, level);
      const pair = same === undefined ? undefined : bestPair(workspace, decision.id, level);
      if (!pair) continue;
      const [a, b] = pair.map((node) => membershipOf(workspace, node)[level]);
      // Otherwise a later decision has overruled it.
      if (same === (a === b)) labels[level].push({ a: pair[0].id, b: pair[1].id, same });
    }
  }
  return labels;
}

/** One location is one company, and two companies are two locations. */
function verdictOf({ together, apart }: StoredDecision, level: Level): boolean | undefined {
  if (together === level || together === "location") return true;
  return apart === level || apart === "company" ? false : undefined;
}

function bestPair(workspace: Workspace, decision: number, level: Level): Node[] | undefined {
  const { connection } = workspace;
  const nodeOf = (id: number): Node => workspace.node(id) as Node;
  const isOpposite = (id: number): boolean =>
    workspace.rolesOfId(id).some((role) => role.decision === decision && role.side === 1);
  const others = recordsOnSide(connection, decision, 1, SAMPLED_RECORDS);
  const pairs = recordsOnSide(connection, decision, 0, SAMPLED_RECORDS * 10).flatMap((id, index) => {
    const linked = edgesAround(connection, id).map(({ a, b }) => (a === id ? b : a));
    return [...linked.filter(isOpposite), ...(index < SAMPLED_RECORDS ? others : [])].map((other) => [
      nodeOf(id),
      nodeOf(other),
    ]);
  });
  return pairs
    .map((pair) => ({ pair, score: compareRecords(workspace, pair[0], pair[1])[level] }))
    .sort((x, y) => y.score - x.score)[0]?.pair;
}

/** Labelled groups give the pairs of their records that are candidates, and that no hub joins anyway. */
export function labelsOfTruths(workspace: Workspace, truths: readonly Truth<string>[]): Labels {
  const { matcher } = workspace;
  const { idOf } = readMembers(workspace.connection);
  const labels: Labels = { company: [], location: [] };
  for (const { truth } of truths.map((written) => requireKnownRecords(written, idOf))) {
    if (truth.level === "family") continue;
    const list = labels[truth.level];
    if (truth.kind === "pairs") {
      for (const pair of truth.pairs) if (pair.a !== pair.b) list.push(pair);
      continue;
    }
    const isSame = labeller(truth);
    matcher.visitAllCandidates(new Set(truth.groups.keys()), (a, b) => {
      const same = isSame(a.node.id, b.node.id);
      if (same !== undefined && !(truth.level === "company" && matcher.shareHub(a, b)))
        list.push({ a: a.node.id, b: b.node.id, same });
    });
  }
  return labels;
}
