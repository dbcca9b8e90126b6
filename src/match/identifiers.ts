// Values that point at one business, and are worth less the more businesses use them.
import { mapFew } from "../base/collections.ts";
import type { Profile, Site } from "../model/record.ts";
import { bucketOf, KeyKind, type KeyMaker, keyMaker } from "./candidates/keys.ts";
import { isNamedAfter } from "./names/domain.ts";
import { type Context, shareNumber } from "./registrations.ts";

/** The sharing bucket at which a value is no evidence at all. */
export const TOO_COMMON = 5;
/** Up to four businesses on a value are a group's brands or a few misspellings. More are a platform's tenants. */
export const FEW_BUSINESSES = 2;

export interface Identifier {
  /** What a value is called: "phone number". */
  readonly noun: string;
  readonly keyOf: KeyMaker;
  readonly values: (profile: Profile) => readonly string[];
  /** Whether the record is named after the value, which then does not count it as one more business. */
  readonly isOwn: ((profile: Profile, value: string) => boolean) | undefined;
  /** Whether a value that both records have is one value, and not the same digits in two countries. */
  readonly isOne: ((pair: Context, value: string) => boolean) | undefined;
}

export function identifierKeyMaker(rule: string): KeyMaker {
  return keyMaker(rule, KeyKind.identifier);
}

function identifier(
  rule: string,
  noun: string,
  values: Identifier["values"],
  { isOwn, isOne }: Partial<Identifier> = {},
): Identifier {
  return { noun, keyOf: identifierKeyMaker(rule), values, isOwn, isOne };
}

export function siteAt({ sites }: Profile, domain: string): Site {
  return sites.find((site) => site.domain === domain) as Site;
}

function shareCallingCode({ a, b }: Context, key: string): boolean {
  const [x, y] = [a, b].map(({ profile }) => profile.phones.find((phone) => phone.key === key)?.callingCode);
  return !x || !y || x === y;
}

/** By the name of their rule. */
export const IDENTIFIERS = {
  domain: identifier("domain", "domain", ({ sites }) => mapFew(sites, ({ domain }) => domain), {
    isOwn: (profile, domain) => isNamedAfter(profile, siteAt(profile, domain)),
  }),
  phone: identifier("phone", "phone number", ({ phones }) => mapFew(phones, ({ key }) => key), {
    isOne: shareCallingCode,
  }),
  email: identifier("email", "email address", ({ emails }) => emails),
  social: identifier("social", "social profile", ({ socials }) => socials),
  registration_number: identifier(
    "registration_number",
    "registration number",
    ({ registrations }) => mapFew(registrations, ({ number }) => number),
    { isOne: shareNumber },
  ),
  bank_account: identifier("bank_account", "bank account", ({ accounts }) => accounts),
};
export type IdentifierName = keyof typeof IDENTIFIERS;

/** What one kind of identifier says of a pair. */
export interface Shared {
  /** The rarest value that both records have, or "". */
  readonly value: string;
  /** The sharing bucket of the businesses that use it. */
  readonly sharing: number;
  /** Both records have such values, and none in common. */
  readonly differs: boolean;
}

const UNKNOWN: Shared = { value: "", sharing: TOO_COMMON, differs: false };
const DIFFERENT: Shared = { value: "", sharing: TOO_COMMON, differs: true };

export function sharedBy({ values, keyOf, isOwn, isOne }: Identifier, pair: Context): Shared {
  const { a, b } = pair;
  const inA = values(a.profile);
  const inB = inA.length ? values(b.profile) : inA;
  if (!inB.length) return UNKNOWN;
  let rarest = DIFFERENT;
  for (let at = 0; at < inA.length; at++) {
    const value = inA[at];
    if (!inB.includes(value) || isOne?.(pair, value) === false) continue;
    const counted = bucketOf(a.rarity.gradeOf(keyOf(value)));
    const sharing = counted && isOwn?.(a.profile, value) && isOwn(b.profile, value) ? 0 : counted;
    if (!rarest.value || sharing < rarest.sharing) rarest = { value, sharing, differs: false };
  }
  return rarest;
}
