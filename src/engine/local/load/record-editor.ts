import { increment } from "../../../base/collections.ts";
import { parseCells } from "../../../model/packing.ts";
import { keepAbsence, keepVersion } from "../../../store/record-versions.ts";
import { deleteRecord, type RecordStamp, RecordWriter, type StoredRecord, stampByKey } from "../../../store/records.ts";
import { renameKeys } from "../../../store/rename-keys.ts";
import { addToRecordCount, type StoredSource } from "../../../store/sources.ts";
import { forgetTombstone, rememberDeleted, type Tombstone } from "../../../store/tombstones.ts";
import { marksOf } from "../../steps/marks.ts";
import type { ChangeSet } from "../resolve/change-set.ts";
import type { SourceLayout, Workspace } from "../workspace.ts";

/** Adds, updates and deletes records, keeps what they were, and notes each change for the resolver. A record may change once per run. */
export class RecordEditor {
  private readonly writer: RecordWriter;
  private readonly growth = new Map<number, number>();
  /** What the records that it has renamed were called before. */
  private readonly firstKeys = new Map<number, string>();
  private readonly run: number;
  /** The id that the next new record gets. */
  nextId: number;

  constructor(
    private readonly workspace: Workspace,
    private readonly changes: ChangeSet,
  ) {
    this.writer = new RecordWriter(workspace.connection);
    this.nextId = workspace.connection.nextId("records");
    this.run = workspace.connection.nextId("runs");
  }

  /** `tombstone` is the deleted record that it is, if it is coming back, and `id` the one that it had. */
  add(
    { key, contentKey, contentHash }: Omit<RecordStamp, "id">,
    layout: SourceLayout,
    cells: readonly string[],
    tombstone?: Tombstone,
    id = tombstone?.record,
  ): void {
    const { connection } = this.workspace;
    const stamp = { id: id ?? this.nextId++, key, contentKey, contentHash };
    increment(this.growth, layout.sourceId);
    if (id) keepAbsence(connection, this.run, id, layout.source);
    if (tombstone) {
      this.changes.returned.set(stamp.id, tombstone);
      forgetTombstone(connection, tombstone);
    }
    this.put(stamp, layout, cells);
  }

  update(stamp: RecordStamp, layout: SourceLayout, cells: readonly string[]): void {
    this.takeOut(stamp.id);
    this.put(stamp, layout, cells);
  }

  delete(id: number, sourceId: number): void {
    const { workspace } = this;
    const old = this.takeOut(id);
    rememberDeleted(
      workspace.connection,
      id,
      old.source,
      marksOf(workspace.layout(old.layoutId), parseCells(old.cells)),
    );
    deleteRecord(workspace.connection, id, old);
    this.changes.deleted.add(id);
    increment(this.growth, sourceId, -1);
  }

  /** Each stored record that this renames must be updated or deleted afterwards. */
  rename(source: StoredSource, renames: ReadonlyMap<string, string>): void {
    const { connection, hasDecisions } = this.workspace;
    if (!renames.size) return;
    if (hasDecisions) this.changes.pool.workAlone();
    for (const key of renames.keys()) {
      const id = stampByKey(connection, source.id, key)?.id;
      if (id && !this.firstKeys.has(id)) this.firstKeys.set(id, key);
    }
    renameKeys(connection, source, renames);
  }

  /** Notes that relations were written. `companies` are those that the deleted ones named. */
  noteRelated(companies: readonly number[]): void {
    this.changes.related = [...(this.changes.related ?? []), ...companies];
  }

  /** Lets the threads that normalise the records catch up. */
  async keepPace(): Promise<void> {
    await this.changes.added.keepPace();
    await this.changes.removed.keepPace();
  }

  flush(): void {
    this.writer.flush();
    for (const [sourceId, change] of this.growth) addToRecordCount(this.workspace.connection, sourceId, change);
    this.growth.clear();
  }

  private takeOut(id: number): StoredRecord & { source: string } {
    const old = this.changes.removed.addStored(id);
    keepVersion(this.workspace.connection, this.run, id, old.source, this.firstKeys.get(id) ?? old.key);
    return old;
  }

  private put(stamp: RecordStamp, layout: SourceLayout, cells: readonly string[]): void {
    this.writer.put(layout.sourceId, stamp, layout.id, this.changes.added.add(stamp, layout, cells));
  }
}
