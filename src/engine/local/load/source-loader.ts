import { sourceConfigOf } from "../../../model/config.ts";
import type { Layout } from "../../../model/record.ts";
import { guessField } from "../../../read/headers.ts";
import type { InputFile } from "../../../read/inputs.ts";
import { layoutWarnings, requireNamedColumns } from "../../../read/layout.ts";
import { openTable } from "../../../read/open.ts";
import { type RelationColumns, relationColumns } from "../../../read/relations.ts";
import type { Row, Table } from "../../../read/table.ts";
import { emptyFile } from "../../../read/table.ts";
import {
  deleteRejects,
  insertReject,
  lastRejectId,
  layoutsOfSource,
  type Reject,
  type StoredSource,
} from "../../../store/sources.ts";
import { type ColumnReport, countUnusable, reportColumns, type Unusable } from "../../steps/summary.ts";
import type { Packed } from "../threads/packer.ts";
import type { Workspace } from "../workspace.ts";
import { ERASED } from "./erased-rows.ts";
import { layoutFor, readingFor } from "./layouts.ts";
import { type GuardOptions, LoadGuard } from "./load-guard.ts";
import { MendedRejects } from "./mended-rejects.ts";
import type { RecordEditor } from "./record-editor.ts";
import { mappingWarnings } from "./redetect.ts";
import { RelationLoader } from "./relation-loader.ts";
import { type LoadCounts, SourceDiff } from "./source-diff.ts";

export interface FileReport {
  readonly file: string;
  readonly format: string;
  readonly key: string | null;
  readonly columns: readonly ColumnReport[];
  /** Columns that feed no field. They are kept with the records. */
  readonly otherColumns: readonly string[];
}

export interface SourceReport extends Readonly<LoadCounts> {
  readonly source: string;
  readonly files: readonly FileReport[];
  readonly rows: number;
  readonly rejects: number;
  readonly firstRejects: readonly Reject[];
}

const FIRST_REJECTS = 5;

/** Reads the files of one source into it. */
export class SourceLoader {
  private readonly diff: SourceDiff;
  private readonly guard: LoadGuard;
  private readonly tables: { report: Omit<FileReport, "columns">; layout: Layout }[] = [];
  private readonly firstRejects: Reject[] = [];
  private readonly relationFiles: FileReport[] = [];
  private relations: RelationLoader | undefined = undefined;
  private readonly lastReject: number;
  private lastFile = "";
  private rows = 0;
  private rejects = 0;
  private erasedRows = 0;

  constructor(
    private readonly workspace: Workspace,
    private readonly editor: RecordEditor,
    private readonly source: StoredSource,
    private readonly options: GuardOptions & { readonly append?: boolean },
    private readonly warnings: string[],
  ) {
    this.guard = new LoadGuard(workspace.connection, source, options);
    if (!options.append) deleteRejects(workspace.connection, source.id);
    this.lastReject = options.append ? lastRejectId(workspace.connection) : 0;
    this.diff = new SourceDiff(workspace, editor, source, options.append === true, this.guard);
  }

  async read(file: InputFile, onProgress: (share: number) => void): Promise<void> {
    this.lastFile = file.label;
    const table = await openTable(file, sourceConfigOf(this.workspace.config, this.source.name));
    try {
      const relations = this.relationsIn(table);
      if (relations) await this.readRelations(table, relations, file.label, onProgress);
      else if (table.columns.length) await this.readRecords(table, file.label, onProgress);
      for (const warning of table.warnings) this.warnings.push(`${file.label}: ${warning}`);
    } finally {
      table.close();
    }
  }

