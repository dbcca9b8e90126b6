import { NONE, plus } from "../base/collections.ts";
import type { UserKey } from "../model/config.ts";
import { AT, emptyFieldList, type FieldList, valuesOf } from "../model/fields.ts";
import type { Layout, Name, Phone, Profile, Registration, Site } from "../model/record.ts";
import { NO_CATEGORIES, parseCategories } from "./category.ts";
import {
  allValues,
  type Cells,
  companionValues,
  type Feeds,
  feedsOf,
  firstValue,
  nameValues,
  rawValues,
  withAreaCode,
} from "./cells.ts";
import { parseCountry } from "./country.ts";
import { EMAIL_SEPARATORS, parseEmail, siteOfEmail } from "./email.ts";
import { joinValues, MAX_MATCHED_VALUES, MAX_SHOWN_VALUES, matchedValues, withValue } from "./field-list.ts";
import { isEntityForm } from "./legal-forms.ts";
import { cleanName, parseNames } from "./name.ts";
import { readParent } from "./parent.ts";
import { parsePhone } from "./phone.ts";
import { numbersIn, PHONE_SEPARATORS } from "./phone-cell.ts";
import { readPlace } from "./place.ts";
import { cleanRegistration, parseRegistration } from "./registration.ts";
import { parseTime } from "./scalars.ts";
import { splitCell, squash } from "./text.ts";
import { userKeyValues } from "./user-keys.ts";
import { NO_VALUE_RULES } from "./value-rules.ts";
import { LINK_SEPARATORS, parseLink, parseSocial } from "./website.ts";

export interface NormalRecord {
  readonly fields: FieldList;
  readonly profile: Profile;
}

const MAX_EMBEDDED_CHARACTERS = 200;
const LEGAL_NAME_SEPARATORS = /\|/;
const OTHER_NAME_SEPARATORS = /[|;]/;
const CODE_SEPARATORS = /[|;,]/;

/** Turns a raw row into the values that are shown and the profile that is compared. */
export function normalizeRecord(
  cells: Cells,
  layout: Layout,
  userKeys: readonly UserKey[],
  sketch = "",
  { ignored, aliases } = NO_VALUE_RULES,
): NormalRecord {
  const feeds = feedsOf(layout);
  const fields = emptyFieldList();
  const place = readPlace(cells, feeds, fields);
  const names = aliases.apply(readNames(cells, feeds, fields, place.country));
  const web = readWeb(cells, layout, feeds, fields);
  const labels = rawValues(cells, feeds.category);
  const categories = labels.length ? parseCategories(labels.length > 1 ? labels.join("|") : labels[0]) : NO_CATEGORIES;
  fields[AT.category] = categories.text;
  fields[AT.description] = firstValue(cells, feeds.description);
  fields[AT.updated_at] = firstValue(cells, feeds.updated_at, (text) => parseTime(text, layout.dates));

  const whole: Profile = {
    names,
    sites: web.sites,
    phones: readPhones(cells, feeds, fields, place.country, web.sites),
    emails: web.emails,
    socials: web.socials,
    registrations: readRegistrations(cells, layout, feeds, fields, place.country),
    accounts: readAccounts(cells, feeds),
    address: place.address,
    city: place.city,
    region: place.region,
    postcode: place.postcode,
    country: place.country,
    latitude: place.latitude,
    longitude: place.longitude,
    categoryWords: categories.words,
    userKeys: NONE,
    sketch,
    parent: readParent(cells, feeds, place.country),
  };
  const profile = ignored.strip(whole, fields);
  if (!userKeys.length) return { fields, profile };
  const own = userKeyValues(userKeys, { values: valuesOf(fields), profile }, cells, layout);
  return { fields, profile: { ...profile, userKeys: [...own, ...profile.userKeys] } };
}

/** The name that is embedded, or "". */
export function mainNameOf(cells: Cells, layout: Layout): string {
  const fields = emptyFieldList();
  readNames(cells, feedsOf(layout), fields, "");
  return (fields[AT.name] || fields[AT.legal_name]).slice(0, MAX_EMBEDDED_CHARACTERS).replace(/\p{Cs}/gu, "");
}

function readNames(cells: Cells, feeds: Feeds, fields: FieldList, country: string): readonly Name[] {
  const given = cleanNames(nameValues(cells, feeds.name));
  const legals = cleanNames(allValues(cells, feeds.legal_name, LEGAL_NAME_SEPARATORS));
  const aliases = cleanNames(allValues(cells, feeds.other_names, OTHER_NAME_SEPARATORS));
  const legal = legals.length ? legals[0] : "";
  const name = given.length ? given[0] : legal ? "" : soleTraderOf(cells, feeds);
  const others = given.length > 1 || legals.length > 1 ? [...given.slice(1), ...aliases, ...legals.slice(1)] : aliases;
  let names = withNames(withNames(NONE, isMailbox(name) ? "" : name, country), legal === name ? "" : legal, country);
  let shown: readonly string[] = NONE;
  for (let at = 0; at < others.length; at++) {
    const other = others[at];
    if (other === name || other === legal) continue;
    shown = withValue(shown, other.includes("|") ? other.replaceAll("|", "-") : other);
    names = withNames(names, other, country);
  }
  fields[AT.name] = name;
  fields[AT.legal_name] = legal;
  fields[AT.other_names] = joinValues(shown);
  return names;
}

function soleTraderOf(cells: Cells, feeds: Feeds): string {
  const [given, family] = companionValues(cells, feeds.name);
  return family ? cleanName(`${given} ${family}`) : "";
}

function isMailbox(name: string): boolean {
  return name.includes("@") && !name.includes(" ") && parseEmail(name) !== undefined;
}

