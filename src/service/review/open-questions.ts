// Every doubt that a person could settle, the most useful first.

import type { Workspace } from "../../engine/local/workspace.ts";
import { type FieldValue, SHARED_FIELDS } from "../../model/decision.ts";
import { probabilityOf, toProbability } from "../../model/edge.ts";
import { LEVELS, type Level } from "../../model/group.ts";
import type { OpenQuestion } from "../../model/question.ts";
import type { Node } from "../../model/record.ts";
import { comparedValues } from "../../normalize/shared-values.ts";
import { companyVersion } from "../../store/changes.ts";
import type { Connection } from "../../store/connection.ts";
import { groupsWithExits, separatingDecisions } from "../../store/decisions.ts";
import { readDoubts } from "../../store/family/blocks.ts";
import { familyDecisionIds } from "../../store/family/sides.ts";
import { fusedMemberIds } from "../../store/members.ts";
import { bindingsByCompany, type Gap, type LooseGroup, readGaps, readLooseGroups } from "../../store/questions.ts";
import { relativesOf } from "../family/find.ts";
import { partingDecisions } from "../family/reasons.ts";
import { cachedUntilWrite } from "../query/cached.ts";
import { shownValue } from "../query/values.ts";
import { FIRM_MARGIN, weakCutsOf } from "./cuts.ts";

/** Of each level and kind. Others move up as these are answered. */
const MOST_CANDIDATES = 5000;
const WORTH = { company: 1, location: 0.6, family: 0.5 };

/** Questions that were worked out before, by all that they depend on, so that an answer does not cost reading them all again. */
const remembered = new WeakMap<Connection, Map<string, OpenQuestion[]>>();

export const openQuestions = cachedUntilWrite((workspace): OpenQuestion[] => {
  const { connection, model } = workspace;
  const [before, after] = [remembered.get(connection), new Map<string, OpenQuestion[]>()];
  const bindings = bindingsByCompany(connection);
  const recall = (facts: object, companies: readonly number[], work: () => OpenQuestion[]): OpenQuestion[] => {
    const states = companies.map((company) => [companyVersion(connection, company), bindings.get(company)]);
    const key = JSON.stringify([Object.values(facts), model.accept, states]);
    after.set(key, before?.get(key) ?? work());
    return after.get(key) as OpenQuestion[];
  };
  const questions = LEVELS.flatMap((level) => [
    ...undecidedGaps(connection, level).flatMap((gap) =>
      recall({ level, ...gap }, [gap.companyA, gap.companyB], () => questionOfGap(workspace, level, gap)),
    ),
    ...readLooseGroups(connection, level, model.accept + FIRM_MARGIN, MOST_CANDIDATES).flatMap((group) =>
      recall({ level, ...group }, [group.company], () => questionOfGroup(workspace, level, group)),
    ),
  ]);
  remembered.set(connection, after);
  return withoutRepeats(questions).sort((x, y) => worthOf(y) - worthOf(x) || x.a - y.a || x.b - y.b);
});

function worthOf({ level, risk, pairs }: OpenQuestion): number {
  return WORTH[level] * risk * (1 + 0.3 * Math.log(Math.min(pairs, 1000)));
}

/** Whether two records are one location waits until it is settled that they are one company. */
function withoutRepeats(questions: readonly OpenQuestion[]): OpenQuestion[] {
  const pairOf = ({ a, b }: OpenQuestion): string => `${Math.min(a, b)} ${Math.max(a, b)}`;
  const ofCompanies = new Set(questions.filter(({ level }) => level === "company").map(pairOf));
  return questions.filter((question) => question.level === "company" || !ofCompanies.has(pairOf(question)));
}

