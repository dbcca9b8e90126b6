// A source keeps the mapping that was detected when it was first loaded, until the user asks for today's.
import { sourceConfigOf } from "../../../model/config.ts";
import { RECORD_FIELDS } from "../../../model/fields.ts";
import { parseCells } from "../../../model/packing.ts";
import { SAMPLE_ROWS } from "../../../read/limits.ts";
import { buildLayout, detectDateOrder, detectMapping } from "../../../read/mapping.ts";
import { firstCellsOfLayout } from "../../../store/records.ts";
import { layoutsOfSource, listSources, type StoredLayout, updateLayout } from "../../../store/sources.ts";
import type { Workspace } from "../workspace.ts";

type Sample = readonly (readonly string[])[];

function detectAgain(layout: StoredLayout, sample: Sample): StoredLayout {
  const mapping = detectMapping(layout.columns, sample);
  return { ...layout, mapping, dates: detectDateOrder(mapping, sample) ?? layout.dates };
}

/** Each field that would be read otherwise, once the user's own choices are laid over both. */
function differences({ config }: Workspace, stored: StoredLayout, fresh: StoredLayout): string[] {
  const [before, after] = [stored, fresh].map((layout) => buildLayout(layout, sourceConfigOf(config, stored.source)));
  const fields = RECORD_FIELDS.flatMap((field) => {
    const [was, is] = [before, after].map(
      ({ mapping }) => mapping[field]?.map((at) => `"${stored.columns[at]}"`).join(" and ") ?? "nothing",
    );
    return was === is ? [] : `${field} from ${is}, not ${was}`;
  });
  return before.dates === after.dates ? fields : [...fields, `dates ${after.dates}`];
}

function offer(source: string, changes: readonly string[]): string {
  return `${source}: its columns would now be read differently (${changes.join("; ")}). "firmgraph rebuild --redetect" takes that up, and --map keeps a field as it is.`;
}

export function mappingWarnings(workspace: Workspace, stored: StoredLayout, sample: Sample): string[] {
  if (!sample.length || !differences(workspace, stored, detectAgain(stored, sample)).length) return [];
  // The stored rows are what a rebuild goes by, and tonight's may differ from them by chance.
  const changes = differences(workspace, stored, detectFromStored(workspace, stored));
  return changes.length ? [offer(stored.source, changes)] : [];
}

function detectFromStored({ connection }: Workspace, layout: StoredLayout): StoredLayout {
  const sample = firstCellsOfLayout(connection, layout.sourceId, layout.id, SAMPLE_ROWS).map(parseCells);
  return sample.length ? detectAgain(layout, sample) : layout;
}

/** Detects the mappings of all sources, or of some, from their stored rows. Returns what differs, in words. */
export function redetect(workspace: Workspace, isKept: boolean, sources?: readonly string[]): string[] {
  const { connection } = workspace;
  const chosen = listSources(connection).filter(({ name }) => sources?.includes(name) ?? true);
  const notes = chosen.flatMap(({ id, name }) =>
    layoutsOfSource(connection, id).flatMap((stored) => {
      const fresh = detectFromStored(workspace, stored);
      const changes = differences(workspace, stored, fresh);
      if (!changes.length) return [];
      if (!isKept) return offer(name, changes);
      updateLayout(connection, fresh);
      return `${name}: its columns are now read differently (${changes.join("; ")}).`;
    }),
  );
  return [...new Set(notes)];
}
