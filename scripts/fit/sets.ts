import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { increment } from "../../src/base/collections.ts";
import { Workspace } from "../../src/engine/local/workspace.ts";
import type { Fit, Weights } from "../../src/match/model/fit.ts";
import { buildModel } from "../../src/match/model/model.ts";
import { parseConfig } from "../../src/model/config.ts";
import type { Level } from "../../src/model/group.ts";
import { readMembers, requireKnownRecords } from "../../src/service/evaluate/evaluate.ts";
import { accuracyOf, type Scores } from "../../src/service/evaluate/metrics.ts";
import { readTruth, type Truth } from "../../src/service/evaluate/truth.ts";
import { edgesDownTo, groupsAt } from "../../src/service/evaluate/what-if.ts";
import { ingest } from "../../src/service/load/ingest.ts";
import { Connection } from "../../src/store/connection.ts";
import type { MemberRow } from "../../src/store/exports.ts";

export interface LoadedSet {
  readonly workspace: Workspace;
  readonly members: ReadonlyMap<number, MemberRow>;
  readonly truths: readonly Truth<number>[];
}

/** A folder with `sources/` and `truth/`, resolved in a temporary database. */
export interface LabelledSet {
  readonly name: string;
  /** Hands the set to `use`, as a model sees it. `trained` stands for the user's `match.weights`. */
  under<T>(fit: Fit, use: (set: LoadedSet) => T, trained?: Weights): T;
}

/** Past this size one group would decide the pairwise score, so B-cubed is given. */
const GIANT_GROUP = 500;

function truthFiles(folder: string): string[] {
  const names = readdirSync(join(folder, "truth")).filter((name) => !name.startsWith("family"));
  return names.map((name) => join(folder, "truth", name));
}

/** Loads those of the folders that have labels for companies or locations. `scratch` lasts as long as they do. */
export async function withSets(
  folders: readonly string[],
  use: (sets: readonly LabelledSet[], scratch: string) => void,
): Promise<void> {
  const scratch = mkdtempSync(join(tmpdir(), "firmgraph-fit-"));
  const connections: Connection[] = [];
  try {
    const sets: LabelledSet[] = [];
    for (const folder of folders.filter((path) => truthFiles(path).length)) {
      const connection = new Connection(join(scratch, `${sets.length}.db`), { create: true });
      connections.push(connection);
      sets.push(await load(folder, connection));
    }
    use(sets, scratch);
  } finally {
    for (const connection of connections) connection.close();
    rmSync(scratch, { recursive: true });
  }
}

async function load(folder: string, connection: Connection): Promise<LabelledSet> {
  // Other threads run the last build, whose keys may not be those of the source that is being fitted.
  await ingest(connection, [join(folder, "sources")], { threads: 1 });
  const written = (await Promise.all(truthFiles(folder).map((file) => readTruth(file)))).flat();
  const { members, idOf } = readMembers(connection);
  const truths = written.map((truth) => requireKnownRecords(truth, idOf).truth);
  const config = parseConfig({});
  return {
    name: basename(folder),
    under: (fit, use, weights = {}) =>
      connection.read(() => {
        const workspace = new Workspace(connection, config, undefined, buildModel({ ...config.match, weights }, fit));
        return use({ workspace, members, truths });
      }),
  };
}

/** Resolves the set with its workspace's model, and scores the groups against each of its truths. */
export function scoresOf({ workspace, members, truths }: LoadedSet): Scores[] {
  const records = new Set(members.keys());
  const groups = groupsAt(workspace, records, edgesDownTo(workspace, records, workspace.model.review), workspace.model);
  return truths.map((truth) => {
    const sizes = new Map<string, number>();
    if (truth.kind === "groups") for (const group of truth.groups.values()) increment(sizes, group);
    const { bCubed, pairwise } = accuracyOf(truth, groups[truth.level as Level]);
    return [...sizes.values()].some((size) => size > GIANT_GROUP) ? bCubed : pairwise;
  });
}
