import { append } from "../base/collections.ts";
import type { SourceConfig } from "../model/config.ts";
import { FirmgraphError } from "../model/errors.ts";
import { ADDRESS_FIELDS, IDENTIFYING_FIELDS, RECORD_FIELDS, type RecordField } from "../model/fields.ts";
import type { DateOrder, Layout, Mapping } from "../model/record.ts";
import headers from "./data/headers.json" with { type: "json" };
import { DateStyle } from "./date-style.ts";
import { guessField, headerWords, isAboutOthers, isAddressBook, isSecondAddress } from "./headers.ts";
import { businessNameColumns, holdsOwner } from "./people.ts";
import { areStoresOfOneDomain, brandColumn } from "./store-lists.ts";
import { contraryValues, fieldByValues } from "./value-shapes.ts";

type Sample = readonly (readonly string[])[];

const ADDRESS_PARTS = [...ADDRESS_FIELDS, "street_number", "street", "unit"];

/** Tells which column is which field: by its header, else by its values. */
export function detectMapping(columns: readonly string[], sample: Sample): Mapping {
  const found = new Map<RecordField, number[]>();
  const valuesAt = (index: number): string[] => sample.map((cells) => cells[index]);
  const isFilled = (index: number): boolean => sample.some((cells) => cells[index].trim());
  const guesses = columns.map((column, index) => ({ index, guess: guessField(column) }));
  const isOfAddress = (field: RecordField | undefined): boolean => ADDRESS_PARTS.some((part) => part === field);
  // One address's street must not meet another's city.
  const [second, first] = [true, false].map((isSecond) =>
    guesses.flatMap(({ index, guess }) =>
      isOfAddress(guess?.field) && isSecondAddress(columns[index]) === isSecond ? index : [],
    ),
  );
  const unused = !first.length ? [] : first.some(isFilled) || !second.some(isFilled) ? second : first;
  const coded: number[] = [];
  for (const { index, guess } of guesses.toSorted((a, b) => (a.guess?.rank ?? 0) - (b.guess?.rank ?? 0))) {
    if (!guess || unused.includes(index) || (guess.field === "street_number" && isAddressBook(columns))) continue;
    const held = contraryValues(guess.field, valuesAt(index)) ?? guess.field;
    if (held === "codes") coded.push(index);
    else if (held !== "legal forms") append(found, held, index);
  }
  const named = businessNameColumns(found.get("name") ?? [], found.get("legal_name") ?? [], columns, sample);
  if (named.length) found.set("name", named);
  else found.delete("name");
  const brand = brandColumn(columns, Object.fromEntries(found), sample);
  if (brand !== undefined) found.set("name", [brand]);
  const customer = columns.findIndex((column) => headers.namesOfLastResort.includes(headerWords(column).join("")));
  if (customer >= 0 && !found.has("name") && !found.has("legal_name")) found.set("name", [customer]);
  for (const { index } of guesses.filter(({ guess }) => !guess)) {
    if (isAboutOthers(columns[index])) continue;
    const isName = headerWords(columns[index]).at(-1) === "name";
    const field = isName ? "name" : fieldByValues(valuesAt(index));
    if (field && !found.has(field)) found.set(field, [index]);
  }
  if (coded.length && !found.has("name") && !found.has("legal_name")) found.set("name", coded);
  // The first line of a printed label is the name.
  const [name] = found.get("name") ?? [];
  const repeatsName = (at: number): boolean =>
    sample.filter((cells) => cells[at] && cells[at] === cells[name]).length * 2 > sample.length;
  const lines = [...(found.get("address") ?? []), ...(found.get("unit") ?? [])];
  if (lines.length > 1 && repeatsName(lines[0])) {
    found.set("address", lines.slice(1));
    found.delete("unit");
  }
  if (brand === undefined && areStoresOfOneDomain(columns, Object.fromEntries(found), sample)) found.delete("name");
  return Object.fromEntries(
    RECORD_FIELDS.filter((field) => found.has(field)).map((field) => [field, found.get(field)]),
  );
}

