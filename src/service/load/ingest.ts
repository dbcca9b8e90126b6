import { statSync } from "node:fs";
import { groupBy } from "../../base/collections.ts";
import { unknownKeyParts } from "../../engine/local/load/layouts.ts";
import type { GuardOptions } from "../../engine/local/load/load-guard.ts";
import { nearCopyWarnings } from "../../engine/local/load/near-copies.ts";
import { RecordEditor } from "../../engine/local/load/record-editor.ts";
import { redetect } from "../../engine/local/load/redetect.ts";
import { SourceLoader, type SourceReport } from "../../engine/local/load/source-loader.ts";
import type { ChangeSet } from "../../engine/local/resolve/change-set.ts";
import type { Packed } from "../../engine/local/threads/packer.ts";
import type { IgnoredValue } from "../../engine/steps/summary.ts";
import { requireKnownFindings } from "../../match/model/given-weights.ts";
import { type Config, type ConfigInput, parseConfig, type SourceConfig, withReading } from "../../model/config.ts";
import { FirmgraphError } from "../../model/errors.ts";
import { requireSourceName } from "../../model/record.ts";
import { type Input, type InputFile, withInputs } from "../../read/inputs.ts";
import { isPostgres, parseAddress } from "../../read/postgres/address.ts";
import type { Connection } from "../../store/connection.ts";
import { readTotals, type Totals } from "../../store/groups.ts";
import { hasRecords } from "../../store/records.ts";
import { watchSource } from "../../store/source-versions.ts";
import { ensureSource, findSource } from "../../store/sources.ts";
import { type RunSummary, runTask, type WriteOptions } from "../run.ts";

/** `key`, `map`, `set`, `delimiter`, `encoding`, `sheet`, `dates`, `unique` and `tidiness` are remembered for their sources. */
export interface IngestOptions extends SourceConfig, GuardOptions, WriteOptions {
  /** One source for all the files. By default each file is a source, named after it. */
  readonly source?: string;
  /** Only add and update. By default, records that are not in the files are deleted. */
  readonly append?: boolean;
  /** Detect again which column of these sources is which field. What was given with `map` stays. */
  readonly redetect?: boolean;
  /** Replaces the stored configuration. */
  readonly config?: ConfigInput;
}

export interface IngestSummary extends Totals, RunSummary {
  readonly sources: readonly SourceReport[];
  /** Rows read in this load. Each is now a record or a reject. */
  readonly rows: number;
  readonly rejects: number;
  readonly ignored: readonly IgnoredValue[];
}

/** More than most rows have, so that a guess at the number of rows is low. */
const BYTES_PER_ROW = 400;
/** About how many stored records are read for each that is appended. */
const RECORDS_PER_APPENDED_ROW = 3;

/** Loads files and resolves what they change, whole or not at all. */
export function ingest(
  connection: Connection,
  inputs: readonly Input[],
  options: IngestOptions,
): Promise<IngestSummary> {
  return withFiles(inputs, options, (files, warnings) => {
    const names = sourcesOf(files);
    let made: string[] = [];
    return runTask(
      connection,
      {
        kind: "ingest",
        files: files.map(({ label }) => label),
        configure: (stored) => withOptions(stored, names, options),
        async write(workspace, changes) {
          made = options.source ? [] : names.filter((name) => !findSource(connection, name)?.records);
          const watches = names.map((name) => watchSource(connection, name));
          const remapped = options.redetect ? redetect(workspace, true, names) : [];
          changes.needsRebuild = remapped.length > 0;
          warnings.push(...remapped);
          const reports = await readFiles(changes, files, options, warnings);
          for (const keep of watches) keep();
          return reports;
        },
        describe: () => names.join(", "),
        report: (workspace, sources, changes) => ({
          ...countRows(sources),
          ...readTotals(connection),
          ignored: changes.ignored,
          warnings: [...new Set(warnings), ...nearCopyWarnings(workspace, made), ...unknownKeyParts(workspace)],
        }),
      },
      options,
    );
  });
}

/** `work` also gets the warnings so far, to add to. */
export function withFiles<T>(
  inputs: readonly Input[],
  { source }: IngestOptions,
  work: (files: readonly InputFile[], warnings: string[]) => Promise<T>,
): Promise<T> {
  if (!inputs.length) throw new FirmgraphError("USAGE", "Name at least one file to load.");
  if (!source && inputs.some((input) => isPostgres(input) && parseAddress(input).query))
    throw new FirmgraphError("USAGE", "A query has no name for its source. Give one with --source.");
  return withInputs(inputs, source, (files, skipped) => work(files, [...skipped]));
}

export function sourcesOf(files: readonly InputFile[]): string[] {
  const names = [...new Set(files.map(({ source }) => source))];
  names.forEach(requireSourceName);
  return names;
}

/** Writes the records that the files change, and has them normalised. */
export async function readFiles(
  changes: ChangeSet,
  inputs: readonly InputFile[],
  options: IngestOptions,
  warnings: string[],
): Promise<SourceReport[]> {
  const { pool } = changes;
  const { workspace } = pool;
  // Threads take a while to start, so those that the load is sure to need are started before it is read.
  const rows = inputs.reduce((sum, { path }) => sum + statSync(path).size, 0) / BYTES_PER_ROW;
  if (!hasRecords(workspace.connection)) pool.expect(rows);
  else if (options.append) pool.expect(rows * RECORDS_PER_APPENDED_ROW);
  const editor = new RecordEditor(workspace, changes);
  const reporters: ((batches: readonly Packed[]) => SourceReport)[] = [];
  for (const [name, files] of groupBy(inputs, ({ source }) => source)) {
    const loader = new SourceLoader(workspace, editor, ensureSource(workspace.connection, name), options, warnings);
    for (const file of files)
      await loader.read(file, (share) =>
        options.onProgress?.({ stage: "reading", fraction: (inputs.indexOf(file) + share) / inputs.length }),
      );
    reporters.push(loader.finish());
  }
  const batches = await changes.added.finish();
  return reporters.map((report) => report(batches));
}

export function countRows(sources: readonly SourceReport[]): Pick<IngestSummary, "sources" | "rows" | "rejects"> {
  const sum = (count: "rows" | "rejects"): number => sources.reduce((total, source) => total + source[count], 0);
  return { sources, rows: sum("rows"), rejects: sum("rejects") };
}

/** A new configuration keeps what is remembered of the sources that it does not mention. */
export function replaceConfig(stored: Config, input: ConfigInput): Config {
  const config = parseConfig(input);
  requireKnownFindings(config.match, stored.match);
  return { ...config, sources: { ...stored.sources, ...config.sources } };
}

export function withOptions(stored: Config, sources: readonly string[], options: IngestOptions): Config {
  return withReading(options.config ? replaceConfig(stored, options.config) : stored, sources, options);
}
