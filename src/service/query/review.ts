import type { Workspace } from "../../engine/local/workspace.ts";
import type { Tier } from "../../model/family.ts";
import { formatId, type Level } from "../../model/group.ts";
import type { Node } from "../../model/record.ts";
import { companyVersion } from "../../store/changes.ts";
import { groupsWithExits, separatingDecisions } from "../../store/decisions.ts";
import { readGroup, type StoredGroup } from "../../store/groups.ts";
import { readQuestions, type StoredQuestion } from "../../store/questions.ts";
import { cachedUntilWrite } from "./cached.ts";
import { compareRecords, type Score, viewScore } from "./evidence.ts";
import { membershipOf } from "./find.ts";
import { type Page, type PageRequest, pageByOffset } from "./page.ts";
import { type CompanySummary, type RecordView, viewCompany, viewRecord } from "./views.ts";

export interface QuestionSide {
  readonly record: RecordView;
  readonly company: CompanySummary;
}

export interface Question<L extends Tier = Level> {
  readonly level: L;
  /** "join": should two groups be one? "keep": should a group that one weak edge holds together stay one? */
  readonly kind: "join" | "keep";
  readonly reason: string;
  readonly a: QuestionSide;
  readonly b: QuestionSide;
  readonly score: Score;
  /** To send with the answer. */
  readonly versions: Readonly<Record<string, number>>;
}

export interface ReviewQueue<L extends Tier = Level> extends Page<Question<L>> {
  readonly total: number;
}

const REASONS: Record<string, string> = {
  review: "The score is just short of the threshold.",
  ambiguous: "One side fits more than one business.",
  outvoted: "These two records match, but the others of their groups do not.",
  weak: "Only this edge, just over the threshold, holds the group together.",
};

/** A pair that a decision keeps apart has been answered. One that a decision joined is no longer a pair. */
export const openQuestions = cachedUntilWrite(({ connection, model }): StoredQuestion[] => {
  const exits = groupsWithExits(connection);
  const decided = {
    company: new Set(exits.map(({ company }) => company)),
    location: new Set(exits.map(({ location }) => location)),
  };
  const isAnswered = ({ level, first, second }: StoredQuestion): boolean =>
    first !== second &&
    ((decided[level].has(first) && separatingDecisions(connection, level, first, second).length > 0) ||
      (decided[level].has(second) && separatingDecisions(connection, level, second, first).length > 0));
  return readQuestions(connection, model.accept).filter((question) => !isAnswered(question));
});

export function reviewQueue(workspace: Workspace, request: PageRequest & { readonly level?: Level }): ReviewQueue {
  const all = openQuestions(workspace).filter(({ level }) => level === (request.level ?? level));
  const page = pageByOffset(
    request,
    (offset, limit) => all.slice(offset, offset + limit),
    (question) => viewQuestion(workspace, question),
  );
  return { ...page, total: all.length };
}

function viewQuestion(workspace: Workspace, { level, status, a, b }: StoredQuestion): Question {
  return { level, kind: status === "weak" ? "keep" : "join", reason: REASONS[status], ...viewPair(workspace, [a, b]) };
}

export function viewPair(
  workspace: Workspace,
  records: readonly number[],
): Pick<Question, "a" | "b" | "score" | "versions"> {
  const { connection } = workspace;
  const nodes = records.map((id) => workspace.node(id) as Node);
  const companies = nodes.map(
    (node) => readGroup(connection, "company", membershipOf(workspace, node).company) as StoredGroup,
  );
  const [a, b] = nodes.map((node, side) => ({
    record: viewRecord(workspace, node),
    company: viewCompany(companies[side]),
  }));
  return {
    a,
    b,
    score: viewScore(compareRecords(workspace, nodes[0], nodes[1]), workspace.model, nodes[0]),
    versions: Object.fromEntries(companies.map(({ id }) => [formatId("company", id), companyVersion(connection, id)])),
  };
}
