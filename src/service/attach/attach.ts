import type { AttachedColumn, Attachment, ColumnRole } from "../../model/attachment.ts";
import type { SourceConfig } from "../../model/config.ts";
import { FirmgraphError } from "../../model/errors.ts";
import type { DateOrder } from "../../model/record.ts";
import { parseTime } from "../../normalize/scalars.ts";
import { DateStyle } from "../../read/date-style.ts";
import { type Input, type InputFile, withInputs } from "../../read/inputs.ts";
import { tooLarge } from "../../read/limits.ts";
import { openTable } from "../../read/open.ts";
import type { Row } from "../../read/table.ts";
import {
  countUnmatchedRows,
  createAttachment,
  dropAttachment,
  indexFacts,
  insertAttachmentReject,
  listAttachments,
} from "../../store/attachments.ts";
import type { Connection, SqlValue } from "../../store/connection.ts";
import { VIEW_NAMES } from "../../store/views.ts";
import { chosenSource } from "../load/edit.ts";
import { runTask, type WriteOptions } from "../run.ts";
import { findRoles, type NamedRoles, TypeFinder } from "./columns.ts";

export interface AttachOptions
  extends NamedRoles,
    Pick<WriteOptions, "dryRun" | "onProgress">,
    Pick<SourceConfig, "delimiter" | "encoding" | "sheet" | "dates"> {
  /** By default, the file's name. A table of the same name is replaced. */
  readonly name?: string;
  /** Whose records the rows point at. For facts it can be left out where there is only one source. */
  readonly source?: string;
}

export interface AttachSummary extends Pick<Attachment, "name" | "kind" | "source"> {
  readonly columns: readonly (AttachedColumn & { readonly role: ColumnRole | null })[];
  readonly rows: number;
  readonly rejects: number;
  /** Rows that name a record which is not loaded. They count once it is. */
  readonly unmatched: number;
  readonly warnings: readonly string[];
}

const NAME = /^[a-z_]\w{0,62}$/i;
/** SQLite allows 2,000 columns, and a view adds some. */
const MAX_ATTACHED_COLUMNS = 1990;

/** Loads a table of facts or links, whole or not at all. */
export function attach(connection: Connection, input: Input, options: AttachOptions): Promise<AttachSummary> {
  return withInputs([input], undefined, async (files, skipped) => {
    if (files.some(({ source }) => source !== files[0].source))
      throw new FirmgraphError(
        "USAGE",
        `${typeof input === "string" ? input : input.name} holds several tables. Attach them one at a time.`,
      );
    const name = options.name ?? files[0].source.replace(/\W+/g, "_").replace(/^(?=\d)/, "_");
    if (!NAME.test(name) || /^sqlite_/i.test(name) || VIEW_NAMES.includes(name.toLowerCase())) {
      throw new FirmgraphError(
        "USAGE",
        `A table cannot be called "${name}". Give --name a word of letters, digits and _ that is none of: ${VIEW_NAMES.join(", ")}.`,
      );
    }
    const task = {
      kind: "attach",
      write: () => load(connection, files, name, options),
      describe: () => name,
      report: (_: unknown, summary: AttachSummary) => ({ summary }),
    };
    const { summary } = await runTask(connection, task, { dryRun: options.dryRun, onProgress: options.onProgress });
    return { ...summary, warnings: [...skipped, ...summary.warnings] };
  });
}

export async function detach(connection: Connection, name: string, options: WriteOptions): Promise<void> {
  const write = (): void => {
    if (!dropAttachment(connection, name)) throw noSuchTable(name, listAttachments(connection));
  };
  await runTask(connection, { kind: "detach", write, describe: () => name, report: () => ({}) }, options);
}

export function noSuchTable(name: string, known: readonly Attachment[]): FirmgraphError {
  const names = known.map((each) => each.name).join(", ") || "none yet";
  return new FirmgraphError("NOT_FOUND", `There is no such table as "${name}". The ones to choose from are: ${names}.`);
}

