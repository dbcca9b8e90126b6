// A rollback restores no ids. The rule for ids gives them back, so later decisions and loads need not be undone first.
import { groupBy } from "../../base/collections.ts";
import { addClaim } from "../../engine/local/families/statements.ts";
import { RecordEditor } from "../../engine/local/load/record-editor.ts";
import { parkedKey } from "../../engine/local/load/returns.ts";
import type { ChangeSet } from "../../engine/local/resolve/change-set.ts";
import type { Workspace } from "../../engine/local/workspace.ts";
import type { ClaimRank } from "../../model/family.ts";
import { parseCells } from "../../model/packing.ts";
import type { Connection } from "../../store/connection.ts";
import { claimsOfFiles, deleteClaims } from "../../store/family/claims.ts";
import { mergesOfRun } from "../../store/feed.ts";
import { markRolledBack } from "../../store/runs.ts";
import {
  deleteOtherLayouts,
  type Rows,
  restoreLayouts,
  restoreSource,
  type SourcePart,
  watchSource,
} from "../../store/source-versions.ts";
import { deleteRejects, deleteSource, findSource, insertReject, type StoredSource } from "../../store/sources.ts";
import { tombstoneOfRecord, tombstonesAt } from "../../store/tombstones.ts";
import { type RunSummary, runTask, type WriteOptions } from "../run.ts";
import { planRollback, type Reversal, type RollbackPlan } from "./rollback-plan.ts";

export interface RollbackSummary extends RunSummary {
  /** The run that was taken back. */
  readonly rolledBack: number;
  /** Records that it had deleted, had updated, and had added. */
  readonly restored: number;
  readonly reverted: number;
  readonly deleted: number;
}

/** Puts the records that a run wrote back as they were. Their ids follow by themselves. */
export function rollback(connection: Connection, id: number, options: WriteOptions): Promise<RollbackSummary> {
  let plan: RollbackPlan;
  return runTask(
    connection,
    {
      kind: "rollback",
      configure(stored) {
        plan = planRollback(connection, id, stored);
        return plan.config;
      },
      write(workspace, changes) {
        const editor = new RecordEditor(workspace, changes);
        const [reversals, parts] = [
          groupBy(plan.reversals, ({ source }) => source),
          groupBy(plan.parts, ({ source }) => source),
        ];
        for (const name of new Set([...reversals.keys(), ...parts.keys()])) {
          const keep = watchSource(connection, name);
          const own = new Map(parts.get(name)?.map(({ part, rows }) => [part, rows]));
          revertSource(editor, changes, name, own, reversals.get(name) ?? []);
          keep();
        }
        for (const merge of mergesOfRun(connection, id)) changes.unmerged.push(merge);
        markRolledBack(connection, id, connection.nextId("runs"));
      },
      describe: () => `${id}: ${plan.run.kind} ${plan.run.description}`,
      report() {
        const count = (lacking: "now" | "before"): number => plan.reversals.filter((each) => !each[lacking]).length;
        const [restored, deleted] = [count("now"), count("before")];
        return { rolledBack: id, restored, reverted: plan.reversals.length - restored - deleted, deleted };
      },
    },
    options,
  );
}

function revertSource(
  editor: RecordEditor,
  changes: ChangeSet,
  name: string,
  parts: ReadonlyMap<SourcePart, Rows>,
  reversals: readonly Reversal[],
): void {
  const { workspace } = changes.pool;
  const { connection } = workspace;
  const [existed, layouts, rejects, relations] = (["source", "layouts", "rejects", "relations"] as const).map((part) =>
    parts.get(part),
  );
  if (existed?.length) restoreSource(connection, existed[0][0], name);
  const source = findSource(connection, name) as StoredSource;
  if (layouts && restoreLayouts(connection, source.id, layouts)) changes.needsRebuild = true;
  revertRecords(workspace, editor, source, reversals);
  if (layouts) deleteOtherLayouts(connection, source.id, layouts);
  if (rejects) deleteRejects(connection, source.id);
  for (const [file, line, cause, text] of (rejects ?? []) as [string, number, string, string][])
    insertReject(connection, source.id, { file, line, cause, text });
  if (relations)
    editor.noteRelated(
      deleteClaims(
        connection,
        Array.from(claimsOfFiles(connection, source.id), ({ id }) => id),
      ),
    );
  for (const [childId, childName, id, name, rank] of (relations ?? []) as [string, string, string, string, ClaimRank][])
    addClaim(connection, {
      sourceId: source.id,
      record: null,
      child: { id: childId, name: childName },
      parent: { id, name },
      rank,
    });
  const isUnused = !findSource(connection, name)?.records && ![...claimsOfFiles(connection, source.id)].length;
  if (existed && !existed.length && isUnused) deleteSource(connection, source.id);
}

function revertRecords(
  workspace: Workspace,
  editor: RecordEditor,
  source: StoredSource,
  reversals: readonly Reversal[],
): void {
  const { connection } = workspace;
  const renames = new Map<string, string>();
  const wanted = new Set<string>();
  for (const { record, now, before } of reversals) {
    const key = (now ?? tombstoneOfRecord(connection, record))?.key;
    if (before && key !== before.key) wanted.add(before.key);
    if (before && key && key !== before.key) renames.set(key, before.key);
  }
  const leaving = new Set(reversals.flatMap(({ now, before }) => (now && !before ? now.key : [])));
  for (const key of wanted) {
    const isTaken =
      leaving.has(key) || tombstonesAt(connection, { source: source.name, key }).some((each) => each.key === key);
    if (isTaken && !renames.has(key)) renames.set(key, parkedKey(connection, key));
  }
  editor.rename(source, renames);
  for (const { record, before } of reversals) if (!before) editor.delete(record, source.id);
  for (const { record, now, before } of reversals) {
    if (!before) continue;
    const [layout, cells] = [workspace.layout(before.layoutId), parseCells(before.cells)];
    if (now) editor.update(before, layout, cells);
    else editor.add(before, layout, cells, tombstoneOfRecord(connection, record), record);
  }
  editor.flush();
}
