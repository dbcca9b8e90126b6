import { hashInteger } from "../../../base/hash.ts";
import { IntList, ListsBuilder, listAt } from "../../../base/integers.ts";
import { LinesReader } from "../../../base/lines.ts";
import { withOverrides } from "../../../fuse/fuse.ts";
import { FUSED_RECORDS_PER_SOURCE, fusionSample } from "../../../fuse/sample.ts";
import { FIELDS } from "../../../model/fields.ts";
import type { Level } from "../../../model/group.ts";
import { unpackFields } from "../../../model/packing.ts";
import type { Node } from "../../../model/record.ts";
import type { SearchText } from "../../../model/search-text.ts";
import type { ChangeDetail, ChangeWriter } from "../../../store/changes.ts";
import { GroupWriter, type PackedGroup, readGroup, readPackedGroup } from "../../../store/groups.ts";
import { type FusedMember, fusedMembers } from "../../../store/members.ts";
import { overridesOf } from "../../../store/roles.ts";
import { SearchWriter } from "../../../store/search-index.ts";
import type { Fused, Groups } from "../../steps/fuse.ts";
import { searchTextOf } from "../../steps/search-text.ts";
import type { BlockChanges } from "../families/block-changes.ts";
import type { Pool } from "../threads/pool.ts";
import type { Causes } from "./causes.ts";
import type { PlacedGroup, PlacedLevel } from "./placement.ts";

const SEARCHED_FIELDS = ["name", "legal_name", "other_names", "website"];
const RECORDS_PER_TASK = 4000;

/** A group that is being fused. */
interface Pending extends Omit<PackedGroup, "fields"> {
  readonly old: PackedGroup | undefined;
}

/** Fuses and stores the groups of a level that are new or touched, retires the ids that ended, and reports both. */
export class Publisher {
  private readonly writer: GroupWriter;
  private readonly search: SearchWriter | undefined;
  private readonly companyProfiles: BlockChanges | undefined;
  private readonly causes: Causes | undefined;
  /** What each company that parts was called. */
  private readonly names = new Map<number, string>();
  private readonly results: AsyncIterable<Fused>;
  /** The groups of each task that is under way, and of the next, with their records. */
  private readonly waiting: Pending[][] = [];
  private batch: Pending[] = [];
  private records = new ListsBuilder();
  private places = new IntList();

  /** Other threads start fusing at once. The values of the groups in `stale` must be fused again even if their records are the same. */
  constructor(
    private readonly pool: Pool,
    private readonly level: Level,
    private readonly placed: PlacedLevel,
    private readonly stale: { has(id: number): boolean },
    private readonly feed: ChangeWriter,
    /** Only for companies, which are then indexed for search too. */
    { companyProfiles, causes }: { companyProfiles?: BlockChanges; causes?: Causes },
  ) {
    this.companyProfiles = companyProfiles;
    this.causes = causes;
    this.writer = new GroupWriter(pool.workspace.connection, level);
    this.search = companyProfiles ? new SearchWriter(pool.workspace.connection) : undefined;
    for (const [origin] of causes ? placed.succession.split : []) this.names.set(origin, this.nameOf(origin));
    this.results = pool.map("fuse", this.tasks());
  }

  async publish(onProgress: (fraction: number) => void): Promise<void> {
    const { level, feed, placed } = this;
    let done = 0;
    for await (const { fields, searchTexts, companyProfiles, blocks } of this.results) {
      const lines = new LinesReader(fields);
      const texts = searchTexts.split("\n");
      const profileTexts = companyProfiles.split("\n");
      (this.waiting.shift() as Pending[]).forEach((pending, index) => {
        const text = this.search ? texts[index] : "";
        this.companyProfiles?.put(pending.id, profileTexts[index], listAt(blocks, index));
        if (pending.old || this.pool.workspace.hasDecisions) this.revise(pending, lines.textAt(index), text);
        else this.create(pending, lines.bytesAt(index), text);
      });
      done += fields.ends.length;
      onProgress(Math.min(done / placed.succession.ids.length, 1));
    }
    for (const [origin, offshoot] of placed.succession.split) {
      const detail = this.causes && { name: this.names.get(origin), ...this.causes.ofChange(origin) };
      feed.add(level, "split", origin, offshoot, null, detail);
    }
    for (const [id, successor] of placed.succession.merged) this.retire(id, successor);
    for (const [id, heir] of placed.succession.recalled) {
      if (id === heir) this.writer.restore(id);
      else this.writer.redirect(id, heir);
    }
    for (const [id, heir] of placed.succession.redirected) feed.add(level, "merged", id, heir);
    this.writer.flush();
    this.search?.flush();
  }

  private *tasks(): Generator<Groups> {
    const { level, placed } = this;
    const { ids, firstNewId, heirs } = placed.succession;
    for (let next = 0; next < ids.length; ) {
      next = this.fillTask(next);
      if (next < ids.length) yield this.takeTask();
    }
    for (const id of placed.touched.ids()) {
      const isLeft = id < firstNewId && heirs.get(id) <= 0;
      const old = isLeft ? readPackedGroup(this.pool.workspace.connection, level, id) : undefined;
      // Either its last record was deleted, or only a decision that sets a field has touched it.
      if (old && this.sampleOf(old).length) this.queue(old, old);
      else if (old) this.retire(id, null);
    }
    if (this.batch.length) yield this.takeTask();
  }

