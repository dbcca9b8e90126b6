// A record's values and profile as compact text. Millions of records fit in memory this way, and threads share it.
import { memoize } from "./collections.ts";
import { FIELDS, type Values } from "./fields.ts";
import type { Name, Profile } from "./record.ts";

/** A JSON array in the order of `FIELDS`, with 0 for a missing value. Databases store it, so that order is fixed. */
export function packValues(values: Values): string {
  const list: (string | 0)[] = [];
  let length = 0;
  for (const field of FIELDS) {
    const value = values[field];
    list.push(value ?? 0);
    if (value) length = list.length;
  }
  list.length = length;
  return JSON.stringify(list);
}

export function unpackValues(text: string): Values {
  const list: (string | 0)[] = JSON.parse(text);
  const values: Values = {};
  for (let index = 0; index < list.length; index++) if (list[index]) values[FIELDS[index]] = list[index] as string;
  return values;
}

// Cleaning leaves no control character in a value, so they can separate parts, items and an item's own parts.
const PART = "\x1d";
const ITEM = "\x1e";
const BIT = "\x1f";
const NONE: readonly never[] = [];

/** All of a profile but its coordinates and fingerprint. */
export function packProfile(profile: Omit<Profile, "fingerprint">): string {
  const { address, city } = profile;
  let text = "";
  for (const name of profile.names) text += (text && ITEM) + packName(name);
  text += PART;
  profile.sites.forEach(({ domain, label, page, fromEmail }, index) => {
    text += `${index ? ITEM : ""}${domain}${BIT}${label}${BIT}${page}${fromEmail ? BIT : ""}`;
  });
  text += PART;
  profile.phones.forEach(({ key, callingCode }, index) => {
    text += `${index ? ITEM : ""}${key} ${callingCode}`;
  });
  text += PART;
  if (address) {
    const words = address.words === address.street ? "" : BIT + address.words.join(" ");
    text += `${address.numbers.join(" ")}${BIT}${address.street.join(" ")}${BIT}${address.unit}${BIT}${address.direction}${words}`;
  }
  text += `${PART}${city ? packName(city) : ""}${PART}${profile.region}${PART}${profile.postcode}${PART}${profile.country}${PART}${profile.categoryWords.join(" ")}`;
  const rare = [
    profile.emails,
    profile.socials,
    profile.registrations,
    profile.userKeys,
    profile.sketch ? [profile.sketch] : NONE,
  ];
  return rare.some((list) => list.length) ? text + PART + rare.map((list) => list.join(ITEM)).join(PART) : text;
}

export function unpackProfile(text: string, latitude: number, longitude: number, fingerprint: number): Profile {
  const parts = text.split(PART);
  return {
    names: parts[0] ? unpackNames(parts[0]) : NONE,
    sites: parts[1] ? parts[1].split(ITEM).map(unpackSite) : NONE,
    phones: parts[2] ? parts[2].split(ITEM).map(unpackPhone) : NONE,
    emails: listOf(parts[9], ITEM),
    socials: listOf(parts[10], ITEM),
    registrations: listOf(parts[11], ITEM),
    address: parts[3] ? unpackAddress(parts[3]) : null,
    city: parts[4] ? unpackCity(parts[4]) : null,
    region: parts[5],
    postcode: parts[6],
    country: parts[7],
    latitude,
    longitude,
    categoryWords: parts[8] ? unpackCategories(parts[8]) : NONE,
    userKeys: listOf(parts[12], ITEM),
    sketch: parts[13] ?? "",
    fingerprint,
  };
}

function listOf(text: string | undefined, separator: string): readonly string[] {
  return text ? text.split(separator) : NONE;
}

function packName({ words, key, headLength, spelling, initials, hasLegalForm }: Name): string {
  return `${words.join(" ")}${BIT}${key}${BIT}${spelling === key ? "" : spelling}${BIT}${initials}${BIT}${hasLegalForm ? -headLength : headLength}`;
}

function unpackName(text: string): Name {
  const [words, key, spelling, initials, head] = text.split(BIT);
  return {
    words: words.split(" "),
    key,
    headLength: Math.abs(Number(head)),
    spelling: spelling || key,
    initials,
    hasLegalForm: head[0] === "-",
  };
}

const unpackNames = memoize((text): readonly Name[] => text.split(ITEM).map(unpackName), 2048);
const unpackCity = memoize(unpackName);
const unpackCategories = memoize((text) => text.split(" "));

function unpackSite(text: string): Profile["sites"][number] {
  const parts = text.split(BIT);
  return { domain: parts[0], label: parts[1], page: parts[2], fromEmail: parts.length > 3 };
}

function unpackPhone(text: string): Profile["phones"][number] {
  const space = text.indexOf(" ");
  return { callingCode: text.slice(space + 1), key: text.slice(0, space) };
}

function unpackAddress(text: string): Profile["address"] {
  const parts = text.split(BIT);
  const street = listOf(parts[1], " ");
  return {
    numbers: listOf(parts[0], " "),
    street,
    words: parts.length > 4 ? listOf(parts[4], " ") : street,
    unit: parts[2],
    direction: parts[3],
  };
}
