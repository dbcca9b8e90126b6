import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Writable } from "node:stream";
import { unknownKeyParts } from "../../engine/local/load/layouts.ts";
import { ChangeSet } from "../../engine/local/resolve/change-set.ts";
import { resolveUnstored } from "../../engine/local/resolve/unstored.ts";
import { storedConfig } from "../../engine/local/stored-config.ts";
import { Pool } from "../../engine/local/threads/pool.ts";
import { Workspace } from "../../engine/local/workspace.ts";
import type { Cell } from "../../engine/steps/tables.ts";
import { weightWarnings } from "../../match/model/given-weights.ts";
import type { Input } from "../../read/inputs.ts";
import { Connection } from "../../store/connection.ts";
import { SuspendedIndexes } from "../../store/suspended-indexes.ts";
import type { ExportOptions } from "../export/export.ts";
import { formatFor, writeSheet } from "../export/export.ts";
import type { ResolvedGroups } from "../export/groups.ts";
import { storedGroups, unstoredGroups } from "../export/groups.ts";
import type { SurvivorOptions } from "../export/survivors.ts";
import { requireSurvivorColumns, requireSurvivorOptions, survivorsSheet } from "../export/survivors.ts";
import { requireSource } from "../load/edit.ts";
import type { IngestOptions, IngestSummary } from "../load/ingest.ts";
import { countRows, ingest, readFiles, sourcesOf, withFiles, withOptions } from "../load/ingest.ts";
import { requireOtherFile } from "../safety.ts";

export interface DedupeOptions
  extends Omit<IngestOptions, "append" | "dryRun" | "redetect">,
    Pick<ExportOptions, "format" | "raw">,
    SurvivorOptions {
  /** A database to load the files into, and to keep. By default none is left behind. */
  readonly database?: string;
}

export interface DedupeSummary extends Loaded {
  /** How many rows were written. */
  readonly written: number;
  /** By each column of `sum`, its total over all rows, as a plain number. */
  readonly totals?: Readonly<Record<string, string>>;
}

type Loaded = Pick<IngestSummary, "sources" | "rows" | "rejects" | "warnings">;
type Finish = (groups: ResolvedGroups, loaded: Loaded) => Promise<DedupeSummary>;

/** Resolves files, and writes a row for each company, location or family in their own columns. */
export async function dedupe(
  inputs: readonly Input[],
  destination: string | Writable,
  options: DedupeOptions = {},
): Promise<DedupeSummary> {
  formatFor(destination, options);
  requireSurvivorOptions(options);
  const finish: Finish = async (groups, { sources, rows, rejects, warnings }) => {
    const sheet = survivorsSheet(groups, options);
    let written = 0;
    function* counted(): Generator<readonly Cell[]> {
      for (const row of sheet.rows) {
        written++;
        yield row;
      }
    }
    await writeSheet({ ...sheet, rows: counted() }, destination, options);
    const totals = options.sum?.length ? { totals: sheet.totals } : {};
    return { sources, rows, rejects, written, ...totals, warnings: [...warnings, ...sheet.warnings] };
  };
  const folder = options.database ? undefined : mkdtempSync(join(tmpdir(), "firmgraph-dedupe-"));
  try {
    const database = options.database ?? join(folder as string, "dedupe.db");
    const connection = new Connection(database, { create: true }, folder !== undefined);
    try {
      if (typeof destination === "string") requireOtherFile(database, destination);
      const resolve = folder && options.level !== "family" ? resolveAndForget : resolveAndStore;
      return await resolve(connection, inputs, options, finish);
    } finally {
      connection.close();
    }
  } finally {
    if (folder) rmSync(folder, { recursive: true, force: true });
  }
}

async function resolveAndStore(
  connection: Connection,
  inputs: readonly Input[],
  options: DedupeOptions,
  finish: Finish,
): Promise<DedupeSummary> {
  const loaded = await ingest(connection, inputs, options);
  const sources = loaded.sources.map(({ source }) => requireSource(connection, source));
  return connection.readSlowly(() => finish(storedGroups(connection, sources), loaded));
}

/** The database only holds the raw rows, and its transaction is never committed. */
function resolveAndForget(
  connection: Connection,
  inputs: readonly Input[],
  options: DedupeOptions,
  finish: Finish,
): Promise<DedupeSummary> {
  return withFiles(inputs, options, (files, warnings) =>
    connection.write(async () => {
      const names = sourcesOf(files);
      const config = withOptions(storedConfig(connection), names, options);
      const workspace = new Workspace(connection, config);
      const changes = new ChangeSet(new Pool(workspace, options.threads));
      new SuspendedIndexes(connection).suspend();
      try {
        const loaded = countRows(await readFiles(changes, files, options, warnings));
        const sources = names.map((name) => requireSource(connection, name));
        requireSurvivorColumns(workspace, sources, options);
        const groups = await resolveUnstored(
          changes,
          options.level === "location" ? "location" : "company",
          options.onProgress,
        );
        return await finish(unstoredGroups(workspace, sources, groups), {
          ...loaded,
          warnings: [...new Set(warnings), ...unknownKeyParts(workspace), ...weightWarnings(config.match)],
        });
      } finally {
        await changes.pool.close();
      }
    }, false),
  );
}
