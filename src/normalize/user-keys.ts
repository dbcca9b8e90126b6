import type { UserKey } from "../model/config.ts";
import type { Values } from "../model/fields.ts";
import type { Layout, Profile } from "../model/record.ts";
import { indexOfColumn } from "../read/mapping.ts";
import { cleanText, squash } from "./text.ts";

interface Cleaned {
  readonly values: Values;
  readonly profile: Profile;
}

/** A field with several values gives a key for each. This caps their combinations. */
const MAX_COMBINATIONS = 16;

const socialsOn =
  (host: string) =>
  ({ profile }: Cleaned): string[] =>
    profile.socials.filter((social) => social.startsWith(`${host}/`));
const domains = ({ profile }: Cleaned): string[] =>
  profile.sites.flatMap((site) => (site.fromEmail ? [] : site.domain));

/** Lists differ in whether they write a VAT number's country, or a company number's leading zeros. */
const wholeNumbers = ({ values, profile: { country } }: Cleaned): string[] =>
  (values.registration_number?.split("|") ?? []).map((code) =>
    (country && code.startsWith(country) ? code.slice(2) : code).replace(/^0+/, ""),
  );

/** What a key may name besides a column. Each gives normalised values, so "12 Quay St" equals "12 Quay Street". */
const KEY_FIELDS = new Map<string, (record: Cleaned) => readonly (string | undefined)[]>([
  ["name", ({ profile }) => [profile.names[0]?.key]],
  ["legal_name", ({ values }) => [values.legal_name && squash(values.legal_name)]],
  ["other_names", ({ values }) => values.other_names?.split("|").map(squash) ?? []],
  ["website", domains],
  ["domain", domains],
  ["phone", ({ profile }) => profile.phones.map(({ key }) => key)],
  ["email", ({ profile }) => profile.emails],
  ["social", ({ profile }) => profile.socials],
  ["facebook", socialsOn("facebook.com")],
  ["instagram", socialsOn("instagram.com")],
  ["linkedin", socialsOn("linkedin.com")],
  ["twitter", socialsOn("twitter.com")],
  ["registration_number", wholeNumbers],
  ["address", ({ profile: { address: a } }) => [a ? `${a.numbers} ${a.direction} ${a.street} ${a.unit}` : undefined]],
  ["city", ({ profile }) => [profile.city?.key]],
  ["region", ({ profile }) => [profile.region]],
  ["postcode", ({ profile }) => [profile.postcode]],
  ["country", ({ profile }) => [profile.country]],
  ["latitude", ({ values }) => [values.latitude]],
  ["longitude", ({ values }) => [values.longitude]],
  ["category", ({ values }) => values.category?.split("|").map(squash) ?? []],
  ["description", ({ values }) => [values.description && squash(values.description)]],
  ["updated_at", ({ values }) => [values.updated_at]],
]);

/** The position of the column that a part of a key names, or -1. `column:phone` is the raw column, not the field. */
export function columnOfKeyPart(part: string, columns: readonly string[]): number {
  return indexOfColumn(columns, part.replace(/^column:/, ""));
}

export function isKeyField(part: string): boolean {
  return KEY_FIELDS.has(part);
}

const columnCache = new WeakMap<Layout, Map<string, number>>();

/** The record's values for the user's keys, each as `position of the key:value`. A key with a part missing has none. */
export function userKeyValues(
  keys: readonly UserKey[],
  record: Cleaned,
  cells: readonly string[],
  layout: Layout,
): string[] {
  const columns = columnCache.get(layout) ?? new Map<string, number>();
  columnCache.set(layout, columns);
  const valuesOf = (part: string): readonly (string | undefined)[] => {
    const field = KEY_FIELDS.get(part);
    if (field) return field(record);
    if (!columns.has(part)) columns.set(part, columnOfKeyPart(part, layout.columns));
    const text = cleanText(cells[columns.get(part) as number] ?? "").toLowerCase();
    return /^0+$/.test(text) ? [] : [text];
  };
  return keys.flatMap(({ fields }, position) =>
    fields.reduce(
      (starts, part) => {
        const values = valuesOf(part).filter(Boolean);
        return starts.flatMap((start) => values.map((value) => `${start}\t${value}`)).slice(0, MAX_COMBINATIONS);
      },
      [`${position}:`],
    ),
  );
}
