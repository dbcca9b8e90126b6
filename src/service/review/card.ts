// A question as a person is shown it: the two groups that the answer joins or parts.

import type { Workspace } from "../../engine/local/workspace.ts";
import { fuse } from "../../fuse/fuse.ts";
import { FUSED_RECORDS_PER_SOURCE } from "../../fuse/sample.ts";
import type { FieldValue } from "../../model/decision.ts";
import type { Values } from "../../model/fields.ts";
import type { AnyLevel } from "../../model/group.ts";
import { formatId, type Level } from "../../model/group.ts";
import { unpackValues } from "../../model/packing.ts";
import { type Doubt, formatTopic, kindOfDoubt, type OpenQuestion, type QuestionKind } from "../../model/question.ts";
import type { Node } from "../../model/record.ts";
import { companyVersion } from "../../store/changes.ts";
import { readGroup, type StoredGroup } from "../../store/groups.ts";
import { fusedMemberIds } from "../../store/members.ts";
import { findContradiction } from "../query/contradiction.ts";
import { compareRecords, type Score, viewScore } from "../query/evidence.ts";
import { placesOf } from "../query/groups.ts";
import { type CompanySummary, type RecordView, viewCompany, viewRecords } from "../query/views.ts";
import { type Cut, cutBetween } from "./cuts.ts";

/** A company or a location, or in a "keep" one of its two parts. */
export interface QuestionGroup {
  readonly id: string;
  readonly fields: Values;
  readonly recordCount: number;
  /** What its records are called, besides `fields.name`. */
  readonly names: readonly string[];
  /** The first few. */
  readonly records: readonly RecordView[];
}

export interface QuestionSide {
  /** The record that raised the question. */
  readonly record: RecordView;
  readonly company: CompanySummary;
  readonly group: QuestionGroup;
}

export interface Question<L extends AnyLevel = Level> {
  readonly id: string;
  readonly level: L;
  /** "join": should two groups be one? "keep": should the two parts of a group stay one? */
  readonly kind: QuestionKind;
  readonly doubt: Doubt;
  readonly reason: string;
  readonly a: QuestionSide;
  readonly b: QuestionSide;
  readonly score: Score;
  readonly shared: readonly FieldValue[];
  /** With `orderBy`: that column's total over both groups, as a plain number. */
  readonly amount?: string;
  /** To send with the answer. */
  readonly versions: Readonly<Record<string, number>>;
}

const REASONS: Record<Doubt, string> = {
  review: "The score is just short of the threshold.",
  conflict: "Two of their records match, but others contradict each other.",
  ambiguous: "One side fits more than one business.",
  outvoted: "Two of their records match, but the others do not.",
  weak: "Only one match, just over the threshold, holds them together.",
  disagreement: "A few matches hold them together, but most of their records do not match.",
};
const FAR_SHORT = "They have something in common, but the score is far short of the threshold.";
const SHOWN_RECORDS = 6;
const SHOWN_NAMES = 8;

export function viewQuestion(workspace: Workspace, question: OpenQuestion): Question<AnyLevel> {
  const { connection } = workspace;
  const { level, doubt, shared } = question;
  const nodes = [question.a, question.b].map((id) => workspace.node(id) as Node);
  const [a, b] = groupsOf(workspace, question).map((group, side) => ({
    record: group.records[0],
    company: viewCompany(readGroup(connection, "company", question.companies[side]) as StoredGroup),
    group,
  }));
  const score = viewScore(compareRecords(workspace, nodes[0], nodes[1]), workspace.model, nodes[0]);
  const isRemote = doubt === "review" && level !== "family" && score[level] < workspace.config.match.threshold / 2;
  const reason = isRemote ? FAR_SHORT : reasonOf(workspace, question);
  return {
    ...{ id: formatTopic(question), level, kind: kindOfDoubt(doubt), doubt, reason },
    ...{ a, b, shared, ...(question.amount && { amount: question.amount }) },
    score,
    versions: Object.fromEntries(
      question.companies.map((id) => [formatId("company", id), companyVersion(connection, id)]),
    ),
  };
}

function reasonOf(workspace: Workspace, { level, doubt, groups, reason }: OpenQuestion): string {
  const found = doubt === "conflict" && level !== "family" && findContradiction(workspace, level, groups);
  if (!found) return reason ?? REASONS[doubt];
  return `Two of their records match, but these contradict each other: ${found.evidence.values.map((value) => `"${value}"`).join(" and ")}.`;
}

function groupsOf(workspace: Workspace, { level: asked, a, b, groups }: OpenQuestion): QuestionGroup[] {
  const { connection } = workspace;
  const level = asked === "location" ? asked : "company";
  const sampleOf = (id: number): number[] => fusedMemberIds(connection, level, id, FUSED_RECORDS_PER_SOURCE);
  const view = (side: number, records: readonly number[], size: number, values?: Values): QuestionGroup => {
    const ids = [...new Set([side ? b : a, ...records])];
    const nodes = workspace.nodes(ids.slice(0, FUSED_RECORDS_PER_SOURCE));
    const fields = values ?? unpackValues(fuse(nodes, workspace.policies[level], placesOf(connection, level, nodes)));
    const names = new Set(nodes.flatMap((node) => node.values.name ?? []).filter((name) => name !== fields.name));
    return {
      ...{ id: formatId(level, groups[side]), fields, recordCount: size, names: [...names].slice(0, SHOWN_NAMES) },
      records: ids.slice(0, SHOWN_RECORDS).flatMap((id) => viewRecords(workspace, [id])),
    };
  };
  if (groups[0] !== groups[1]) {
    return groups.map((id, side) => {
      const { records, values } = readGroup(connection, level, id) as StoredGroup;
      return view(side, sampleOf(id), records, values);
    });
  }
  const { leaving, staying } = cutBetween(workspace, level, groups[0], a, b) as Cut;
  const left = new Set(leaving);
  const rest = sampleOf(groups[0]).filter((id) => !left.has(id));
  return [view(0, leaving, leaving.length), view(1, rest, staying)];
}
