import { awaitedKeys } from "../../../store/decisions.ts";
import { type RecordStamp, stampByContentKey, stampByKey, stampsOfSource } from "../../../store/records.ts";
import { rejectTexts, type StoredSource } from "../../../store/sources.ts";
import { contentKeyOf, isContentKey, RowKeys, RowNumbers } from "../../steps/row-identity.ts";
import type { Workspace } from "../workspace.ts";
import { pairEditedRows } from "./edited-rows.ts";
import { ERASED, ErasedRows, tellingCells } from "./erased-rows.ts";
import { IdentityChanges } from "./identity-changes.ts";
import type { Reading } from "./layouts.ts";
import type { LoadGuard } from "./load-guard.ts";
import type { RecordEditor } from "./record-editor.ts";
import { recordsOfRejects } from "./rejected-rows.ts";
import { mayBeRekeyed } from "./rekeying.ts";
import { type Arrival, parkedKey, Returns } from "./returns.ts";
import { followRenumbering, type NumberedRow, renamesOf } from "./row-numbers.ts";
import { type NewRow, OldRow } from "./source-rows.ts";

export interface LoadCounts {
  added: number;
  updated: number;
  deleted: number;
  unchanged: number;
}

/** Compares the rows of a source, as they arrive, with its stored records, and writes the difference. */
export class SourceDiff {
  readonly counts: LoadCounts = { added: 0, updated: 0, deleted: 0, unchanged: 0 };
  /** Rows whose id an earlier row had. */
  repeatedIds = 0;
  /** Stored records that stay because their rows were rejected. */
  kept = 0;
  /** The rows were matched by their content, and their records have taken their keys. */
  wasRenumbered = false;
  /** The rows may have another key column than the records had. */
  isRekeyed = false;
  keyName = "";
  readonly identities = new IdentityChanges();
  readonly erased: ErasedRows;
  /** The key by which the latest row was matched. */
  lastKey = "";
  private readonly keys = new RowKeys();
  /** The stored records that no row has matched yet, by the key that their row would have. Empty when appending. */
  private readonly unmatched = new Map<string, RecordStamp>();
  /** New rows with no id, held back in case they are edits of vanished ones. */
  private readonly keyless: NewRow[] = [];
  /** Rows that are added at the end, before and after they are looked for among the deleted records. */
  private readonly held: NewRow[] = [];
  private readonly arrivals: Arrival[] = [];
  /** The ids of the records whose keys now hold other businesses, by those keys. */
  private readonly replaced = new Map<string, number>();
  /** New and changed rows, held back while their ids may be row numbers, or of another column. */
  private readonly numbered: NumberedRow[] = [];
  private readonly numbering = new RowNumbers();
  private readonly rejectedKeys = new Set<string>();
  private readonly returns: Returns;
  /** Decisions name a row that was only matched by its content. These are such keys, and the ids that their rows turn out to have. */
  private readonly awaited: ReadonlySet<string>;
  private readonly identified = new Map<string, string>();
  private rows = 0;
  private rejects = 0;

  /** Records that are given one by one have no `guard`. */
  constructor(
    private readonly workspace: Workspace,
    private readonly editor: RecordEditor,
    private readonly source: StoredSource,
    private readonly isAppend: boolean,
    private readonly guard?: LoadGuard,
  ) {
    this.returns = new Returns(workspace.connection, source.name, this.keys);
    this.awaited = new Set(guard ? awaitedKeys(workspace.connection, source).filter(isContentKey) : []);
    this.erased = new ErasedRows(workspace.connection);
    this.numbering.isUnbroken = guard !== undefined && (source.records > 0 || this.returns.mayHappen);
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
    const fault = this.keys.faultOf(id, isKeyStrict);
    if (fault) return fault;

    const contentHash = hash(cells);
    const row = { key: this.keys.take(id || contentKeyOf(contentHash)), contentHash, layout, cells };
    if (id && row.key !== id) this.repeatedIds++;
    if (id && this.awaited.size && this.awaited.has(contentKeyOf(contentHash)))
      this.identified.set(contentKeyOf(contentHash), row.key);
    this.lastKey = row.key;
    this.rows++;
    this.numbering.note(id);
    const stored = this.takeStored(row.key, !id);
    const isUnsure = this.numbering.isUnbroken || this.isRekeyed;
    if (stored?.contentHash === contentHash) this.counts.unchanged++;
    else if ((!stored || isUnsure) && this.isErased(row)) {
      if (stored && !this.isAppend) this.unmatched.set(stored.contentKey ?? stored.key, stored);
      return ERASED;
    } else if (isUnsure) {
      this.keyName = layout.columns[keyColumn ?? -1] ?? "";
      this.numbered.push({ ...row, namesake: stored && new OldRow(this.workspace, stored) });
    } else if (stored) this.update(new OldRow(this.workspace, stored), row);
    else if (!id && (this.source.records || this.returns.mayHappen)) this.keyless.push(row);
    else {
      const arrival = this.returns.arrivalOf(row);
      if (arrival.waits) this.arrivals.push(arrival);
      else this.add(arrival, false);
    }
    return undefined;
  }

  /** Call it before the rows of each table. */
  startTable(reading: Reading): void {
    this.isRekeyed ||= this.source.records > 0 && mayBeRekeyed(this.workspace, reading);
  }

  private isErased({ layout, cells, key }: NewRow): boolean {
    return !this.erased.isEmpty && this.erased.has(tellingCells(layout, cells), { source: this.source.name, key });
  }