/** A pair that a decision keeps apart has been answered. One that a decision joined is no longer a pair. */
function undecidedGaps(connection: Connection, level: Level): Gap[] {
  const decided = new Set(groupsWithExits(connection).map((groups) => groups[level]));
  const parts = (first: number, second: number): boolean =>
    decided.has(first) && separatingDecisions(connection, level, first, second).length > 0;
  return readGaps(connection, level, MOST_CANDIDATES).filter(
    ({ groupA, groupB }) => !parts(groupA, groupB) && !parts(groupB, groupA),
  );
}

function questionOfGap(workspace: Workspace, level: Level, gap: Gap): OpenQuestion[] {
  const { a, b, doubt, score, pairs } = gap;
  const chance = toProbability(score - workspace.model.accept);
  // On labelled sets, a pair that other records contradict is true only if it is very strong.
  const risk = 0.8 * (doubt === "conflict" || doubt === "ambiguous" ? chance ** 3 : chance);
  const groups = [gap.groupA, gap.groupB] as const;
  const companies = [gap.companyA, gap.companyB] as const;
  return answerable(workspace, { level, a, b, doubt, groups, companies, score: probabilityOf(score), risk, pairs });
}

/** One for a group at a time: its answer changes what else is in doubt there. */
function questionOfGroup(workspace: Workspace, level: Level, { id, company }: LooseGroup): OpenQuestion[] {
  return weakCutsOf(workspace, level, id)
    .flatMap(({ a, b, score, isWeak, agreement, leaving, staying }) =>
      answerable(workspace, {
        ...{ level, a, b, groups: [id, id], companies: [company, company] },
        doubt: isWeak ? "weak" : "disagreement",
        score: probabilityOf(score),
        risk: 1 - (agreement + toProbability(score - workspace.model.accept)) / 2,
        pairs: leaving.length * staying,
      }),
    )
    .sort((x, y) => y.risk - x.risk)
    .slice(0, 1);
}

/** Nobody can tell whether two things are one place if one of them says nowhere, or one company if it has no name. */
function answerable(
  workspace: Workspace,
  doubt: Omit<OpenQuestion, "sources" | "countries" | "shared">,
): OpenQuestion[] {
  const nodes = [doubt.a, doubt.b].map((id) => workspace.node(id) as Node);
  const tells = ({ profile }: Node): boolean =>
    doubt.level === "location"
      ? Boolean(profile.address?.numbers.length) || !Number.isNaN(profile.latitude)
      : profile.names.length + profile.sites.length > 0;
  if (!nodes.every(tells)) return [];
  const [sources, countries] = [nodes.map(({ source }) => source), nodes.map(({ profile }) => profile.country)];
  return [{ ...doubt, sources, countries, shared: sharedBy(nodes[0], nodes[1]) }];
}

function sharedBy(a: Node, b: Node): FieldValue[] {
  return SHARED_FIELDS.flatMap((field) =>
    comparedValues(a.profile, field)
      .filter((value) => comparedValues(b.profile, field).includes(value))
      .map((value) => ({ field, value: shownValue(a, field, value) })),
  );
}

/** Pairs of companies that are just short of being one family. Each is known by its fullest record. */
export const openFamilyQuestions = cachedUntilWrite((workspace): OpenQuestion[] => {
  const { connection } = workspace;
  const isDecided = familyDecisionIds(connection).length > 0;
  const isParted = (a: number, b: number): boolean =>
    isDecided && partingDecisions(connection, relativesOf(connection, a), relativesOf(connection, b)).length > 0;
  return readDoubts(connection)
    .filter(({ a, b }) => !isParted(a, b))
    .slice(0, MOST_CANDIDATES)
    .flatMap((link) => {
      const companies = [link.a, link.b] as const;
      const [a, b] = companies.map((company) => fusedMemberIds(connection, "company", company, 1)[0]);
      return answerable(workspace, {
        ...{ level: "family", a, b, doubt: "review", groups: companies, companies, score: 0.5, risk: 0.5, pairs: 1 },
        reason: `${link.reason[0].toUpperCase()}${link.reason.slice(1)}, which is not quite enough.`,
      });
    });
});
