// The answers of the Reconciliation API: ranked candidates for a name with properties.

import type { Workspace } from "../../engine/local/workspace.ts";
import { IDENTIFYING_FIELDS } from "../../model/fields.ts";
import { type Level, parseId } from "../../model/group.ts";
import { matchNode, nodeOf } from "../query/match.ts";
import { MAX_QUERY_LENGTH } from "../query/search.ts";
import type { Group } from "./entities.ts";
import { type Entity, findEntity, suggestEntities, viewEntity } from "./entities.ts";
import { compareRelative } from "./properties.ts";

export const MAX_CANDIDATES = 25;

export interface Query {
  readonly level: Level;
  readonly text: string;
  /** By the name of a field. */
  readonly values: Readonly<Record<string, string[]>>;
  /** By the name of any other property, such as `parent`: ids or names. */
  readonly relatives: Readonly<Record<string, string[]>>;
  readonly limit: number;
}

export interface Candidate extends Entity {
  /** From 0 to 100. */
  readonly score: number;
  readonly match: boolean;
  /** Each rule's log-odds. */
  readonly features: readonly { readonly id: string; readonly value: number }[];
}

/** Candidates with the relatives that are asked for come first, and one with other relatives is no match. */
export function candidatesFor(workspace: Workspace, query: Query): Candidate[] {
  const asked = Object.entries(query.relatives).filter(([, given]) => given.length);
  if (!asked.length) return candidatesByFields(workspace, query);
  const judged = candidatesByFields(workspace, { ...query, limit: MAX_CANDIDATES }).map((candidate) => {
    const group = findEntity(workspace, candidate.id) as Group;
    const found = asked.map(([property, given]) => compareRelative(workspace, group, property, given));
    const rank = found.includes("different") ? 2 : found.includes("same") ? 0 : 1;
    return { rank, candidate: { ...candidate, match: candidate.match && rank < 2 } };
  });
  return judged
    .sort((a, b) => a.rank - b.rank)
    .slice(0, query.limit)
    .map(({ candidate }) => candidate);
}

function candidatesByFields(workspace: Workspace, query: Query): Candidate[] {
  const { level, text, limit } = query;
  const named = parseId(text) && findEntity(workspace, text, level);
  if (named) return [{ ...viewEntity(named), score: 100, match: true, features: [] }];
  const scored = scoredCandidates(workspace, query);
  if (scored.length || !text) return scored;
  // What a search finds is offered for a person to choose from, with no score.
  const found = suggestEntities(workspace, text.slice(0, MAX_QUERY_LENGTH), level, 0, limit);
  return found.map((entity) => ({ ...entity, score: 0, match: false, features: [] }));
}

function scoredCandidates(workspace: Workspace, { level, text, values, limit }: Query): Candidate[] {
  const record = { ...values, name: text || values.name?.[0] || "" };
  if (!IDENTIFYING_FIELDS.some((field) => (record as Record<string, unknown[] | string>)[field]?.length)) return [];
  const node = nodeOf(workspace, record, "A query");
  const { companies, locations } = matchNode(workspace, node, limit);
  const hits =
    level === "company"
      ? companies.map(({ company, ...hit }) => ({ group: company, ...hit }))
      : locations.map(({ location, ...hit }) => ({ group: location, ...hit }));
  return hits.map(({ group, score, accepted, comparison }) => ({
    ...viewEntity(group),
    score: Math.round(score * 10_000) / 100,
    match: accepted,
    features: comparison.evidence.map((evidence) => ({ id: evidence.rule, value: evidence[level] })),
  }));
}
