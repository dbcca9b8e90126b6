import type { ChangeSet } from "../../engine/local/resolve/change-set.ts";
import { type DecisionFile, parseDecisionFile, presentKey } from "../../model/decision-file.ts";
import { formatRef } from "../../model/record.ts";
import type { Connection } from "../../store/connection.ts";
import {
  clashingDecisions,
  findDecisionId,
  insertDecision,
  lastDecisionId,
  listDecisions,
  markUndone,
  recordsNamedBy,
  setSupersedes,
} from "../../store/decisions.ts";
import { findRecordId } from "../../store/records.ts";
import { type RunSummary, runTask, type WriteOptions } from "../run.ts";
import { noteDecision } from "./decide.ts";
import { contradiction, requireDecision } from "./log.ts";

export interface ImportSummary extends RunSummary {
  readonly imported: number;
  /** Decisions that the database had already. */
  readonly known: number;
  /** Records that the decisions name and the database lacks. The decisions hold for them once they are loaded. */
  readonly missingRecords: number;
}

export function exportDecisions(connection: Connection): DecisionFile {
  const stored = listDecisions(connection, 0, -1).reverse();
  const uuids = new Map(stored.map(({ id, uuid }) => [id, uuid]));
  const decisions = stored.map(({ id, supersedes, ...decision }) => ({
    ...decision,
    supersedes: supersedes.map((earlier) => uuids.get(earlier) as string),
    records: recordsNamedBy(connection, id).map(({ contentKey, ...record }) =>
      contentKey ? { ...record, contentKey } : record,
    ),
  }));
  return { format: "firmgraph-decisions", version: 1, decisions };
}

export function importDecisions(
  connection: Connection,
  input: unknown,
  options: WriteOptions & { supersede?: boolean },
): Promise<ImportSummary> {
  const file = parseDecisionFile(input);
  return runTask(
    connection,
    {
      kind: "import",
      decides: true,
      write: (_, changes) => importAll(connection, file, options.supersede === true, changes),
      describe: ({ imported }) => `${imported} decisions`,
      report: (_, counts) => counts,
    },
    options,
  );
}

export function importAll(
  connection: Connection,
  { decisions }: DecisionFile,
  supersede: boolean,
  changes: ChangeSet,
): Omit<ImportSummary, keyof RunSummary> {
  const lastOwn = lastDecisionId(connection);
  const inFile = new Set(decisions.map(({ uuid }) => findDecisionId(connection, uuid)));
  const missing = new Set<string>();
  let imported = 0;
  for (const { records, ...decision } of decisions) {
    const known = findDecisionId(connection, decision.uuid);
    if (known) {
      if (!decision.undoneAt || requireDecision(connection, known).undoneAt) continue;
      markUndone(connection, known, decision.undoneAt, decision.undoneBy ?? "");
      noteDecision(connection, { ...decision, id: known }, changes);
      continue;
    }
    const local = records.map((record) => {
      const { source, side } = record;
      const exists = (key: string): boolean => findRecordId(connection, { source, key }) !== undefined;
      const key = presentKey(record, exists);
      if (!exists(key)) missing.add(formatRef(record));
      return { source, key, side };
    });
    const supersedes = decision.supersedes.flatMap((uuid) => findDecisionId(connection, uuid) ?? []);
    const id = insertDecision(connection, { ...decision, supersedes }, local);
    imported++;
    if (decision.undoneAt) continue;
    const earlier = clashingDecisions(connection, id, lastOwn).filter((other) => !inFile.has(other));
    if (earlier.length && !supersede) throw contradiction(connection, `"${decision.summary}"`, earlier);
    if (earlier.length) setSupersedes(connection, id, [...supersedes, ...earlier]);
    noteDecision(connection, { ...decision, id }, changes);
  }
  return { imported, known: decisions.length - imported, missingRecords: missing.size };
}
