// What the models of companies and locations are told of two records, by the rule that each feature is credited to.
import type { Profile } from "../../model/record.ts";
import { type Tidiness, USUAL } from "../habits.ts";
import { FEW_BUSINESSES, type IdentifierName, siteAt, TOO_COMMON } from "../identifiers.ts";
import type { NameComparison } from "../names/compare.ts";
import { bestSpelling, Spelling } from "../names/domain.ts";
import { Trait } from "../names/vocabulary.ts";
import type { Pair } from "../pair.ts";
import { compareCities, compareValues } from "../place.ts";
import { areRegisteredApart, compareBranches } from "../registrations.ts";
import { onlyOneIs, unlikeness } from "../rules/category.ts";
import { differIn, tenantsAt } from "../rules/place.ts";
import type { CountedName } from "../subject.ts";
import { type Feature, type Row, readInto, table } from "./feature.ts";
import { NAME_FEATURES } from "./names.ts";

const { min, max } = Math;

// biome-ignore format: a table reads best with a row to a line
const RIVAL_FEATURES = table<NameComparison<CountedName>>([
  ["counted shared", 1, "", ({ less, more }) => min(less.countedShared, more.countedShared)],
  ["counted rarest shared", 1, "with a word that few other names have", ({ less, more }) => min(less.countedRarestShared, more.countedRarestShared)],
  ["counted similarity", 1, "", ({ less, more }) => (less.countedShared + more.countedShared) / (1 + less.countedShared + more.countedShared + less.countedOwn + more.countedOwn)],
  ["counted own of less", -1, "", ({ less }) => less.countedOwn],
  ["counted own of more", 0, "", ({ more }) => more.countedOwn],
  ["fewest users of less", 0, "", ({ less }) => less.fewestUsers],
  ["fewest users of more", 0, "", ({ more }) => more.fewestUsers],
  ["most users of more", 0, "", ({ more }) => more.mostUsers],
  ["users of first word", 0, "", ({ less }) => less.name.users[0]],
  ["namesakes of less", -1, "and other names start the same way", ({ less }) => less.name.namesakes],
  ["namesakes of more", 0, "", ({ more }) => more.name.namesakes],
  ["siblings of less", -1, "and other names have its first words", ({ less }) => less.name.siblings],
  ["siblings of more", 0, "", ({ more }) => more.name.siblings],
  ["repetition of less", 0, "", ({ less }) => less.name.repetition],
  ["repetition of more", 0, "", ({ more }) => more.name.repetition],
  ["two chains", -1, "each the name of many records", ({ less, more }) => (less.ownWords ? min(less.name.repetition, more.name.repetition) : 0)],
  ["domains", -1, "used by several domains", ({ less }) => less.name.sharing],
  ["chains", 0, "of a known chain", ({ less, more }) => Number(less.name.isBrand) + Number(more.name.isBrand)],
]);

/** The findings of its rule say these in words. */
function identifier(name: IdentifierName): Row<Pair>[] {
  return [
    ["same", 1, "", (pair) => TOO_COMMON - pair[name].sharing],
    ["differs", -1, "", (pair) => pair[name].differs],
  ];
}

function habit(of: keyof Tidiness): Row<Pair>[] {
  const grades = ({ a, b }: Pair, pick: typeof min): number => pick(a.tidiness[of], b.tidiness[of]) - USUAL;
  return [
    [`untidy ${of}`, 1, "", (pair) => max(0, -grades(pair, min))],
    [`tidy ${of}`, -1, "", (pair) => max(0, grades(pair, min))],
    [`tidy ${of} in one`, -1, "", (pair) => max(0, grades(pair, max))],
    [
      `tidy ${of} within`,
      -1,
      "and both are of that source",
      (pair) => (pair.a.node.source === pair.b.node.source ? max(0, grades(pair, max)) : 0),
    ],
  ];
}

/** How many digits two different phones share at their start. */
function digitsInCommon({ phones: inA }: Profile, { phones: inB }: Profile): number {
  let most = 0;
  for (const { key: x } of inA) {
    for (const { key: y } of inB) {
      let length = 0;
      while (length < x.length && x[length] === y[length]) length++;
      most = max(most, length);
    }
  }
  return most;
}

