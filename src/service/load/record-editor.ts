import { increment } from "../../model/collections.ts";
import { deleteRecord, type RecordStamp, RecordWriter } from "../../store/records.ts";
import { addToRecordCount } from "../../store/sources.ts";
import type { ChangeSet } from "../resolve/change-set.ts";
import type { SourceLayout, Workspace } from "../workspace.ts";

/** Adds, updates and deletes records, and notes each change for the resolver. A record may change once per run. */
export class RecordEditor {
  private readonly writer: RecordWriter;
  private readonly growth = new Map<number, number>();
  private nextId: number;

  constructor(
    private readonly workspace: Workspace,
    private readonly changes: ChangeSet,
  ) {
    this.writer = new RecordWriter(workspace.connection);
    this.nextId = workspace.connection.nextId("records");
  }

  add({ key, contentKey, contentHash }: Omit<RecordStamp, "id">, layout: SourceLayout, cells: readonly string[]): void {
    increment(this.growth, layout.sourceId);
    this.put({ id: this.nextId++, key, contentKey, contentHash }, layout, cells);
  }

  update(stamp: RecordStamp, layout: SourceLayout, cells: readonly string[]): void {
    this.changes.removed.addStored(stamp.id);
    this.put(stamp, layout, cells);
  }

  delete(id: number, sourceId: number): void {
    deleteRecord(this.workspace.connection, id, this.changes.removed.addStored(id));
    this.changes.deleted.add(id);
    increment(this.growth, sourceId, -1);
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