  /** Returns the function that reports on the load, once its batches are normalised. */
  finish(): (batches: readonly Packed[]) => SourceReport {
    const { diff, source, rows, rejects, firstRejects } = this;
    if (!this.tables.length && !source.records && !this.relations) throw emptyFile(this.lastFile);
    // Relations that are loaded into a source of records leave those as they are.
    if (this.tables.length || !this.relations) diff.finish();
    if (this.relations) this.finishRelations(this.relations);
    this.warnings.push(...diffWarnings(diff).map((warning) => `${source.name}: ${warning}`));
    this.warnings.push(...this.guard.warnings);
    if (this.erasedRows)
      this.warnings.push(
        `${source.name}: ${this.erasedRows.toLocaleString("en")} of the rows are of erased records, and were kept out.`,
      );
    const { tables, warnings } = this;
    const { counts } = this.tables.length ? diff : (this.relations ?? diff);
    return (batches) => {
      const files = tables.map(({ report, layout }) => {
        const unusable = batches.filter((batch) => batch.layout === layout).map((batch) => batch.unusable);
        warnings.push(...warningsOf(layout, unusable).map((warning) => `${report.file}: ${warning}`));
        return { ...report, columns: reportColumns(layout, unusable) };
      });
      return { source: source.name, files: [...files, ...this.relationFiles], rows, ...counts, rejects, firstRejects };
    };
  }

  /** A header that the source has had as records, or one that the user has mapped, is of records. */
  private relationsIn({ columns }: Table): RelationColumns | undefined {
    const { connection, config } = this.workspace;
    const isMapped = Object.keys(sourceConfigOf(config, this.source.name).map ?? {}).length > 0;
    const isKnown = layoutsOfSource(connection, this.source.id).some((layout) => `${layout.columns}` === `${columns}`);
    return isMapped || isKnown ? undefined : relationColumns(columns);
  }

  private async readRelations(
    table: Table,
    ends: RelationColumns,
    file: string,
    onProgress: (share: number) => void,
  ): Promise<void> {
    const { columns, format } = table;
    this.relations ??= new RelationLoader(this.workspace.connection, this.source, this.options);
    const { relations } = this;
    const { child, parent } = ends;
    const reportOf = (field: "parent_id" | "parent_name", at: number): ColumnReport[] =>
      at < 0 ? [] : [{ field, columns: [columns[at]], unusable: 0 }];
    this.relationFiles.push({
      file,
      format: `${format}, of relations`,
      key: columns[child.id] ?? columns[child.name],
      columns: [...reportOf("parent_id", parent.id), ...reportOf("parent_name", parent.name)],
      otherColumns: [],
    });
    await this.readRows(table, file, onProgress, (row) =>
      row.kind === "row" ? relations.addRow(ends, row.cells) : row.cause,
    );
  }

  private finishRelations(relations: RelationLoader): void {
    this.editor.noteRelated(relations.finish());
    if (!relations.passedOver) return;
    this.warnings.push(
      `${this.source.name}: ${relations.passedOver.toLocaleString("en")} of the rows name no parent, have ended, or are not of ownership or management, and were passed over.`,
    );
  }

  private async readRecords(table: Table, file: string, onProgress: (share: number) => void): Promise<void> {
    const { columns, sample, format } = table;
    const { workspace, source } = this;
    requireNamedColumns(sourceConfigOf(workspace.config, source.name), columns, file);
    const stored = layoutFor(workspace, source, table);
    const reading = readingFor(workspace, stored, file);
    if (source.records) this.warnings.push(...mappingWarnings(workspace, stored, sample));
    if (!columns.some(guessField) && !Object.keys(sourceConfigOf(workspace.config, source.name).map ?? {}).length) {
      this.warnings.push(
        `${file}: no column has a known name. If "${columns[0].slice(0, 60)}" starts a record, add a header row.`,
      );
    }
    const { layout, keyColumn } = reading;
    this.warnings.push(
      ...layoutWarnings(layout, sample, sourceConfigOf(workspace.config, source.name)).map(
        (warning) => `${file}: ${warning}`,
      ),
    );
    const used = new Set([keyColumn, ...Object.values(layout.mapping).flat()]);
    const otherColumns = columns.filter((_, index) => !used.has(index));
    this.tables.push({
      layout,
      report: { file, format, key: keyColumn === undefined ? null : columns[keyColumn], otherColumns },
    });
    this.guard.startTable(layout, file, table);
    this.diff.startTable(reading);
    const mended = new MendedRejects(workspace.connection, source.id, this.lastReject, reading);
    const last = await this.readRows(table, file, onProgress, (row) => {
      const cause = row.kind === "row" ? this.diff.addRow(reading, row.cells) : row.cause;
      if (!cause && row.cells) mended.note(row.cells);
      if (cause && cause !== ERASED) this.diff.addReject(reading, row.cells);
      return cause;
    });
    this.guard.endTable(file, table, last);
  }

