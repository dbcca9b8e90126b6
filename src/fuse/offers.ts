import { brandKey } from "../match/business.ts";
import { ADDRESS_FIELDS, LIST_SEPARATOR, type Values } from "../model/fields.ts";
import type { Level } from "../model/group.ts";
import type { Node } from "../model/record.ts";
import { parseName } from "../normalize/name.ts";
import { squash } from "../normalize/text.ts";
import type { FusedField } from "./policy.ts";

/** One record's value for a field. */
export interface Offer {
  readonly node: Node;
  readonly text: string;
  /** Equal for spellings of one value, which vote together. */
  readonly key: string;
  /** Offers of a lower tier are used only where there is no other: a town alone loses to any street address. */
  readonly tier: number;
  /** Among spellings of one value, higher is better. */
  readonly polish: number;
  readonly completeness: number;
  /** The value's place in the record's own list. */
  readonly position: number;
}

export const LIST_FIELDS: ReadonlySet<string> = new Set<FusedField>([
  "other_names",
  "website",
  "phone",
  "email",
  "social",
  "registration_number",
  "category",
]);

export function offersOf(field: FusedField, node: Node, level: Level): Offer[] {
  if (field === "address") return addressOffers(node);
  if (field === "name") return nameOffers(node, level);
  const value = node.values[field];
  if (!value) return [];
  return (LIST_FIELDS.has(field) ? value.split(LIST_SEPARATOR) : [value]).map((text, position) => ({
    node,
    text,
    key: keyOf(field, text),
    tier: 0,
    polish: field === "phone" ? Number(text.startsWith("+")) : polishOf(text),
    completeness: text.length,
    position,
  }));
}

function keyOf(field: FusedField, text: string): string {
  if (field === "phone") return text.slice(-8);
  if (field === "legal_name") return parseName(text)?.key ?? text;
  return field === "other_names" || field === "category" ? squash(text) : text;
}

export const NAME_TIERS = ["website", "other_names", "legal_name", "name"] as const;

/** A record with no name offers its legal name, another name, or its domain. */
export function fallbackName(values: Values): { text: string; tier: number } | undefined {
  const tier = NAME_TIERS.findLastIndex((field) => values[field]);
  const value = values[NAME_TIERS[tier]];
  return value ? { text: tier > 1 ? value : value.split(LIST_SEPARATOR)[0], tier } : undefined;
}

function nameOffers(node: Node, level: Level): Offer[] {
  const name = fallbackName(node.values);
  if (!name) return [];
  const own = node.profile.names[0]?.key ?? name.text;
  // "Acme Leeds" and "Acme York" are both votes for a company called "Acme".
  const key = level === "company" ? brandKey(node.profile) || own : own;
  return [
    {
      ...name,
      node,
      key,
      polish: polishOf(name.text) + (key === own ? 8 : 0),
      completeness: name.text.length,
      position: 0,
    },
  ];
}

/** Mixed case beats capitals, which beat lower case. Accents are kept, and damaged letters are avoided. */
function polishOf(text: string): number {
  const hasUpper = text !== text.toLowerCase();
  const hasLower = text !== text.toUpperCase();
  const letters = /[\ufffd]|\p{L}\?\p{L}/u.test(text) ? -4 : /[À-ž]/.test(text) ? 1 : 0;
  return (hasUpper && hasLower ? 4 : hasUpper ? 2 : 0) + letters;
}

export function formatAddress(values: Values): string {
  const { address = "", city, region, postcode, country, latitude, longitude } = values;
  const isWhole = city !== undefined && address.toLowerCase().includes(`, ${city.toLowerCase()}`);
  const text = isWhole ? address : [address, city, region, postcode, country].filter(Boolean).join(", ");
  return text || (latitude ? `${latitude}, ${longitude}` : "");
}

function addressOffers(node: Node): Offer[] {
  const { values, profile } = node;
  const text = formatAddress(values);
  if (!text) return [];
  const { address, city, postcode } = profile;
  const town = city?.key ?? postcode;
  return [
    {
      node,
      text,
      key: address ? `${address.numbers[0]} ${address.street} ${town}` : town || text,
      tier: address ? 2 : town || values.latitude ? 1 : 0,
      polish: ADDRESS_FIELDS.filter((field) => values[field]).length * 8 + polishOf(values.address ?? text),
      completeness: ADDRESS_FIELDS.filter((field) => values[field]).length + (address?.numbers.length ? 0.5 : 0),
      position: 0,
    },
  ];
}
