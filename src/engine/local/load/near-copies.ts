// Last night's file under tonight's name becomes a second source, and doubles every record.
import type { Node } from "../../../model/record.ts";
import { recordsBeside } from "../../../store/members.ts";
import { listSources } from "../../../store/sources.ts";
import type { Workspace } from "../workspace.ts";

/** A source that a load has just made, and the ids of its records. */
export interface NewSource {
  readonly name: string;
  readonly firstRecord: number;
  readonly records: number;
}

const SAMPLED_RECORDS = 40;
const LEAST_SHARE = 0.75;
const LEAST_RECORDS = 3;
const MOST_CANDIDATES = 10;

export function nearCopyWarnings(workspace: Workspace, made: readonly NewSource[]): string[] {
  const sources = made.length ? listSources(workspace.connection) : [];
  return made.flatMap((copy) => {
    const own = sources.find(({ name }) => name === copy.name);
    const others = sources.filter(
      ({ id, records }) => own && id < own.id && Math.min(records, copy.records) * 2 > Math.max(records, copy.records),
    );
    const original = copy.records < LEAST_RECORDS ? undefined : originalOf(workspace, copy, others);
    if (!original) return [];
    return `${copy.name} is nearly a copy of the source "${original}". If it is a newer version of it, run "firmgraph sources remove ${copy.name}", and load it with --source ${original}.`;
  });
}

/** The source that has an equal of nearly every record in a sample. */
function originalOf(
  workspace: Workspace,
  { firstRecord, records }: NewSource,
  others: readonly { id: number; name: string }[],
): string | undefined {
  const size = Math.min(records, SAMPLED_RECORDS);
  const misses = new Map(others.map((source) => [source, 0]));
  for (let step = 0; step < size && misses.size; step++) {
    const { id, fingerprint } = workspace.node(firstRecord + Math.floor((step * records) / size)) as Node;
    for (const [source, count] of misses) {
      const beside = recordsBeside(workspace.connection, id, source.id, MOST_CANDIDATES);
      if (beside.some((other) => workspace.node(other)?.fingerprint === fingerprint)) continue;
      if (count + 1 > size * (1 - LEAST_SHARE)) misses.delete(source);
      else misses.set(source, count + 1);
    }
  }
  return [...misses].sort((a, b) => a[1] - b[1])[0]?.[0].name;
}
