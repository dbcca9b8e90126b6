// Settles how each table is read, as a first load of the same files would.

import { groupBy } from "../../base/collections.ts";
import { sourceConfigOf } from "../../model/config.ts";
import { requireSourceName } from "../../model/record.ts";
import { chooseLayout, requireNamedColumns } from "../../read/layout.ts";
import { buildLayout, requireIdentifyingField } from "../../read/mapping.ts";
import { headerOf } from "../../read/object-table.ts";
import { relationColumns } from "../../read/relations.ts";
import { emptyFile } from "../../read/table.ts";
import type { Flow } from "./flow.ts";
import type { JobLayout } from "./job.ts";
import { detect, type Parsed } from "./steps/parse.ts";
import type { Placed } from "./steps/records.ts";

function columnsOf(portions: readonly Parsed[]): readonly string[] {
  if (portions.length === 1 || !portions[0].filled) return portions[0].columns;
  return headerOf(
    [...new Set(portions.flatMap(({ columns }) => columns))],
    new Set(portions.flatMap(({ filled }) => filled ?? [])),
  );
}

function positionsIn(portion: Parsed, columns: readonly string[]): number[] {
  return columns.map((column) => portion.columns.indexOf(column));
}

/** Each of `parsed` is a table, as what its portions gave. Rows are numbered from 1, source by source. */
export async function placeTables(
  flow: Flow,
  parsed: readonly Parsed[][],
): Promise<{ layouts: JobLayout[]; tables: Record<number, Placed> }> {
  const all = parsed.map((portions) => ({ ...portions[0], portions, columns: columnsOf(portions) }));
  const headers = all.map(({ id, source, columns, portions }) => [
    id,
    { source, columns, positions: positionsIn(portions[0], columns) },
  ]);
  const reports = await flow.run(detect, Object.fromEntries(headers), { tasks: Math.ceil(all.length / 100) });
  const detected = new Map(reports.flat().map(([id, layout, isNumbered]) => [id, { layout, isNumbered }]));
  const layouts: JobLayout[] = [];
  const tables: Record<number, Placed> = {};
  let firstNumber = 1;
  for (const [source, own] of groupBy(all, (table) => table.source)) {
    requireSourceName(source);
    if (own.every(({ columns }) => !columns.length)) throw emptyFile(own[0].label);
    const options = sourceConfigOf(flow.setup.config, source);
    for (const { id, label, columns, portions } of own.filter((table) => table.columns.length)) {
      let layout: Placed["layout"] = columns;
      if (Object.keys(options.map ?? {}).length || !relationColumns(columns)) {
        const { layout: found, isNumbered } = detected.get(id) as { layout: JobLayout; isNumbered: boolean };
        const chosen = chooseLayout(
          layouts.filter((known) => known.source === source),
          found,
        );
        requireNamedColumns(options, columns, label);
        requireIdentifyingField(buildLayout(chosen, options), label);
        layout = layouts.indexOf(chosen as JobLayout);
        if (layout < 0) layout = layouts.push({ ...chosen, source, isNumbered: isNumbered && !options.key }) - 1;
      }
      let linesBefore = 0;
      for (const portion of portions) {
        const positions = portions.length > 1 && portion.filled ? positionsIn(portion, columns) : undefined;
        tables[portion.id] = { source, label, layout, positions, firstNumber, linesBefore };
        firstNumber += portion.rows;
        linesBefore += portion.lines;
      }
    }
  }
  return { layouts, tables };
}
