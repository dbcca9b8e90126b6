// Last night's file under tonight's name becomes a second source, and doubles every record.
import { parseCells } from "../../../model/packing.ts";
import { recordsBeside } from "../../../store/members.ts";
import { readRecord, type StoredRecord, someRecordsOfSource } from "../../../store/records.ts";
import { listSources } from "../../../store/sources.ts";
import type { Workspace } from "../workspace.ts";

const SAMPLED_RECORDS = 40;
const LEAST_SHARE = 0.75;
const LEAST_RECORDS = 3;
const MOST_CANDIDATES = 50;

/** `made` are the names of the sources that a load has just made. */
export function nearCopyWarnings(workspace: Workspace, made: readonly string[]): string[] {
  const sources = made.length ? listSources(workspace.connection) : [];
  return sources.flatMap((copy) => {
    if (!made.includes(copy.name) || copy.records < LEAST_RECORDS) return [];
    const sample = someRecordsOfSource(workspace.connection, copy.id, SAMPLED_RECORDS);
    const original = sources
      .filter(
        ({ id, records }) => id < copy.id && Math.min(records, copy.records) * 2 > Math.max(records, copy.records),
      )
      .find(
        ({ id }) => sample.filter((record) => hasCopyIn(workspace, record, id)).length >= sample.length * LEAST_SHARE,
      );
    if (!original) return [];
    return `${copy.name} is nearly a copy of the source "${original.name}". If it is a newer version of it, run "firmgraph sources remove ${copy.name}", and load it with --source ${original.name}.`;
  });
}

/** Two ledgers have the same payees, so every column that both rows have must agree, and they must share most columns. */
function hasCopyIn(workspace: Workspace, record: StoredRecord, source: number): boolean {
  const rowOf = ({ layoutId, cells }: StoredRecord): Map<string, string> =>
    new Map(parseCells(cells).map((cell, at) => [workspace.layout(layoutId).columns[at], cell]));
  const own = rowOf(record);
  return recordsBeside(workspace.connection, record.id, source, MOST_CANDIDATES).some((id) => {
    const other = rowOf(readRecord(workspace.connection, id) as StoredRecord);
    const shared = [...own].filter(([column]) => other.has(column));
    return (
      shared.length * 2 > Math.max(own.size, other.size) && shared.every(([column, cell]) => other.get(column) === cell)
    );
  });
}
