// Tells the stories as small files, each with its own choice of columns.

import type { Layout } from "../../src/model/record.ts";
import { squash } from "../../src/normalize/text.ts";
import { detectMapping } from "../../src/read/mapping.ts";
import type { Truth } from "../../src/service/evaluate/truth.ts";
import { Random } from "../sample/random.ts";
import type { LabelledSet } from "./labelled.ts";
import { Namer } from "./namer.ts";
import { CONTACTS, type Contact, STORIES, type Story, TOWN } from "./stories.ts";
import { LANDS } from "./words.ts";

const COLUMNS = [
  "name",
  "address",
  "city",
  "postcode",
  "region",
  "country",
  "latitude",
  "longitude",
  "category",
  ...CONTACTS,
];
const LAYOUT: Layout = { columns: COLUMNS, mapping: detectMapping(COLUMNS, []), constants: {} };

const CONTACT_CHANCES: Record<Contact, number> = {
  phone: 0.3,
  website: 0.2,
  email: 0.12,
  social: 0.06,
  registration_number: 0.1,
  bank_account: 0.06,
};
const BLANK_CELLS = 0.08;

type Cells = Record<string, string>;

function chooseColumns({ random }: Namer, { needs }: Story): { columns: Set<string>; needed: string | undefined } {
  const needed = needs && random.pick(needs);
  const columns = new Set<string>(CONTACTS.filter((contact) => random.chance(CONTACT_CHANCES[contact])));
  const add = (column: string, chance: number): unknown =>
    (column === needed || random.chance(chance)) && columns.add(column);
  if (needed) columns.add(needed);
  add("address", 0.4);
  add("city", columns.has("address") ? 0.9 : 0.55);
  add("postcode", columns.has("address") ? 0.4 : 0.05);
  add("region", columns.has("city") ? 0.25 : 0.1);
  add("country", 0.7);
  if (add("latitude", columns.has("address") ? 0.2 : 0.03)) columns.add("longitude");
  return { columns: columns.add("name").add("category"), needed };
}

function townOf(n: Namer, country = n.land.country): Cells {
  const { random } = n;
  const [latitude, longitude] = [random.between(-50, 60), random.between(-120, 120)].map(String);
  return {
    city: n.town(),
    postcode: String(random.between(100, 999)),
    region: `R${random.between(1, 4)}`,
    country,
    latitude,
    longitude,
  };
}

/** Somewhere within so many degrees. */
function moved({ random }: Namer, place: Cells, degrees: number): Cells {
  const near = (start: string): string => (Number(start) + random.fraction() * degrees).toFixed(5);
  return { ...place, latitude: near(place.latitude), longitude: near(place.longitude) };
}

function doorIn(n: Namer, town: Cells): Cells {
  const { random } = n;
  const address = `${random.between(1, 400)} ${random.pick([n.word(), n.surname(), n.coined()])} ${n.land.street}`;
  return { ...moved(n, town, 0.06), address, postcode: town.postcode + random.between(10, 19) };
}

function doorNear(n: Namer, door: Cells): Cells {
  const { address } = n.random.chance(0.5)
    ? doorIn(n, door)
    : { address: door.address.replace(/\d+/, (number) => number + n.random.between(0, 9)) };
  return { ...moved(n, door, 0.004), address };
}

/** The contacts of a business. Its domain may spell its name, or part of it. */
function contactsOf(n: Namer, name: string): Record<Contact, string> {
  const { random } = n;
  const words = name
    .replace(/.* (t\/a|dba) /, "")
    .split(" ")
    .filter((word) => /^\p{L}{3}/u.test(word));
  const label = squash(words.slice(0, random.between(1, 2)).join("")) || squash(n.coined());
  const digits = (count: number): string => n.several(count, count, () => random.between(1, 9)).join("");
  return {
    phone: `+1212${random.between(2, 9)}${digits(6)}`,
    website: `${label}.${random.pick(["com", "net", "org", "biz"])}`,
    email: `${squash(n.coined())}@${random.chance(0.3) ? "gmail.com" : `${label}.com`}`,
    social: `facebook.com/${label}${digits(3)}`,
    registration_number: digits(8),
    bank_account: digits(14),
  };
}

