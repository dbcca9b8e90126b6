// Changes to single records, to a whole source, and to the configuration.

import { ERASED } from "../../engine/local/load/erased-rows.ts";
import { layoutFor, type Reading, readingFor, unknownKeyParts } from "../../engine/local/load/layouts.ts";
import { RecordEditor } from "../../engine/local/load/record-editor.ts";
import { SourceDiff } from "../../engine/local/load/source-diff.ts";
import type { Workspace } from "../../engine/local/workspace.ts";
import type { ConfigInput } from "../../model/config.ts";
import { FirmgraphError } from "../../model/errors.ts";
import { isRecordField } from "../../model/fields.ts";
import { formatId } from "../../model/group.ts";
import { formatRef, type Layout, type Node, requireSourceName } from "../../model/record.ts";
import type { Connection } from "../../store/connection.ts";
import { claimsOfFiles, deleteClaims } from "../../store/family/claims.ts";
import { findRecordId, stampByContentKey, stampsOfSource } from "../../store/records.ts";
import { watchSource } from "../../store/source-versions.ts";
import {
  deleteSource,
  ensureSource,
  findSource,
  layoutsOfSource,
  listSources,
  type StoredLayout,
  type StoredSource,
} from "../../store/sources.ts";
import { findRecord, membershipOf } from "../query/find.ts";
import { type RunSummary, runTask, type WriteOptions } from "../run.ts";
import { replaceConfig } from "./ingest.ts";
import { type LooseRecord, toCells } from "./loose-record.ts";

export interface RecordInput {
  /** By default the value of the source's id column, else made from the content. */
  readonly key?: string;
  /** The whole record. It replaces the stored one. */
  readonly values: LooseRecord;
}

export interface UpsertSummary extends RunSummary {
  readonly added: number;
  readonly updated: number;
  readonly unchanged: number;
  /** Where each record now stands, in the order given. */
  readonly records: readonly { readonly ref: string; readonly companyId: string; readonly locationId: string }[];
}

export interface DeleteSummary extends RunSummary {
  readonly deleted: number;
}

export function upsert(
  connection: Connection,
  name: string,
  inputs: readonly RecordInput[],
  options: WriteOptions,
): Promise<UpsertSummary> {
  requireSourceName(name);
  if (!inputs.length) throw new FirmgraphError("USAGE", "Give at least one record.");
  return runTask(
    connection,
    {
      kind: "upsert",
      write(workspace, changes) {
        const keep = watchSource(connection, name, ["source", "layouts"]);
        const source = ensureSource(connection, name);
        const diff = new SourceDiff(workspace, new RecordEditor(workspace, changes), source, true);
        const keys = inputs.map((input, index) => {
          const label = `Record ${index + 1}`;
          const key = input.key?.trim() || undefined;
          const { reading, cells } = fitToSource(workspace, source, input.values, key, label);
          const cause =
            diff.addRow(reading, cells, key) ?? (diff.repeatedIds ? "an earlier record has the same key" : undefined);
          if (cause)
            throw new FirmgraphError(
              "BAD_INPUT",
              `${label} cannot be stored: ${cause}. Nothing was changed.${cause === ERASED ? "" : " Correct its key."}`,
            );
          return diff.lastKey;
        });
        diff.finish();
        keep();
        return { counts: diff.counts, keys, warnings: diff.identities.warnings };
      },
      describe: () => name,
      report(workspace, { counts: { added, updated, unchanged }, keys, warnings }) {
        const sourceId = (findSource(connection, name) as StoredSource).id;
        const records = keys.map((key) => {
          const id =
            stampByContentKey(connection, sourceId, key)?.id ??
            (findRecordId(connection, { source: name, key }) as number);
          const node = workspace.node(id) as Node;
          const { company, location } = membershipOf(workspace, node);
          return {
            ref: formatRef(node),
            companyId: formatId("company", company),
            locationId: formatId("location", location),
          };
        });
        return { added, updated, unchanged, records, warnings };
      },
    },
    options,
  );
}

/** The layout's column for a name that is one of its columns, or a field that it reads from just one. */
function columnIn({ columns, mapping }: Layout, name: string): string | undefined {
  const own = isRecordField(name) ? mapping[name] : undefined;
  return columns.includes(name) ? name : own?.length === 1 ? columns[own[0]] : undefined;
}

