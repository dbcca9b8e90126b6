// In a source with no ids, an edited row looks like one that vanished and one that appeared.
import { distance } from "fastest-levenshtein";
import { append, groupBy } from "../../../base/collections.ts";
import { hashText } from "../../../base/hash.ts";
import { metresBetween } from "../../../match/place.ts";
import { IDENTIFYING_FIELDS } from "../../../model/fields.ts";
import type { Layout, Point } from "../../../model/record.ts";
import { parseDegrees } from "../../../normalize/scalars.ts";
import { squash } from "../../../normalize/text.ts";
import { headerWords } from "../../../read/headers.ts";

export interface RawRow {
  readonly layout: Layout;
  readonly cells: readonly string[];
}

/** A value in more vanished rows than this proposes none of them. */
const MAX_PROPOSALS = 8;
/** Of the columns that feed no field, only the first few propose rows. */
const PROPOSING_COLUMNS = 12;
const SAME_SPOT_METRES = 50;
const NAME_ENDS = 6;

/** What each column of a layout is to the comparison. */
class Columns {
  /** The field that it feeds and its rank there, else its header in any case or spacing. */
  readonly names: string[];
  readonly positions: Map<string, number>;
  readonly identifying: Set<number>;
  readonly mapped: Set<number>;
  readonly coordinates: number[];

  constructor(
    { columns, mapping }: Layout,
    readonly skipped: number,
  ) {
    const { latitude = [], longitude = [], updated_at: _, ...fields } = mapping;
    this.names = columns.map((column) => headerWords(column).join("") || column);
    for (const [field, indexes] of Object.entries(mapping))
      for (const [rank, at] of indexes.entries()) this.names[at] = `${field} ${rank}`;
    this.positions = new Map(this.names.map((name, at) => [name, at]));
    this.identifying = new Set(IDENTIFYING_FIELDS.flatMap((field) => mapping[field] ?? []));
    this.mapped = new Set(Object.values(fields).flat());
    this.coordinates = latitude.length && longitude.length ? [latitude[0], longitude[0]] : [];
  }
}

/** A row as it is compared: the cells that feed fields are without case, accents and punctuation. */
class Compared<R extends RawRow> {
  readonly values: readonly string[];
  readonly point: Point;
  readonly name: string;
  /** Hashes of the values that feed fields, and of all. */
  readonly fieldsHash: number = 0;
  readonly wholeHash: number = 0;

  constructor(
    readonly row: R,
    readonly columns: Columns,
  ) {
    const { cells, layout } = row;
    const [latitude = Number.NaN, longitude = Number.NaN] = columns.coordinates.map((at) => parseDegrees(cells[at]));
    this.values = cells.map((cell, at) => (at === columns.skipped ? "" : columns.mapped.has(at) ? squash(cell) : cell));
    this.point = { latitude, longitude };
    this.name = this.values[(layout.mapping.name ?? layout.mapping.legal_name)?.[0] ?? -1] ?? "";
    for (const [at, value] of this.values.entries()) {
      const hash = value ? hashText(value.toLowerCase(), hashText(columns.names[at]) | 0) : 0;
      this.wholeHash = (this.wholeHash + hash) % 2 ** 52;
      if (columns.mapped.has(at) || columns.coordinates.includes(at))
        this.fieldsHash = (this.fieldsHash + hash) % 2 ** 52;
    }
  }

  /** Hashes of what an edited row is likely to keep. */
  proposals(): number[] {
    const { values, columns, name, point } = this;
    let others = 0;
    const cells = values.flatMap((value, at) =>
      (columns.mapped.has(at) || others++ < PROPOSING_COLUMNS) && value ? `${columns.names[at]}\0${value}` : [],
    );
    const ends = name.length > NAME_ENDS ? [`<${name.slice(0, NAME_ENDS)}`, `>${name.slice(-NAME_ENDS)}`] : [];
    // A small move leaves a point in its square of at least one of three shifted grids.
    const squareOf = (shift: number): string =>
      `${shift} ${Math.floor(point.latitude * 500 + shift / 3)} ${Math.floor(point.longitude * 500 + shift / 3)}`;
    const squares = Number.isNaN(point.latitude + point.longitude) ? [] : [0, 1, 2].map(squareOf);
    return [this.fieldsHash, ...[...cells, ...ends, ...squares].map((text) => hashText(text))];
  }
}

/**
 * Pairs the rows that are plainly the same row: they are equal but for spelling, or they share an identifying value,
 * few cells differ, and neither fits another row as well. `ignored` names a column that says nothing.
 */
export function pairEditedRows<V extends RawRow, F extends RawRow>(
  vanished: readonly V[],
  appeared: readonly F[],
  ignored = "",
): Map<F, V> {
  const pairs = new Map<F, V>();
  if (!vanished.length || !appeared.length) return pairs;
  const layouts = new Map<Layout, Columns>();
  const compared = <R extends RawRow>(row: R): Compared<R> => {
    const columns = layouts.get(row.layout) ?? new Columns(row.layout, row.layout.columns.indexOf(ignored));
    layouts.set(row.layout, columns);
    return new Compared(row, columns);
  };
  let [olds, news] = [vanished.map(compared), appeared.map(compared)];
  const keep = (found: ReadonlyMap<Compared<F>, Compared<V>>): void => {
    for (const [row, old] of found) pairs.set(row.row, old.row);
    const taken = new Set(found.values());
    [olds, news] = [olds.filter((old) => !taken.has(old)), news.filter((row) => !found.has(row))];
  };
  keep(pairInOrder(olds, news, "wholeHash"));
  keep(pairCopies(olds, news));
  keep(pairInOrder(olds, news, "fieldsHash"));
  return pairs;
}