  /** Queues the changed groups from `first` on, and returns the position of the first that is left for another task. */
  private fillTask(first: number): number {
    const { level, placed, stale } = this;
    const { ids, firstNewId, recalled } = placed.succession;
    let index = first;
    for (; index < ids.length && this.records.items.length < RECORDS_PER_TASK; index++) {
      const id = ids[index];
      if (id >= firstNewId || recalled.has(id)) this.queue(placed.groupAt(index), undefined);
      else if (placed.touched.has(id) || stale.has(id))
        this.queue(placed.groupAt(index), readPackedGroup(this.pool.workspace.connection, level, id));
    }
    return index;
  }

  private takeTask(): Groups {
    const groups = this.records.build();
    const places = this.level === "company" ? this.places.toArray() : undefined;
    this.places = new IntList();
    this.waiting.push(this.batch);
    this.batch = [];
    this.records = new ListsBuilder();
    return { level: this.level, groups, places, isIndexed: this.companyProfiles !== undefined };
  }

  private queue(group: PlacedGroup, old: PackedGroup | undefined): void {
    const { id, company, records, locations, visitRecords } = group;
    this.companyProfiles?.touched.add(id);
    const sample = visitRecords && records <= FUSED_RECORDS_PER_SOURCE ? undefined : this.sampleOf(group);
    const sampleDigest = sample && records > FUSED_RECORDS_PER_SOURCE ? digestOf(sample) : null;
    const pending = { id, company, records, locations, sampleDigest, old };
    // Most changes to a chain leave the records that it is fused from as they were.
    if (old?.sampleDigest && old.sampleDigest === sampleDigest && !this.stale.has(id)) {
      this.update(pending, old, old.fields);
      return;
    }
    if (sample) for (const member of sample) this.addRecord(member.id, member.location);
    else visitRecords?.((record) => this.addRecord(record, this.placed.locationOf(record)));
    this.records.end();
    this.batch.push(pending);
  }

  private addRecord(record: number, location: number): void {
    this.records.items.push(record);
    this.places.push(location);
  }

  private sampleOf({ id, visitRecords }: PlacedGroup): FusedMember[] {
    const { workspace } = this.pool;
    if (!visitRecords || this.placed.isSaved)
      return fusedMembers(workspace.connection, this.level, id, FUSED_RECORDS_PER_SOURCE);
    const nodes: Node[] = [];
    visitRecords((record) => nodes.push(workspace.node(record) as Node));
    return fusionSample(nodes).map((node) => ({
      id: node.id,
      rank: node.rank,
      location: this.placed.locationOf(node.id),
    }));
  }

  private create(group: Pending, fields: string | Uint8Array, searchText: SearchText): void {
    this.writer.put(group, fields);
    if (group.id < this.placed.succession.firstNewId) this.feed.restore(this.level, group.id);
    else this.feed.add(this.level, "created", group.id);
    this.search?.add(group.id, searchText);
  }

  /** Lays a person's values over the fused ones, and stores the group if that changes it. */
  private revise(group: Pending, fused: string, searchText: SearchText): void {
    const { connection, hasDecisions } = this.pool.workspace;
    const { id, old } = group;
    const fields = hasDecisions ? withOverrides(fused, overridesOf(connection, this.level, id)) : fused;
    const text = fields === fused || !this.search ? searchText : searchTextOf(unpackFields(fields));
    if (!old) this.create(group, fields, text);
    else if (this.update(group, old, fields).some((field) => SEARCHED_FIELDS.includes(field))) {
      this.search?.delete(id);
      this.search?.add(id, text);
    }
  }

  /** Returns what changed. */
  private update(group: Pending, old: PackedGroup, fields: string): string[] {
    const changed = differences(old, group, fields);
    if (changed.length || old.sampleDigest !== group.sampleDigest) this.writer.put(group, fields);
    const detail = this.causes && { values: valuesChanged(old.fields, fields), ...this.causes.ofChange(group.id) };
    if (changed.length) this.feed.add(this.level, "updated", group.id, null, changed.join(" "), detail);
    return changed;
  }

  private retire(id: number, successor: number | null): void {
    const cause = successor ? this.causes?.ofMerge(id, successor) : this.causes?.ofChange(id);
    const detail = cause && { name: this.nameOf(id), ...cause };
    this.writer.retire(id, successor);
    this.search?.delete(id);
    this.companyProfiles?.remove(id);
    this.companyProfiles?.touched.add(id);
    this.feed.add(this.level, successor === null ? "deleted" : "merged", id, successor, null, detail);
  }

  private nameOf(id: number): string {
    return readGroup(this.pool.workspace.connection, this.level, id)?.values.name ?? "";
  }
}

/** A rank holds bits of its record's content, so an edit changes the digest too. */
function digestOf(sample: readonly FusedMember[]): number {
  return (
    sample.reduce(
      (sum, { id, rank, location }) =>
        sum + hashInteger(hashInteger(rank >>> 0, id), location) * 1024 + (hashInteger(id, rank / 2 ** 32) >>> 22),
      1,
    ) %
    2 ** 52
  );
}

function valuesChanged(old: string, now: string): ChangeDetail["values"] {
  if (old === now) return undefined;
  const [before, after] = [old, now].map(unpackFields);
  return Object.fromEntries(
    FIELDS.flatMap((field, at) => (before[at] === after[at] ? [] : [[field, [before[at], after[at]]]])),
  );
}

function differences(old: PackedGroup, now: Pending, fields: string): string[] {
  const counts = (["records", "locations", "company"] as const).filter((count) => old[count] !== now[count]);
  if (old.fields === fields) return counts;
  const before = unpackFields(old.fields);
  const after = unpackFields(fields);
  return [...FIELDS.filter((_, at) => before[at] !== after[at]), ...counts];
}
