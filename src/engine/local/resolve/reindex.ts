import { append } from "../../../base/collections.ts";
import { IdTable } from "../../../base/integers.ts";
import { bitFor, buildFilter } from "../../../base/key-tables.ts";
import { firstOf } from "../../../match/candidates/finder.ts";
import { keyAt } from "../../../match/candidates/key-lookup.ts";
import type { Node } from "../../../model/record.ts";
import { writeKeyPages } from "../../../store/key-index/stored-pages.ts";
import { type ChangedPages, pagesOf } from "../../../store/key-index/update.ts";
import { writeOutlines } from "../../../store/outlines.ts";
import { allRecordIds } from "../../../store/records.ts";
import { fingerprintAt } from "../../steps/node-batch.ts";
import { type Packed, packStored } from "../threads/packer.ts";
import type { Pool } from "../threads/pool.ts";
import { readKeys } from "../threads/spill.ts";
import { reviseHabits } from "./habits.ts";

export interface Reindexed {
  /** Every record whose edges may have changed: the new ones, their twins, and those whose values or sources have a new grade. */
  readonly rescored: IdTable;
  readonly batches: readonly Packed[];
  /** Writes the changed keys and outlines. It can wait until the other threads have work. */
  save(): void;
}

/** What goes into the index: the changes, or into an empty one the added records or all that are stored. */
export type Extent = "changes" | "added" | "all";

export function idsOf(batches: readonly Packed[]): IdTable {
  const ids = new IdTable();
  for (const { nodes } of batches) ids.addAll(nodes.ids);
  return ids;
}

/** Takes the old versions of records out of the key index and puts the new ones in. `meanwhile` is this thread's own work. */
export async function reindex(
  pool: Pool,
  removed: readonly Packed[],
  added: readonly Packed[],
  extent: Extent,
  meanwhile: () => void,
): Promise<Reindexed> {
  const { workspace } = pool;
  const isFresh = extent !== "changes";
  const [removedIds, addedIds] = [idsOf(removed), idsOf(added)];
  if (isFresh) pool.share({ kind: "fresh index" });
  // A record's twins may gain or lose the lead, so they leave and enter again.
  const others = isFresh
    ? extent === "all"
      ? allRecordIds(workspace.connection)
      : []
    : twinsOf(pool, [...removed, ...added]);
  const unchanged = await packStored(
    pool,
    others.filter((id) => !removedIds.has(id) && !addedIds.has(id)),
  );
  const entering = [...added, ...unchanged];
  for (const { nodes } of entering) pool.share({ kind: "nodes", nodes });

  const leaving = isFresh ? [] : [...removed, ...unchanged];
  const rescored = idsOf(entering);
  const { pages, regraded } = await updateIndex(pool, leaving, entering, meanwhile);
  for (const id of await reviseHabits(pool, removed, isFresh ? entering : added, isFresh)) regraded.add(id);

  const leads = await packStored(
    pool,
    regraded.ids().filter((id) => !rescored.has(id)),
  );
  const followers = await packStored(
    pool,
    twinsOf(pool, leads).filter((id) => !regraded.has(id) && !rescored.has(id)),
  );
  for (const { nodes } of [...leads, ...followers]) {
    pool.share({ kind: "nodes", nodes });
    rescored.addAll(nodes.ids);
  }
  pool.share({ kind: "rescored", ids: rescored.ids() });
  return {
    rescored,
    batches: [...entering, ...leads, ...followers],
    save() {
      const { connection } = workspace;
      if (isFresh) writeKeyPages(connection, pagesOf(pages.splice(0)));
      else workspace.keyPages.save(pages.splice(0));
      for (const { nodes } of isFresh ? entering : added) writeOutlines(connection, nodes.ids, nodes.outlines);
    },
  };
}

/** Each thread updates a range of pages. Returns them, and the holders of the keys whose grade has changed. */
async function updateIndex(
  pool: Pool,
  leaving: readonly Packed[],
  entering: readonly Packed[],
  meanwhile: () => void,
): Promise<{ pages: ChangedPages[]; regraded: IdTable }> {
  const ranges = Math.max(pool.widthFor("index"), 1);
  const followers = followersAmong(pool, entering);
  const updates = pool.map(
    "index",
    Array.from({ length: ranges }, (_, range) => ({
      range,
      ranges,
      leaving: leaving.map(({ keys }) => keys),
      entering: entering.map(({ keys }) => keys),
      // Its buffer is moved to the thread, so each range needs its own.
      followers: followers.ids(),
    })),
  );
  meanwhile();
  const pages: ChangedPages[] = [];
  const regraded = new IdTable();
  for await (const indexed of updates) {
    pages.push(indexed.pages);
    regraded.addAll(indexed.regraded);
  }
  pool.share({ kind: "pages", pages: [...pages] });
  return { pages, regraded };
}

/** The indexed records that share a twin key with any of these. */
function twinsOf({ workspace: { index } }: Pool, batches: readonly Packed[]): number[] {
  const keys = new Set(
    batches.flatMap((batch) => {
      const list = readKeys(batch.keys);
      return Array.from(list.ids, (_, position) => keyAt(list, list.starts[position]));
    }),
  );
  return [...keys].flatMap((key) => index.holders(key));
}

/** The records that have a twin which comes before them. */
function followersAmong({ workspace }: Pool, batches: readonly Packed[]): IdTable {
  const all = batches.map(({ nodes }) => nodes);
  // Sorted numbers show the repeats, and the low half of a fingerprint sorts in half the time of the whole.
  const lows = new Int32Array(all.reduce((sum, { ids }) => sum + ids.length, 0));
  let count = 0;
  for (const nodes of all) {
    nodes.ids.forEach((_, at) => {
      lows[count++] = fingerprintAt(nodes, at);
    });
  }
  const repeated = buildFilter(lows.sort().filter((low, at) => at > 0 && low === lows[at - 1]));
  const twins = new Map<number, Node[]>();
  for (const nodes of all) {
    nodes.ids.forEach((id, at) => {
      const fingerprint = fingerprintAt(nodes, at);
      if (bitFor(repeated, fingerprint | 0)) append(twins, fingerprint, workspace.node(id) as Node);
    });
  }
  const followers = new IdTable();
  twins.forEach((nodes) => {
    const lead = firstOf(nodes);
    for (const { id } of nodes) if (id !== lead.id) followers.add(id);
  });
  return followers;
}
