import type { ChangeSet } from "../../engine/local/resolve/change-set.ts";
import { contentKeyOf, isContentKey, RowKeys } from "../../engine/steps/row-identity.ts";
import type { NamedRecord } from "../../model/decision-file.ts";
import { type DecisionFile, LARGE_SIDE, parseDecisionFile, presentKey, SideSharer } from "../../model/decision-file.ts";
import { FirmgraphError } from "../../model/errors.ts";
import { formatRef } from "../../model/record.ts";
import type { Connection } from "../../store/connection.ts";
import type { DecisionRecord, StoredDecision } from "../../store/decisions.ts";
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
import { companiesOfRecords, memberIds } from "../../store/members.ts";
import { findRecordId, stampsOfSource } from "../../store/records.ts";
import { findSource, listSources } from "../../store/sources.ts";
import { addRestOfCompany } from "../../store/stayers.ts";
import { type RunSummary, runTask, type WriteOptions } from "../run.ts";
import { noteDecision } from "./decide.ts";
import { contradiction, requireDecision } from "./log.ts";

export interface ImportOptions extends WriteOptions {
  readonly supersede?: boolean;
  /** Go on even if the decisions name none of the records that their sources have. */
  readonly force?: boolean;
}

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
  const sharer = new SideSharer();
  const decisions = stored.map(({ id, supersedes, ...decision }) => ({
    ...decision,
    supersedes: supersedes.map((earlier) => uuids.get(earlier) as string),
    ...sharer.share(
      decision.uuid,
      recordsNamedBy(connection, id).map(({ contentKey, ...record }) =>
        contentKey ? { ...record, contentKey } : record,
      ),
    ),
  }));
  return { format: "firmgraph-decisions", version: decisions.some(({ rest }) => rest) ? 2 : 1, decisions };
}

export function importDecisions(
  connection: Connection,
  input: unknown,
  options: ImportOptions,
): Promise<ImportSummary> {
  const file = parseDecisionFile(input);
  return runTask(
    connection,
    {
      kind: "import",
      decides: true,
      write(_, changes) {
        if (!options.force) requireSomeRecord(connection, file);
        return importAll(connection, file, options.supersede === true, changes);
      },
      describe: ({ imported }) => `${imported} decisions`,
      report: (_, counts) => counts,
    },
    options,
  );
}

/** Returns the function that gives the key which a named record has here. One named by its content may have an id now. */
function keyFinder(connection: Connection): (record: NamedRecord) => string | undefined {
  const byContent = new Map<string, Map<string, string>>();
  const keysByContent = (source: string): Map<string, string> => {
    const keys = new RowKeys();
    const stamps = stampsOfSource(connection, findSource(connection, source)?.id ?? 0);
    return new Map(Array.from(stamps, ({ key, contentHash }) => [keys.take(contentKeyOf(contentHash)), key]));
  };
  return (record) => {
    const { source } = record;
    const exists = (key: string): boolean => findRecordId(connection, { source, key }) !== undefined;
    const key = presentKey(record, exists);
    if (exists(key) || !isContentKey(key)) return exists(key) ? key : undefined;
    if (!byContent.has(source)) byContent.set(source, keysByContent(source));
    return byContent.get(source)?.get(key);
  };
}

/** Decisions about sources that are not loaded yet may wait for them. */
function requireSomeRecord(connection: Connection, { decisions }: DecisionFile): void {
  const loaded = new Set(listSources(connection).flatMap(({ name, records }) => (records ? name : [])));
  const named = decisions
    .flatMap(({ uuid, undoneAt, records }) => (undoneAt || findDecisionId(connection, uuid) ? [] : records))
    .filter(({ source }) => loaded.has(source));
  if (!named.length || named.some(keyFinder(connection))) return;
  throw new FirmgraphError(
    "REFUSED",
    `These decisions name records such as ${formatRef(named[0])}, and its source has none of them, so nothing was imported.\n` +
      "Load the rows and the key that they were made on, import them, and then load today's file. Or use --force to keep them waiting.",
  );
}

/** `id` is 0 for a record that is not loaded. */
type LocalRecord = DecisionRecord & { readonly id: number };

/** A split from a large company stands for the records that stay in it, as it did where it was made. */
function insertWithStayers(
  connection: Connection,
  decision: Omit<StoredDecision, "id">,
  records: readonly LocalRecord[],
): number {
  const stayers = decision.apart === "company" ? records.flatMap(({ id, side }) => (side === 1 && id) || []) : [];
  const [home] = stayers.length < LARGE_SIDE ? [] : companiesOfRecords(connection, stayers);
  if (!home) return insertDecision(connection, decision, records);
  const [members, staying] = [new Set(memberIds(connection, "company", home.company)), new Set(stayers)];
  const id = insertDecision(
    connection,
    decision,
    records.filter((record) => record.side !== 1 || !members.has(record.id)),
  );
  addRestOfCompany(
    connection,
    id,
    home.company,
    [...members].filter((record) => !staying.has(record)),
  );
  return id;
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
  const keyOf = keyFinder(connection);
  // The splits of one chain have the same objects for its stores.
  const found = new Map<NamedRecord, LocalRecord>();
  const localOf = (record: NamedRecord): LocalRecord => {
    const { source, side } = record;
    const key = keyOf(record);
    if (key === undefined) missing.add(formatRef(record));
    const local = {
      source,
      side,
      key: key ?? presentKey(record, () => false),
      id: (key && findRecordId(connection, { source, key })) || 0,
    };
    found.set(record, local);
    return local;
  };
  let imported = 0;
  for (const { records, ...decision } of decisions) {
    const known = findDecisionId(connection, decision.uuid);
    if (known) {
      if (!decision.undoneAt || requireDecision(connection, known).undoneAt) continue;
      markUndone(connection, known, decision.undoneAt, decision.undoneBy ?? "");
      noteDecision(connection, { ...decision, id: known }, changes);
      continue;
    }
    const local = records.map((record) => found.get(record) ?? localOf(record));
    const supersedes = decision.supersedes.flatMap((uuid) => findDecisionId(connection, uuid) ?? []);
    const id = insertWithStayers(connection, { ...decision, supersedes }, local);
    imported++;
    if (decision.undoneAt) continue;
    const earlier = clashingDecisions(connection, id, lastOwn).filter((other) => !inFile.has(other));
    if (earlier.length && !supersede) throw contradiction(connection, `"${decision.summary}"`, earlier);
    if (earlier.length) setSupersedes(connection, id, [...supersedes, ...earlier]);
    noteDecision(connection, { ...decision, id }, changes);
  }
  return { imported, known: decisions.length - imported, missingRecords: missing.size };
}