/** What to tell the user of each column whose header and values disagree, unless the user has mapped it. */
export function headerWarnings({ columns, mapping }: Layout, sample: Sample, { map = {} }: SourceConfig): string[] {
  const chosen = Object.values(map)
    .flat()
    .map((name) => indexOfColumn(columns, name));
  return columns.flatMap((column, at) => {
    const field = chosen.includes(at) ? undefined : guessField(column)?.field;
    if (!field || map[field] !== undefined) return [];
    const isOwner =
      field === "name" && !mapping.name?.includes(at) && holdsOwner(at, mapping.name ?? [], columns, sample);
    const held = isOwner
      ? "the list's owner"
      : contraryValues(
          field,
          sample.map((cells) => cells[at]),
        );
    if (!held) return [];
    const read = RECORD_FIELDS.find((each) => mapping[each]?.includes(at));
    const outcome = read === field ? "It is read all the same" : read ? `It is read as ${read}` : "It is left out";
    return `the header of "${column}" says ${field}, but its values look like ${held}. ${outcome}; --map ${field}=COLUMN chooses otherwise.`;
  });
}

/** The order of a column's dates, if some of them can be read in one order only, and none in the other. */
export function detectDateOrder(mapping: Mapping, sample: Sample): DateOrder | null {
  const style = new DateStyle();
  for (const cells of sample) for (const at of mapping.updated_at ?? []) style.note(cells[at]);
  return style.order ?? null;
}

/**
 * Lays the user's choices over what was detected. A column that the user maps feeds that field alone. One that is
 * missing is passed over, because a source's older rows may have had other columns.
 */
export function buildLayout(
  { columns, mapping: detected, dates }: Pick<Layout, "columns" | "mapping"> & { readonly dates: DateOrder | null },
  options: SourceConfig,
): Layout {
  const chosen = new Map<RecordField, number[]>();
  for (const field of RECORD_FIELDS) {
    const names = options.map?.[field];
    if (names === undefined) continue;
    const wanted = [names].flat().filter(Boolean);
    const indexes = wanted.map((name) => indexOfColumn(columns, name)).filter((index) => index >= 0);
    if (indexes.length || !wanted.length) chosen.set(field, indexes);
  }
  const taken = new Set([...chosen.values()].flat());
  const entries = RECORD_FIELDS.map(
    (field) => [field, chosen.get(field) ?? detected[field]?.filter((index) => !taken.has(index)) ?? []] as const,
  );
  const mapping = Object.fromEntries(entries.filter(([, indexes]) => indexes.length));
  return { columns, mapping, constants: options.set ?? {}, dates: options.dates ?? dates ?? undefined };
}

/** A table that names no business is almost always the wrong file. */
export function requireIdentifyingField({ columns, mapping, constants }: Layout, label: string): void {
  if (IDENTIFYING_FIELDS.some((field) => mapping[field] || constants[field])) return;
  throw new FirmgraphError(
    "BAD_INPUT",
    `${label} has no column that holds a name, website or phone (found: ${listColumns(columns)}).\n` +
      "Name one with --map name=COLUMN.",
  );
}

/** The position of a column, named exactly or but for case and spacing, or -1. */
export function indexOfColumn(columns: readonly string[], name: string): number {
  if (columns.includes(name)) return columns.indexOf(name);
  const wanted = headerWords(name).join("");
  return wanted ? columns.findIndex((column) => headerWords(column).join("") === wanted) : -1;
}

export function findColumn(columns: readonly string[], name: string, label: string): number {
  const index = indexOfColumn(columns, name);
  if (index >= 0) return index;
  throw new FirmgraphError("BAD_INPUT", `${label} has no column "${name}". Use one of: ${listColumns(columns)}.`);
}

export function listColumns(columns: readonly string[]): string {
  const shown = columns.slice(0, 40).map((column) => column.slice(0, 40));
  return shown.join(", ") + (columns.length > shown.length ? `, and ${columns.length - shown.length} more` : "");
}
