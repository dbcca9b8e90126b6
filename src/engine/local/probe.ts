// The answers of `firmgraph match`, a batch of rows at a time.

import { parseHub } from "../../match/candidates/hubs.ts";
import { LEVELS_RULE } from "../../match/comparison.ts";
import type { Tidiness } from "../../match/habits.ts";
import type { Probe } from "../../match/matcher.ts";
import { type EdgeStatus, probabilityOf } from "../../model/edge.ts";
import { AT, type Field, IDENTIFYING_FIELDS } from "../../model/fields.ts";
import { formatId } from "../../model/group.ts";
import { parseCells } from "../../model/packing.ts";
import { formatRef, type Layout, type Node } from "../../model/record.ts";
import { nameAndFamilyOf } from "../../store/family/families.ts";
import { lastRunId } from "../../store/runs.ts";
import { PlainNode } from "../steps/plain-node.ts";
import { contentHasher, contentKeyOf } from "../steps/row-identity.ts";
import { closestIn, nearMisses } from "./near-misses.ts";
import { type Compared, type Outcome, Trial } from "./trial.ts";
import type { Workspace } from "./workspace.ts";

export interface Probes {
  readonly layout: Layout;
  /** Each row's cells as a JSON array, on a line of its own. */
  readonly rows: string;
  /** That of the file which the rows are from. */
  readonly tidiness: Tidiness;
  /** The last run that the caller sees. */
  readonly run: number;
  /** The source that the rows would be loaded as. A person may have answered for some of them. */
  readonly source: string;
  /** How many companies to give for each row, near misses too. With 0, only a match or a possible one. */
  readonly top: number;
  /** The source whose records are wanted. */
  readonly sourceId: number | null;
}

export interface Finding {
  readonly outcome: "match" | "possible" | "none";
  readonly reason: string;
  /** A "none" has one only as a near miss. */
  readonly hit?: {
    readonly company: number;
    readonly location: number | null;
    readonly family: number | null;
    readonly name: string;
    readonly score: number;
    /** The record that fits best, of the wanted source if there is one. */
    readonly record: number | undefined;
  };
}

/** Evidence lighter than this, in log-odds, is left out of a reason. */
const TELLING_WEIGHT = 0.5;
const NO_MATCH: Finding = { outcome: "none", reason: "no stored record is close to it" };
const NAMELESS: Finding = { outcome: "none", reason: "it has no name, website, phone, email or number to match by" };

const REFUSALS: Partial<Record<EdgeStatus, string>> = {
  conflict: "another record of that company contradicts it",
  outvoted: "the other records of that company do not match it",
  decision: "a decision stands between them",
};

/** The findings of each row, the best first. Nothing if this thread sees a later state of the database than the caller does. */
export function probe(workspace: Workspace, probes: Probes): Finding[][] | undefined {
  const { layout, rows, tidiness, run, source, top, sourceId } = probes;
  if (lastRunId(workspace.connection) !== run) return undefined;
  const hash = contentHasher(layout.columns);
  const cells = rows.split("\n").map(parseCells);
  const nodes = cells.map((own) => new PlainNode({ id: 0, source: "", key: "" }, 0, workspace.normalize(own, layout)));
  const trial = new Trial(workspace);
  return Array.from(workspace.matcher.probe(nodes, tidiness), (each, at) => {
    const { node } = each.subject;
    if (!IDENTIFYING_FIELDS.some((field) => node.fields[AT[field as Field]])) return [NAMELESS];
    const outcome = trial.run(
      each,
      workspace.hasDecisions ? { source, key: contentKeyOf(hash(cells[at])) } : undefined,
    );
    const { joined, compared } = outcome;
    const best = joined ?? (top ? undefined : compared[0]);
    const others = top
      ? nearMisses(workspace, each, compared, sourceId).filter(
          ({ company }) => company !== joined?.company && !outcome.refused?.has(company),
        )
      : [];
    const findings = [...(best ? [best] : []), ...others]
      .slice(0, top || 1)
      .map((hit) => findingOf(workspace, each, outcome, hit, sourceId));
    return findings.length && (top || findings[0].outcome !== "none") ? findings : [NO_MATCH];
  });
}

function findingOf(
  workspace: Workspace,
  row: Probe,
  outcome: Outcome,
  best: Compared,
  sourceId: number | null,
): Finding {
  const { connection, model } = workspace;
  const { joined, location = null, hub, decision } = outcome;
  const { company, comparison } = best;
  const record =
    sourceId === null
      ? best.other.node.id
      : closestIn(workspace, row, company, outcome.compared, sourceId)?.other.node.id;
  const hit = {
    company,
    location,
    ...nameAndFamilyOf(connection, company),
    score: probabilityOf(comparison.company),
    record,
  };
  const reason = reasonFor(row.subject.node, best);
  if (best !== joined && comparison.company < model.review)
    return { outcome: "none", reason: `a near miss; ${reason}`, hit };
  if (best !== joined)
    return { outcome: "possible", reason: `${doubtOf(outcome, best, model.accept)}; ${reason}`, hit };
  const byHub = hub ? `the same ${parseHub(hub).rule.replace("_", " ")} as many records of one business; ` : "";
  return { outcome: "match", reason: (decision ? `decision ${decision} says so; ` : byHub) + reason, hit };
}

function doubtOf({ compared, status, joined }: Outcome, best: Compared, accept: number): string {
  if (best.comparison.company < accept) return "short of the threshold";
  if (joined || !status || best.company !== compared[0].company) return "a load would not put it there";
  const rival = compared.find(
    ({ company, comparison }) => company !== compared[0].company && comparison.company >= accept,
  );
  if (rival && status === "ambiguous") return `it fits ${formatId("company", rival.company)} as well`;
  return REFUSALS[status] ?? "it fits only some of that company's records";
}

function reasonFor(row: Node, { other, comparison }: Compared): string {
  if (other.node.fingerprint === row.fingerprint) return `the same as ${formatRef(other.node)} in all that is compared`;
  const telling = comparison
    .evidenceInWords()
    .filter(({ rule, company }) => rule !== LEVELS_RULE && Math.abs(company) >= TELLING_WEIGHT);
  const [pros, cons] = [1, -1].map((sign) =>
    telling.flatMap(({ company, text }) => (company * sign > 0 && text) || []).join("; "),
  );
  return `like ${formatRef(other.node)}: ${pros || "much the same place"}${cons && `. Against: ${cons}`}`;
}
