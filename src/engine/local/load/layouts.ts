import type { SourceConfig } from "../../../model/config.ts";
import { columnOfKeyPart, isKeyField } from "../../../normalize/user-keys.ts";
import { guessKeyColumn } from "../../../read/headers.ts";
import {
  detectDateOrder,
  detectMapping,
  findColumn,
  indexOfColumn,
  requireIdentifyingField,
} from "../../../read/mapping.ts";
import type { Connection } from "../../../store/connection.ts";
import {
  findSource,
  insertLayout,
  layoutsOfSource,
  listSources,
  type StoredLayout,
  type StoredSource,
} from "../../../store/sources.ts";
import { contentHasher } from "../../steps/row-identity.ts";
import { type SourceLayout, sourceConfigOf, type Workspace } from "../workspace.ts";

/** How to load the rows of one table. */
export interface Reading {
  readonly layout: SourceLayout;
  readonly keyColumn: number | undefined;
  /** The user named the key column, so a row with no key, or a repeated one, is a fault. */
  readonly isKeyStrict: boolean;
  hash(cells: readonly string[]): number;
}

type Sample = readonly (readonly string[])[];

/**
 * How a table would be read. A header that the source has had before is read as it was then, whatever rows come
 * with it now. A new one has no id yet.
 */
export function planLayout(
  connection: Connection,
  source: string,
  columns: readonly string[],
  sample: Sample,
): Pick<StoredLayout, "columns" | "mapping" | "dates" | "keyColumn"> & { id?: number } {
  const stored = findSource(connection, source);
  const known = stored ? layoutsOfSource(connection, stored.id) : [];
  const same = known.filter((layout) => JSON.stringify(layout.columns) === JSON.stringify(columns));
  const mapping = same[0]?.mapping ?? detectMapping(columns, sample);
  const dates = detectDateOrder(mapping, sample);
  const keyColumn = same.length ? same[0].keyColumn : (keyColumnOf(columns, sample, source, known) ?? null);
  return same.findLast((layout) => !dates || layout.dates === dates) ?? { columns, mapping, dates, keyColumn };
}

export function layoutFor(
  { connection }: Workspace,
  source: StoredSource,
  columns: readonly string[],
  sample: Sample,
): StoredLayout {
  const { id, ...plan } = planLayout(connection, source.name, columns, sample);
  const layout = { ...plan, sourceId: source.id, source: source.name };
  return id ? { ...layout, id } : insertLayout(connection, layout);
}

/** A file must have every column that the user has named for its source. */
export function requireNamedColumns({ key, map = {} }: SourceConfig, columns: readonly string[], label: string): void {
  for (const name of [key, ...Object.values(map).flat()]) if (name) findColumn(columns, name, label);
}

export function readingFor(workspace: Workspace, stored: StoredLayout, label: string): Reading {
  const { key } = sourceConfigOf(workspace.config, stored.source);
  const keyColumn = key ? indexOfColumn(stored.columns, key) : (stored.keyColumn ?? -1);
  const layout = workspace.addLayout(stored);
  requireIdentifyingField(layout, label);
  return {
    layout,
    keyColumn: keyColumn < 0 ? undefined : keyColumn,
    isKeyStrict: Boolean(key),
    hash: contentHasher(stored.columns),
  };
}

function keyColumnOf(
  columns: readonly string[],
  sample: Sample,
  source: string,
  known: readonly StoredLayout[],
): number | undefined {
  const previous = known
    .map((layout) => indexOfColumn(columns, layout.columns[layout.keyColumn ?? -1] ?? ""))
    .find((index) => index >= 0);
  return previous ?? guessKeyColumn(columns, sample, source);
}

/** Warns of exact keys that cannot match yet. A source that is loaded later may have the column, so it is no error. */
export function unknownKeyParts({ connection, config }: Workspace): string[] {
  const layouts = config.match.keys.length
    ? listSources(connection).flatMap(({ id }) => layoutsOfSource(connection, id))
    : [];
  return config.match.keys.flatMap(({ name, fields }) =>
    fields
      .filter((part) => !isKeyField(part) && layouts.every(({ columns }) => columnOfKeyPart(part, columns) < 0))
      .map((part) => `the exact key "${name}" uses "${part}", which is neither a field nor a column of any source.`),
  );
}
