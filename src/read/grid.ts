import type { SourceConfig } from "../model/config.ts";
import type { CellType } from "../model/record.ts";
import { findHeading, type Heading, requireHeader } from "./heading.ts";
import { requireColumnCount } from "./limits.ts";
import { type GoodRow, nameColumns, sampleOf, type Table } from "./table.ts";
import { withoutTotals } from "./totals.ts";

const BATCH_ROWS = 5000;

/** Rows that are all in memory and all as wide, with their header among them. */
export interface Grid {
  readonly rows: readonly GoodRow[];
  readonly heading: Heading | undefined;
  readonly types?: readonly CellType[];
}

/** Empty rows are skipped. `lines` may be sparse. */
export function gridOf(lines: readonly (readonly string[] | undefined)[], label: string): Grid {
  const width = lines.reduce((widest, cells) => Math.max(widest, cells?.length ?? 0), 0);
  requireColumnCount(label, width);
  const rows = lines.flatMap((cells, index): GoodRow[] =>
    cells?.some((cell) => cell.trim())
      ? [{ kind: "row", line: index + 1, cells: Array.from({ length: width }, (_, at) => cells[at] ?? "") }]
      : [],
  );
  return { rows, heading: findHeading(rows, width) };
}

export function gridTable(
  grid: Grid,
  format: string,
  label: string,
  options: SourceConfig,
  warnings: ReadonlySet<string>,
): Table {
  const heading = requireHeader(grid.heading, label, options);
  const rows = grid.rows.filter(({ line }) => line > (heading?.line ?? 0));
  let done = 0;
  async function* batches(): AsyncGenerator<GoodRow[]> {
    while (done < rows.length) {
      done += BATCH_ROWS;
      yield rows.slice(done - BATCH_ROWS, done);
    }
  }
  return {
    format,
    columns: nameColumns(heading?.cells ?? []),
    types: grid.types,
    sample: sampleOf(rows),
    batches: withoutTotals(batches()),
    warnings,
    progress: () => Math.min(done / (rows.length || 1), 1),
    close() {},
  };
}
