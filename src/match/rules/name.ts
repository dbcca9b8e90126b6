import { distance } from "fastest-levenshtein";
import { memoize, NONE } from "../../model/collections.ts";
import type { MatchConfig } from "../../model/config.ts";
import { brandKey } from "../business.ts";
import { bucketOf, isCrowded, KeyKind, keyMaker, ownerCode, scopeOf, withKind } from "../keys.ts";
import { bandHashes, bandingFor, jaccard } from "../minhash.ts";
import { Extra, extraWords, type NameComparison, type NameSide } from "../name-comparison.ts";
import { compareStreets } from "../place.ts";
import type { Pair, Report, Rule } from "../rule.ts";
import { MAX_MATCHED_NAMES } from "../subject.ts";
import { compareTrades, isGeneric, nameKey, Trait, wordKey } from "../vocabulary.ts";

const startKey = keyMaker("start", KeyKind.hint);
const acronymKey = keyMaker("acronym", KeyKind.hint);
const START_LENGTH = 8;
/** Whole names and rare words find most candidates. The bands add the misspelt ones. */
const DEFAULT_BANDING = { bands: 3, rows: 4 };
const DEFAULT_THRESHOLD = 0.8;

/** The key under which a name meets the names and domains that start like it. */
export function startOf(text: string): number {
  return startKey(text.slice(0, START_LENGTH));
}

const EXTRAS = ["none", "place", "generic", "ordinary", "rare"];
const EXTRA_WORDS = ["", "a place", "a generic word", "an ordinary word", "a rare word"];
const ADDS = EXTRAS.map((extra) => `name.adds.${extra}`);
const SWAPS = EXTRAS.map((less) => EXTRAS.map((more) => `name.swaps.${less}.${more}`));
const SHARED_BY = ["", "name.shared.2", "name.shared.4", "name.shared.8", "name.shared.8", "name.shared.8"];

const FINDINGS: Record<string, string> = {
  "name.equal": "the same name",
  "name.words": "the same words, spelt or ordered differently",
  ...Object.fromEntries(
    ADDS.slice(1).map((finding, i) => [finding, `one name adds ${EXTRA_WORDS[i + 1]} to the other`]),
  ),
  ...Object.fromEntries(
    SWAPS.flatMap((row, less) =>
      row.flatMap((finding, more) =>
        less && less <= more
          ? [[finding, `one name has ${EXTRA_WORDS[less]} where the other has ${EXTRA_WORDS[more]}`]]
          : [],
      ),
    ),
  ),
  "name.unrelated": "different names",
  "name.neighbours": "different names, as neighbours have",
  "name.similarity": "",
  "name.containment": "",
  "name.letters": "",
  "name.rarity.low": "",
  "name.rarity.middle": "",
  "name.rarity.high": "",
  "name.unshared": "",
  "name.first": "",
  "name.short": "a very short one",
  "name.alias": "by a legal or other name",
  "name.alias.both": "on both sides",
  "name.legal": "",
  "name.generic": "sharing only generic words",
  "name.brand": "that of a known chain",
  "name.unique": "found nowhere else",
  "name.repeated": "found in many records",
  "name.shared.2": "used by two domains",
  "name.shared.4": "used by several domains",
  "name.shared.8": "used by many domains",
  "name.numbers": "with different numbers",
  "name.stores": "with different store numbers",
  "name.contrast": "with opposite words",
  "name.contrast.one": "one with a number or direction",
  "name.trades": "naming different trades",
  "name.trades.same": "naming one trade",
  "name.people": "naming different people",
  "name.facility": "one naming a part of a business",
  "name.chains": "naming two different chains",
  "name.tenant": "one naming a business inside the other",
  "name.venue": "one naming a place that holds businesses",
  "name.elsewhere.institution": "which each town has its own of",
  "name.elsewhere.plain": "too plain to tell in different towns",
  "name.across_town.plain": "too plain to tell at different addresses",
  "name.elsewhere.inexact": "in different towns",
};

