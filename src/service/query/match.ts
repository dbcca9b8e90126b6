import { groupBy } from "../../base/collections.ts";
import { outdatedWarnings } from "../../engine/local/stamp.ts";
import { Trial } from "../../engine/local/trial.ts";
import type { Workspace } from "../../engine/local/workspace.ts";
import { PlainNode } from "../../engine/steps/plain-node.ts";
import { probabilityOf } from "../../model/edge.ts";
import type { Values } from "../../model/fields.ts";
import type { Level } from "../../model/group.ts";
import { formatRef } from "../../model/record.ts";
import { detectMapping, requireIdentifyingField } from "../../read/mapping.ts";
import { readGroup, type StoredGroup } from "../../store/groups.ts";
import { type LooseRecord, toCells } from "../load/loose-record.ts";
import { type Score, viewScore } from "./evidence.ts";
import { hubName } from "./path.ts";
import { type CompanySummary, type LocationSummary, viewCompany, viewLocation } from "./views.ts";

interface Hit {
  /** The probability that the record belongs to the group. */
  readonly score: number;
  /** A load would put the record in this group. */
  readonly accepted: boolean;
  /** The group's record that fits best, and how the two compare. */
  readonly record: string;
  readonly comparison: Score;
}

export interface MatchResult {
  /** The record as it was understood. */
  readonly fields: Values;
  /** `hub` is the value, shared by the stores of a chain, that would put the record in the company whatever its score. */
  readonly companies: readonly (Hit & { readonly company: CompanySummary; readonly hub: string | null })[];
  readonly locations: readonly (Hit & { readonly location: LocationSummary })[];
  /** Says so if the database needs a rebuild before the answer can be trusted. */
  readonly warnings: readonly string[];
}

/** Log-odds under which a candidate is not worth showing: about 5%. */
const LEAST_SCORE = -3;

/** Ranks the stored companies and locations that a record could belong to. */
export function matchRecord(workspace: Workspace, record: LooseRecord, label: string, limit: number): MatchResult {
  return matchNode(workspace, nodeOf(workspace, record, label), limit);
}

/** A record that is not stored. */
export function nodeOf(workspace: Workspace, record: LooseRecord, label: string): PlainNode {
  const { columns, cells } = toCells(record, label);
  const layout = { columns, mapping: detectMapping(columns, [cells]), constants: {} };
  requireIdentifyingField(layout, label);
  return new PlainNode({ id: 0, source: "", key: "" }, 0, workspace.normalize(cells, layout));
}

export function matchNode(workspace: Workspace, node: PlainNode, limit: number): MatchResult {
  const { connection, matcher, model } = workspace;
  const [probe] = matcher.probe([node]);
  const outcome = new Trial(workspace).run(probe);
  const joined = { company: outcome.joined?.company, location: outcome.location };
  const rank = (level: Level): (Hit & { group: StoredGroup })[] =>
    [...groupBy(outcome.compared, (each) => each[level])]
      .map(([id, hits]) => ({
        id,
        accepted: id === joined[level],
        ...hits.reduce((x, y) => (y.comparison[level] > x.comparison[level] ? y : x)),
      }))
      .filter(({ accepted, comparison }) => accepted || comparison[level] >= Math.min(LEAST_SCORE, model.review))
      .sort(
        (x, y) => Number(y.accepted) - Number(x.accepted) || y.comparison[level] - x.comparison[level] || x.id - y.id,
      )
      .slice(0, limit)
      .map(({ id, accepted, other, comparison }) => ({
        group: readGroup(connection, level, id) as StoredGroup,
        score: probabilityOf(comparison[level]),
        accepted,
        record: formatRef(other.node),
        comparison: viewScore(comparison, model, node),
      }));
  const hub = outcome.hub ? hubName(outcome.hub) : null;
  return {
    fields: node.values,
    companies: rank("company").map(({ group, ...hit }) => ({
      company: viewCompany(group),
      hub: hit.accepted ? hub : null,
      ...hit,
    })),
    locations: rank("location").map(({ group, ...hit }) => ({ location: viewLocation(group), ...hit })),
    warnings: outdatedWarnings(connection),
  };
}

export function matchRecords(workspace: Workspace, records: readonly LooseRecord[], limit: number): MatchResult[] {
  return records.map((record, index) => matchRecord(workspace, record, `Record ${index + 1}`, limit));
}
