import { isOutdated, outdatedWarnings } from "../../engine/local/stamp.ts";
import type { Workspace } from "../../engine/local/workspace.ts";
import type { Comparison } from "../../match/comparison.ts";
import { type EdgeStatus, isJoining } from "../../model/edge.ts";
import type { Level } from "../../model/group.ts";
import { formatRef, type Node } from "../../model/record.ts";
import { readDecision, type StoredDecision, separatingDecisions } from "../../store/decisions.ts";
import { readEdge, strongestEdgeBetween } from "../../store/edges.ts";
import { readGroup, type StoredGroup } from "../../store/groups.ts";
import { type FamilyAnswer, whyFamily } from "../family/reasons.ts";
import { closestRecords } from "./closest.ts";
import { findContradiction } from "./contradiction.ts";
import { compareRecords, formatProbability, type Score, viewScore } from "./evidence.ts";
import { membershipOf } from "./find.ts";
import { type PathStep, pathBetween } from "./path.ts";
import { type RecordView, viewRecord } from "./views.ts";

export interface Answer {
  readonly together: boolean;
  /** Why, or why not, in plain words. */
  readonly reason: string;
  /** The links that join the records. Empty if they are apart. */
  readonly path: readonly PathStep[];
  /** The decisions that keep them apart. */
  readonly decisions: readonly number[];
}

export interface Explanation {
  /** The records that were named. For a location, a company or a family, its record that comes closest to the other. */
  readonly a: RecordView;
  readonly b: RecordView;
  /** The two records compared directly, whether or not the resolver compared them. */
  readonly score: Score;
  readonly company: Answer;
  readonly location: Answer;
  readonly family: FamilyAnswer;
  /** Says so if the database needs a rebuild before the answer can be trusted. */
  readonly warnings: readonly string[];
}

const MAX_PATH_STEPS = 100;

export function why(workspace: Workspace, first: string, second: string): Explanation {
  const [a, b] = closestRecords(workspace, first, second);
  const comparison = compareRecords(workspace, a, b);
  return {
    a: viewRecord(workspace, a),
    b: viewRecord(workspace, b),
    score: viewScore(comparison, workspace.model, a),
    company: answer(workspace, a, b, "company", comparison),
    location: answer(workspace, a, b, "location", comparison),
    family: whyFamily(workspace.connection, membershipOf(workspace, a).company, membershipOf(workspace, b).company),
    warnings: outdatedWarnings(workspace.connection),
  };
}

function answer(workspace: Workspace, a: Node, b: Node, level: Level, comparison: Comparison): Answer {
  const { connection } = workspace;
  const [groupA, groupB] = [a, b].map(
    (node) => readGroup(connection, level, membershipOf(workspace, node)[level]) as StoredGroup,
  );
  if (groupA.id === groupB.id) {
    const path = pathBetween(workspace, a, b, level);
    return {
      together: true,
      reason: describePath(path, a.id === b.id),
      path: path.slice(0, MAX_PATH_STEPS),
      decisions: [],
    };
  }
  const [small, large] = groupA.records <= groupB.records ? [groupA, groupB] : [groupB, groupA];
  const decisions = separatingDecisions(connection, level, small.id, large.id);
  const reason = decisions.length
    ? decisions.map((id) => describeDecision(readDecision(connection, id) as StoredDecision)).join(" ")
    : level === "location" && groupA.company !== groupB.company
      ? "They are different companies."
      : describeGap(workspace, a, b, level, comparison, [small, large]);
  return { together: false, reason, path: [], decisions };
}

function describePath(path: readonly PathStep[], isSameRecord: boolean): string {
  if (isSameRecord) return "They are the same record.";
  if (path.length === 1)
    return path[0].via === "edge" ? `An edge joins them: ${path[0].text}.` : `A person said so: ${path[0].text}.`;
  if (path.length === 2 && path[0].via === "hub")
    return `Both are linked to the ${path[0].to}, which many records of one business share.`;
  return path.length
    ? `A chain of ${path.length} links joins them.`
    : "They are joined through records that the rules cannot tell from them.";
}

function describeDecision({ id, author, createdAt, note }: StoredDecision): string {
  return `Decision ${id}, by ${author} on ${createdAt.slice(0, 10)}, keeps them apart${note ? ` ("${note}")` : ""}.`;
}

function describeGap(
  workspace: Workspace,
  a: Node,
  b: Node,
  level: Level,
  comparison: Comparison,
  groups: readonly StoredGroup[],
): string {
  const { connection, model } = workspace;
  const score = `They score ${formatProbability(comparison[level])}`;
  if (isOutdated(connection)) return `${score} today, and were kept apart by the rules of another release.`;
  const direct = readEdge(connection, a.id, b.id);
  const edge =
    direct && direct[level] >= model.accept
      ? direct
      : strongestEdgeBetween(connection, level, groups[0].id, groups[1].id);
  const status = edge?.verdict[level];
  if (edge && status && status !== "rejected" && !isJoining(status)) {
    const ends = [edge.a, edge.b].map((id) => formatRef(workspace.node(id) as Node)).join(" and ");
    const isDirect = edge.a === direct?.a && edge.b === direct.b;
    const opening = isDirect
      ? score
      : `${score}. The strongest edge between their groups, from ${ends}, scores ${formatProbability(edge[level])}`;
    return `${opening}, ${describeRefusal(workspace, status, level, groups)}.`;
  }
  if (model.onlyDecisive && level === "company")
    return "No decisive rule joins them, and the configuration lets nothing else.";
  if (comparison[level] < model.accept) return `${score}, and ${formatProbability(model.accept)} is needed.`;
  return `${score}, but were never compared: every value that they share is too common to propose a pair.`;
}

function describeRefusal(
  workspace: Workspace,
  status: EdgeStatus,
  level: Level,
  groups: readonly StoredGroup[],
): string {
  if (status === "review")
    return `short of the ${formatProbability(workspace.model.accept)} needed, so the pair waits for review`;
  if (status === "ambiguous")
    return "but one side fits another business as well, so it joins neither and waits for review";
  if (status === "outvoted")
    return "but the other records of the two groups do not match, so the pair waits for review";
  if (status === "decision") return "but the edge would cross a decision";
  const found = findContradiction(
    workspace,
    level,
    groups.map(({ id }) => id),
  );
  if (!found) return "but the edge was refused: the two groups contradict each other";
  const { text, values } = found.evidence;
  return `but the edge was refused: ${found.records.join(" and ")} contradict each other (${text}: ${values.join(" and ")})`;
}
