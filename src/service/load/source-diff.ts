import { FirmgraphError } from "../../model/errors.ts";
import { TextCounts } from "../../model/text-counts.ts";
import {
  type RecordStamp,
  readRecord,
  type StoredRecord,
  stampByContentKey,
  stampByKey,
  stampsOfSource,
} from "../../store/records.ts";
import type { StoredSource } from "../../store/sources.ts";
import type { SourceLayout, Workspace } from "../workspace.ts";
import { pairEditedRows } from "./edited-rows.ts";
import type { Reading } from "./layouts.ts";
import type { RecordEditor } from "./record-editor.ts";
import { contentKeyOf, isContentKey } from "./row-identity.ts";

const MAX_KEY_LENGTH = 500;

export interface LoadCounts {
  added: number;
  updated: number;
  deleted: number;
  unchanged: number;
}

interface NewRow {
  readonly key: string;
  readonly contentHash: number;
  readonly layout: SourceLayout;
  readonly cells: readonly string[];
}

/** Compares the rows of a source, as they arrive, with its stored records, and writes the difference. */
export class SourceDiff {
  readonly counts: LoadCounts = { added: 0, updated: 0, deleted: 0, unchanged: 0 };
  /** Rows whose id an earlier row had. */
  repeatedIds = 0;
  /** The key by which the latest row was matched. */
  lastKey = "";
  /** How many rows have had each key. */
  private readonly seen = new TextCounts();
  /** The stored records that no row has matched yet, by the key that their row would have. Empty when appending. */
  private readonly unmatched = new Map<string, RecordStamp>();
  /** New rows with no id, held back in case they are edits of vanished ones. */
  private readonly held: NewRow[] = [];

  constructor(
    private readonly workspace: Workspace,
    private readonly editor: RecordEditor,
    private readonly source: StoredSource,
    private readonly isAppend: boolean,
  ) {
    if (isAppend || !source.records) return;
    for (const stamp of stampsOfSource(workspace.connection, source.id))
      this.unmatched.set(stamp.contentKey ?? stamp.key, stamp);
  }

  /** Returns why the row cannot be a record, if it cannot. `key` replaces the one that the row would get. */
  addRow(
    { layout, keyColumn, isKeyStrict, hash }: Reading,
    cells: readonly string[],
    key?: string,
  ): string | undefined {
    const id = key ?? (keyColumn === undefined ? "" : cells[keyColumn].trim());
    if (id.length > MAX_KEY_LENGTH) return `its key is longer than ${MAX_KEY_LENGTH} characters`;
    if (isKeyStrict && !id) return "its key is empty";
    if (isKeyStrict && this.seen.has(id)) return `an earlier row has the key "${id}"`;

    const contentHash = hash(cells);
    const row = { key: this.distinctKey(id || contentKeyOf(contentHash)), contentHash, layout, cells };
    if (id && row.key !== id) this.repeatedIds++;
    this.lastKey = row.key;
    const stored = this.takeStored(row.key, !id);
    if (stored?.contentHash === contentHash) this.counts.unchanged++;
    else if (stored) this.update(stored, row);
    else if (!id && this.source.records) this.held.push(row);
    else this.add(row, row.key);
    return undefined;
  }

  /** Deletes what has vanished, unless that is most of the source and `force` is off. */
  finish(force: boolean): void {
    const { connection } = this.workspace;
    const vanished = [...this.unmatched.values()];
    const candidates = this.held.length ? vanished.filter(({ key }) => isContentKey(key)) : [];
    const edits = pairEditedRows(
      candidates.map((stamp) => {
        const { layoutId, cells } = readRecord(connection, stamp.id) as StoredRecord;
        return { stamp, layout: this.workspace.layout(layoutId), cells: JSON.parse(cells) as string[] };
      }),
      this.held,
    );
    const edited = new Set([...edits.values()].map(({ stamp }) => stamp.id));
    const gone = vanished.filter(({ id }) => !edited.has(id));
    if (!force && gone.length * 2 > this.source.records) throw this.refusal(gone.length);

    for (const { id } of gone) this.editor.delete(id, this.source.id);
    this.counts.deleted = gone.length;
    for (const row of this.held) {
      const old = edits.get(row)?.stamp;
      if (old) this.update(old, row);
      else this.add(row, this.freeKey(row.key));
    }
    this.editor.flush();
  }

  /** Equal keys are told apart as `key`, `key~2`, `key~3`. */
  private distinctKey(key: string): string {
    const count = this.seen.add(key);
    return count === 1 ? key : this.distinctKey(`${key}~${count}`);
  }

  /** An edited record may still bear the key of its old content. */
  private freeKey(key: string): string {
    let free = key;
    for (let copy = 2; stampByKey(this.workspace.connection, this.source.id, free); copy++) free = `${key}.${copy}`;
    return free;
  }

  private takeStored(key: string, isByContent: boolean): RecordStamp | undefined {
    if (!this.source.records) return undefined;
    const { connection } = this.workspace;
    if (this.isAppend) {
      const edited = isByContent ? stampByContentKey(connection, this.source.id, key) : undefined;
      const stamp = edited ?? stampByKey(connection, this.source.id, key);
      return edited || !isByContent || !stamp?.contentKey ? stamp : undefined;
    }
    // An id can be the key of an edited record, where an export with the records' keys is loaded back.
    const listedAs =
      !isByContent && isContentKey(key) ? (stampByKey(connection, this.source.id, key)?.contentKey ?? key) : key;
    const stamp = this.unmatched.get(listedAs);
    if (stamp) this.unmatched.delete(listedAs);
    return stamp;
  }

  private add(row: NewRow, key: string): void {
    const stamp = { key, contentKey: key === row.key ? null : row.key, contentHash: row.contentHash };
    this.editor.add(stamp, row.layout, row.cells);
    this.counts.added++;
  }

  private update({ id, key }: RecordStamp, row: NewRow): void {
    const stamp = { id, key, contentKey: key === row.key ? null : row.key, contentHash: row.contentHash };
    this.editor.update(stamp, row.layout, row.cells);
    this.counts.updated++;
  }

  private refusal(gone: number): FirmgraphError {
    const { name, records } = this.source;
    return new FirmgraphError(
      "REFUSED",
      `This load would delete ${gone.toLocaleString("en")} of the ${records.toLocaleString("en")} records of "${name}", so nothing was changed.\n` +
        "The file may be empty, cut short or the wrong one. Use --append to add its rows, or --force to delete the others.",
    );
  }
}
