// Records that come back get their ids back, and so do the records that their going had moved.

import { IdTable } from "../../../base/integers.ts";
import { LEVELS, type Level } from "../../../model/group.ts";
import type { Node } from "../../../model/record.ts";
import {
  forgetFormerIds,
  formerIdsOf,
  type RememberedIds,
  rememberMoved,
  rememberReturn,
} from "../../../store/former-ids.ts";
import { successorOf } from "../../../store/groups.ts";
import type { Workspace } from "../workspace.ts";
import type { ChangeSet } from "./change-set.ts";
import type { Standings } from "./standings.ts";

export class Homecoming {
  /** Where each record stood before the earliest of the deletions that this run takes back. */
  private readonly former = new Map<number, RememberedIds>();
  private readonly claimable = { company: new IdTable(), location: new IdTable() };
  private readonly retired = { company: new IdTable(), location: new IdTable() };
  /** The run that a record's move is put down to: this one if it deletes, else the latest that it takes back in part. */
  private readonly run: number | undefined;

  /** `reached` are the records that the run groups again, and `before` is where they stood. */
  constructor(
    private readonly workspace: Workspace,
    private readonly changes: Pick<ChangeSet, "returned" | "deleted">,
    reached: Int32Array,
    private readonly before: Standings,
  ) {
    const { connection } = workspace;
    const runs = new Set(changes.returned.values());
    this.run = changes.deleted.isEmpty ? [...runs].sort((a, b) => b - a)[0] : connection.nextId("runs");
    for (const record of runs.size ? reached : []) {
      if (!before.has(record) && !changes.returned.has(record)) continue;
      const ids = formerIdsOf(connection, workspace.node(record) as Node).find(({ run }) => runs.has(run));
      if (ids) this.former.set(record, ids);
    }
    for (const level of runs.size ? LEVELS : []) this.findClaimable(level);
  }

  /** The id that a record has a claim to, if that is not the one it has. */
  claimOf(level: Level, record: number): number | undefined {
    const id = this.former.get(record)?.[level];
    return id && this.claimable[level].has(id) ? id : undefined;
  }

  /** Only for ids that are claimed. */
  isRetired(level: Level, id: number): boolean {
    return this.retired[level].has(id);
  }

  /** Notes where a record now stands. */
  settle(record: number, company: number, location: number): void {
    const { workspace, before, run } = this;
    const former = this.former.get(record);
    if (former?.company === company && former.location === location) {
      forgetFormerIds(workspace.connection, workspace.node(record) as Node, former.run);
      return;
    }
    if (this.changes.returned.has(record)) rememberReturn(workspace.connection, workspace.node(record) as Node);
    if (!run) return;
    const old = former ?? { company: before.company.get(record), location: before.location.get(record) };
    if (old.company && (old.company !== company || old.location !== location))
      rememberMoved(workspace.connection, workspace.node(record) as Node, {
        run,
        company: old.company,
        location: old.location,
      });
  }

  /**
   * An id can be claimed if its group is among those in hand, or if it ended with its records. One that redirects
   * can be claimed only by records that a deletion moved, since then the deletion is what merged it.
   */
  private findClaimable(level: Level): void {
    const { before, claimable, retired } = this;
    for (const record of before[level].ids()) claimable[level].add(before[level].get(record));
    for (const { [level]: id, wasMoved } of this.former.values()) {
      const successor = claimable[level].has(id) ? undefined : successorOf(this.workspace.connection, level, id);
      if (successor === undefined || (successor !== null && !wasMoved)) continue;
      claimable[level].add(id);
      retired[level].add(id);
    }
  }
}