function comparePages({ x, y, domain: { value } }: Pair): string {
  return value && compareValues(siteAt(x, value).page, siteAt(y, value).page);
}

function spellingOfDomain({ x, y, domain: { value } }: Pair, pick: (a: number, b: number) => number): number {
  return value ? pick(bestSpelling(x.names, siteAt(x, value)), bestSpelling(y.names, siteAt(y, value))) : 0;
}

function addressWordsInCommon({ x: { address: a }, y: { address: b } }: Pair): number {
  if (!a || !b) return 0;
  let shared = 0;
  for (let at = 0; at < a.words.length; at++) shared += Number(b.words.includes(a.words[at]));
  return min(1, shared / min(a.words.length, b.words.length));
}

/** "First Baptist Church" or "The Hair Studio", with nothing else to tie the records. */
function isLocalName({ names, domain, phone }: Pair): boolean {
  const name = names?.less.name;
  if (!name || name.isEntity || name.isBrand || domain.value || phone.value) return false;
  return (name.anyTraits & Trait.institution) !== 0 || name.traits.every((traits) => traits & Trait.generic);
}

const isMailbox = ({ sites }: Profile): boolean => sites[0].fromEmail;
const shareLabel = ({ x, y }: Pair): boolean =>
  x.sites.some(({ label }) => y.sites.some((site) => site.label === label));

/** Distances count from here, up and down, in doublings. */
const MIDDLE_METRES = 200;

