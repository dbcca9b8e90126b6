import type { UserKey } from "../model/config.ts";
import { LIST_SEPARATOR, type RecordField, type Values } from "../model/fields.ts";
import { hashText } from "../model/hash.ts";
import { packProfile } from "../model/packing.ts";
import type { Layout, Name, Profile, Site } from "../model/record.ts";
import { parseAddress } from "./address.ts";
import { parseCategories } from "./category.ts";
import { inferCountry, namesOfCountry, parseCountry, regionCode, squashRegion } from "./country.ts";
import { EMAIL_SEPARATORS, parseEmail, siteOfEmail } from "./email.ts";
import { cleanName, parseName } from "./name.ts";
import { PHONE_SEPARATORS, parsePhone } from "./phone.ts";
import { cleanPostcode, findPostcode, postcodeKey } from "./postcode.ts";
import { cleanRegistration, parseCoordinates, parseTime, registrationKey } from "./scalars.ts";
import { cleanText, splitCell } from "./text.ts";
import { userKeyValues } from "./user-keys.ts";
import { LINK_SEPARATORS, parseLink, parseSocial } from "./website.ts";

export interface NormalRecord {
  readonly values: Values;
  readonly profile: Profile;
  readonly packedProfile: string;
}

/** A record is matched on this many values of a field. It keeps and shows all of them. */
const MAX_MATCHED_VALUES = 8;
const MAX_EMBEDDED_CHARACTERS = 200;
const NONE: readonly never[] = [];

/** One row, read through its layout. */
class Cells {
  constructor(
    readonly cells: readonly string[],
    readonly layout: Layout,
  ) {}

  raw(field: RecordField): readonly string[] {
    const columns = this.layout.mapping[field];
    const constant = this.layout.constants[field];
    if (!columns) return constant ? [constant] : NONE;
    const raw = columns.map((column) => this.cells[column]);
    return constant && !raw.some(cleanText) ? [constant] : raw;
  }

  /** The first of the field's columns that has a usable value. */
  first(field: RecordField, clean: (text: string) => string = (text) => text): string {
    for (const raw of this.raw(field)) {
      const text = cleanText(raw);
      const value = text && clean(text);
      if (value) return value;
    }
    return "";
  }

  all(field: RecordField, separators: RegExp): readonly string[] {
    const raw = this.raw(field);
    return raw.length ? raw.flatMap((cell) => splitCell(cell, separators)) : NONE;
  }
}

/** Turns a raw row into the values that are shown and the profile that is compared. */
export function normalizeRecord(
  cells: readonly string[],
  layout: Layout,
  userKeys: readonly UserKey[],
  sketch = "",
): NormalRecord {
  const row = new Cells(cells, layout);
  const values: Values = {};
  const names = readNames(row, values);
  const web = readWeb(row, values);
  const place = readPlace(row, values);
  const phones = readPhones(row, values, place.country || countryOfDomain(web.sites[0]));
  const codes = row.all("registration_number", /[|;,]/).map(cleanRegistration);
  const categories = parseCategories(row.raw("category").join("|"));
  setList(values, "registration_number", codes);
  set(values, "category", categories.text);
  set(values, "description", row.first("description"));
  set(
    values,
    "updated_at",
    row.first("updated_at", (text) => parseTime(text, layout.dates)),
  );

  const profile = {
    names,
    sites: web.sites,
    phones,
    emails: web.emails,
    socials: web.socials,
    registrations: distinct(codes.filter(Boolean).map((code) => registrationKey(code, place.country))),
    address: place.address,
    city: place.city,
    region: place.region,
    postcode: place.postcode,
    country: place.country,
    latitude: place.latitude,
    longitude: place.longitude,
    categoryWords: categories.words,
    userKeys: NONE as readonly string[],
    sketch,
    fingerprint: 0,
  };
  if (userKeys.length) profile.userKeys = userKeyValues(userKeys, { values, profile }, cells, layout);
  const packedProfile = packProfile(profile);
  profile.fingerprint = hashText(
    packedProfile,
    values.latitude ? hashText(`${values.latitude} ${values.longitude}`) | 0 : 0,
  );
  return { values, profile, packedProfile };
}

/** The name that is embedded, or "". */
export function mainNameOf(cells: readonly string[], layout: Layout): string {
  const values: Values = {};
  readNames(new Cells(cells, layout), values);
  return (values.name ?? values.legal_name ?? "").slice(0, MAX_EMBEDDED_CHARACTERS).replace(/\p{Cs}/gu, "");
}

function readNames(row: Cells, values: Values): readonly Name[] {
  const [name = "", ...moreNames] = row.raw("name").map(cleanName).filter(Boolean);
  const [legal = "", ...moreLegal] = row.all("legal_name", /\|/).map(cleanName).filter(Boolean);
  const others = [...moreNames, ...row.all("other_names", /[|;]/).map(cleanName), ...moreLegal];
  set(values, "name", name);
  set(values, "legal_name", legal);
  setList(
    values,
    "other_names",
    others.filter((other) => other !== name && other !== legal).map((other) => other.replaceAll("|", "-")),
  );
  const names = [name, legal, ...others].flatMap((text) => (text && parseName(text)) || []);
  return distinct(names, ({ key }) => key);
}