function cleanNames(raw: readonly string[]): readonly string[] {
  let names: readonly string[] = NONE;
  for (let at = 0; at < raw.length; at++) {
    const name = cleanName(raw[at]);
    if (name) names = plus(names, name);
  }
  return names;
}

/** Of two names with one key, the one with a legal form is kept. */
function withNames(known: readonly Name[], cell: string, country: string): readonly Name[] {
  const found = cell && known.length < MAX_MATCHED_VALUES ? parseNames(cell, country) : NONE;
  if (!known.length && found.length === 1) return found;
  let names = known;
  for (const name of found) {
    const at = names.findIndex(({ key }) => key === name.key);
    // The list may be the one that is cached for a cell, so it is not added to.
    if (at < 0) names = [...names, name];
    else if (isEntityForm(name.form) && !isEntityForm(names[at].form)) names = names.with(at, name);
  }
  return matchedValues(names);
}

function hasKey(items: readonly { readonly key: string }[], key: string): boolean {
  for (let at = 0; at < items.length; at++) if (items[at].key === key) return true;
  return false;
}

function readWeb(
  cells: Cells,
  layout: Layout,
  feeds: Feeds,
  fields: FieldList,
): Pick<Profile, "sites" | "emails" | "socials"> {
  let sites: readonly Site[] = NONE;
  let domains: readonly string[] = NONE;
  let socials: readonly string[] = NONE;
  let emails: readonly string[] = NONE;
  const links = allValues(cells, feeds.website, LINK_SEPARATORS);
  for (let at = 0; at < links.length; at++) {
    const link = parseLink(links[at]);
    if (link?.kind === "profile") socials = withValue(socials, link.profile);
    else if (link) {
      sites = withSite(sites, link.site);
      domains = withValue(domains, link.site.domain);
    }
  }
  const handles = rawValues(cells, feeds.social);
  for (let at = 0; at < handles.length; at++) {
    const header = at < feeds.social.columns.length ? layout.columns[feeds.social.columns[at]] : "";
    for (const text of splitCell(handles[at], LINK_SEPARATORS)) socials = withValue(socials, parseSocial(text, header));
  }
  const given = allValues(cells, feeds.email, EMAIL_SEPARATORS);
  // A CRM names a record that came in by mail after its sender.
  const mailboxes = isMailbox(fields[AT.name]) ? [...given, fields[AT.name]] : given;
  for (let at = 0; at < mailboxes.length; at++) emails = withValue(emails, parseEmail(mailboxes[at]));
  for (let at = 0; at < emails.length; at++) sites = withSite(sites, siteOfEmail(emails[at]));
  fields[AT.website] = joinValues(domains);
  fields[AT.social] = joinValues(socials);
  fields[AT.email] = joinValues(emails);
  return { sites, emails: matchedValues(emails), socials: matchedValues(socials) };
}

function withSite(sites: readonly Site[], site: Site | undefined): readonly Site[] {
  if (!site || sites.length === MAX_MATCHED_VALUES) return sites;
  for (let at = 0; at < sites.length; at++) if (sites[at].domain === site.domain) return sites;
  return plus(sites, site);
}

function readPhones(
  cells: Cells,
  feeds: Feeds,
  fields: FieldList,
  country: string,
  sites: readonly Site[],
): readonly Phone[] {
  let phones: readonly Phone[] = NONE;
  let shown: readonly string[] = NONE;
  const raw = numbersIn(allValues(withAreaCode(cells, feeds.phone), feeds.phone, PHONE_SEPARATORS));
  for (let at = 0; at < raw.length && phones.length < MAX_SHOWN_VALUES; at++) {
    const phone = parsePhone(raw[at], country || (sites.length ? countryOfDomain(sites[0]) : ""));
    if (!phone || hasKey(phones, phone.key)) continue;
    phones = plus(phones, { callingCode: phone.callingCode, key: phone.key });
    shown = withValue(shown, phone.text);
  }
  fields[AT.phone] = joinValues(shown);
  return matchedValues(phones);
}

function countryOfDomain(site: Site): string {
  const ending = /\.([a-z]{2})$/.exec(site.domain)?.[1];
  // These countries sell their endings to the world.
  return ending && !/co|io|ai|me|tv|ly|fm|cc|ws|to/.test(ending) ? parseCountry(ending) : "";
}

function readRegistrations(
  cells: Cells,
  layout: Layout,
  feeds: Feeds,
  fields: FieldList,
  country: string,
): readonly Registration[] {
  let codes: readonly string[] = NONE;
  let registrations: readonly Registration[] = NONE;
  const raw = rawValues(cells, feeds.registration_number);
  for (let at = 0; at < raw.length; at++) {
    const header = layout.columns[feeds.registration_number.columns[at]] ?? "";
    for (const text of splitCell(raw[at], CODE_SEPARATORS)) {
      const code = cleanRegistration(text);
      if (!code || codes.includes(code)) continue;
      codes = withValue(codes, code);
      const registration = parseRegistration(text, header, country, companionValues(cells, feeds.registration_number));
      if (registration) registrations = plus(registrations, registration);
    }
  }
  fields[AT.registration_number] = joinValues(codes);
  return matchedValues(registrations);
}

/** A masked account, or one with few digits, may be anybody's. */
function readAccounts(cells: Cells, feeds: Feeds): readonly string[] {
  let accounts: readonly string[] = NONE;
  for (const text of allValues(cells, feeds.bank_account, CODE_SEPARATORS)) {
    const account = /[*•]|xxx/i.test(text) ? "" : squash(text.replace(/^iban:?/i, ""));
    if (/(\d\D*){7}/.test(account.slice(0, 40)) && !/^\D*(\d)\1*$/.test(account))
      accounts = withValue(accounts, account.slice(0, 40));
  }
  return matchedValues(accounts);
}