/**
 * A record whose columns or fields the source has had before is read as that file was, so that sending a row back changes
 * nothing, and its values go in the source's own columns.
 */
function fitToSource(
  workspace: Workspace,
  source: StoredSource,
  values: LooseRecord,
  key: string | undefined,
  label: string,
): { reading: Reading; cells: string[] } {
  const given = toCells(values, label);
  const layouts = layoutsOfSource(workspace.connection, source.id);
  const columnsIn = (stored: StoredLayout): (string | undefined)[] =>
    given.columns.map((name) => columnIn(workspace.layout(stored.id), name));
  const known =
    layouts.find(({ columns }) => given.columns.every((column) => columns.includes(column))) ??
    layouts.find((stored) => new Set(columnsIn(stored).filter(Boolean)).size === given.columns.length);
  const names = known ? columnsIn(known) : given.columns;
  const reading = readingFor(
    workspace,
    known ?? layoutFor(workspace, source, { columns: given.columns, sample: [given.cells] }),
    label,
  );
  const cells = reading.layout.columns.map((column) => given.cells[names.indexOf(column)] ?? "");
  if (!cells.some((cell) => cell.trim()))
    throw new FirmgraphError("BAD_INPUT", `${label} has no values. To remove a record, delete it.`);
  if (key && reading.keyColumn !== undefined) cells[reading.keyColumn] ||= key;
  return { reading, cells };
}

export function deleteRecords(
  connection: Connection,
  refs: readonly string[],
  options: WriteOptions,
): Promise<DeleteSummary> {
  return runTask(
    connection,
    {
      kind: "delete",
      write(workspace, changes) {
        const editor = new RecordEditor(workspace, changes);
        const nodes = new Set(refs.map((ref) => findRecord(workspace, ref)));
        for (const { id, source } of nodes) editor.delete(id, (findSource(connection, source) as StoredSource).id);
        editor.flush();
        return nodes.size;
      },
      describe: (deleted) => (deleted === 1 ? refs[0] : `${deleted} records`),
      report: (_, deleted) => ({ deleted }),
    },
    options,
  );
}

/** The source that `--source` names, which may be left out where there is only one. */
export function chosenSource(connection: Connection, name: string | undefined): StoredSource {
  if (name) return requireSource(connection, name);
  const sources = listSources(connection);
  if (sources.length === 1) return sources[0];
  const names = sources.map((source) => source.name).join(", ") || "none yet";
  throw new FirmgraphError("USAGE", `Name the source with --source. The sources are: ${names}.`);
}

export function requireSource(connection: Connection, name: string): StoredSource {
  const source = findSource(connection, name);
  if (source) return source;
  const known = listSources(connection).map((other) => other.name);
  throw new FirmgraphError(
    "NOT_FOUND",
    `There is no source "${name}". The sources are: ${known.join(", ") || "none yet"}.`,
  );
}

/** Its settings go with it. Decisions about its records are kept, and hold again if it is loaded again. */
export function removeSource(connection: Connection, name: string, options: WriteOptions): Promise<DeleteSummary> {
  return runTask(
    connection,
    {
      kind: "remove",
      configureAfter: (config) => ({
        ...config,
        sources: Object.fromEntries(Object.entries(config.sources).filter(([source]) => source !== name)),
      }),
      write(workspace, changes) {
        const { id: sourceId } = requireSource(connection, name);
        const keep = watchSource(connection, name);
        const editor = new RecordEditor(workspace, changes);
        const stamps = [...stampsOfSource(connection, sourceId)];
        for (const { id } of stamps) editor.delete(id, sourceId);
        editor.flush();
        const relations = Array.from(claimsOfFiles(connection, sourceId), ({ id }) => id);
        if (relations.length) editor.noteRelated(deleteClaims(connection, relations));
        deleteSource(connection, sourceId);
        keep();
        return stamps.length;
      },
      describe: () => name,
      report: (_, deleted) => ({ deleted }),
    },
    options,
  );
}

export function configure(connection: Connection, config: ConfigInput, options: WriteOptions): Promise<RunSummary> {
  return runTask(
    connection,
    {
      kind: "configure",
      configure: (stored) => replaceConfig(stored, config),
      write: () => undefined,
      describe: () => "",
      report: (workspace) => ({ warnings: unknownKeyParts(workspace) }),
    },
    options,
  );
}
