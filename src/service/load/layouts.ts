import { columnOfKeyPart, isKeyField } from "../../normalize/user-keys.ts";
import { guessKeyColumn } from "../../read/headers.ts";
import { detectMapping, findColumn, requireIdentifyingField } from "../../read/mapping.ts";
import {
  insertLayout,
  layoutsOfSource,
  listSources,
  type StoredLayout,
  type StoredSource,
} from "../../store/sources.ts";
import { type SourceLayout, sourceConfigOf, type Workspace } from "../workspace.ts";
import { contentHasher } from "./row-identity.ts";

/** How to load the rows of one table. */
export interface Reading {
  readonly layout: SourceLayout;
  readonly keyColumn: number | undefined;
  /** The user named the key column, so a row with no key, or a repeated one, is a fault. */
  readonly isKeyStrict: boolean;
  hash(cells: readonly string[]): number;
}

type Sample = readonly (readonly string[])[];

/** A header that the source has had before is read as it was then, whatever rows come with it now. */
export function readingFor(
  workspace: Workspace,
  source: StoredSource,
  columns: readonly string[],
  sample: Sample,
  label: string,
): Reading {
  const options = sourceConfigOf(workspace.config, source.name);
  const known = layoutsOfSource(workspace.connection, source.id);
  const stored =
    known.find((layout) => JSON.stringify(layout.columns) === JSON.stringify(columns)) ??
    insertLayout(workspace.connection, {
      sourceId: source.id,
      source: source.name,
      columns,
      mapping: detectMapping(columns, sample),
      keyColumn: keyColumnOf(columns, sample, source.name, known) ?? null,
    });
  for (const name of Object.values(options.map ?? {}).flat()) if (name) findColumn(columns, name, label);
  const keyColumn = options.key ? findColumn(columns, options.key, label) : (stored.keyColumn ?? undefined);
  const layout = workspace.addLayout(stored);
  requireIdentifyingField(layout, label);
  return { layout, keyColumn, isKeyStrict: Boolean(options.key), hash: contentHasher(columns) };
}

function keyColumnOf(
  columns: readonly string[],
  sample: Sample,
  source: string,
  known: readonly StoredLayout[],
): number | undefined {
  const previous = known
    .map((layout) => columns.indexOf(layout.columns[layout.keyColumn ?? -1]))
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