// biome-ignore format: a table reads best with a row to a line
const BY_RULE: Readonly<Record<string, readonly Row<Pair>[]>> = {
  name_domain: [
    ["spelt", 1, "", ({ spelling }) => spelling?.other ?? 0],
    ["spelt better", 1, "better than it spells its own", ({ spelling }) => (spelling ? max(0, spelling.other - spelling.own) : 0)],
    ["spelt worse", -1, "worse than it spells its own", ({ spelling }) => (spelling ? max(0, spelling.own - spelling.other) : 0)],
    ["spelt letters", 1, "", ({ spelling }) => (spelling && spelling.other > 2 ? spelling.length : 0)],
    ["no name", 0, "", ({ spelling, names }) => spelling !== undefined && !names],
  ],
  domain: [
    ...identifier("domain"),
    ["spells one", 1, "and it spells a name", (pair) => spellingOfDomain(pair, max)],
    ["spells both", 1, "", (pair) => spellingOfDomain(pair, min)],
    ["sign and owner", 1, "", (pair) => pair.domain.sharing <= FEW_BUSINESSES && spellingOfDomain(pair, max) >= Spelling.word],
    ["same page", 1, "the same page of it", (pair) => comparePages(pair) === "same"],
    ["other pages", -1, "different pages of it", (pair) => comparePages(pair) === "different"],
    ["same mailbox", -1, "known only from an email address", ({ x, y, domain }) => domain.value !== "" && (siteAt(x, domain.value).fromEmail || siteAt(y, domain.value).fromEmail)],
    ["other mailbox", 1, "known only from an email address", ({ x, y, domain }) => domain.differs && (isMailbox(x) || isMailbox(y))],
    ["other ending", 1, "that differs only in its ending", (pair) => pair.domain.differs && shareLabel(pair)],
  ],
  phone: [
    ...identifier("phone"),
    ["digits", 1, "that starts the same", ({ x, y, phone }) => (phone.differs ? digitsInCommon(x, y) : 0)],
  ],
  email: identifier("email"),
  social: identifier("social"),
  registration_number: [
    // Numbers that differ are of two registers, or else they forbid the match.
    identifier("registration_number")[0],
    ["of one company", 1, "", ({ sharesNumber }) => sharesNumber],
    ["abroad", -1, "from different countries", ({ x, y }) => areRegisteredApart(x, y)],
    ["establishment", 1, "of the same establishment", (pair) => pair.sharesNumber && compareBranches(pair) === "same"],
  ],
  bank_account: identifier("bank_account"),
  address: [
    ["door", 1, "", ({ isOneDoor }) => isOneDoor],
    ["street", 1, "", ({ street }) => (street === "same" ? 2 : street === "similar")],
    ["other street", -1, "", ({ street }) => street === "different"],
    ["house", 1, "", ({ house }) => house === "same"],
    ["other house", -1, "", ({ house }) => (house === "different" ? 2 : house === "near")],
    ["other door", -1, "", ({ street, house }) => street === "different" && (house === "different" || house === "near")],
    ["words", 1, "", addressWordsInCommon],
    ["unit", 1, "the same unit", ({ x, y, isOneDoor }) => isOneDoor && x.address?.unit !== "" && x.address?.unit === y.address?.unit],
    ["other unit", -1, "different units", (pair) => pair.isOneDoor && differIn("unit", pair)],
    ["other side", -1, "on different sides of town", (pair) => pair.isOneDoor && differIn("direction", pair)],
    ["two qualifiers", -1, "where each name has a place or a note of its own", ({ isOneDoor, names }) => isOneDoor && !!names && [names.less, names.more].every(({ places, note }) => places + note > 0)],
    ["tenants", -1, "where several businesses are", ({ a, b, isOneDoor }) => (isOneDoor ? max(tenantsAt(a), tenantsAt(b)) : 0)],
  ],
  distance: [
    ["near", 1, "", ({ metres }) => (metres < MIDDLE_METRES ? Math.log2(MIDDLE_METRES / max(metres, 5)) : 0)],
    ["far", -1, "", ({ metres }) => (metres > MIDDLE_METRES ? min(6, Math.log2(metres / MIDDLE_METRES)) : 0)],
  ],
  locality: [
    ["town", 1, "", ({ town }) => town === "same"],
    ["other town", -1, "", ({ town }) => town === "different"],
    ["each town's own", -1, "with a name that any town may have", (pair) => pair.town === "different" && isLocalName(pair)],
    ["other city name", -1, "under different names", ({ x, y, town }) => town === "same" && compareCities(x, y) === "different"],
    ["postcode", 1, "the same postcode", ({ postcode }) => postcode === "same"],
    ["other postcode", -1, "different postcodes", ({ x, y, postcode }) => (postcode !== "different" ? 0 : x.postcode.slice(0, 3) === y.postcode.slice(0, 3) ? 1 : 2)],
    ["region", 1, "in one region", ({ x, y, town }) => town !== "same" && compareValues(x.region, y.region) === "same"],
    ["other region", -1, "different regions", ({ x, y, town }) => town !== "same" && compareValues(x.region, y.region) === "different"],
    ["other country", -1, "", ({ x, y }) => compareValues(x.country, y.country) === "different"],
    ["seats abroad", -1, "", ({ x, y, names }) => !!(x.city && y.city && names?.less.name.isEntity) && names.more.name.isEntity && compareValues(x.country, y.country) === "different"],
  ],
  category: [
    ["unlike", -1, "", ({ x, y }) => unlikeness(x, y)],
    ["waypoint", -1, "one a stop, an entrance or the like", ({ x, y }) => onlyOneIs(Trait.waypoint, x, y)],
    ["venue", -1, "one a place that holds businesses", ({ x, y }) => onlyOneIs(Trait.venue, x, y)],
  ],
  source: [...habit("spelling"), ...habit("wording")],
};

const PAIR_FEATURES = table(Object.values(BY_RULE).flat());

export interface TreeInput extends Omit<Feature<never>, "of"> {
  readonly rule: string;
}

/** In the order in which `readFeatures` writes them. */
export const INPUTS: readonly TreeInput[] = [
  ...[...NAME_FEATURES, ...RIVAL_FEATURES].map((feature) => ({ ...feature, rule: "name" })),
  ...Object.entries(BY_RULE).flatMap(([rule, rows]) => table(rows).map((feature) => ({ ...feature, rule }))),
];

export function readFeatures(pair: Pair, inputs: Int32Array): void {
  const ofNames = NAME_FEATURES.length + RIVAL_FEATURES.length;
  if (pair.names) {
    readInto(inputs, 0, NAME_FEATURES, pair.names);
    readInto(inputs, NAME_FEATURES.length, RIVAL_FEATURES, pair.names);
  } else inputs.fill(0, 0, ofNames);
  readInto(inputs, ofNames, PAIR_FEATURES, pair);
}
