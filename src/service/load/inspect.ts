import { planLayout } from "../../engine/local/load/layouts.ts";
import { storedConfig } from "../../engine/local/stored-config.ts";
import type { SourceConfig } from "../../model/config.ts";
import { sourceConfigOf } from "../../model/config.ts";
import { RECORD_FIELDS, type RecordField } from "../../model/fields.ts";
import { type Input, type InputFile, withInputs } from "../../read/inputs.ts";
import { keyColumnOf } from "../../read/layout.ts";
import { buildLayout, indexOfColumn } from "../../read/mapping.ts";
import { openTable } from "../../read/open.ts";
import type { Connection } from "../../store/connection.ts";
import { findSource } from "../../store/sources.ts";
import { withOptions } from "./ingest.ts";

export interface Inspection {
  readonly source: string;
  /** How many records the source has now. */
  readonly existingRecords: number;
  /** How many tables the file holds. */
  readonly tables: number;
  readonly format: string;
  /** Those of a workbook. */
  readonly sheets: readonly string[];
  /** The columns that are remembered for the source, and that this file lacks. A load is refused until others are named. */
  readonly missing: readonly { readonly column: string; readonly role: RecordField | "key" }[];
  readonly key: string | null;
  readonly columns: readonly {
    readonly name: string;
    readonly field: RecordField | null;
    readonly samples: readonly string[];
  }[];
}

const SAMPLES = 3;
const SAMPLE_LENGTH = 120;

/** How a file would be read into its source, from its first rows. Of an archive, the first table is shown. */
export function inspect(
  connection: Connection,
  input: Input,
  given: SourceConfig & { source?: string },
): Promise<Inspection> {
  return withInputs([input], given.source, async (files) => ({
    ...(await inspectFile(connection, files[0], given)),
    tables: files.length,
  }));
}

export async function inspectFile(
  connection: Connection,
  file: InputFile,
  given: SourceConfig,
): Promise<Omit<Inspection, "tables">> {
  const { source } = file;
  const options = sourceConfigOf(withOptions(storedConfig(connection), [source], given), source);
  const table = await openTable(file, options);
  table.close();
  const { columns, sample, format } = table;
  const plan = planLayout(connection, source, columns, sample, table.keyColumn);
  const { mapping } = buildLayout(plan, options);
  return {
    source,
    existingRecords: findSource(connection, source)?.records ?? 0,
    format,
    sheets: table.sheets ?? [],
    missing: (["key", ...RECORD_FIELDS] as const).flatMap((role) =>
      [(role === "key" ? options.key : options.map?.[role]) ?? []]
        .flat()
        .flatMap((column) => (column && indexOfColumn(columns, column) < 0 ? { column, role } : [])),
    ),
    key: columns[keyColumnOf(plan, options.key) ?? plan.keyColumn ?? -1] ?? null,
    columns: columns.map((name, index) => ({
      name,
      field: RECORD_FIELDS.find((field) => mapping[field]?.includes(index)) ?? null,
      samples: [...new Set(sample.map((cells) => cells[index].slice(0, SAMPLE_LENGTH)))]
        .filter((cell) => cell.trim())
        .slice(0, SAMPLES),
    })),
  };
}
