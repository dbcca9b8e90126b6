import { sourceConfigOf } from "../../../model/config.ts";
import { columnOfKeyPart, isKeyField } from "../../../normalize/user-keys.ts";
import { chooseLayout, type DetectedLayout, detectLayout, keyColumnOf } from "../../../read/layout.ts";
import { requireIdentifyingField } from "../../../read/mapping.ts";
import type { Table } from "../../../read/table.ts";
import type { Connection } from "../../../store/connection.ts";
import {
  findSource,
  insertLayout,
  layoutsOfSource,
  listSources,
  type StoredLayout,
  type StoredSource,
  saveTypes,
} from "../../../store/sources.ts";
import { contentHasher } from "../../steps/row-identity.ts";
import type { SourceLayout, Workspace } from "../workspace.ts";

/** How to load the rows of one table. */
export interface Reading {
  readonly layout: SourceLayout;
  readonly keyColumn: number | undefined;
  /** The user named the key column, so a row with no key, or a repeated one, is a fault. */
  readonly isKeyStrict: boolean;
  hash(cells: readonly string[]): number;
}

type Sample = readonly (readonly string[])[];

/** How a table would be read. A header that is new to the source has no id yet. */
export function planLayout(
  connection: Connection,
  source: string,
  columns: readonly string[],
  sample: Sample,
  keyColumn?: number,
): DetectedLayout & { id?: number } {
  const stored = findSource(connection, source);
  const found = detectLayout(source, columns, sample);
  return chooseLayout(stored ? layoutsOfSource(connection, stored.id) : [], {
    ...found,
    keyColumn: keyColumn ?? found.keyColumn,
  });
}

export function layoutFor(
  { connection }: Workspace,
  source: StoredSource,
  { columns, sample, keyColumn, types }: Pick<Table, "columns" | "sample" | "keyColumn" | "types">,
): StoredLayout {
  const { id, ...plan } = planLayout(connection, source.name, columns, sample, keyColumn);
  const layout = { ...plan, sourceId: source.id, source: source.name };
  const stored = id ? { ...layout, id } : insertLayout(connection, layout);
  if (types) saveTypes(connection, stored.id, types);
  return stored;
}

export function readingFor(workspace: Workspace, stored: StoredLayout, label: string): Reading {
  const { key } = sourceConfigOf(workspace.config, stored.source);
  const layout = workspace.addLayout(stored);
  requireIdentifyingField(layout, label);
  return {
    layout,
    keyColumn: keyColumnOf(stored, key),
    isKeyStrict: Boolean(key),
    hash: contentHasher(stored.columns),
  };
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
