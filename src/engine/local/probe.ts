// Where a load would put a row, found without storing it.

import { bars, RIVAL_MARGIN } from "../../cluster/grouping.ts";
import { parseSignature } from "../../cluster/parts.ts";
import { Comparison, LEVELS_RULE } from "../../match/comparison.ts";
import { parseHub } from "../../match/candidates/hubs.ts";
import type { Probe } from "../../match/matcher.ts";
import type { Subject } from "../../match/subject.ts";
import { evidenceInWords } from "../../match/wording.ts";
import { probabilityOf } from "../../model/edge.ts";
import { AT, type Field, IDENTIFYING_FIELDS } from "../../model/fields.ts";
import { formatId } from "../../model/group.ts";
import { parseCells } from "../../model/packing.ts";
import { formatRef, type Layout } from "../../model/record.ts";
import { nameAndFamilyOf } from "../../store/family/families.ts";
import { lastRunId } from "../../store/feed.ts";
import { fusedMemberIds, type Membership, readMembership } from "../../store/members.ts";
import { partsOnHub } from "../../store/parts.ts";
import { PlainNode } from "../steps/plain-node.ts";
import type { Workspace } from "./workspace.ts";

export interface Probes {
  readonly layout: Layout;
  /** Each row's cells as a JSON array, on a line of its own. */
  readonly rows: string;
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

interface Scored extends Membership {
  readonly other: Subject;
  readonly comparison: Comparison;
}

/** Evidence lighter than this, in log-odds, is left out of a reason. */
const TELLING_WEIGHT = 0.5;
const NO_MATCH: Finding = { outcome: "none", reason: "no stored record is close to it" };
const NAMELESS: Finding = { outcome: "none", reason: "it has no name, website, phone, email or number to match by" };

/** Nothing if this thread sees a later state of the database than the caller does. */
export function probe(workspace: Workspace, { layout, rows, run }: Probes): Finding[] | undefined {
  if (lastRunId(workspace.connection) !== run) return undefined;
  const nodeOf = (row: string): PlainNode =>
    new PlainNode({ id: 0, source: "", key: "" }, 0, workspace.normalize(parseCells(row), layout));
  return probeRecords(workspace, rows.split("\n").map(nodeOf));
}

export function probeRecords(workspace: Workspace, nodes: readonly PlainNode[]): Finding[] {
  const prober = new Prober(workspace);
  return Array.from(workspace.matcher.probe(nodes, true), (each) => prober.find(each));
}

/** The company that a hub would put a record in, and one of its records. */
export function companyOnHub({ connection }: Workspace, hub: string): { company: number; record: number } | undefined {
  const part = partsOnHub(connection, hub).find(({ signature }) => !parseSignature(signature).exits.length);
  return part && { company: part.company, record: fusedMemberIds(connection, "company", part.company, 1)[0] };
}

class Prober {
  private readonly hubs = new Map<string, ReturnType<typeof companyOnHub>>();

  constructor(private readonly workspace: Workspace) {}

  find({ subject, twins, candidates }: Probe): Finding {
    const { model, connection } = this.workspace;
    if (!IDENTIFYING_FIELDS.some((field) => subject.node.fields[AT[field as Field]])) return NAMELESS;
    const asTwin = twins.length > 0 && this.byTwin(subject, twins);
    if (asTwin) return asTwin;
    const wanted = { company: model.review, location: model.review };
    const scored = candidates().flatMap((other): Scored | never[] => {
      const comparison = new Comparison(model, subject, other, wanted);
      if (Math.max(comparison.company, comparison.location) < model.review) return [];
      return { other, comparison, ...(readMembership(connection, other.node.id) as Membership) };
    });
    scored.sort(
      (a, b) =>
        b.comparison.company - a.comparison.company ||
        b.comparison.location - a.comparison.location ||
        a.other.node.id - b.other.node.id,
    );
    const byHub = this.byHub(subject, scored);
    if (byHub) return byHub;
    const [best] = scored;
    if (!best || best.comparison.company < model.review) return NO_MATCH;
    const doubt = best.comparison.company < model.accept ? "short of the threshold" : this.doubtOf(best, scored);
    const reason = this.reasonFor(best);
    return doubt
      ? this.finding("possible", best.company, best.comparison, [], `${doubt}; ${reason}`)
      : this.finding("match", best.company, best.comparison, scored, reason);
  }

  /** A load compares a row that repeats a stored record with nothing else. Decisions may have parted its twins. */
  private byTwin(subject: Subject, twins: readonly number[]): Finding | undefined {
    const { workspace } = this;
    const { matcher, model, connection } = workspace;
    if (twins.length > 1 && workspace.hasDecisions) return undefined;
    const twin = workspace.node(twins[0]);
    if (twin?.fingerprint !== subject.node.fingerprint) return undefined;
    const comparison = matcher.compare(subject, subject);
    if (comparison.location < model.accept) return undefined;
    const place = readMembership(connection, twin.id) as Membership;
    const hit = { ...place, ...nameAndFamilyOf(connection, place.company), score: probabilityOf(comparison.company) };
    return { outcome: "match", reason: `the same as ${formatRef(twin)} in all that is compared`, hit };
  }

  private byHub(subject: Subject, scored: readonly Scored[]): Finding | undefined {
    const { workspace, hubs } = this;
    for (const hub of workspace.matcher.hubsOf(subject)) {
      if (!hubs.has(hub)) hubs.set(hub, companyOnHub(workspace, hub));
      const { company, record } = hubs.get(hub) ?? {};
      if (!company || !record) continue;
      const near = scored.find((each) => each.company === company);
      const comparison = near?.comparison ?? workspace.matcher.compare(subject, workspace.subject(record));
      const reason = `the same ${parseHub(hub).rule.replace("_", " ")} as many records of one business`;
      return this.finding("match", company, comparison, scored, near ? `${reason}; ${this.reasonFor(near)}` : reason);
    }
    return undefined;
  }

  /** A load joins a row to neither of two companies that it fits alike and that cannot be one. */
  private doubtOf(best: Scored, scored: readonly Scored[]): string | undefined {
    const { matcher, model } = this.workspace;
    const least = Math.max(best.comparison.company - RIVAL_MARGIN, model.accept);
    const rival = scored.find(
      ({ company, comparison, other }) =>
        company !== best.company &&
        comparison.company >= least &&
        bars(matcher.compare(best.other, other), "company", model.accept),
    );
    return rival && `it fits ${formatId("company", rival.company)} as well`;
  }

  private reasonFor({ other, comparison }: Scored): string {
    const telling = evidenceInWords(comparison, this.workspace.model).filter(
      ({ rule, company }) => rule !== LEVELS_RULE && Math.abs(company) >= TELLING_WEIGHT,
    );
    const [pros, cons] = [1, -1].map((sign) =>
      telling.flatMap(({ company, text }) => (company * sign > 0 && text) || []).join("; "),
    );
    return `like ${formatRef(other.node)}: ${pros || "much the same place"}${cons && `. Against: ${cons}`}`;
  }

  private finding(
    outcome: "match" | "possible",
    company: number,
    comparison: Comparison,
    scored: readonly Scored[],
    reason: string,
  ): Finding {
    const { connection, model } = this.workspace;
    const [place] = scored
      .filter((each) => each.company === company && each.comparison.location >= model.accept)
      .sort((a, b) => b.comparison.location - a.comparison.location);
    const hit = {
      company,
      location: place?.location ?? null,
      ...nameAndFamilyOf(connection, company),
      score: probabilityOf(comparison.company),
    };
    return { outcome, reason, hit };
  }
}
