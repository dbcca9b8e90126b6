import { increment } from "../../model/collections.ts";
import type { Node } from "../../model/record.ts";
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

  add(stamp: Omit<RecordStamp, "id">, layout: SourceLayout, cells: readonly string[]): Node {
    increment(this.growth, layout.sourceId);
    return this.put(
      { id: this.nextId++, key: stamp.key, contentKey: stamp.contentKey, contentHash: stamp.contentHash },
      layout,
      cells,
    );
  }

  update(stamp: RecordStamp, layout: SourceLayout, cells: readonly string[]): Node {
    this.changes.removed.push(this.workspace.node(stamp.id) as Node);
    return this.put(stamp, layout, cells);
  }

  delete(id: number, sourceId: number): void {
    const node = this.workspace.node(id) as Node;
    this.changes.removed.push(node);
    deleteRecord(this.workspace.connection, id, node);
    this.workspace.remember(id, undefined);
    increment(this.growth, sourceId, -1);
  }

  flush(): void {
    this.writer.flush();
    for (const [sourceId, change] of this.growth) addToRecordCount(this.workspace.connection, sourceId, change);
    this.growth.clear();
  }

  private put(stamp: RecordStamp, layout: SourceLayout, cells: readonly string[]): Node {
    const node = this.workspace.buildNode(stamp, layout, cells);
    this.writer.put(layout.sourceId, stamp, layout.id, cells);
    this.workspace.remember(node.id, node);
    this.changes.added.push(node);
    return node;
  }
}
