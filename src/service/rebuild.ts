import { redetect } from "../engine/local/load/redetect.ts";
import { formatId } from "../model/group.ts";
import { type ChangeKind, lastChangeId } from "../store/changes.ts";
import { Connection } from "../store/connection.ts";
import { regroupingsAfter } from "../store/feed.ts";
import { readGroup } from "../store/groups.ts";
import { type RunSummary, runTask, type WriteOptions } from "./run.ts";

export interface RebuildOptions extends WriteOptions {
  /** Detect again which column of each source is which field. What was given with `map` stays. */
  readonly redetect?: boolean;
}

/** A company that was merged into another, or that lost records to another. */
export interface Regrouping {
  readonly kind: ChangeKind;
  readonly id: string;
  /** As it was before. */
  readonly name: string;
  readonly otherId: string;
  readonly otherName: string;
}

export interface RebuildSummary extends RunSummary {
  /** The first thousand. The change feed has them all, unless this was a dry run. */
  readonly regrouped: readonly Regrouping[];
}

const LISTED_REGROUPINGS = 1000;

/** Resolves every record again, keeping ids and decisions. */
export function rebuild(connection: Connection, options: RebuildOptions): Promise<RebuildSummary> {
  return runTask(
    connection,
    {
      kind: "rebuild",
      rebuild: true,
      write: (workspace) => ({
        cursor: lastChangeId(connection),
        warnings: redetect(workspace, options.redetect === true),
      }),
      describe: () => "",
      report: (_, { cursor, warnings }) => ({ regrouped: regroupingsSince(connection, cursor), warnings }),
    },
    options,
  );
}

function regroupingsSince(connection: Connection, cursor: number): Regrouping[] {
  const changes = regroupingsAfter(connection, cursor, LISTED_REGROUPINGS);
  if (!changes.length) return [];
  // Until the run commits, another connection sees the companies as they were.
  const before = new Connection(connection.path, { create: true });
  const nameIn = (state: Connection, id: number): string => readGroup(state, "company", id)?.values.name ?? "";
  try {
    return changes.map(({ kind, entityId, otherId }) => ({
      kind,
      id: formatId("company", entityId),
      name: nameIn(before, entityId),
      otherId: formatId("company", otherId as number),
      otherName: nameIn(connection, otherId as number),
    }));
  } finally {
    before.close();
  }
}
