// Keeps each source's sample of names, and so its tidiness, in line with its records.
import { readSync } from "node:fs";
import { habitOf, type SampledName, sampleLimit, sampleName, type Tidiness } from "../../../match/habits.ts";
import type { Node } from "../../../model/record.ts";
import {
  changeSample,
  listSampledSources,
  readSample,
  type SampledSource,
  saveHabits,
  trimSample,
} from "../../../store/habits.ts";
import { stampsOfSource } from "../../../store/records.ts";
import { PackedNodes } from "../../steps/node-batch.ts";
import { type Packed, packStored } from "../threads/packer.ts";
import type { Pool } from "../threads/pool.ts";

/**
 * If `isWhole`, the batches that are added have every record. Otherwise it returns the records of the sources whose
 * tidiness has changed, which must be scored again.
 */
export async function reviseHabits(
  pool: Pool,
  removed: readonly Packed[],
  added: readonly Packed[],
  isWhole: boolean,
): Promise<number[]> {
  const { connection } = pool.workspace;
  const found: [string, Tidiness][] = [];
  const changed: SampledSource[] = [];
  for (const source of listSampledSources(connection)) {
    const [leaving, entering] = [removed, added].map((all) =>
      all.filter(({ layout }) => layout.sourceId === source.id),
    );
    const isTouched = isWhole || leaving.length + entering.length > 0;
    const after = isTouched ? await resample(pool, source, isWhole ? undefined : leaving, entering) : source;
    found.push([source.name, { spelling: after.spelling, wording: after.wording }]);
    if (!isWhole && (after.spelling !== source.spelling || after.wording !== source.wording)) changed.push(source);
  }
  pool.share({ kind: "habits", found });
  return changed.flatMap((source) => recordsOf(pool, source));
}

/** With nothing `leaving`, the batches that enter have all its records. Returns its tidiness. */
async function resample(
  pool: Pool,
  source: SampledSource,
  leaving: readonly Packed[] | undefined,
  entering: readonly Packed[],
): Promise<Tidiness> {
  const { connection } = pool.workspace;
  const limit = sampleLimit(source.records);
  const had = leaving ? source.sampleLimit : null;
  if (had !== null && had < limit)
    return resample(pool, source, undefined, await packStored(pool, recordsOf(pool, source), false));
  // A source that has grown keeps more than it needs, so that it can shrink again without being read.
  const kept = Math.min(had ?? limit, 2 * limit);
  trimSample(connection, source.id, had === null ? 0 : kept);
  const changes = new Map<string, [SampledName, number]>();
  countNames(leaving ?? [], kept, -1, changes);
  countNames(entering, kept, 1, changes);
  changeSample(
    connection,
    source.id,
    [...changes.values()].filter(([, change]) => change),
  );
  const tidiness = habitOf(readSample(connection, source.id, limit));
  saveHabits(connection, source.id, tidiness, kept);
  return tidiness;
}

function countNames(
  batches: readonly Packed[],
  limit: number,
  by: number,
  counts: Map<string, [SampledName, number]>,
): void {
  const packed = new PackedNodes(readSync);
  for (const { nodes, starts } of batches) {
    packed.add(nodes);
    starts.forEach((start, at) => {
      if (start >= limit) return;
      const name = sampleName(packed.get(nodes.ids[at]) as Node);
      counts.set(name.join(), [name, (counts.get(name.join())?.[1] ?? 0) + by]);
    });
  }
}

function recordsOf({ workspace }: Pool, source: SampledSource): number[] {
  return Array.from(stampsOfSource(workspace.connection, source.id), ({ id }) => id);
}