type Pairs<V extends RawRow, F extends RawRow> = Map<Compared<F>, Compared<V>>;

function pairInOrder<V extends RawRow, F extends RawRow>(
  olds: readonly Compared<V>[],
  news: readonly Compared<F>[],
  hash: "wholeHash" | "fieldsHash",
): Pairs<V, F> {
  const waiting = groupBy(olds.toReversed(), (old) => old[hash]);
  const pairs: Pairs<V, F> = new Map();
  for (const row of news) {
    const old = row[hash] ? waiting.get(row[hash])?.pop() : undefined;
    if (old) pairs.set(row, old);
  }
  return pairs;
}

/** Rows that are copies of each other are no rivals, so one stands for them all. */
function pairCopies<V extends RawRow, F extends RawRow>(
  olds: readonly Compared<V>[],
  news: readonly Compared<F>[],
): Pairs<V, F> {
  const [oldCopies, newCopies] = [groupBy(olds, (old) => old.wholeHash), groupBy(news, (row) => row.wholeHash)];
  const best = pairBest(
    Array.from(oldCopies.values(), ([old]) => old),
    Array.from(newCopies.values(), ([row]) => row),
  );
  const pairs: Pairs<V, F> = new Map();
  for (const [first, firstOld] of best) {
    const partners = oldCopies.get(firstOld.wholeHash) ?? [];
    for (const [at, row] of (newCopies.get(first.wholeHash) ?? []).slice(0, partners.length).entries())
      pairs.set(row, partners[at]);
  }
  return pairs;
}

function pairBest<V extends RawRow, F extends RawRow>(
  olds: readonly Compared<V>[],
  news: readonly Compared<F>[],
): Pairs<V, F> {
  const proposed = new Map<number, Compared<V>[]>();
  for (const old of olds) for (const hash of old.proposals()) append(proposed, hash, old);
  const bestOf = new Map<object, { partner: object | undefined; differences: number }>();
  const offer = (row: object, partner: object, differences: number): void => {
    const best = bestOf.get(row);
    if (!best || differences < best.differences) bestOf.set(row, { partner, differences });
    else if (differences === best.differences) best.partner = undefined;
  };
  for (const row of olds.length ? news : []) {
    const lists = row.proposals().map((hash) => proposed.get(hash) ?? []);
    for (const old of new Set(lists.filter(({ length }) => length <= MAX_PROPOSALS).flat())) {
      const differences = differencesIfSame(old, row);
      if (differences === undefined) continue;
      offer(row, old, differences);
      offer(old, row, differences);
    }
  }
  const pairs: Pairs<V, F> = new Map();
  for (const row of news) {
    const partner = bestOf.get(row)?.partner;
    if (partner && bestOf.get(partner)?.partner === row) pairs.set(row, partner as Compared<V>);
  }
  return pairs;
}

/** Only columns that both rows have are compared, and those that feed no field count for little: they hold counters and dates. */
function differencesIfSame(old: Compared<RawRow>, row: Compared<RawRow>): number | undefined {
  const { names, mapped, identifying, coordinates } = row.columns;
  const metres = metresBetween(old.point, row.point);
  let equal = metres <= SAME_SPOT_METRES ? 2 : 0;
  let different = metres > SAME_SPOT_METRES ? 2 : 0;
  let incidental = Math.min(metres || 0, SAME_SPOT_METRES) / SAME_SPOT_METRES;
  let sharesIdentity = false;
  let hasIdentity = false;
  // Most proposed rows are others, and fields alone show that, however wide the rows are.
  const compare = (at: number): void => {
    const before = old.values[old.columns.positions.get(names[at]) ?? -1];
    const after = row.values[at];
    if (before === undefined || (!before && !after)) return;
    hasIdentity ||= identifying.has(at);
    if (before === after) {
      equal++;
      sharesIdentity ||= identifying.has(at);
    } else if (mapped.has(at) && before && after) different++;
    else incidental++;
  };
  for (const at of mapped) compare(at);
  if (!sharesIdentity && !isRespelling(old.name, row.name) && (hasIdentity || different)) return undefined;
  for (let at = 0; at < names.length; at++) if (!mapped.has(at) && !coordinates.includes(at)) compare(at);
  const isLike = sharesIdentity || equal > 0 || (names.length === 1 && isMisspelling(old.name, row.name));
  return isLike && different <= Math.max(1, equal / 2.5) ? different + incidental / 100 : undefined;
}

function isRespelling(before: string, after: string): boolean {
  if (!before || !after) return false;
  return before.startsWith(after) || after.startsWith(before) || distance(before, after) <= before.length / 4;
}

/** Where a name is all that a row has, "Fund 2" must not become "Fund 3". */
function isMisspelling(before: string, after: string): boolean {
  return (
    before.length > 2 * NAME_ENDS &&
    distance(before, after) === 1 &&
    before.replace(/\D/g, "") === after.replace(/\D/g, "")
  );
}
