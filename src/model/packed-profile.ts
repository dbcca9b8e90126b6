// A profile as compact bytes. Millions of records fit in memory this way, and threads share it.
import { type ByteReader, ByteWriter } from "../base/bytes.ts";
import { NONE, plus } from "../base/collections.ts";
import { hashBytes, hashInteger } from "../base/hash.ts";
import type { Address, Name, Phone, Profile, Registration, Site } from "./record.ts";

const Street = { none: 0, alone: 1, amongWords: 2 } as const;

const point = new Float64Array(2);
const pointBits = new Int32Array(point.buffer);
const scratch = new ByteWriter(1024);

/** Equal for records that the rules cannot tell apart. */
export function fingerprintOf(profile: Profile): number {
  scratch.length = 0;
  return packProfile(profile, scratch);
}

/** Writes all but the coordinates, and returns the fingerprint. */
export function packProfile(profile: Profile, out: ByteWriter): number {
  const start = out.length;
  const { names, sites, phones, address, city, emails, socials, registrations, accounts, userKeys, sketch, parent } =
    profile;
  out.byte(names.length);
  for (let at = 0; at < names.length; at++) packName(names[at], out);
  out.byte(sites.length);
  for (let at = 0; at < sites.length; at++) packSite(sites[at], out);
  out.byte(phones.length);
  for (let at = 0; at < phones.length; at++) {
    out.text(phones[at].callingCode);
    out.text(phones[at].key);
  }
  packAddress(address, out);
  out.byte(city ? 1 : 0);
  if (city) packName(city, out);
  out.text(profile.region);
  out.text(profile.postcode);
  out.text(profile.country);
  out.texts(profile.categoryWords);
  if (
    emails.length ||
    socials.length ||
    registrations.length ||
    accounts.length ||
    userKeys.length ||
    sketch ||
    parent
  ) {
    out.texts(emails);
    out.texts(socials);
    out.byte(registrations.length);
    for (const registration of registrations) packRegistration(registration, out);
    out.texts(accounts);
    out.texts(userKeys);
    out.text(sketch);
    if (parent) for (const text of [parent.id, parent.name, parent.key]) out.text(text);
  }
  return hashBytes(out.view, start, out.length, seedOf(profile));
}

export function unpackProfile(from: ByteReader, latitude: number, longitude: number): Profile {
  let names: readonly Name[] = NONE;
  let sites: readonly Site[] = NONE;
  let phones: readonly Phone[] = NONE;
  for (let left = from.byte(); left; left--) names = plus(names, unpackName(from));
  for (let left = from.byte(); left; left--)
    sites = plus(sites, { domain: from.text(), label: from.text(), page: from.text(), fromEmail: from.byte() === 1 });
  for (let left = from.byte(); left; left--) phones = plus(phones, { callingCode: from.text(), key: from.text() });
  const address = unpackAddress(from);
  const city = from.byte() ? unpackName(from) : null;
  const region = from.text();
  const postcode = from.text();
  const country = from.text();
  const categoryWords = from.texts();
  const { isDone } = from;
  return {
    names,
    sites,
    phones,
    emails: isDone ? NONE : from.texts(),
    socials: isDone ? NONE : from.texts(),
    registrations: isDone ? NONE : unpackRegistrations(from),
    accounts: isDone ? NONE : from.texts(),
    address,
    city,
    region,
    postcode,
    country,
    latitude,
    longitude,
    categoryWords,
    userKeys: isDone ? NONE : from.texts(),
    sketch: isDone ? "" : from.text(),
    parent: from.isDone ? null : { id: from.text(), name: from.text(), key: from.text() },
  };
}

function seedOf({ latitude, longitude }: Profile): number {
  if (Number.isNaN(latitude)) return 0;
  // Adding zero makes -0 the same as 0.
  point[0] = latitude + 0;
  point[1] = longitude + 0;
  let seed = 0;
  for (let at = 0; at < pointBits.length; at++) seed = hashInteger(pointBits[at] ^ seed, at) | 0;
  return seed;
}

function packName({ words, key, headLength, ofAt, spelling, initials, form }: Name, out: ByteWriter): void {
  out.texts(words);
  out.text(key === words[0] ? "" : key);
  out.text(spelling === key ? "" : spelling);
  out.text(initials);
  out.text(form);
  out.byte(headLength);
  out.byte(ofAt);
}

function unpackName(from: ByteReader): Name {
  const words = from.texts();
  const key = from.text() || words[0];
  const spelling = from.text() || key;
  const initials = from.text();
  const form = from.text();
  return { words, key, headLength: from.byte(), ofAt: from.byte(), spelling, initials, form };
}

function packRegistration({ scheme, country, number, branch, register }: Registration, out: ByteWriter): void {
  for (const text of [scheme, country, number, branch, register]) out.text(text);
}

function unpackRegistrations(from: ByteReader): readonly Registration[] {
  let all: readonly Registration[] = NONE;
  for (let left = from.byte(); left; left--) {
    const [scheme, country, number, branch, register] = Array.from({ length: 5 }, () => from.text());
    all = plus(all, { scheme, country, number, branch, register });
  }
  return all;
}

function packSite({ domain, label, page, fromEmail }: Site, out: ByteWriter): void {
  out.text(domain);
  out.text(label);
  out.text(page);
  out.byte(fromEmail ? 1 : 0);
}

function packAddress(address: Address | null, out: ByteWriter): void {
  out.byte(!address ? Street.none : address.words === address.street ? Street.alone : Street.amongWords);
  if (!address) return;
  out.texts(address.numbers);
  out.texts(address.street);
  if (address.words !== address.street) out.texts(address.words);
  out.text(address.unit);
  out.text(address.direction);
}

function unpackAddress(from: ByteReader): Address | null {
  const kind = from.byte();
  if (kind === Street.none) return null;
  const numbers = from.texts();
  const street = from.texts();
  const words = kind === Street.alone ? street : from.texts();
  return { numbers, street, words, unit: from.text(), direction: from.text() };
}
