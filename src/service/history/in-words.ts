// What a change did to values, and why, from what its run noted.
import { toProbability } from "../../model/edge.ts";
import { parseCells } from "../../model/packing.ts";
import { formatRef } from "../../model/record.ts";
import type { Connection } from "../../store/connection.ts";
import { deletedRecord, type StoredChange } from "../../store/feed.ts";
import { currentState, type RecordState, versionsOfRecord } from "../../store/record-versions.ts";
import { refOfRecord } from "../../store/records.ts";
import type { Run } from "../../store/runs.ts";
import { findLayout } from "../../store/source-versions.ts";

export interface ValueChange {
  /** A field of the company, or a column of `record`. */
  readonly field: string;
  readonly from: string;
  readonly to: string;
  readonly record: string | null;
}

export interface RecordChange {
  readonly ref: string;
  readonly kind: "added" | "updated" | "deleted";
  readonly values: readonly ValueChange[];
}

const SHOWN_RULES = 3;

function refOf(connection: Connection, record: number): string {
  return formatRef(refOfRecord(connection, record) ?? deletedRecord(connection, record));
}

function rowOf(connection: Connection, { layoutId, cells }: RecordState): Map<string, string> {
  const columns = findLayout(connection, layoutId)?.columns ?? [];
  return new Map(parseCells(cells).map((cell, at) => [columns[at], cell]));
}

/** What a run did to one of the records that it wrote. */
export function recordChange(connection: Connection, record: number, run: number): RecordChange {
  const [own, next] = versionsOfRecord(connection, record, run, 2);
  const before = own?.run === run ? own.state : undefined;
  const after = next ? next.state : currentState(connection, record);
  const ref = before && !after ? formatRef({ source: own.source, key: before.key }) : refOf(connection, record);
  if (!before || !after) return { ref, kind: before ? "deleted" : "added", values: [] };
  const [old, now] = [before, after].map((state) => rowOf(connection, state));
  const values = [...new Set([...old.keys(), ...now.keys()])]
    .map((field) => ({ field, from: old.get(field) ?? "", to: now.get(field) ?? "", record: ref }))
    .filter(({ from, to }) => from !== to);
  return { ref, kind: "updated", values };
}

export function inWords(
  connection: Connection,
  { kind, detail }: StoredChange,
  run: Pick<Run, "id" | "kind">,
): { values: ValueChange[]; reason: string | null } {
  const records = (detail.records ?? []).map((record) => recordChange(connection, record, run.id));
  const own = Object.entries(detail.values ?? {}).map(([field, [from, to]]) => ({ field, from, to, record: null }));
  // A company of one record changes just as that does.
  const others = records
    .flatMap(({ values }) => values)
    .filter(({ from, to }) => !own.some((value) => value.from === from && value.to === to));
  const reasons = records.map(({ ref, kind: what }) => `${ref} was ${what}`);
  const isRegrouping = kind === "merged" || kind === "split";
  if (isRegrouping && (run.kind === "decision" || run.kind === "undo"))
    reasons.push(run.kind === "undo" ? "a decision was undone" : "a person decided so");
  else if (detail.edge) {
    const { a, b, score, rules } = detail.edge;
    const evidence = rules.length ? `, on ${rules.slice(0, SHOWN_RULES).join(", ")}` : "";
    reasons.push(
      `${refOf(connection, a)} matches ${refOf(connection, b)} at ${Math.floor(toProbability(score) * 100)}%${evidence}`,
    );
  } else if (isRegrouping && detail.name !== undefined) {
    const cause =
      kind === "merged" ? "a decision, or a chain's name or contact, holds them together" : "the rest no longer match";
    reasons.push(
      reasons.length || kind === "merged"
        ? cause
        : "its records no longer match, as the rules or the counts of their values changed",
    );
  }
  return { values: isRegrouping ? [] : [...own, ...others], reason: reasons.join("; ") || null };
}
