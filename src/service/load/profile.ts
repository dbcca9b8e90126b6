import type { Habit } from "../../match/habits.ts";
import type { SourceConfig } from "../../model/config.ts";
import type { RecordField } from "../../model/fields.ts";
import { cleanText } from "../../normalize/text.ts";
import { type Input, type InputFile, withInputs } from "../../read/inputs.ts";
import { openTable } from "../../read/open.ts";
import { Connection } from "../../store/connection.ts";
import { habitOfFiles } from "./habits.ts";
import { inspectFile } from "./inspect.ts";
import { ValueCounter } from "./value-counter.ts";

export interface ColumnProfile {
  readonly name: string;
  readonly field: RecordField | null;
  /** Its first few values. */
  readonly samples: readonly string[];
  /** The share of rows whose cell is empty or a placeholder. */
  readonly missing: number;
  /** Different values, as a share of the cells that are not missing. */
  readonly distinct: number;
  /** Placeholders too. */
  readonly mostRepeated: readonly { readonly value: string; readonly rows: number }[];
  /** The column has too many different values to count each. */
  readonly isEstimate: boolean;
}

export interface FileProfile {
  readonly file: string;
  readonly format: string;
  readonly sheets: readonly string[];
  readonly rows: number;
  readonly rejects: number;
  readonly key: string | null;
  readonly columns: readonly ColumnProfile[];
  /** How tidily it spells its names. */
  readonly habit: Habit;
  readonly warnings: readonly string[];
}

/** Over all the columns of a file. */
const COUNTED_VALUES = 2_000_000;
const REPEATED_VALUES = 5;

/** Describes each table behind some paths, as a first load would read it. */
export function profile(paths: readonly Input[], options: SourceConfig = {}): Promise<FileProfile[]> {
  return withInputs(paths, "profiled", async (files, skipped) => {
    const empty = new Connection(":memory:", { create: true });
    try {
      const profiles: FileProfile[] = [];
      for (const file of files) profiles.push(await profileFile(empty, file, options));
      return profiles.map((each, at) => (at ? each : { ...each, warnings: [...skipped, ...each.warnings] }));
    } finally {
      empty.close();
    }
  });
}

async function profileFile(connection: Connection, file: InputFile, options: SourceConfig): Promise<FileProfile> {
  const { format, sheets, key, columns } = await inspectFile(connection, file, options);
  const capacity = Math.floor(COUNTED_VALUES / columns.length);
  const tallies = columns.map(() => ({
    filled: 0,
    values: new ValueCounter(capacity),
    placeholders: new ValueCounter(100),
  }));
  let [rows, rejects] = [0, 0];
  const table = await openTable(file, options);
  try {
    for await (const batch of table.batches) {
      for (const row of batch) {
        if (row.kind === "reject") {
          rejects++;
          continue;
        }
        rows++;
        row.cells.forEach((cell, index) => {
          const [tally, value] = [tallies[index], cell.trim()];
          if (!value) return;
          const isUsable = cleanText(value) !== "";
          tally.filled += Number(isUsable);
          (isUsable ? tally.values : tally.placeholders).add(value);
        });
      }
    }
  } finally {
    table.close();
  }
  const profiles = tallies.map(({ filled, values, placeholders }, index) => ({
    ...columns[index],
    missing: rows && (rows - filled) / rows,
    distinct: filled && Math.min(values.distinct / filled, 1),
    mostRepeated: [values, placeholders]
      .flatMap((counter) => counter.mostRepeated(REPEATED_VALUES))
      .sort((a, b) => b.rows - a.rows)
      .slice(0, REPEATED_VALUES),
    isEstimate: values.isEstimate,
  }));
  const habit = await habitOfFiles([file], options);
  return {
    file: file.label,
    format,
    sheets,
    rows,
    rejects,
    key,
    columns: profiles,
    habit,
    warnings: [...table.warnings],
  };
}