/** Reads the files for their types alone, so that no late value is forced into a number. */
async function describe(
  connection: Connection,
  files: readonly InputFile[],
  options: AttachOptions,
): Promise<Omit<Attachment, "id" | "name"> & { dates: DateOrder | undefined }> {
  const style = new DateStyle();
  const { label } = files[0];
  let found: (Pick<Attachment, "kind" | "source" | "roles"> & { types: TypeFinder }) | undefined;
  for await (const { columns, rows } of batchesOf(files, options, new Set())) {
    if (!found) {
      const { kind, roles } = findRoles(columns, options, label);
      const source = kind === "links" && !options.source ? null : chosenSource(connection, options.source).name;
      found = { kind, source, roles, types: new TypeFinder(columns, roles) };
    }
    const { time } = found.roles;
    for (const row of rows) {
      if (row.kind !== "row") continue;
      found.types.add(row.cells);
      if (time !== undefined) style.note(row.cells[time]);
    }
    if (found.types.isSettled && (time === undefined || options.dates)) break;
  }
  const { kind, source, roles, types } = found as NonNullable<typeof found>;
  const columns = types.result();
  if (roles.rating !== undefined && columns[roles.rating].type === "TEXT") {
    throw new FirmgraphError(
      "BAD_INPUT",
      `${label}: the ratings in "${columns[roles.rating].name}" are not all plain numbers. Correct them, or attach with --rating "".`,
    );
  }
  return { kind, source, roles, columns, dates: options.dates ?? style.order };
}

async function load(
  connection: Connection,
  files: readonly InputFile[],
  name: string,
  options: AttachOptions,
): Promise<AttachSummary> {
  const { kind, source, roles, columns, dates } = await describe(connection, files, options);
  const warnings = new Set<string>();
  dropAttachment(connection, name);
  const { attachment, rows: writer } = createAttachment(connection, { name, kind, source, columns, roles });
  const keys = [roles.record, roles.from, roles.to];
  const ends = kind === "links" ? [roles.from as number, roles.to as number] : [];
  const toValue = (cell: string, index: number): SqlValue => {
    if (!cell) return null;
    return columns[index].type !== "TEXT" ? Number(cell) : keys.includes(index) ? cell.trim() : cell;
  };
  const counts = { rows: 0, rejects: 0, timeless: 0 };
  for await (const { file, rows } of batchesOf(files, options, warnings)) {
    for (const row of rows) {
      if (row.kind === "reject" || ends.some((index) => !row.cells[index].trim())) {
        const { cause, text } =
          row.kind === "reject" ? row : { cause: "an end is empty", text: JSON.stringify(row.cells) };
        insertAttachmentReject(connection, attachment, { file, line: row.line, cause, text });
        counts.rejects++;
        continue;
      }
      const written = roles.time === undefined ? "" : row.cells[roles.time].trim();
      const time = written && parseTime(written, dates);
      if (written && !time) counts.timeless++;
      writer.add(...row.cells.map(toValue), time || null);
      counts.rows++;
    }
  }
  writer.flush();
  if (kind === "facts") indexFacts(connection, attachment);
  if (counts.timeless)
    warnings.add(`${counts.timeless} of the times could not be read. For dates such as 01/02/2024, give --dates.`);

  const roleAt = new Map(Object.entries(roles).map(([role, index]) => [index, role as ColumnRole]));
  return {
    name,
    kind,
    source,
    columns: columns.map((column, index) => ({ ...column, role: roleAt.get(index) ?? null })),
    rows: counts.rows,
    rejects: counts.rejects,
    unmatched: countUnmatchedRows(connection, attachment),
    warnings: [...warnings],
  };
}

/** The first batch of each file is empty, so that a file with no rows still shows its columns. */
async function* batchesOf(
  files: readonly InputFile[],
  options: SourceConfig,
  warnings: Set<string>,
): AsyncGenerator<{ file: string; columns: readonly string[]; rows: readonly Row[] }> {
  let columns: readonly string[] | undefined;
  for (const file of files) {
    const table = await openTable(file, options);
    try {
      columns ??= table.columns;
      if (columns.length > MAX_ATTACHED_COLUMNS)
        throw tooLarge(file.label, "it has too many columns", MAX_ATTACHED_COLUMNS, "Leave some out.");
      if (JSON.stringify(table.columns) !== JSON.stringify(columns))
        throw new FirmgraphError(
          "BAD_INPUT",
          `${file.label} has other columns than ${files[0].label}. Attach it by itself.`,
        );
      yield { file: file.label, columns, rows: [] };
      for await (const rows of table.batches) yield { file: file.label, columns, rows };
      for (const warning of table.warnings) warnings.add(warning);
    } finally {
      table.close();
    }
  }
}
