import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Weights } from "../../src/match/model.ts";
import { readMembers, requireKnownRecords } from "../../src/service/evaluate/evaluate.ts";
import { readTruth, type Truth } from "../../src/service/evaluate/truth.ts";
import { ingest } from "../../src/service/load/ingest.ts";
import { openWorkspace } from "../../src/service/stored-config.ts";
import type { Workspace } from "../../src/service/workspace.ts";
import { Connection } from "../../src/store/connection.ts";
import type { MemberRow } from "../../src/store/exports.ts";

export interface LoadedSet {
  readonly workspace: Workspace;
  readonly members: ReadonlyMap<number, MemberRow>;
  readonly truths: readonly Truth<number>[];
}

/** Resolves a set, a folder with `sources/` and `truth/`, in a temporary database, and hands it to `use`. */
export async function withSet<T>(folder: string, weights: Weights, use: (set: LoadedSet) => T): Promise<T> {
  const scratch = mkdtempSync(join(tmpdir(), "firmgraph-fit-"));
  const connection = new Connection(join(scratch, "set.db"), { create: true });
  try {
    await ingest(connection, [join(folder, "sources")], { config: { match: { weights } } });
    const files = readdirSync(join(folder, "truth")).map((name) => join(folder, "truth", name));
    const written = (await Promise.all(files.map((file) => readTruth(file)))).flat();
    const { members, idOf } = readMembers(connection);
    const truths = written.map((truth) => requireKnownRecords(truth, idOf).truth);
    return connection.read(() => use({ workspace: openWorkspace(connection), members, truths }));
  } finally {
    connection.close();
    rmSync(scratch, { recursive: true });
  }
}
