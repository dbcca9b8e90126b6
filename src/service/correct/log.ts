import type { Workspace } from "../../engine/local/workspace.ts";
import type { DecisionKind } from "../../model/decision.ts";
import { FirmgraphError } from "../../model/errors.ts";
import type { Field } from "../../model/fields.ts";
import type { AnyLevel } from "../../model/group.ts";
import type { RecordRef } from "../../model/record.ts";
import { formatRef, parseRef } from "../../model/record.ts";
import type { Connection } from "../../store/connection.ts";
import {
  batchOf,
  countRecordsNamedBy,
  type DecisionBatch,
  decisionsOfDeleted,
  hasLostRecords,
  listDecisions,
  readDecision,
  recordsNamedBy,
  type StoredDecision,
} from "../../store/decisions.ts";
import { findRecordId } from "../../store/records.ts";
import { type Page, type PageRequest, pageById } from "../query/page.ts";

export interface Decision {
  readonly id: number;
  readonly kind: DecisionKind;
  readonly level: AnyLevel;
  readonly summary: string;
  readonly author: string;
  readonly note: string;
  readonly createdAt: string;
  readonly field: Field | null;
  readonly value: string | null;
  /** The earlier decisions that it overrules where they clash. */
  readonly supersedes: readonly number[];
  readonly undoneAt: string | null;
  readonly undoneBy: string | null;
  /** The first few of the records that it names. */
  readonly records: readonly string[];
  readonly recordCount: number;
  /** Present if all the records on one of its sides are gone. It holds again if they come back. */
  readonly hasLostRecords?: true;
  /** Present if one answer made it and others. */
  readonly batch?: DecisionBatch;
}

const SHOWN_RECORDS = 10;

export function requireDecision(connection: Connection, id: number): StoredDecision {
  const decision = readDecision(connection, id);
  if (decision) return decision;
  throw new FirmgraphError("NOT_FOUND", `There is no decision ${id}. The decision log lists them.`);
}

export function viewDecision(connection: Connection, stored: StoredDecision): Decision {
  const { uuid: _uuid, together: _together, apart: _apart, along: _along, ...shown } = stored;
  const records = recordsNamedBy(connection, stored.id, SHOWN_RECORDS).map(formatRef);
  const batch = batchOf(connection, stored.id);
  const recordCount = countRecordsNamedBy(connection, stored.id);
  const decision = { ...shown, records, recordCount, ...(batch && { batch }) };
  return !stored.undoneAt && hasLostRecords(connection, stored) ? { ...decision, hasLostRecords: true } : decision;
}

export interface WordedDecision extends Decision {
  /** The summary with today's names in place of keys. They are not stored with it, so that an erasure leaves none. */
  readonly text: string;
}

export function withNames(workspace: Workspace, decision: Decision): WordedDecision {
  const worded = (ref: string): string => {
    const id = findRecordId(workspace.connection, parseRef(ref) as RecordRef);
    const values = id ? workspace.node(id)?.values : undefined;
    const name = values?.name ?? values?.legal_name;
    return name ? `“${name}”` : ref;
  };
  const refs = decision.records
    .toSorted((a, b) => b.length - a.length)
    .map((ref) => ref.replace(/[^\w:]/g, (sign) => `[\\${sign}]`));
  const text = refs.length
    ? decision.summary.replace(new RegExp(`(${refs.join("|")})(?!\\w)`, "g"), worded)
    : decision.summary;
  return { ...decision, text };
}

/** Warns of the decisions that the deletion of some records has left with nothing to say. */
export function lostDecisionWarnings(connection: Connection, deleted: Int32Array): string[] {
  const lost = decisionsOfDeleted(connection, deleted).filter((decision) => hasLostRecords(connection, decision));
  if (!lost.length) return [];
  const ids = lost.slice(0, SHOWN_RECORDS).map(({ id }) => id);
  const more = lost.length > ids.length ? ` and ${lost.length - ids.length} more` : "";
  const subject =
    lost.length > 1 ? `decisions ${ids.join(", ")}${more} have lost their` : `decision ${ids} has lost its`;
  return [
    `${subject} records. A decision holds again if its records come back, and "firmgraph decisions" marks those that wait.`,
  ];
}

export function decisionLog(connection: Connection, request: PageRequest): Page<Decision> {
  return pageById(
    request,
    (before, limit) => listDecisions(connection, before, limit),
    ({ id }) => id,
    (stored) => viewDecision(connection, stored),
  );
}

export function contradiction(connection: Connection, subject: string, earlier: readonly number[]): FirmgraphError {
  const lines = earlier.slice(0, 5).map((id) => {
    const { summary, author, createdAt } = requireDecision(connection, id);
    return `decision ${id}, by ${author} on ${createdAt.slice(0, 10)}: ${summary}`;
  });
  return new FirmgraphError(
    "CONTRADICTION",
    `${subject} contradicts ${lines.join(", and ")}.\nUndo that, or supersede it with --supersede.`,
  );
}
