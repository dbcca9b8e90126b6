// Reading a row through its layout.

import { NONE } from "../base/collections.ts";
import { RECORD_FIELDS, type RecordField } from "../model/fields.ts";
import type { Layout } from "../model/record.ts";
import { cleanText, splitCell, squash } from "./text.ts";

/** Where a field's values come from. */
export interface Feed {
  readonly columns: readonly number[];
  /** For a row whose own cells are unusable, or "". */
  readonly constant: string;
  /** How many of its columns, from the first, hold the lines of one value. */
  readonly lines: number;
  /** For each of the field's `COMPANIONS`, its column or -1. Empty if the table has none of them. */
  readonly companions: readonly number[];
}

export type Feeds = Readonly<Record<RecordField, Feed>>;
export type Cells = readonly string[];

/** Columns that hold no value by themselves, and complete a field's. Their headers are squashed. */
export const COMPANIONS: { readonly [F in RecordField]?: readonly RegExp[] } = {
  phone: [/^((tele)?phone)?(areacode|prefix)$|^wpar1$|^vorwahl$/],
  // A sole trader's given and family names, in SIRENE and DATEV.
  name: [/^prenom(usuel|1)unitelegale$|^vornameadressattypnat/, /^nomunitelegale$|^nameadressattypnat/],
  // Where a number was given, and by which register.
  registration_number: [/^(entity)?(legal)?jurisdiction(code)?$/, /registrationauthorityid$/],
};

const FEEDS = new WeakMap<Layout, Feeds>();

export function feedsOf(layout: Layout): Feeds {
  let feeds = FEEDS.get(layout);
  if (!feeds) {
    const headers = layout.columns.map(squash);
    const companionsOf = (field: RecordField): number[] => {
      const found = COMPANIONS[field]?.map((pattern) => headers.findIndex((header) => pattern.test(header))) ?? [];
      return found.some((at) => at >= 0) ? found : [];
    };
    const feedOf = (field: RecordField): Feed => ({
      companions: companionsOf(field),
      columns: [...(layout.mapping[field] ?? [])],
      constant: layout.constants[field] ?? "",
      lines: countLines((layout.mapping[field] ?? []).map((at) => layout.columns[at])),
    });
    feeds = Object.fromEntries(RECORD_FIELDS.map((field) => [field, feedOf(field)])) as Feeds;
    FEEDS.set(layout, feeds);
  }
  return feeds;
}

/** How many of the columns, from the first, are lines of one value, as SAP's NAME1 and NAME2 are. */
function countLines(headers: readonly string[]): number {
  const stemOf = (header: string): string => header.replace(/[\s_-]*\(?\d\)?$/, "").toLowerCase();
  const goesOn = (header: string): boolean =>
    /(zusatz|continued)$/i.test(header) || stemOf(header) === stemOf(headers[0]);
  const other = headers.findIndex((header) => !goesOn(header));
  return other < 0 ? headers.length : other;
}

export function companionValues(cells: Cells, { companions }: Feed): readonly string[] {
  return companions.length ? companions.map((at) => (at < 0 ? "" : cleanText(cells[at]))) : NONE;
}

/** The row with its area code in front of its first phone, unless that is long enough to have one. */
export function withAreaCode(cells: Cells, feed: Feed): Cells {
  const [code] = companionValues(cells, feed);
  const [at] = feed.columns;
  const isLocal =
    code && /^\D?\d{1,5}\D?$/.test(code) && /^[1-9]([ .-]?\d){3,7}(?![ .-]?\d)/.test(cells[at]?.trim() ?? "");
  return isLocal ? cells.with(at, `${code} ${cells[at]}`) : cells;
}

/** The names in a field's cells. A second line that starts as the first does is no part of it, but another name. */
export function nameValues(cells: Cells, feed: Feed): readonly string[] {
  const raw = rawValues(cells, feed);
  if (feed.lines < 2 || raw.length < 2) return raw;
  const lines = raw.slice(0, feed.lines).map(cleanText).filter(Boolean);
  const starts = new Set(lines.map((line) => line.split(" ", 1)[0].toLowerCase()));
  return starts.size < lines.length ? raw : [lines.join(" "), ...raw.slice(feed.lines)];
}

export function rawValues(cells: Cells, { columns, constant }: Feed): readonly string[] {
  if (!columns.length) return constant ? [constant] : NONE;
  const raw = [cells[columns[0]]];
  for (let at = 1; at < columns.length; at++) raw.push(cells[columns[at]]);
  return constant && !raw.some(cleanText) ? [constant] : raw;
}

/** The first of the field's cells that has a usable value. */
export function firstValue(cells: Cells, feed: Feed, clean?: (text: string) => string): string {
  const { columns, constant } = feed;
  let isFilled = false;
  for (let at = 0; at < columns.length; at++) {
    const text = cleanText(cells[columns[at]]);
    const value = text && clean ? clean(text) : text;
    if (value) return value;
    isFilled ||= text !== "";
  }
  const text = isFilled ? "" : cleanText(constant);
  return text && clean ? clean(text) : text;
}

export function allValues(cells: Cells, feed: Feed, separators: RegExp): readonly string[] {
  const raw = rawValues(cells, feed);
  if (raw.length < 2) return raw.length ? splitCell(raw[0], separators) : NONE;
  return raw.flatMap((cell) => splitCell(cell, separators));
}
