import { groupBy } from "../../base/collections.ts";
import { outdatedWarnings } from "../../engine/local/stamp.ts";
import { Trial } from "../../engine/local/trial.ts";
import type { Workspace } from "../../engine/local/workspace.ts";
import { PlainNode } from "../../engine/steps/plain-node.ts";
import { hasPlace } from "../../match/place.ts";
import { probabilityOf, toLogOdds, toProbability } from "../../model/edge.ts";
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
      .map(({ id, accepted, other, comparison }) => {
        const group = readGroup(connection, level, id) as StoredGroup;
        // A row that names no place may be at any location of its company, each as likely as its share of the records.
        const isAnywhere = level === "location" && !hasPlace(node.profile);
        const share = isAnywhere
          ? group.records / (readGroup(connection, "company", group.company) as StoredGroup).records
          : 1;
        return {
          group,
          accepted,
          other,
          comparison,
          logOdds: share < 1 ? toLogOdds(toProbability(comparison[level]) * share) : comparison[level],
        };
      })
      .sort((x, y) => Number(y.accepted) - Number(x.accepted) || y.logOdds - x.logOdds || x.group.id - y.group.id)
      .slice(0, limit)
      .map(({ group, accepted, other, comparison, logOdds }) => ({
        group,
        score: probabilityOf(logOdds),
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
