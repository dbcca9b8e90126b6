import { memoize, NONE } from "../../base/collections.ts";
import type { MatchConfig } from "../../model/config.ts";
import type { Name, Profile } from "../../model/record.ts";
import { hasCharacters, squash } from "../../normalize/text.ts";
import {
  bucketOf,
  isCrowded,
  KeyKind,
  type KeySink,
  keyMaker,
  ownerCode,
  scopeOf,
  withKind,
} from "../candidates/keys.ts";
import { bandHashes, bandingFor, jaccard } from "../candidates/minhash.ts";
import { brandKey, entityKey, entityMarks, leadWord, startOf, stemOf } from "../names/business.ts";
import type { NameComparison } from "../names/compare.ts";
import { bareLabel, Spelling } from "../names/domain.ts";
import { isGeneric, nameKey, wordKey } from "../names/vocabulary.ts";
import { MAX_MATCHED_NAMES } from "../subject.ts";
import type { Rule } from "./rule.ts";

const acronymKey = keyMaker("acronym", KeyKind.hint);
const inCityKey = keyMaker("name_place", KeyKind.area);
const leadKey = keyMaker("lead_place", KeyKind.spot);
/** Whole names and rare words find most candidates. The bands add the misspelt ones. */
const DEFAULT_BANDING = { bands: 3, rows: 4 };
const DEFAULT_THRESHOLD = 0.8;

/** Compares names word by word. Candidates share a whole name, a rare word, a start or a MinHash band. */
export function nameRule({ nameSimilarity: { measure, threshold } }: MatchConfig): Rule {
  const banding = threshold === undefined ? DEFAULT_BANDING : bandingFor(threshold);
  const bandKind = threshold === undefined ? KeyKind.hint : KeyKind.block;
  const bandsOf = memoize((key) => bandHashes(key, banding), 512);
  const agree = (names: NameComparison): boolean =>
    (measure === "jaccard" ? jaccard(names.less.name.key, names.more.name.key) : names.similarity) >=
    (threshold ?? DEFAULT_THRESHOLD);
  return {
    name: "name",
    findings: {
      "name.equal": "the same name",
      "name.head": "the same name, but for a branch, a place or a note",
      "name.words": "the same words, spelt or ordered differently",
      "name.adds": "one name adds words to the other",
      "name.swaps": "each name has words that the other lacks",
      "name.unrelated": "different names",
      "name.chains": "the names of two chains",
      "name.forms": "legal forms that one entity does not have",
    },

    keys(profile, sink) {
      if (!profile.names.length) return;
      putNames(profile, sink);
      const bands = bandsOf(profile.names[0].key);
      for (let at = 0; at < bands.length; at++) sink.put(withKind(bands[at], bandKind), 0);
    },

    find({ names }) {
      if (!names) return undefined;
      const { less, more } = names;
      if (names.isEqual) return "name.equal";
      if (!names.areRelated || (threshold !== undefined && !agree(names))) return "name.unrelated";
      if (more.ownWords) return less.ownWords ? "name.swaps" : "name.adds";
      return less.positions || more.positions ? "name.head" : "name.words";
    },

    agrees: ({ names }) => (names && agree(names) ? "company" : undefined),
    denies: ({ names }) => threshold !== undefined && names !== undefined && !agree(names),

    crowdedValues({ brandKey: value, rarity }) {
      const grade = value ? rarity.gradeOf(nameKey(value)) : 0;
      return isCrowded(grade) ? [{ value, sharing: bucketOf(grade), isOwn: true }] : NONE;
    },
  };
}

function putNames(profile: Profile, sink: KeySink): void {
  const { names, sites, country } = profile;
  const main = names[0];
  const domain = sites.length ? ownerCode(sites[0].domain) : 0;
  const brand = brandKey(profile);
  const user = domain || ownerCode(brand);
  const marks = entityMarks(profile);
  if (brand !== main.key) sink.put(nameKey(brand), domain);
  // "Acme - Quay Street" meets "Acme".
  if (main.headLength < main.words.length) sink.put(startOf(main.words.slice(0, main.headLength).join("")), user);
  for (let at = 0; at < marks.length; at++) sink.put(entityKey(main.key, at), ownerCode(marks[at]));
  for (let index = 0; index < names.length && index < MAX_MATCHED_NAMES; index++) {
    const { key, words } = names[index];
    sink.put(nameKey(key), domain);
    sink.put(startOf(key), user);
    if (hasCharacters(key)) sink.put(startOf(squash(key)), 0);
    if (words.length > 1) sink.put(stemOf(words), user);
    for (let at = 0; at < words.length; at++) if (!isGeneric(words[at])) sink.put(wordKey(words[at]), user);
  }
  const acronym = main.words.length === 1 ? main.key : main.initials;
  if (acronym.length >= 3 && acronym.length <= 5 && !hasCharacters(main.key))
    sink.put(acronymKey(acronym.slice(0, 4), scopeOf(country)), 0);
}

function keyInCity(name: Name, country: string, city: number): number {
  return inCityKey(name.key, scopeOf(country, city));
}

function haveOneNameAndCity({ names, city, country }: Profile, other: Profile): boolean {
  return (
    city !== null &&
    city.key === other.city?.key &&
    country === other.country &&
    names.length > 0 &&
    names[0].key === other.names[0]?.key
  );
}

/** The same hash of name, country and city. The model has no need of it, but a user may make it decisive. */
export const namePlaceRule: Rule = {
  name: "name_place",
  findings: { "name_place.same": "the same name in the same city" },

  keys({ names, city, postcode, country }, sink) {
    if (!names.length || (!city && !postcode)) return;
    const lead = leadWord(names[0]).slice(0, 4);
    if (postcode) sink.put(leadKey(lead, scopeOf(postcode)), 0);
    if (!city) return;
    const town = scopeOf(city.key);
    sink.put(keyInCity(names[0], country, town), 0);
    sink.put(leadKey(lead, town), 0);
  },

  find: ({ x, y }) => (haveOneNameAndCity(x, y) ? "name_place.same" : undefined),
  agrees: ({ x, y }) => (haveOneNameAndCity(x, y) ? "company" : undefined),

  crowdedValues({ profile: { names, city, country }, rarity }) {
    if (!names.length || !city || !isCrowded(rarity.gradeOf(keyInCity(names[0], country, scopeOf(city.key)))))
      return NONE;
    return [{ value: `${names[0].key} ${country} ${city.key}`, sharing: 0, isOwn: false }];
  },
};

const BY_SPELLING = ["none", "initials", "word", "start", "whole"].map((spelling) => `name_domain.${spelling}`);

/** A record with no website, against the domain of one that has: "Tosca Hall" and `toscahall.com`. */
export const nameDomainRule: Rule = {
  name: "name_domain",
  findings: {
    "name_domain.none": "one's domain does not spell the other's name",
    "name_domain.initials": "one's domain has the initials of the other's name",
    "name_domain.word": "one's domain has a word of the other's name",
    "name_domain.start": "one's domain spells much of the other's name",
    "name_domain.whole": "one's domain spells the other's name",
  },

  keys({ sites }, sink) {
    if (!sites.length) return;
    const label = bareLabel(sites[0].label);
    sink.put(nameKey(label), ownerCode(sites[0].domain));
    sink.put(startOf(label), 0);
  },

  find: ({ spelling }) => spelling && BY_SPELLING[spelling.other],
  agrees: ({ spelling }) => (spelling?.other === Spelling.whole ? "company" : undefined),
};
