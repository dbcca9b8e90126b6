import { groupBy } from "../../base/collections.ts";
import { companyOnHub } from "../../engine/local/probe.ts";
import { outdatedWarnings } from "../../engine/local/stamp.ts";
import type { Workspace } from "../../engine/local/workspace.ts";
import { PlainNode } from "../../engine/steps/plain-node.ts";
import type { Comparison } from "../../match/comparison.ts";
import { probabilityOf } from "../../model/edge.ts";
import type { Values } from "../../model/fields.ts";
import { formatRef, type Node } from "../../model/record.ts";
import { detectMapping, requireIdentifyingField } from "../../read/mapping.ts";
import { readGroup, type StoredGroup } from "../../store/groups.ts";
import { type LooseRecord, toCells } from "../load/loose-record.ts";
import { type Score, viewScore } from "./evidence.ts";
import { membershipOf } from "./find.ts";
import { hubName } from "./path.ts";
import { type CompanySummary, type LocationSummary, viewCompany, viewLocation } from "./views.ts";

interface Hit {
  /** The probability that the record belongs to the group. */
  readonly score: number;
  /** The score reaches the threshold, or a hub links them. */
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

interface Scored {
  readonly node: Node;
  readonly comparison: Comparison;
}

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
  const [subject, candidates] = [probe.subject, probe.candidates()];

  const hubs = new Map<number, string>();
  for (const hub of matcher.hubsOf(subject)) {
    const found = companyOnHub(workspace, hub);
    if (!found || hubs.has(found.company)) continue;
    hubs.set(found.company, hubName(hub));
    candidates.push(workspace.subject(found.record));
  }
  const scored = candidates.map((other): Scored => ({ node: other.node, comparison: matcher.compare(subject, other) }));

  const rank = (level: "company" | "location"): (Hit & { group: StoredGroup; hub: string | null })[] =>
    [...groupBy(scored, ({ node }) => membershipOf(workspace, node)[level])]
      .map(([id, hits]) => ({
        id,
        hub: (level === "company" && hubs.get(id)) || null,
        ...hits.reduce((x, y) => (y.comparison[level] > x.comparison[level] ? y : x)),
      }))
      .filter(({ hub, comparison }) => hub || comparison[level] >= Math.min(LEAST_SCORE, model.review))
      .sort(
        (x, y) =>
          Number(y.hub !== null) - Number(x.hub !== null) || y.comparison[level] - x.comparison[level] || x.id - y.id,
      )
      .slice(0, limit)
      .map(({ id, hub, node, comparison }) => ({
        group: readGroup(connection, level, id) as StoredGroup,
        hub,
        score: probabilityOf(comparison[level]),
        accepted: hub !== null || comparison[level] >= model.accept,
        record: formatRef(node),
        comparison: viewScore(comparison, model, subject.node),
      }));
  return {
    fields: node.values,
    companies: rank("company").map(({ group, ...hit }) => ({ company: viewCompany(group), ...hit })),
    locations: rank("location").map(({ group, hub: _, ...hit }) => ({ location: viewLocation(group), ...hit })),
    warnings: outdatedWarnings(connection),
  };
}

export function matchRecords(workspace: Workspace, records: readonly LooseRecord[], limit: number): MatchResult[] {
  return records.map((record, index) => matchRecord(workspace, record, `Record ${index + 1}`, limit));
}