/** An agent's, a provider's or a portal's. */
function lentContacts(n: Namer, shared: Record<Contact, string>, hasPages: boolean): Record<Contact, string> {
  const own = squash(n.coined());
  const email = hasPages ? shared.email.replace(/^[^@]+/, own) : shared.email;
  return { ...shared, email, website: hasPages ? `${shared.website}/${own}` : shared.website };
}

export function inventFile(seed: number): LabelledSet {
  const n = new Namer(new Random(seed));
  const { random } = n;
  const story = n.choose(...STORIES.map((each) => [each.weight, () => each] as const));
  const names = story.names(n);
  const { columns, needed } = chooseColumns(n, story);
  const spread = n.choose(...story.where.map((weight, at) => [weight, () => at] as const));
  const town = townOf(n, story.country);
  const door = doorIn(n, town);
  const shared = contactsOf(n, story.domain ? n.coined() : (names[0] ?? ""));
  const isShared = CONTACTS.map((contact) =>
    random.chance((story.share[contact] ?? 0) * (contact === "phone" && spread && contact !== needed ? 0.4 : 1)),
  );
  const categories = story.categories?.(n) ?? [];
  const hasVat = story.hasVat ?? random.chance(0.3);
  if (spread === 3 && !(hasVat && columns.has("registration_number"))) columns.add("country").add("city");
  const hasPages = random.chance(0.6);
  const rows = names.map((name, at) => {
    const abroad = LANDS.find(({ country }) => country !== n.land.country)?.country;
    const place = !at
      ? door
      : [
          () => moved(n, door, random.pick([0, 0.0006])),
          () => (random.chance(0.4) ? doorNear(n, door) : doorIn(n, town)),
          // Many towns have a 1 High Street, and a box 12.
          () => ({
            ...doorIn(n, townOf(n, town.country)),
            ...(random.chance(0.1) ? { address: door.address } : ({} as Cells)),
          }),
          () => doorIn(n, townOf(n, abroad)),
        ][spread]();
    const own = contactsOf(n, story.isOneCompany || random.chance(0.3) ? n.coined() : name + n.coined());
    const lent = story.domain ? lentContacts(n, shared, hasPages) : shared;
    const cells: Cells = {
      ...place,
      category: categories[at],
      name: name.replaceAll(TOWN, place.city).replace(/ +/g, " ").trim(),
    };
    CONTACTS.forEach((contact, kind) => {
      cells[contact] = (isShared[kind] ? lent : own)[contact];
    });
    const number = cells.registration_number;
    if (hasVat) cells.registration_number = at && spread === 3 ? `DE${number}7` : `NL${number}7B01`;
    // A business's mailbox is on its own domain, where it has one.
    if (columns.has("website") && !story.domain && !cells.email.endsWith("gmail.com"))
      cells.email = `${cells.email.split("@")[0]}@${cells.website}`;
    const isBlank = (column: string): boolean => column !== "name" && column !== needed && random.chance(BLANK_CELLS);
    return {
      source: "invented",
      key: String(at),
      layout: LAYOUT,
      cells: COLUMNS.map((column) => (columns.has(column) && !isBlank(column) && cells[column]) || ""),
    };
  });
  const truth = (level: Truth<number>["level"], isOne: boolean): Truth<number> => ({
    kind: "groups",
    level,
    groups: new Map(rows.map((_, at) => [at + 1, isOne ? "" : String(at)])),
  });
  const isOneFamily = story.isOneCompany || story.isOneFamily;
  return {
    name: `story ${STORIES.indexOf(story)}`,
    rows,
    truths: {
      company: truth("company", story.isOneCompany),
      location: truth("location", story.isOneCompany && !spread && !story.areTenants),
      family: isOneFamily === undefined ? undefined : truth("family", isOneFamily),
    },
  };
}