  /** `take` gives the cause of a row's rejection, if it has one. Returns the last row. */
  private async readRows(
    table: Table,
    file: string,
    onProgress: (share: number) => void,
    take: (row: Row) => string | undefined,
  ): Promise<Row | undefined> {
    const addRow = (row: Row): void => {
      const cause = take(row);
      if (!cause) return;
      const { erased } = this.diff;
      const text = row.kind === "row" ? JSON.stringify(row.cells) : row.text;
      if (cause === ERASED || (!erased.isEmpty && erased.has(row.cells ?? text.split(/[,;|\t]/)))) {
        this.erasedRows++;
        this.reject({ file, line: row.line, cause: ERASED, text: "" });
      } else this.reject({ file, line: row.line, cause, text }, row.cells && cellsByColumn(table.columns, row.cells));
    };
    let last: Row | undefined;
    for await (const batch of table.batches) {
      batch.forEach(addRow);
      last = batch.at(-1) ?? last;
      this.rows += batch.length;
      onProgress(table.progress());
      await this.editor.keepPace();
    }
    return last;
  }

  private reject(reject: Reject, cells: string | null = null): void {
    insertReject(this.workspace.connection, this.source.id, { ...reject, cells, nextRecord: this.editor.nextId });
    if (this.rejects++ < FIRST_REJECTS) this.firstRejects.push({ ...reject, text: reject.text.slice(0, 200) });
  }
}

/** Cells past the last column stay with that one. */
function cellsByColumn(columns: readonly string[], cells: readonly string[]): string {
  const cellAt = (at: number): string => (at < columns.length - 1 ? (cells[at] ?? "") : cells.slice(at).join(", "));
  return JSON.stringify(Object.fromEntries(columns.map((column, at) => [column, cellAt(at)])));
}

function diffWarnings({ repeatedIds, kept, wasRenumbered, isRekeyed, keyName, identities }: SourceDiff): string[] {
  return [
    repeatedIds &&
      `${repeatedIds.toLocaleString("en")} rows repeat an earlier row's id and were kept as ID~2, ID~3 and so on. Name a better column with --key.`,
    kept &&
      `${kept.toLocaleString("en")} of the rejected rows had stored records, which were kept as they were. Mend the rows, or take them out to delete the records.`,
    ...identities.warnings,
    wasRenumbered &&
      isRekeyed &&
      `its key is now ${keyName ? `the column "${keyName}"` : "the rows' content"}. Ids and decisions stay with the businesses, and record keys have changed.`,
    wasRenumbered &&
      !isRekeyed &&
      `the column "${keyName}" only numbers the rows, so they were matched by their content. Ids and decisions stay with the businesses, and record keys have changed. Name a true id with --key.`,
  ].filter((warning) => typeof warning === "string" && warning !== "") as string[];
}

function warningsOf(layout: Layout, unusable: readonly Unusable[]): string[] {
  const [nameless, dates] = [countUnusable(unusable, "identity"), countUnusable(unusable, "updated_at")];
  return [
    ...(nameless
      ? [
          `no name, website or phone in ${nameless.toLocaleString("en")} of the rows. Each is kept as a company by itself.`,
        ]
      : []),
    ...(dates && !layout.dates
      ? [
          `${dates.toLocaleString("en")} of the dates could not be read. For dates such as 01/02/2024, give --dates day-first or month-first.`,
        ]
      : []),
  ];
}
