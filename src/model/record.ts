import { compareText, NONE } from "../base/collections.ts";
import { FirmgraphError } from "./errors.ts";
import type { Mention } from "./family.ts";
import type { FieldList, RecordField, Values } from "./fields.ts";

/** The columns that feed each field, by position, the most trusted first. */
export type Mapping = { readonly [F in RecordField]?: readonly number[] };

export const DATE_ORDERS = ["day-first", "month-first"] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

/** What a cell was in a workbook, before it was read as text. */
export type CellType = "text" | "number" | "date";

/** How to read the rows that share one header. */
export interface Layout {
  readonly columns: readonly string[];
  readonly mapping: Mapping;
  /** Values for rows that have none of their own, such as the brand of a store list. */
  readonly constants: { readonly [F in RecordField]?: string };
  /** How to read a date such as 01/02/2024. */
  readonly dates?: DateOrder;
}

/** A name as it is compared: folded, and without its legal form or words such as "the". */
export interface Name {
  /** In Latin letters, or in Chinese, Japanese or Korean characters. A store's number is written `#12`. */
  readonly words: readonly string[];
  /** The words run together, so that "Ameri Mark" equals "AmeriMark". Of a legal entity, those of its head alone. */
  readonly key: string;
  /** How many words stand before the legal form, or else the first dash, bar or bracket. The rest qualify the name. */
  readonly headLength: number;
  /** Where the words after "of" start, or 0. A place there is no branch: "Bank of Leeds". */
  readonly ofAt: number;
  /** Every word run together in Latin letters, small words and legal form too, as a domain may spell the name. */
  readonly spelling: string;
  /** The first letter of every word, small words and legal form too. */
  readonly initials: string;
  /** The id of its legal form, or "". */
  readonly form: string;
}

export interface Site {
  /** The part of the host that one business owns: `acme.co.uk`, or `acme.business.site` on a platform. */
  readonly domain: string;
  /** The domain's own word, folded like a name: `acme`. */
  readonly label: string;
  /** The subdomain, path and query, where they point into the site. */
  readonly page: string;
  /** The domain is known only from an email address. */
  readonly fromEmail: boolean;
}

export interface Phone {
  /** The country calling code, or "" where it is unknown. */
  readonly callingCode: string;
  /** The last nine digits of the national number, which survive any way of writing a prefix. */
  readonly key: string;
}

export interface Registration {
  /** What the number is: `company`, `tax`, `lei` and so on, or "" if nothing says. */
  readonly scheme: string;
  /** The country whose number it is, or "". */
  readonly country: string;
  /** The part that names the company, without a VAT number's wrapping or leading zeros. */
  readonly number: string;
  /** The rest of a number that names one establishment, or "". */
  readonly branch: string;
  /** Which of a country's registers gave it, where there are several: its kind, state and office, as in `HRB//RA000197`. */
  readonly register: string;
}

export interface Address {
  /** House numbers. `32-37` gives 32, 37 and 3237. */
  readonly numbers: readonly string[];
  /** The street's own words, without "street" or "north". */
  readonly street: readonly string[];
  /** Every word of the address. */
  readonly words: readonly string[];
  readonly unit: string;
  readonly direction: string;
}

/** NaN where there are no coordinates. */
export interface Point {
  readonly latitude: number;
  readonly longitude: number;
}

/** The comparable values of a record. Missing text is "". */
export interface Profile extends Point {
  /** The main name first. */
  readonly names: readonly Name[];
  readonly sites: readonly Site[];
  readonly phones: readonly Phone[];
  readonly emails: readonly string[];
  readonly socials: readonly string[];
  readonly registrations: readonly Registration[];
  /** Bank accounts, without their spaces. */
  readonly accounts: readonly string[];
  readonly address: Address | null;
  readonly city: Name | null;
  readonly region: string;
  readonly postcode: string;
  readonly country: string;
  readonly categoryWords: readonly string[];
  /** The value of each of the user's exact keys, in the order of the configuration, and a mark for each ignored value. */
  readonly userKeys: readonly string[];
  /** The parent that the record names. `key` is that of the name, or "". */
  readonly parent: (Mention & { readonly key: string }) | null;
  /** The sketch of the main name's embedding, or "". */
  readonly sketch: string;
}

export const EMPTY_PROFILE: Profile = {
  names: NONE,
  sites: NONE,
  phones: NONE,
  emails: NONE,
  socials: NONE,
  registrations: NONE,
  accounts: NONE,
  address: null,
  city: null,
  region: "",
  postcode: "",
  country: "",
  latitude: Number.NaN,
  longitude: Number.NaN,
  categoryWords: NONE,
  userKeys: NONE,
  sketch: "",
  parent: null,
};

export interface RecordRef {
  readonly source: string;
  readonly key: string;
}

/** The few numbers by which most of the records that share a key are told not to be worth comparing. 0 is unknown. */
export interface Outline extends Point {
  /** A hash of the word in the record's domain, if it gives exactly one website. */
  readonly siteCode: number;
  readonly countryCode: number;
  /** A bit for the first letter of each word that says which business it is. */
  readonly initials: number;
}

/** A record as the resolver sees it: a node of the graph. */
export interface Node extends RecordRef, Outline {
  readonly id: number;
  /** A hash of the row as it was read. Ties are broken by it, never by the order of loading. */
  readonly contentHash: number;
  /** Equal for records that the rules cannot tell apart. */
  readonly fingerprint: number;
  /** Of a large group, the records with the lowest ranks are fused. */
  readonly rank: number;
  readonly values: Values;
  /** The same as a list, and as `packValues` gives them. */
  readonly fields: FieldList;
  readonly packedValues: string;
  readonly profile: Profile;
}

export function formatRef({ source, key }: RecordRef): string {
  return `${source}:${key}`;
}

/** A source's name has no colon, so the first colon ends it. */
export function parseRef(text: string): RecordRef | undefined {
  const colon = text.indexOf(":");
  return colon > 0 ? { source: text.slice(0, colon), key: text.slice(colon + 1) } : undefined;
}

/** A total order of records that depends only on what they hold. */
export function compareNodes(a: Node, b: Node): number {
  return (
    a.fingerprint - b.fingerprint ||
    a.contentHash - b.contentHash ||
    compareText(a.source, b.source) ||
    compareText(a.key, b.key)
  );
}

export function requireSourceName(name: string): void {
  if (/^[^:\p{Cc}]{1,100}$/u.test(name) && name !== "__proto__") return;
  throw new FirmgraphError("USAGE", `"${name}" cannot name a source. Use up to 100 characters and no colon.`);
}
