// The answers of `firmgraph match`, a batch of rows at a time.
import { parseHub } from "../../match/candidates/hubs.ts";
import { LEVELS_RULE } from "../../match/comparison.ts";
import type { Tidiness } from "../../match/habits.ts";
import { type EdgeStatus, probabilityOf } from "../../model/edge.ts";
import { AT, type Field, IDENTIFYING_FIELDS } from "../../model/fields.ts";
import { formatId } from "../../model/group.ts";
import { parseCells } from "../../model/packing.ts";
import { formatRef, type Layout, type Node } from "../../model/record.ts";
import { nameAndFamilyOf } from "../../store/family/families.ts";
import { lastRunId } from "../../store/runs.ts";
import { PlainNode } from "../steps/plain-node.ts";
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
}

export interface Finding {
  readonly outcome: "match" | "possible" | "none";
  readonly reason: string;
  /** Unless it is "none". */
  readonly hit?: {
    readonly company: number;
    readonly location: number | null;
    readonly family: number | null;
    readonly name: string;
    readonly score: number;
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

/** Nothing if this thread sees a later state of the database than the caller does. */
export function probe(workspace: Workspace, { layout, rows, tidiness, run }: Probes): Finding[] | undefined {
  if (lastRunId(workspace.connection) !== run) return undefined;
  const nodeOf = (row: string): PlainNode =>
    new PlainNode({ id: 0, source: "", key: "" }, 0, workspace.normalize(parseCells(row), layout));
  const trial = new Trial(workspace);
  return Array.from(workspace.matcher.probe(rows.split("\n").map(nodeOf), tidiness), (each) => {
    const { node } = each.subject;
    if (!IDENTIFYING_FIELDS.some((field) => node.fields[AT[field as Field]])) return NAMELESS;
    return findingOf(workspace, node, trial.run(each));
  });
}

function findingOf({ connection, model }: Workspace, row: Node, outcome: Outcome): Finding {
  const { compared, joined, location = null, hub } = outcome;
  const best = joined ?? compared[0];
  if (!joined && (!best || best.comparison.company < model.review)) return NO_MATCH;
  const { company, comparison } = best;
  const hit = { company, location, ...nameAndFamilyOf(connection, company), score: probabilityOf(comparison.company) };
  if (!joined)
    return { outcome: "possible", reason: `${doubtOf(outcome, model.accept)}; ${reasonFor(row, best)}`, hit };
  const byHub = hub ? `the same ${parseHub(hub).rule.replace("_", " ")} as many records of one business; ` : "";
  return { outcome: "match", reason: byHub + reasonFor(row, best), hit };
}

function doubtOf({ compared, status }: Outcome, accept: number): string {
  if (!status) return "short of the threshold";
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