function readWeb(row: Cells, values: Values): Pick<Profile, "sites" | "emails" | "socials"> {
  const links = row.all("website", LINK_SEPARATORS).map(parseLink);
  const sites = links.flatMap((link) => (link?.kind === "site" ? [link.site] : []));
  const socials = links.flatMap((link) => (link?.kind === "profile" ? [link.profile] : []));
  row.raw("social").forEach((cell, index) => {
    const header = row.layout.columns[row.layout.mapping.social?.[index] ?? -1] ?? "";
    for (const text of splitCell(cell, LINK_SEPARATORS)) socials.push(parseSocial(text, header) ?? "");
  });
  const emails = row.all("email", EMAIL_SEPARATORS).flatMap((text) => parseEmail(text) ?? []);
  setList(
    values,
    "website",
    sites.map(({ domain }) => domain),
  );
  setList(values, "social", socials);
  setList(values, "email", emails);
  return {
    sites: distinct([...sites, ...emails.flatMap((email) => siteOfEmail(email) ?? [])], ({ domain }) => domain),
    emails: distinct(emails),
    socials: distinct(socials.filter(Boolean)),
  };
}

function readPhones(row: Cells, values: Values, country: string): Profile["phones"] {
  const parsed = row.all("phone", PHONE_SEPARATORS).flatMap((text) => parsePhone(text, country) ?? []);
  const phones = distinct(parsed, ({ key }) => key, Number.POSITIVE_INFINITY);
  setList(
    values,
    "phone",
    phones.map(({ text }) => text),
  );
  return phones.length > MAX_MATCHED_VALUES ? phones.slice(0, MAX_MATCHED_VALUES) : phones;
}

function countryOfDomain(site: Site | undefined): string {
  const ending = site && /\.([a-z]{2})$/.exec(site.domain)?.[1];
  // These countries sell their endings to the world.
  return ending && !/co|io|ai|me|tv|ly|fm|cc|ws|to/.test(ending) ? parseCountry(ending) : "";
}

type Place = Pick<Profile, "address" | "city" | "region" | "postcode" | "country" | "latitude" | "longitude">;

function readPlace(row: Cells, values: Values): Place {
  const line = readAddressLine(row);
  const city = row.first("city");
  const region = row.first("region");
  const rawPostcode = row.first("postcode") || findPostcode(line);
  const countryText = row.first("country");
  const lastPart = line.slice(line.lastIndexOf(",") + 1).trim();
  const country =
    row.first("country", parseCountry) ||
    inferCountry(region, rawPostcode) ||
    (lastPart.length > 3 && lastPart !== line && !regionCode(lastPart, "US") ? parseCountry(lastPart) : "");
  const postcode = cleanPostcode(rawPostcode, country);
  const point = parseCoordinates(row.raw("latitude"), row.raw("longitude"));
  const code = region && country && regionCode(region, country);
  const places = [city, region, countryText, code.slice(3), country && namesOfCountry(country)];
  set(values, "address", line);
  set(values, "city", city);
  set(values, "region", region);
  set(values, "postcode", postcode);
  set(values, "country", country);
  set(values, "latitude", point ? String(point[0]) : "");
  set(values, "longitude", point ? String(point[1]) : "");
  return {
    address: line ? parseAddress(line, { places, postcode }) : null,
    city: city ? parseName(city) : null,
    region: code || (region && squashRegion(region)),
    postcode: postcode && postcodeKey(postcode),
    country,
    latitude: point?.[0] ?? Number.NaN,
    longitude: point?.[1] ?? Number.NaN,
  };
}

function readAddressLine(row: Cells): string {
  const whole = row.first("address", (text) => text.replace(/^[, ]+/, ""));
  const street = whole || row.raw("street").map(cleanText).filter(Boolean).join(" ");
  if (!street) return "";
  const number = row.first("street_number").replace(/\.0$/, "");
  const unit = row.first("unit");
  const line = number && !street.includes(number) ? `${number} ${street}` : street;
  return unit && !line.includes(unit) ? `${line}, ${/^\w{1,4}$/.test(unit) ? "Unit " : ""}${unit}` : line;
}

function distinct<T>(items: readonly T[], keyOf?: (item: T) => string, limit = MAX_MATCHED_VALUES): readonly T[] {
  if (items.length < 2) return items.length ? [items[0]] : NONE;
  const seen = new Set<unknown>();
  return items.filter((item) => seen.size < limit && seen.size < seen.add(keyOf ? keyOf(item) : item).size);
}

function set(values: Values, field: keyof Values, value: string): void {
  if (value) values[field] = value;
}

function setList(values: Values, field: keyof Values, items: readonly string[]): void {
  if (items.length) set(values, field, [...new Set(items)].filter(Boolean).join(LIST_SEPARATOR));
}
