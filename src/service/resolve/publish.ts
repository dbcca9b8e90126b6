import { withOverrides } from "../../fuse/fuse.ts";
import { FUSED_RECORDS_PER_SOURCE, fusionSample } from "../../fuse/sample.ts";
import { FIELDS } from "../../model/fields.ts";
import type { Level } from "../../model/group.ts";
import { hashInteger } from "../../model/hash.ts";
import { type Lists, ListsBuilder } from "../../model/integers.ts";
import { unpackValues } from "../../model/packing.ts";
import type { Node } from "../../model/record.ts";
import type { ChangeWriter } from "../../store/changes.ts";
import { GroupWriter, type PackedGroup, readPackedGroup } from "../../store/groups.ts";
import { fusedMembers } from "../../store/members.ts";
import { overridesOf } from "../../store/roles.ts";
import { SearchWriter } from "../../store/search-index.ts";
import type { Pool } from "../parallel/pool.ts";
import { searchTextOf } from "../search-text.ts";
import type { PlacedGroup, PlacedLevel } from "./placement.ts";

const SEARCHED_FIELDS = ["name", "legal_name", "other_names", "website"];
const RECORDS_PER_TASK = 4000;

interface Pending {
  readonly group: PlacedGroup;
  readonly old: PackedGroup | undefined;
  readonly sampleDigest: number | null;
}

/** Fuses and stores the groups of a level that are new or touched, retires the ids that ended, and reports both. */
export class Publisher {
  private readonly writer: GroupWriter;
  private readonly search: SearchWriter | undefined;

  /** The values of the groups in `stale` must be fused again even if their records are the same. */
  constructor(
    private readonly pool: Pool,
    private readonly level: Level,
    private readonly placed: PlacedLevel,
    private readonly stale: { has(id: number): boolean },
    private readonly feed: ChangeWriter,
  ) {
    this.writer = new GroupWriter(pool.workspace.connection, level);
    this.search = level === "company" ? new SearchWriter(pool.workspace.connection) : undefined;
  }

  async publish(onProgress: (fraction: number) => void): Promise<void> {
    const { level, feed, placed } = this;
    const waiting: Pending[][] = [];
    let done = 0;
    for await (const text of this.pool.map("fuse", this.tasks(waiting))) {
      const lines = text.split("\n");
      for (const [index, pending] of (waiting.shift() as Pending[]).entries()) this.save(pending, lines[index]);
      done += lines.length;
      onProgress(Math.min(done / placed.succession.ids.length, 1));
    }
    for (const [origin, offshoot] of placed.succession.split) feed.add(level, "split", origin, offshoot);
    for (const [id, successor] of placed.succession.merged) this.retire(id, successor);
    this.writer.flush();
    this.search?.flush();
  }

  /** Yields groups to be fused, and leaves in `waiting` which groups they are. */
  private *tasks(waiting: Pending[][]): Generator<{ level: Level; groups: Lists }> {
    const { level } = this;
    let groups = new ListsBuilder();
    let batch: Pending[] = [];
    for (const { group, old } of this.changedGroups()) {
      const sample = group.visitRecords && group.records <= FUSED_RECORDS_PER_SOURCE ? undefined : this.sampleOf(group);
      const pending = {
        group,
        old,
        sampleDigest: sample && group.records > FUSED_RECORDS_PER_SOURCE ? digestOf(sample) : null,
      };
      // Most changes to a chain leave the records that it is fused from as they were.
      if (old?.sampleDigest && old.sampleDigest === pending.sampleDigest && !this.stale.has(group.id)) {
        this.store(pending, old.fields);
        continue;
      }
      if (sample) for (const { id } of sample) groups.items.push(id);
      else group.visitRecords?.((record) => groups.items.push(record));
      groups.end();
      batch.push(pending);
      if (groups.items.length < RECORDS_PER_TASK) continue;
      waiting.push(batch);
      yield { level, groups: groups.build() };
      [groups, batch] = [new ListsBuilder(), []];
    }
    waiting.push(batch);
    if (batch.length) yield { level, groups: groups.build() };
  }

  private *changedGroups(): Generator<{ group: PlacedGroup; old: PackedGroup | undefined }> {
    const { level, placed, stale } = this;
    const { connection } = this.pool.workspace;
    const { ids, firstNewId, inherited } = placed.succession;
    for (let index = 0; index < ids.length; index++) {
      const id = ids[index];
      if (id >= firstNewId) yield { group: placed.groupAt(index), old: undefined };
      else if (placed.touched.has(id) || stale.has(id))
        yield { group: placed.groupAt(index), old: readPackedGroup(connection, level, id) };
    }
    for (const id of placed.touched.ids()) {
      const old = id < firstNewId && !inherited.has(id) ? readPackedGroup(connection, level, id) : undefined;
      // Either its last record was deleted, or only a decision that sets a field has touched it.
      if (old && this.sampleOf(old).length) yield { group: old, old };
      else if (old) this.retire(id, null);
    }
  }

  private sampleOf({ id, records, visitRecords }: PlacedGroup): { id: number; rank: number }[] {
    const { workspace } = this.pool;
    if (!visitRecords || records <= FUSED_RECORDS_PER_SOURCE)
      return fusedMembers(workspace.connection, this.level, id, FUSED_RECORDS_PER_SOURCE);
    const nodes: Node[] = [];
    visitRecords((record) => nodes.push(workspace.node(record) as Node));
    return [...fusionSample(nodes)];
  }

  private save(pending: Pending, line: string): void {
    const { workspace } = this.pool;
    const [fused, name, aliases] = this.search ? line.split("\t") : [line];
    const fields = workspace.hasDecisions
      ? withOverrides(fused, overridesOf(workspace.connection, this.level, pending.group.id))
      : fused;
    const changed = this.store(pending, fields);
    if (!this.search || (changed && !changed.some((field) => SEARCHED_FIELDS.includes(field)))) return;
    if (changed) this.search.delete(pending.group.id);
    this.search.add(pending.group.id, fields === fused ? { name, aliases } : searchTextOf(unpackValues(fields)));
  }

  /** Returns what changed, or nothing for a new group. */
  private store(
    { group: { id, company, records, locations }, old, sampleDigest }: Pending,
    fields: string,
  ): string[] | undefined {
    const group = { id, company, records, locations, fields, sampleDigest };
    const changed = old && differences(old, group);
    if (changed?.length !== 0 || old?.sampleDigest !== sampleDigest) this.writer.put(group);
    if (changed?.length !== 0) this.feed.add(this.level, changed ? "updated" : "created", id, null, changed?.join(" "));
    return changed;
  }

  private retire(id: number, successor: number | null): void {
    this.writer.retire(id, successor);
    this.search?.delete(id);
    this.feed.add(this.level, successor === null ? "deleted" : "merged", id, successor);
  }
}

/** A rank holds bits of its record's content, so an edit changes the digest too. */
function digestOf(sample: readonly { id: number; rank: number }[]): number {
  return (
    sample.reduce(
      (sum, { id, rank }) => sum + hashInteger(rank >>> 0, id) * 1024 + (hashInteger(id, rank / 2 ** 32) >>> 22),
      1,
    ) %
    2 ** 52
  );
}

function differences(old: PackedGroup, now: PackedGroup): string[] {
  const counts = (["records", "locations", "company"] as const).filter((count) => old[count] !== now[count]);
  if (old.fields === now.fields) return counts;
  const [before, after] = [unpackValues(old.fields), unpackValues(now.fields)];
  return [...FIELDS.filter((field) => before[field] !== after[field]), ...counts];
}
