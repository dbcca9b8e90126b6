import { increment } from "../../../base/collections.ts";
import { parseCells } from "../../../model/packing.ts";
import { rememberDeleted } from "../../../store/former-ids.ts";
import { deleteRecord, type RecordStamp, RecordWriter, type StoredRecord } from "../../../store/records.ts";
import { renameKeys } from "../../../store/rename-keys.ts";
import { addToRecordCount, type StoredSource } from "../../../store/sources.ts";
import { marksOf } from "../../steps/row-identity.ts";
import type { ChangeSet } from "../resolve/change-set.ts";
import type { SourceLayout, Workspace } from "../workspace.ts";

/** Adds, updates and deletes records, and notes each change for the resolver. A record may change once per run. */
export class RecordEditor {
  private readonly writer: RecordWriter;
  private readonly growth = new Map<number, number>();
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

  /** `deletedBy` is the run that deleted the record, if it is coming back. */
  add(stamp: Omit<RecordStamp, "id">, layout: SourceLayout, cells: readonly string[], deletedBy?: number): void {
    const { key, contentKey, contentHash } = stamp;
    increment(this.growth, layout.sourceId);
    if (deletedBy) this.changes.returned.set(this.nextId, deletedBy);
    this.put({ id: this.nextId++, key, contentKey, contentHash }, layout, cells);
  }

  /** Returns the record as it was. */
  update(stamp: RecordStamp, layout: SourceLayout, cells: readonly string[]): StoredRecord {
    const old = this.changes.removed.addStored(stamp.id);
    this.put(stamp, layout, cells);
    return old;
  }

  delete(id: number, sourceId: number): void {
    const { workspace } = this;
    const old = this.changes.removed.addStored(id);
    const marks = marksOf(workspace.layout(old.layoutId), parseCells(old.cells));
    rememberDeleted(workspace.connection, id, old.source, this.run, marks.join(" "));
    deleteRecord(workspace.connection, id, old);
    this.changes.deleted.add(id);
    increment(this.growth, sourceId, -1);
  }

  /** Each stored record that this renames must be updated or deleted afterwards. */
  rename(source: StoredSource, renames: ReadonlyMap<string, string>): void {
    if (this.workspace.hasDecisions) this.changes.pool.workAlone();
    renameKeys(this.workspace.connection, source, renames);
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

  private put(stamp: RecordStamp, layout: SourceLayout, cells: readonly string[]): void {
    this.writer.put(layout.sourceId, stamp, layout.id, this.changes.added.add(stamp, layout, cells));
  }
}
