import type { Workspace } from "../../engine/local/workspace.ts";
import { toProbability } from "../../model/edge.ts";
import type { Connection } from "../../store/connection.ts";
import { rejectsOfSource } from "../../store/exports.ts";
import { readTotals, type Totals } from "../../store/groups.ts";
import { listSources, type Reject } from "../../store/sources.ts";
import {
  companySizes,
  countDecisionsInForce,
  edgeScores,
  type SizeBand,
  type SourceOverlap,
  sourceOverlaps,
} from "../../store/statistics.ts";
import { requireSource } from "../load/edit.ts";
import { waitingQuestions } from "../review/queue.ts";
import { cachedUntilWrite } from "./cached.ts";
import { type Page, type PageRequest, pageByOffset } from "./page.ts";

export interface Source {
  readonly name: string;
  readonly records: number;
  readonly rejects: number;
}

export interface Statistics extends Totals {
  /** The largest sources, and how they overlap. */
  readonly sources: readonly Source[];
  readonly sourceCount: number;
  readonly overlaps: readonly SourceOverlap[];
  readonly companySizes: readonly SizeBand[];
  readonly edgeScores: readonly { readonly least: number; readonly edges: number }[];
  readonly threshold: number;
  readonly questions: number;
  readonly decisions: number;
}

const SHOWN_SOURCES = 30;
const SHOWN_REJECT_CHARACTERS = 1000;

function allSources(connection: Connection): Source[] {
  return listSources(connection).map(({ name, records, rejects }) => ({ name, records, rejects }));
}

/** A skip is no run, so the questions are counted afresh. */
export function statistics(workspace: Workspace): Statistics {
  return { ...stored(workspace), questions: waitingQuestions(workspace, {}).length };
}

const stored = cachedUntilWrite((workspace): Omit<Statistics, "questions"> => {
  const { connection } = workspace;
  const all = allSources(connection);
  const sources = all.toSorted((a, b) => b.records - a.records).slice(0, SHOWN_SOURCES);
  const names = new Set(sources.map(({ name }) => name));
  return {
    ...readTotals(connection),
    sources,
    sourceCount: all.length,
    overlaps: sourceOverlaps(connection).filter(({ source, other }) => names.has(source) && names.has(other)),
    companySizes: companySizes(connection),
    edgeScores: edgeScores(connection),
    threshold: Number(toProbability(workspace.model.accept).toFixed(6)),
    decisions: countDecisionsInForce(connection),
  };
});

export function sourceList(connection: Connection, request: PageRequest): Page<Source> {
  return pageByOffset(
    request,
    (offset, limit) => allSources(connection).slice(offset, offset + limit),
    (source) => source,
  );
}

export function rejectList(connection: Connection, source: string, request: PageRequest): Page<Reject> {
  const { id } = requireSource(connection, source);
  return pageByOffset(
    request,
    (offset, limit) => rejectsOfSource(connection, id, offset, limit),
    ({ file, line, cause, text }) => ({ file, line, cause, text: text.slice(0, SHOWN_REJECT_CHARACTERS) }),
  );
}
