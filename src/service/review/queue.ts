import { groupBy } from "../../base/collections.ts";
import type { Workspace } from "../../engine/local/workspace.ts";
import type { FieldValue } from "../../model/decision.ts";
import { FirmgraphError } from "../../model/errors.ts";
import type { AnyLevel, Level } from "../../model/group.ts";
import {
  type Doubt,
  formatTopic,
  kindOfDoubt,
  type OpenQuestion,
  type QuestionKind,
  type Topic,
} from "../../model/question.ts";
import { parseCountry } from "../../normalize/country.ts";
import { readMembership } from "../../store/members.ts";
import { readSkips } from "../../store/questions.ts";
import { requireSource } from "../load/edit.ts";
import { type Page, type PageRequest, pageByOffset } from "../query/page.ts";
import { byAmount } from "./amounts.ts";
import { type Question, viewQuestion } from "./card.ts";
import { openFamilyQuestions, openQuestions } from "./open-questions.ts";

export interface QueueFilter<L extends AnyLevel = AnyLevel> {
  /** By default, companies and locations. */
  readonly level?: L;
  readonly kind?: QuestionKind;
  readonly doubt?: Doubt;
  /** Of either of the two records that raised the question. */
  readonly source?: string;
  readonly country?: string;
  /** Bounds on the probability that those two records are one. */
  readonly minScore?: number;
  readonly maxScore?: number;
  /** Also ask where the result is probably right. */
  readonly longShots?: boolean;
  /** Only the questions that were skipped, which are otherwise left out. */
  readonly skipped?: boolean;
  /** A column of amounts, in a source or an attached table. The questions whose groups have the largest total come first. */
  readonly orderBy?: string;
}

export const FILTER_KEYS = [
  "level",
  "kind",
  "doubt",
  "source",
  "country",
  "minScore",
  "maxScore",
  "longShots",
  "skipped",
  "orderBy",
] satisfies (keyof QueueFilter)[];

export interface ReviewQueue<L extends AnyLevel = Level> extends Page<Question<L>> {
  readonly total: number;
}

/** A value that the two sides of several questions share. */
export interface Cause extends FieldValue {
  readonly level: AnyLevel;
  /** Their ids. */
  readonly questions: readonly string[];
}

/** A question is worth a person's time if the result is wrong about one time in five. */
const LEAST_RISK = 0.2;
/** So few are quickly answered, and are all asked. */
const FEW_LONG_SHOTS = 20;
const LEAST_OF_A_CAUSE = 3;
export const MAX_ANSWERED_AT_ONCE = 200;

export function waitingQuestions(workspace: Workspace, filter: QueueFilter): OpenQuestion[] {
  return sortQuestions(workspace, filter)[filter.skipped ? "skipped" : "waiting"];
}

/** Those that pass the filter, whether they were skipped or not. */
export function sortQuestions(
  workspace: Workspace,
  filter: QueueFilter,
): Record<"waiting" | "skipped", OpenQuestion[]> {
  const { level, kind, doubt, source, minScore = 0, maxScore = 1 } = filter;
  if (source) requireSource(workspace.connection, source);
  const country = filter.country && parseCountry(filter.country);
  if (filter.country && !country)
    throw new FirmgraphError("USAGE", `"${filter.country}" is not a country. Give its name or its code, such as GB.`);
  const open = level === "family" ? openFamilyQuestions(workspace) : openQuestions(workspace);
  const all = filter.orderBy ? byAmount(workspace, open, filter.orderBy) : open;
  const isLongShot = ({ risk }: OpenQuestion): boolean => risk < LEAST_RISK;
  const hasLongShots = filter.longShots || all.filter(isLongShot).length <= FEW_LONG_SHOTS;
  const skips = new Set(readSkips(workspace.connection).map((topic) => subjectOf(workspace, topic)));
  const isSkipped = ({ level: own, groups }: OpenQuestion): boolean => skips.has(subjectKey(own, groups));
  const passing = all.filter(
    (question) =>
      question.level === (level ?? question.level) &&
      question.doubt === (doubt ?? question.doubt) &&
      (!kind || kindOfDoubt(question.doubt) === kind) &&
      (!source || question.sources.includes(source)) &&
      (!country || question.countries.includes(country)) &&
      question.score >= minScore &&
      question.score <= maxScore,
  );
  return {
    waiting: passing.filter((question) => !isSkipped(question) && (hasLongShots || !isLongShot(question))),
    skipped: passing.filter(isSkipped),
  };
}

const subjectKey = (level: AnyLevel, groups: readonly number[]): string =>
  `${level} ${Math.min(...groups)} ${Math.max(...groups)}`;

/** What a question is about today. A skip holds for that, whichever of the groups' records come to raise it. */
export function subjectOf({ connection }: Workspace, { level, a, b }: Topic): string {
  const groups = [a, b].map((id) => readMembership(connection, id)?.[level === "location" ? level : "company"] ?? 0);
  return subjectKey(level, groups);
}

export function reviewQueue<L extends AnyLevel = Level>(
  workspace: Workspace,
  request: PageRequest & QueueFilter<L>,
): ReviewQueue<L> {
  const all = waitingQuestions(workspace, request);
  const page = pageByOffset(
    request,
    (offset, limit) => all.slice(offset, offset + limit),
    (question) => viewQuestion(workspace, question) as Question<L>,
  );
  return { ...page, total: all.length };
}

/** Those with the most questions first. */
export function causesOf(workspace: Workspace, request: PageRequest & QueueFilter): Page<Cause> {
  const shares = waitingQuestions(workspace, request).flatMap((question) =>
    question.shared.map((shared) => ({ ...shared, level: question.level, id: formatTopic(question) })),
  );
  const causes = [...groupBy(shares, ({ level, field, value }) => `${level} ${field} ${value}`).values()]
    .filter(({ length }) => length >= LEAST_OF_A_CAUSE)
    .sort((x, y) => y.length - x.length);
  return pageByOffset(
    request,
    (offset, limit) => causes.slice(offset, offset + limit),
    (own) => {
      const { level, field, value } = own[0];
      return { level, field, value, questions: own.slice(0, MAX_ANSWERED_AT_ONCE).map(({ id }) => id) };
    },
  );
}
