import { distance } from "fastest-levenshtein";
import { append } from "../../model/collections.ts";
import type { Layout } from "../../model/record.ts";
import { squash } from "../../normalize/text.ts";
import { IDENTIFYING_FIELDS } from "../../read/mapping.ts";

export interface RawRow {
  readonly layout: Layout;
  readonly cells: readonly string[];
}

/** A value in more vanished rows than this proposes none of them. */
const MAX_PROPOSALS = 8;

/**
 * In a source with no ids, an edited row looks like one that vanished and one that appeared. Pairs those that are
 * plainly the same row: they share an identifying value, few cells differ, and neither fits another row as well.
 */
export function pairEditedRows<V extends RawRow, F extends RawRow>(
  vanished: readonly V[],
  appeared: readonly F[],
): Map<F, V> {
  if (!vanished.length) return new Map();
  const byCell = new Map<string, V[]>();
  for (const row of vanished) for (const cell of namedCells(row)) append(byCell, cell, row);

  const bestOf = new Map<RawRow, { partner: RawRow | undefined; differences: number }>();
  const offer = (row: RawRow, partner: RawRow, differences: number): void => {
    const best = bestOf.get(row);
    if (!best || differences < best.differences) bestOf.set(row, { partner, differences });
    else if (differences === best.differences) best.partner = undefined;
  };
  for (const row of appeared) {
    const proposals = namedCells(row).map((cell) => byCell.get(cell) ?? []);
    for (const old of new Set(proposals.filter((rows) => rows.length <= MAX_PROPOSALS).flat())) {
      const differences = differencesIfSame(old, row);
      if (differences === undefined) continue;
      offer(row, old, differences);
      offer(old, row, differences);
    }
  }
  const pairs = new Map<F, V>();
  for (const row of appeared) {
    const partner = bestOf.get(row)?.partner;
    if (partner && bestOf.get(partner)?.partner === row) pairs.set(row, partner as V);
  }
  return pairs;
}

function namedCells({ layout, cells }: RawRow): string[] {
  return cells.flatMap((cell, index) => (cell ? `${layout.columns[index]}\0${cell}` : []));
}

/** Only columns that both rows have are compared, and those that feed no field count for little: they hold counters and dates. */
function differencesIfSame(old: RawRow, row: RawRow): number | undefined {
  const { columns, mapping } = row.layout;
  const identifying = IDENTIFYING_FIELDS.flatMap((field) => mapping[field] ?? []);
  const mapped = Object.entries(mapping).flatMap(([field, indexes]) => (field === "updated_at" ? [] : indexes));
  let equal = 0;
  let different = 0;
  let incidental = 0;
  let sharesIdentity = false;
  columns.forEach((column, index) => {
    const before = old.cells[old.layout.columns.indexOf(column)];
    const after = row.cells[index];
    if (before === undefined || (!before && !after)) return;
    if (before === after) {
      equal++;
      sharesIdentity ||= identifying.includes(index);
    } else if (mapped.includes(index) && before && after) different++;
    else incidental++;
  });
  const isSame = different <= Math.max(1, equal / 2.5) && (sharesIdentity || isRespelling(old, row));
  return isSame ? different + incidental / 100 : undefined;
}

function isRespelling(old: RawRow, row: RawRow): boolean {
  const [before, after] = [old, row].map(({ layout, cells }) => squash(cells[layout.mapping.name?.[0] ?? -1] ?? ""));
  return (
    before !== "" &&
    after !== "" &&
    (before.startsWith(after) || after.startsWith(before) || distance(before, after) <= before.length / 4)
  );
}