/** Compares names word by word. Candidates share a whole name, a rare word, a start or a MinHash band. */
export function nameRule({ nameSimilarity: { measure, threshold } }: MatchConfig): Rule {
  const banding = threshold === undefined ? DEFAULT_BANDING : bandingFor(threshold);
  const bandKind = threshold === undefined ? KeyKind.hint : KeyKind.block;
  const bandsOf = memoize((key) => bandHashes(key, banding), 512);
  const similarityOf = (names: NameComparison): number =>
    measure === "jaccard" ? jaccard(names.a.name.key, names.b.name.key) : names.similarity;
  return {
    name: "name",
    findings: FINDINGS,

    keys(profile, sink) {
      const { names, sites, country } = profile;
      if (!names.length) return;
      const main = names[0];
      const domain = sites.length ? ownerCode(sites[0].domain) : 0;
      const brand = brandKey(profile);
      const user = domain || ownerCode(brand);
      if (brand !== main.key) sink.put(nameKey(brand), domain);
      for (let index = 0; index < names.length && index < MAX_MATCHED_NAMES; index++) {
        const { key, words } = names[index];
        sink.put(nameKey(key), domain);
        sink.put(startOf(key), 0);
        for (let at = 0; at < words.length; at++) {
          const word = wordKey(words[at]);
          if (!isGeneric(words[at], word)) sink.put(word, user);
        }
      }
      const acronym = main.words.length === 1 ? main.key : main.initials;
      if (acronym.length >= 3 && acronym.length <= 5) sink.put(acronymKey(acronym.slice(0, 4), scopeOf(country)), 0);
      const bands = bandsOf(main.key);
      for (let at = 0; at < bands.length; at++) sink.put(withKind(bands[at], bandKind), 0);
    },

    compare(pair, report) {
      const { names } = pair;
      if (!names) return;
      const isSimilar = similarityOf(names) >= (threshold ?? DEFAULT_THRESHOLD);
      if (isSimilar) report.agree("company");
      if (isRelated(names) && (isSimilar || threshold === undefined)) reportRelated(pair, names, report);
      else report.find(pair.town === "same" ? "name.neighbours" : "name.unrelated");
      const keyA = names.a.name.key;
      const keyB = names.b.name.key;
      report.find("name.letters", names.isEqual ? 1 : 1 - distance(keyA, keyB) / Math.max(keyA.length, keyB.length));
      reportDifferences(names, report);
    },

    crowdedValues({ brandKey: value, rarity }) {
      const grade = value ? rarity.gradeOf(nameKey(value)) : 0;
      return isCrowded(grade) ? [{ value, sharing: bucketOf(grade), isOwn: true }] : NONE;
    },
  };
}

function isRelated({ a, b }: NameComparison): boolean {
  return a.sharesOwnWord || b.sharesOwnWord || (a.shared > 0 && Math.min(a.extra, b.extra) <= Extra.place);
}

function reportRelated(pair: Pair, names: NameComparison, report: Report): void {
  const { a, b } = names;
  const less = a.extra <= b.extra ? a : b;
  const more = a.extra <= b.extra ? b : a;
  if (names.isEqual) report.find("name.equal");
  else if (!more.extra) report.find("name.words");
  else report.find(less.extra ? SWAPS[less.extra][more.extra] : ADDS[more.extra]);

  const shared = Math.min(a.shared, b.shared);
  const containment = Math.max(a.shared / (a.shared + a.unshared), b.shared / (b.shared + b.unshared));
  report.find("name.similarity", names.similarity);
  report.find("name.containment", containment);
  report.find("name.rarity.low", Math.min(shared, 0.5) * 2);
  report.find("name.rarity.middle", Math.min(Math.max(shared - 0.5, 0), 0.5) * 2);
  report.find("name.rarity.high", Math.min(Math.max(shared - 1, 0), 1));
  report.find("name.unshared", Math.min(a.unshared, b.unshared, 1.5));
  if (a.sharesFirstWord && b.sharesFirstWord) report.find("name.first");
  if (!a.sharesOwnWord && !b.sharesOwnWord) report.find("name.generic");
  if (names.aliases) report.find("name.alias");
  if (names.aliases > 1) report.find("name.alias.both");
  if (less.extra <= Extra.place) reportWholeName(less, more, report);
  reportElsewhere(pair, names, report);
}

