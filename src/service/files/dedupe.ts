import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Writable } from "node:stream";
import type { Input } from "../../read/inputs.ts";
import { Connection } from "../../store/connection.ts";
import type { Cell } from "../../write/sheet.ts";
import { type ExportOptions, formatFor, withSnapshot, writeSheet } from "../export/export.ts";
import { survivorsSheet } from "../export/survivors.ts";
import { requireSource } from "../load/edit.ts";
import { type IngestOptions, type IngestSummary, ingest } from "../load/ingest.ts";
import { requireOtherFile } from "../safety.ts";

export interface DedupeOptions
  extends Omit<IngestOptions, "append" | "dryRun" | "redetect">,
    Pick<ExportOptions, "format" | "raw" | "level" | "keepRows"> {
  /** A database to load the files into, and to keep. By default none is left behind. */
  readonly database?: string;
}

export interface DedupeSummary extends Pick<IngestSummary, "sources" | "rows" | "rejects" | "warnings"> {
  /** How many rows were written. */
  readonly written: number;
}

/** Resolves files, and writes a row for each company or location in their own columns. */
export async function dedupe(
  inputs: readonly Input[],
  destination: string | Writable,
  options: DedupeOptions = {},
): Promise<DedupeSummary> {
  formatFor(destination, options);
  const folder = options.database ? undefined : mkdtempSync(join(tmpdir(), "firmgraph-dedupe-"));
  const database = options.database ?? join(folder as string, "dedupe.db");
  try {
    const connection = new Connection(database, { create: true }, folder !== undefined);
    const load = async (): Promise<IngestSummary> => {
      if (typeof destination === "string") requireOtherFile(database, destination);
      return ingest(connection, inputs, options);
    };
    const { sources, rows, rejects, warnings } = await load().finally(() => connection.close());
    let written = 0;
    await withSnapshot(database, (snapshot) => {
      const sheet = survivorsSheet(
        snapshot,
        sources.map(({ source }) => requireSource(snapshot, source)),
        options,
      );
      function* counted(): Generator<readonly Cell[]> {
        for (const row of sheet.rows) {
          written++;
          yield row;
        }
      }
      return writeSheet({ ...sheet, rows: counted() }, destination, options);
    });
    return { sources, rows, rejects, written, warnings };
  } finally {
    if (folder) rmSync(folder, { recursive: true, force: true });
  }
}
