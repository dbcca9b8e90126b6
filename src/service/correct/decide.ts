import { randomUUID } from "node:crypto";
import type { ChangeSet } from "../../engine/local/resolve/change-set.ts";
import { Workspace } from "../../engine/local/workspace.ts";
import type { Demand, Side } from "../../model/decision.ts";
import { lastBoundSide } from "../../model/decision.ts";
import { FirmgraphError } from "../../model/errors.ts";
import type { AnyLevel } from "../../model/group.ts";
import { formatId, type Level, parseId } from "../../model/group.ts";
import { companyVersion } from "../../store/changes.ts";
import type { Connection } from "../../store/connection.ts";
import {
  batchOf,
  clashingDecisions,
  insertBatch,
  insertDecision,
  markUndone,
  setSupersedes,
} from "../../store/decisions.ts";
import { memberOf, readFamily, type StoredFamily } from "../../store/family/families.ts";
import { mergesOfDecision } from "../../store/feed.ts";
import { readGroup, type StoredGroup } from "../../store/groups.ts";
import { refOfRecord } from "../../store/records.ts";
import { groupsOfDecision, recordsOfDecision } from "../../store/roles.ts";
import { addRestOfGroup } from "../../store/stayers.ts";
import { type FamilySummary, viewFamily } from "../family/views.ts";
import { findGroup } from "../query/find.ts";
import { type CompanySummary, type LocationSummary, viewCompany, viewLocation } from "../query/views.ts";
import { defaultAuthor, type RunSummary, runTask, type WriteOptions } from "../run.ts";
import { contradiction, type Decision, requireDecision, viewDecision } from "./log.ts";
import type { Proposal } from "./proposals.ts";
import { repeatedDecision } from "./repeated.ts";
import { type CorrectionRequest, propose } from "./requests.ts";

export interface CorrectionOptions extends WriteOptions {
  /** "company" by default. */
  readonly level?: AnyLevel;
  readonly note?: string;
  /** Overrule earlier decisions that this one contradicts. */
  readonly supersede?: boolean;
  /** The `version` that each company had when it was looked at. If one has changed since, nothing is done. */
  readonly versions?: Readonly<Record<string, number>>;
}

export interface Correction extends RunSummary {
  readonly decision: Decision;
  /** The groups that now hold the decision's records. */
  readonly companies: readonly CompanySummary[];
  readonly locations: readonly LocationSummary[];
  readonly families: readonly FamilySummary[];
}

const SHOWN_GROUPS = 20;

/** Records a decision and resolves what it changes. */
export function decide(
  connection: Connection,
  request: CorrectionRequest,
  options: CorrectionOptions,
): Promise<Correction> {
  return decideAll(connection, (workspace) => [propose(workspace, request, options.level)], options);
}

/** The same for several at once. The result shows the first, whose `batch` names the others. */
export function decideAll(
  connection: Connection,
  proposalsOf: (workspace: Workspace) => readonly Proposal[],
  options: CorrectionOptions,
): Promise<Correction> {
  return runTask(
    connection,
    {
      kind: "decision",
      decides: true,
      write({ config }, changes) {
        // Its own workspace, since a workspace remembers which decisions it has seen.
        const before = new Workspace(connection, config);
        requireVersions(before, options.versions ?? {});
        return storeProposals(before, proposalsOf(before), changes, options);
      },
      describe: ({ ids }) => describe(connection, ids),
      report: (_, { ids, known }) => ({
        ...outcomeOf(connection, ids),
        warnings: known.map((id) => `decision ${id} says that already, so it was not logged again.`),
      }),
    },
    options,
  );
}

/** `known` are the decisions that say already what some of them do. They stand in `ids` if there is no new one. */
export function storeProposals(
  before: Workspace,
  proposals: readonly Proposal[],
  changes: ChangeSet,
  options: CorrectionOptions,
): { ids: number[]; known: number[] } {
  const { connection } = before;
  const repeated = proposals.map((proposal) => repeatedDecision(connection, proposal));
  const ids = proposals
    .filter((_, at) => !repeated[at])
    .map((proposal) => {
      const id = store(before, proposal, options);
      const earlier = [...new Set([...(proposal.obstacles ?? []), ...clashingDecisions(connection, id, id - 1)])];
      if (earlier.length && !options.supersede)
        throw contradiction(connection, proposals.length > 1 ? `"${proposal.summary}"` : "This", earlier);
      if (earlier.length) setSupersedes(connection, id, earlier);
      noteDecision(connection, { ...proposal, id }, changes);
      return id;
    });
  if (ids.length > 1) insertBatch(connection, { first: ids[0], last: ids[ids.length - 1] });
  const known = [...new Set(repeated.flatMap((id) => id ?? []))];
  return { ids: ids.length ? ids : known, known };
}