/** What is known of a name that stands whole in both records. */
function reportWholeName({ name }: NameSide, other: NameSide, report: Report): void {
  if (name.key.length <= 4) report.find("name.short");
  if (name.hasLegalForm || other.name.hasLegalForm) report.find("name.legal");
  if (name.isBrand) report.find("name.brand");
  else if (name.isUnique && other.name.isUnique) report.find("name.unique");
  if (name.isRepeated) report.find("name.repeated");
  if (name.sharing) report.find(SHARED_BY[name.sharing]);
}

/** Only a distinctive name makes one company of records that are in different places. */
function reportElsewhere(pair: Pair, { a, b }: NameComparison, report: Report): void {
  const isElsewhere = pair.town === "different";
  if (!isElsewhere && !isAcrossTown(pair)) return;
  if (isElsewhere && Math.max(a.extra, b.extra) > Extra.place) report.find("name.elsewhere.inexact");
  if (a.name.isBrand && b.name.isBrand) return;
  if (isElsewhere && isLocal(a) && isLocal(b)) report.find("name.elsewhere.institution");
  else if (isPlain(a) && isPlain(b)) report.find(isElsewhere ? "name.elsewhere.plain" : "name.across_town.plain");
}

function isLocal({ sharesOwnWord, name }: NameSide): boolean {
  return !sharesOwnWord || name.isInstitution;
}

function isPlain({ name, shared }: NameSide): boolean {
  return shared < 0.5 || !name.isDistinctive;
}

function isAcrossTown({ a: { profile: a }, b: { profile: b }, metres }: Pair): boolean {
  if (metres >= 0) return metres > 300;
  return a.address !== null && b.address !== null && compareStreets(a.address, b.address) === "different";
}

function reportDifferences(names: NameComparison, report: Report): void {
  const { a, b } = names;
  const addedByBoth = a.extraTraits & b.extraTraits;
  const addedByOne = a.extraTraits ^ b.extraTraits;
  if (contrasts(a) && contrasts(b)) {
    if (isRelated(names)) report.find(addedByBoth & Trait.number ? "name.numbers" : "name.contrast");
    report.contradict("company");
  } else if (contrasts(a) || contrasts(b)) report.find("name.contrast.one");
  if (Math.min(a.extra, b.extra) > Extra.place && isChain(a) && isChain(b)) {
    report.find("name.chains");
    report.contradict("company");
  }
  if (addedByBoth & Trait.store) report.find("name.stores");
  if (isPerson(a) && isPerson(b)) {
    report.find("name.people");
    report.contradict("location");
  }
  if (a.extra && b.extra && a.name.anyTraits & b.name.anyTraits & Trait.trade && isRelated(names)) {
    if (compareTrades(a.name.words, b.name.words) === "different") report.find("name.trades");
    else if (addedByBoth & Trait.trade && compareTrades(extraWords(a), extraWords(b)) === "same")
      report.find("name.trades.same");
  }
  if (addedByOne & Trait.facility) report.find("name.facility");
  if (isRelated(names) && (isTenantOf(a, b) || isTenantOf(b, a))) report.find("name.tenant");
  else if (addedByOne & Trait.venue) report.find("name.venue");
}

function contrasts({ extraTraits }: NameSide): boolean {
  return (extraTraits & (Trait.number | Trait.contrast)) !== 0;
}

function isChain({ name }: NameSide): boolean {
  return name.isRepeated || name.isBrand;
}

function isPerson({ extra, name }: NameSide): boolean {
  return extra >= Extra.ordinary && (name.anyTraits & Trait.title) !== 0;
}

/** "Westgate Pharmacy" and "Westgate Mall". */
function isTenantOf(shop: NameSide, mall: NameSide): boolean {
  if (!(mall.name.anyTraits & Trait.mall) || (mall.extra > Extra.place && mall.extraTraits & Trait.notVenue))
    return false;
  return shop.extra > Extra.place && (shop.extraTraits & Trait.notVenue) !== 0;
}
