// The records of some sources, as their files had them.

import { chunksOf } from "../../base/collections.ts";
import type { SourceLayout, Workspace } from "../../engine/local/workspace.ts";
import { cellsOf, NAME_FIELDS } from "../../engine/steps/marks.ts";
import { isContentKey } from "../../engine/steps/row-identity.ts";
import { parseCells } from "../../model/packing.ts";
import { findColumn } from "../../read/mapping.ts";
import { readRecords } from "../../store/records.ts";
import type { StoredSource } from "../../store/sources.ts";
import { layoutsOfSource } from "../../store/sources.ts";

export interface SourceRow {
  readonly id: number;
  readonly key: string;
  readonly layout: SourceLayout;
  readonly cells: readonly string[];
}

const ROWS_PER_READ = 2000;

export function layoutsOf(workspace: Workspace, sources: readonly StoredSource[]): SourceLayout[] {
  return sources.flatMap(({ id }) =>
    layoutsOfSource(workspace.connection, id).map((layout) => workspace.addLayout(layout)),
  );
}

/** Of records that exist, in the same order. */
export function* rowsOf(workspace: Workspace, records: ArrayLike<number>): Generator<SourceRow> {
  for (const some of chunksOf(records, ROWS_PER_READ))
    for (const { id, key, layoutId, cells } of readRecords(workspace.connection, some))
      yield { id, key, layout: workspace.layout(layoutId), cells: parseCells(cells) };
}

export function cellOf({ layout, cells }: SourceRow, column: string): string | undefined {
  return cells[layout.columns.indexOf(column)];
}

/** The rows that have something in a column, each with that. */
export function* filledCells(rows: Iterable<SourceRow>, column: string): Generator<[SourceRow, string]> {
  for (const row of rows) {
    const cell = cellOf(row, column)?.trim();
    if (cell) yield [row, cell];
  }
}

/** The column as the layouts spell it. */
export function requireColumn(layouts: readonly SourceLayout[], name: string): string {
  const columns = [...new Set(layouts.flatMap((layout) => layout.columns))];
  return columns[findColumn(columns, name, [...new Set(layouts.map(({ source }) => source))].join(" or "))];
}

/** How a message names a row: by its key, unless that is only a hash, and by its business. */
export function describeRow({ key, layout, cells }: SourceRow): string {
  const [name = ""] = cellsOf(layout, cells, NAME_FIELDS);
  return [isContentKey(key) && name ? "" : key, name.slice(0, 40)].filter(Boolean).join(" ");
}
