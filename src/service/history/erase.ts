import { hashesOf, hashOfRef, tellingCells } from "../../engine/local/load/erased-rows.ts";
import { RecordEditor } from "../../engine/local/load/record-editor.ts";
import type { Workspace } from "../../engine/local/workspace.ts";
import { CONTACT_FIELDS, cellsOf, NAME_FIELDS } from "../../engine/steps/marks.ts";
import { searchWords } from "../../engine/steps/search-text.ts";
import { sourceConfigOf } from "../../model/config.ts";
import { FirmgraphError } from "../../model/errors.ts";
import { type Field, LIST_SEPARATOR, valuesOf } from "../../model/fields.ts";
import { parseCells } from "../../model/packing.ts";
import { formatRef, type Layout, parseRef } from "../../model/record.ts";
import { mainNameOf, normalizeRecord } from "../../normalize/record.ts";
import { buildLayout } from "../../read/mapping.ts";
import type { Connection } from "../../store/connection.ts";
import {
  deletedWithKey,
  deleteEmbeddings,
  deleteErasure,
  insertErasure,
  removeTraces,
  type Traces,
} from "../../store/erasure.ts";
import { memberIds, readMembership } from "../../store/members.ts";
import { currentState, versionsOfRecord } from "../../store/record-versions.ts";
import { findRecordId, refOfRecord } from "../../store/records.ts";
import { findLayout } from "../../store/source-versions.ts";
import { findSource, type StoredSource } from "../../store/sources.ts";
import { findRecord } from "../query/find.ts";
import { type RunSummary, runTask, type WriteOptions } from "../run.ts";

export interface EraseOptions extends WriteOptions {
  /** Erase nothing, and let the rows of these erased records be loaded again. */
  readonly allow?: boolean;
}

export interface EraseSummary extends RunSummary {
  readonly erased: number;
  readonly allowed: number;
}

type Erased = Traces["records"][number];

interface Row {
  readonly layout: Layout;
  readonly cells: readonly string[];
}

const SHOWN_RECORDS = 5;
/** Decisions cut a name short at this length. */
const SHORT_NAME = 60;

/** Deletes records, live or deleted, with all that the file keeps of them. */
export function erase(connection: Connection, refs: readonly string[], options: EraseOptions): Promise<EraseSummary> {
  if (!refs.length) throw new FirmgraphError("USAGE", "Name at least one record.");
  if (options.allow) return allow(connection, refs, options);
  return runTask(
    connection,
    {
      kind: "erase",
      write(workspace, changes) {
        const records = [
          ...new Map(refs.flatMap((ref) => recordsNamed(workspace, ref)).map((each) => [each.id, each])).values(),
        ];
        const rows = records.map(({ id }) => rowsOf(workspace, id));
        const warnings = othersWarnings(connection, records);
        const editor = new RecordEditor(workspace, changes);
        records.forEach((record, at) => {
          const cells = rows[at].flatMap((row) => tellingCells(row.layout, row.cells));
          insertErasure(connection, [hashOfRef(record), ...hashesOf(cells)]);
          if (currentState(connection, record.id))
            editor.delete(record.id, (findSource(connection, record.source) as StoredSource).id);
        });
        editor.flush();
        return { records, rows: rows.flat(), warnings };
      },
      describe: ({ records: { length } }) => (length === 1 ? "1 record" : `${length} records`),
      report(_, { records, rows, warnings }) {
        removeTraces(connection, { records, ...testsOf(rows) });
        for (const { layout, cells } of warnings.length ? [] : rows)
          deleteEmbeddings(connection, mainNameOf(cells, layout));
        return { erased: records.length, allowed: 0, warnings };
      },
    },
    options,
  );
}

function allow(connection: Connection, refs: readonly string[], options: WriteOptions): Promise<EraseSummary> {
  return runTask(
    connection,
    {
      kind: "allow",
      write() {
        for (const text of new Set(refs)) {
          const ref = parseRef(text);
          if (ref && deleteErasure(connection, hashOfRef(ref))) continue;
          throw new FirmgraphError(
            "NOT_FOUND",
            `"${text}" was not erased. Write it as source:key, as it was when it was erased.`,
          );
        }
        return new Set(refs).size;
      },
      describe: (count) => (count === 1 ? "1 erased record" : `${count} erased records`),
      report: (_, allowed) => ({ erased: 0, allowed }),
    },
    options,
  );
}

function recordsNamed(workspace: Workspace, text: string): Erased[] {
  const ref = parseRef(text);
  const deleted = ref && !findRecordId(workspace.connection, ref) ? deletedWithKey(workspace.connection, ref) : [];
  if (deleted.length) return deleted;
  const { id, source, key } = findRecord(workspace, text);
  return [{ id, source, key }];
}

/** Every version of a record that is kept. */
function rowsOf({ connection, config }: Workspace, record: number): Row[] {
  const states = [
    ...versionsOfRecord(connection, record, 0).map(({ state }) => state),
    currentState(connection, record),
  ];
  return states.flatMap((state) => {
    const stored = state && findLayout(connection, state.layoutId);
    return stored
      ? { layout: buildLayout(stored, sourceConfigOf(config, stored.source)), cells: parseCells(state.cells) }
      : [];
  });
}

function othersWarnings(connection: Connection, records: readonly Erased[]): string[] {
  const erased = new Set(records.map(({ id }) => id));
  const companies = new Set(records.flatMap(({ id }) => readMembership(connection, id)?.company ?? []));
  const others = [...companies]
    .flatMap((company) => memberIds(connection, "company", company, erased.size + SHOWN_RECORDS))
    .filter((id) => !erased.has(id))
    .map((id) => formatRef(refOfRecord(connection, id)));
  if (!others.length) return [];
  const more = others.length > SHOWN_RECORDS ? " and others" : "";
  return [
    `the same company still has ${others.slice(0, SHOWN_RECORDS).join(", ")}${more}. Erase those too, if they are of the same person.`,
  ];
}

/** Values are looked for as whole words, as they were written and as they were cleaned. */
function testsOf(rows: readonly Row[]): Pick<Traces, "names" | "mentions"> {
  const wordsOf = (text: string): string => ` ${searchWords(text.replace(/\\[nrt]/g, " ")).join(" ")} `;
  const testOf = (values: readonly string[]): ((text: string) => boolean) => {
    const shortened = values.map((value) => value.slice(0, SHORT_NAME));
    const phrases = [...new Set([...values, ...shortened].map(wordsOf))].filter((phrase) => phrase.trim());
    return (text) => {
      const words = wordsOf(text);
      return phrases.some((phrase) => words.includes(phrase));
    };
  };
  const cleaned = rows.map(({ layout, cells }) => valuesOf(normalizeRecord(cells, layout, []).fields));
  const named = [
    ...rows.flatMap(({ layout, cells }) => cellsOf(layout, cells, [...NAME_FIELDS, ...CONTACT_FIELDS])),
    ...cleaned.flatMap((values) =>
      [...NAME_FIELDS, ...CONTACT_FIELDS].flatMap((field) => values[field as Field]?.split(LIST_SEPARATOR) ?? []),
    ),
  ];
  const others = [
    ...rows.flatMap(({ layout, cells }) => tellingCells(layout, cells)),
    ...cleaned.flatMap(({ address }) => address ?? []),
  ];
  return { names: testOf(named), mentions: testOf([...named, ...others]) };
}