export interface UndoOptions extends WriteOptions {
  /** Take back, too, the other decisions that the same answer made. */
  readonly all?: boolean;
}

export function undo(connection: Connection, id: number, options: UndoOptions): Promise<Correction> {
  return runTask(
    connection,
    {
      kind: "undo",
      decides: true,
      write(_, changes) {
        const { undoneBy } = requireDecision(connection, id);
        const { first, last } = (options.all && batchOf(connection, id)) || { first: id, last: id };
        const named = Array.from({ length: last - first + 1 }, (_, at) => requireDecision(connection, first + at));
        const inForce = named.filter(({ undoneAt }) => !undoneAt);
        if (!inForce.length)
          throw new FirmgraphError(
            "CONFLICT",
            `Decision ${id} was already undone by ${undoneBy}. To restore it, make it again.`,
          );
        for (const decision of inForce) {
          markUndone(connection, decision.id, new Date().toISOString(), options.author || defaultAuthor());
          noteDecision(connection, decision, changes);
          for (const merge of mergesOfDecision(connection, decision.id)) changes.unmerged.push(merge);
        }
        return inForce.map((decision) => decision.id);
      },
      describe: (ids) => describe(connection, ids),
      report: (_, ids) => outcomeOf(connection, ids),
    },
    options,
  );
}

function describe(connection: Connection, [first, ...others]: readonly number[]): string {
  return `${first}: ${requireDecision(connection, first).summary}${others.length ? `, and ${others.length} more` : ""}`;
}

/** Notes what a new or undone decision may change. The records that stayed in a split change only through those that left. */
export function noteDecision(
  connection: Connection,
  decision: Demand & { id: number; kind: string; level: AnyLevel },
  changes: ChangeSet,
): void {
  if (decision.level === "family") changes.familyDecisions.add(decision.id);
  if (decision.kind === "set") changes.fieldDecisions.add(decision.id);
  else if (decision.together || decision.apart)
    for (const record of recordsOfDecision(connection, decision.id, lastBoundSide(decision)))
      changes.decided.add(record);
}

function store(workspace: Workspace, proposal: Proposal, options: CorrectionOptions): number {
  const [author, note] = [options.author, proposal.note ?? options.note ?? ""];
  const { kind, level, together, apart, summary, field = null, value = null, along, sides, restOf } = proposal;
  const records = sides.flatMap((ids, side) =>
    ids.map((id) => ({ ...refOfRecord(workspace.connection, id), side: side as Side })),
  );
  if (proposal.awaited) records.push({ ...proposal.awaited, side: 0 });
  const stamp = { uuid: randomUUID(), author: author || defaultAuthor(), note, createdAt: new Date().toISOString() };
  const decision = {
    kind,
    level,
    together,
    apart,
    summary,
    field,
    value,
    along,
    ...stamp,
    supersedes: [],
    undoneAt: null,
    undoneBy: null,
  };
  const id = insertDecision(workspace.connection, decision, records);
  if (restOf && apart) addRestOfGroup(workspace.connection, id, apart, restOf);
  return id;
}

function requireVersions(workspace: Workspace, versions: Readonly<Record<string, number>>): void {
  for (const [id, version] of Object.entries(versions)) {
    const named = parseId(id);
    const isGone = named !== undefined && !readGroup(workspace.connection, named.level, named.id);
    if (!isGone && companyVersion(workspace.connection, findGroup(workspace, "company", id).id) === version) continue;
    const name = named ? formatId(named.level, named.id) : id;
    throw new FirmgraphError(
      "CONFLICT",
      `${name} has changed since you looked at it, so nothing was done. Load it again.`,
    );
  }
}

function outcomeOf(connection: Connection, ids: readonly number[]): Omit<Correction, keyof RunSummary> {
  const stored = requireDecision(connection, ids[0]);
  const groups = (level: Level): StoredGroup[] =>
    [...new Set(ids.flatMap((id) => groupsOfDecision(connection, id, level, SHOWN_GROUPS)))].map(
      (group) => readGroup(connection, level, group) as StoredGroup,
    );
  const isOfLocations = stored.level === "location" || stored.apart === "location";
  const companies = groups("company");
  const families = new Set(companies.flatMap(({ id: company }) => memberOf(connection, company)?.family ?? []));
  return {
    decision: viewDecision(connection, stored),
    companies: companies.map(viewCompany),
    locations: isOfLocations ? groups("location").map(viewLocation) : [],
    families: Array.from(families, (family) => viewFamily(connection, readFamily(connection, family) as StoredFamily)),
  };
}
