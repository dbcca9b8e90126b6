import { brandKey } from "../match/names/business.ts";
import { ADDRESS_FIELDS, AT, type FieldList, fieldsOf, LIST_SEPARATOR, type Values } from "../model/fields.ts";
import type { Level } from "../model/group.ts";
import type { Node } from "../model/record.ts";
import { Mark, marksOf } from "../normalize/marks.ts";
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
  /** The record gives it only as the start of a branch's name. */
  readonly isStem?: true;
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

export const ADDRESS_AT = ADDRESS_FIELDS.map((field) => AT[field]);

export function offersOf(field: FusedField, nodes: readonly Node[], level: Level): Offer[] {
  const offers: Offer[] = [];
  const at = AT[field];
  const isList = LIST_FIELDS.has(field);
  for (let index = 0; index < nodes.length; index++) {
    const node = nodes[index];
    if (field === "address" || field === "name") {
      const offer = field === "name" ? nameOffer(node, level) : addressOffer(node);
      if (offer) offers.push(offer);
    } else if (node.fields[at]) {
      const value = node.fields[at];
      const texts = isList && value.includes(LIST_SEPARATOR) ? value.split(LIST_SEPARATOR) : [value];
      for (let position = 0; position < texts.length; position++)
        offers.push(plainOffer(field, node, texts[position], position));
    }
  }
  return offers;
}

function plainOffer(field: FusedField, node: Node, text: string, position: number): Offer {
  const polish = field === "phone" ? Number(text.startsWith("+")) : polishOf(text);
  return { node, text, key: keyOf(field, text), tier: 0, polish, completeness: text.length, position };
}

function keyOf(field: FusedField, text: string): string {
  if (field === "phone") return text.slice(-8);
  if (field === "legal_name") return parseName(text)?.key ?? text;
  return field === "other_names" || field === "category" ? squash(text) : text;
}

export const NAME_TIERS = ["website", "other_names", "legal_name", "name"] as const;

/** A name that is given bare is spelt before one that is cut from a branch's, and that before a branch's own. */
const BARE_POLISH = 24;
export const STEM_POLISH = 12;

const NAME_TIERS_AT = NAME_TIERS.map((field) => AT[field]);

/** A record with no name offers its legal name, another name, or its domain. */
function nameOffer(node: Node, level: Level): Offer | undefined {
  const { fields, profile } = node;
  let tier = NAME_TIERS_AT.length - 1;
  while (tier >= 0 && !fields[NAME_TIERS_AT[tier]]) tier--;
  if (tier < 0) return undefined;
  const value = fields[NAME_TIERS_AT[tier]];
  const text = tier > 1 ? value : value.split(LIST_SEPARATOR)[0];
  const own = profile.names.length ? profile.names[0].key : text;
  // "Acme Leeds" and "Acme York" are both votes for a company called "Acme".
  const key = level === "company" ? brandKey(profile) || own : own;
  const polish = polishOf(text) + (key === own ? BARE_POLISH : 0);
  return { node, text, key, tier, polish, completeness: text.length, position: 0 };
}

/** Mixed case beats capitals, which beat lower case. Accents are kept, and damaged letters are avoided. */
export function polishOf(text: string): number {
  const marks = marksOf(text);
  const isAscii = !(marks & Mark.foreign);
  const hasUpper = isAscii ? /[A-Z]/.test(text) : text !== text.toLowerCase();
  const hasLower = isAscii ? /[a-z]/.test(text) : text !== text.toUpperCase();
  const isDamaged = (!isAscii || marks & Mark.sign) && /[\ufffd]|\?(?<=\p{L}.)\p{L}/u.test(text);
  const letters = isDamaged ? -4 : !isAscii && /[À-ž]/.test(text) ? 1 : 0;
  return (hasUpper && hasLower ? 4 : hasUpper ? 2 : 0) + letters;
}

export function formatAddress(values: Values): string {
  return addressText(fieldsOf(values));
}

function addressText(fields: FieldList): string {
  const address = fields[AT.address];
  const city = fields[AT.city];
  if (city && address.includes(", ") && address.toLowerCase().includes(`, ${city.toLowerCase()}`)) return address;
  let text = address;
  for (let at = AT.city; at <= AT.country; at++) if (fields[at]) text = text ? `${text}, ${fields[at]}` : fields[at];
  return text || (fields[AT.latitude] && `${fields[AT.latitude]}, ${fields[AT.longitude]}`);
}

function addressOffer(node: Node): Offer | undefined {
  const { fields } = node;
  const text = addressText(fields);
  if (!text) return undefined;
  const { address, city, postcode } = node.profile;
  const town = city?.key ?? postcode;
  let parts = 0;
  for (let index = 0; index < ADDRESS_AT.length; index++) if (fields[ADDRESS_AT[index]]) parts++;
  const hasNumber = address !== null && address.numbers.length > 0;
  return {
    node,
    text,
    key: address ? `${hasNumber ? address.numbers[0] : ""} ${address.street.join()} ${town}` : town || text,
    tier: address ? 2 : town || fields[AT.latitude] ? 1 : 0,
    polish: parts * 8 + polishOf(fields[AT.address] || text),
    completeness: parts * 2 + (hasNumber ? 1 : 0),
    position: 0,
  };
}
