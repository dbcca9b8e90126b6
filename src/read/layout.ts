import type { SourceConfig } from "../model/config.ts";
import type { DateOrder, Layout, Mapping } from "../model/record.ts";
import { guessKeyColumn } from "./headers.ts";
import { detectDateOrder, detectMapping, findColumn, headerWarnings, indexOfColumn } from "./mapping.ts";
import { storeListWarnings } from "./store-lists.ts";

/** What a table's header and first rows show. The configuration is laid over it. */
export interface DetectedLayout {
  readonly columns: readonly string[];
  readonly mapping: Mapping;
  readonly dates: DateOrder | null;
  readonly keyColumn: number | null;
}

export function detectLayout(
  source: string,
  columns: readonly string[],
  sample: readonly (readonly string[])[],
): DetectedLayout {
  const mapping = detectMapping(columns, sample);
  const keyColumn = guessKeyColumn(columns, sample, source) ?? null;
  return { columns, mapping, dates: detectDateOrder(mapping, sample), keyColumn };
}

/**
 * A header that the source has had before is read as it was then, whatever rows come with it now. `known` are the
 * source's layouts, the oldest first. Returns one of them, or a new one.
 */
export function chooseLayout<L extends DetectedLayout>(known: readonly L[], found: DetectedLayout): L | DetectedLayout {
  const { columns, dates } = found;
  const same = known.filter((layout) => JSON.stringify(layout.columns) === JSON.stringify(columns));
  if (same.length) {
    const { mapping, keyColumn } = same[0];
    return same.findLast((layout) => !dates || layout.dates === dates) ?? { columns, mapping, dates, keyColumn };
  }
  const earlierKey = known
    .map((layout) => indexOfColumn(columns, layout.columns[layout.keyColumn ?? -1] ?? ""))
    .find((index) => index >= 0);
  // A column that the source has had, and has not been keyed by, does not become its key unasked.
  const guessed = columns[found.keyColumn ?? -1];
  const wasPassedOver =
    known.length > 0 &&
    known.every((layout) => layout.keyColumn === null) &&
    known.some((layout) => layout.columns.includes(guessed));
  return { ...found, keyColumn: earlierKey ?? (wasPassedOver ? null : found.keyColumn) };
}

/** `key` is the column that the user named. */
export function keyColumnOf({ columns, keyColumn }: DetectedLayout, key: string | undefined): number | undefined {
  const index = key ? indexOfColumn(columns, key) : (keyColumn ?? -1);
  return index < 0 ? undefined : index;
}

/** A file must have every column that the user has named for its source. */
export function requireNamedColumns({ key, map = {} }: SourceConfig, columns: readonly string[], label: string): void {
  for (const name of [key, ...Object.values(map).flat()]) if (name) findColumn(columns, name, label);
}

/** The doubts about how a table is read. */
export function layoutWarnings(
  layout: Layout,
  sample: readonly (readonly string[])[],
  options: SourceConfig,
): string[] {
  return [...headerWarnings(layout, sample, options), ...storeListWarnings(layout, sample)];
}