  /** `cells` are the rejected row's, as far as they can be told. */
  addReject({ keyColumn }: Reading, cells: readonly string[] | undefined): void {
    this.rejects++;
    this.numbering.noteReject();
    const key = cells?.[keyColumn ?? -1]?.trim();
    if (key && this.unmatched.has(key)) this.rejectedKeys.add(key);
  }

  /** Writes the rows that were held back, and deletes what has vanished, unless the guard refuses. */
  finish(): void {
    const vanished = Array.from(this.unmatched.values(), (stamp) => new OldRow(this.workspace, stamp));
    const renumbered = this.followNumbers(vanished);
    const gone = renumbered ? this.renumber(renumbered, vanished) : this.matchByKey(vanished);
    const { editor, source, returns, replaced } = this;
    this.guard?.requireSound(gone, this.rows, this.identities.all);
    editor.rename(
      source,
      new Map(Array.from(replaced.keys(), (key) => [key, parkedKey(this.workspace.connection, key)])),
    );
    for (const id of [...gone.map(({ stamp }) => stamp.id), ...replaced.values()]) editor.delete(id, source.id);
    const arrivals = [...this.arrivals, ...this.held.map((row) => returns.arrivalOf(row))];
    editor.rename(source, returns.renames);
    for (const arrival of arrivals) this.add(arrival, true);
    this.counts.deleted = gone.length;
    this.counts.added -= replaced.size;
    editor.rename(source, this.identified);
    editor.flush();
  }

  private followNumbers(vanished: readonly OldRow[]): Map<NewRow, OldRow> | undefined {
    const { numbered, keyName, isAppend, isRekeyed, source, workspace } = this;
    if (!(this.numbering.isUnbroken || isRekeyed) || !numbered.length) return undefined;
    if (isAppend && isRekeyed) {
      const all = [...stampsOfSource(workspace.connection, source.id)].map((stamp) => new OldRow(workspace, stamp));
      const doubled = pairEditedRows(
        all,
        numbered.filter(({ namesake }) => !namesake),
      ).size;
      if (doubled * 2 > Math.max(this.rows, source.records)) this.guard?.refuseDoubling(doubled);
      if (!this.numbering.isUnbroken) return undefined;
    }
    const overwritten = isAppend ? Math.min(this.rows, source.records) : source.records;
    const pairs = followRenumbering(numbered, vanished, isRekeyed ? "" : keyName, overwritten);
    if (pairs && isAppend) this.guard?.refuseOverwriting(keyName);
    return isAppend ? undefined : pairs;
  }

  /** Updates the records that rows are edits of, leaves the new rows in `held`, and returns the records that have no row. */
  private matchByKey(vanished: readonly OldRow[]): OldRow[] {
    const { keyless } = this;
    const edits = pairEditedRows(
      keyless.length ? vanished.filter(({ stamp }) => isContentKey(stamp.key)) : [],
      keyless,
    );
    const numbered = this.numbered.map((row) => [row, row.namesake] as const);
    for (const [row, old] of [...numbered, ...keyless.map((each) => [each, edits.get(each)] as const)]) {
      if (old) this.update(old, row);
      else this.held.push(row);
    }
    const edited = new Set(edits.values());
    const left = vanished.filter((old) => !edited.has(old));
    const gone = this.withoutRejected(left).filter(({ stamp }) => !this.rejectedKeys.has(stamp.key));
    this.kept = left.length - gone.length;
    return gone;
  }

  /** The same, where each record takes the number that its row has now. */
  private renumber(pairs: ReadonlyMap<NewRow, OldRow>, vanished: readonly OldRow[]): OldRow[] {
    const { numbered, keyName, editor } = this;
    const paired = new Set(pairs.values());
    const left = [...numbered.flatMap(({ namesake }) => namesake ?? []), ...vanished].filter((old) => !paired.has(old));
    const renames = renamesOf(numbered, pairs, left, keyName);
    editor.rename(this.source, renames);
    for (const row of numbered) {
      const old = pairs.get(row);
      if (old) this.update(old, row, row.key);
      else this.held.push(row);
    }
    for (const row of this.keyless) this.held.push(row);
    const gone = new Set(this.withoutRejected(left));
    for (const { stamp, layout, cells } of left.filter((old) => !gone.has(old)))
      editor.update({ ...stamp, key: renames.get(stamp.key) as string }, layout, cells);
    this.kept = left.length - gone.size;
    this.wasRenumbered = true;
    return [...gone];
  }

  private withoutRejected(records: readonly OldRow[]): OldRow[] {
    if (!this.rejects || !records.length) return [...records];
    const rejected = recordsOfRejects(records, rejectTexts(this.workspace.connection, this.source.id));
    return records.filter((record) => !rejected.has(record));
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

  private add({ row, tombstone }: Arrival, mayBeTaken: boolean): void {
    const wanted = tombstone?.key ?? row.key;
    const key = mayBeTaken && isContentKey(wanted) ? this.freeKey(wanted) : wanted;
    const stamp = { key, contentKey: key === row.key ? null : row.key, contentHash: row.contentHash };
    this.editor.add(stamp, row.layout, row.cells, key === wanted ? tombstone : undefined);
    this.counts.added++;
  }

  /** `key` is the one that the record has now. */
  private update(old: OldRow, row: NewRow, key = old.stamp.key): void {
    this.guard?.noteUpdate(old.layout, () => old.cells, row);
    this.counts.updated++;
    if (this.identities.note(old, row, key !== old.stamp.key && this.numbering.isUnbroken)) {
      this.replaced.set(key, old.stamp.id);
      this.held.push(row);
      return;
    }
    const stamp = { id: old.stamp.id, key, contentKey: key === row.key ? null : row.key, contentHash: row.contentHash };
    this.editor.update(stamp, row.layout, row.cells);
  }
}
