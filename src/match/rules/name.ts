import { distance } from "fastest-levenshtein";
import { memoize } from "../../model/collections.ts";
import type { MatchConfig } from "../../model/config.ts";
import { brandKey } from "../business.ts";
import { KeyKind, keyMaker, ownerCode, pairLimit, sharingBucket, withKind } from "../keys.ts";
import { bandHashes, bandingFor, jaccard } from "../minhash.ts";
import { Extra, type NameComparison, type NameSide } from "../name-comparison.ts";
import { compareStreets } from "../place.ts";
import type { Pair, Report, Rule } from "../rule.ts";
import { isInstitution, MAX_MATCHED_NAMES, nameKey, wordKey } from "../subject.ts";
import {
  CONTRAST_WORDS,
  compareTrades,
  FACILITY_WORDS,
  GENERIC_WORDS,
  MALL_WORDS,
  TITLE_WORDS,
  VENUE_WORDS,
} from "../vocabulary.ts";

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
  const bandKeys = memoize((key) => bandHashes(key, banding).map((hash) => withKind(hash, bandKind)), 512);
  const similarityOf = (names: NameComparison): number =>
    measure === "jaccard" ? jaccard(names.a.name.key, names.b.name.key) : names.similarity;
  return {
    name: "name",
    findings: FINDINGS,

    keys(profile, sink) {
      const [main] = profile.names;
      if (!main) return;
      const domain = ownerCode(profile.sites[0]?.domain ?? "");
      const brand = brandKey(profile);
      const user = domain || ownerCode(brand);
      if (brand !== main.key) sink(nameKey(brand), domain);
      for (const { key, words } of profile.names.slice(0, MAX_MATCHED_NAMES)) {
        sink(nameKey(key), domain);
        sink(startOf(key), 0);
        for (const word of words) if (!GENERIC_WORDS.has(word)) sink(wordKey(word), user);
      }
      const acronym = main.words.length === 1 ? main.key : main.initials;
      if (acronym.length >= 3 && acronym.length <= 5) sink(acronymKey(acronym.slice(0, 4), profile.country), 0);
      for (const key of bandKeys(main.key)) sink(key, 0);
    },

    compare(pair, report) {
      const { names } = pair;
      if (!names) return;
      const isSimilar = similarityOf(names) >= (threshold ?? DEFAULT_THRESHOLD);
      if (isSimilar) report.agree("company");
      if (isRelated(names) && (isSimilar || threshold === undefined)) reportRelated(pair, names, report);
      else report.find(pair.town === "same" ? "name.neighbours" : "name.unrelated");
      const [keyA, keyB] = [names.a.name.key, names.b.name.key];
      report.find("name.letters", names.isEqual ? 1 : 1 - distance(keyA, keyB) / Math.max(keyA.length, keyB.length));
      reportDifferences(names, report);
    },

    crowdedValues({ brandKey: value, rarity }) {
      const key = nameKey(value);
      const { holders, owners } = rarity.counts(key);
      return value && holders > pairLimit(key) ? [{ value, sharing: sharingBucket(owners), isOwn: true }] : [];
    },
  };
}

function isRelated({ a, b }: NameComparison): boolean {
  return a.sharesOwnWord || b.sharesOwnWord || (a.shared > 0 && Math.min(a.extra, b.extra) <= Extra.place);
}

function reportRelated(pair: Pair, names: NameComparison, report: Report): void {
  const { a, b } = names;
  const [less, more] = a.extra <= b.extra ? [a, b] : [b, a];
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
  const isLocal = (side: NameSide): boolean => !side.sharesOwnWord || isInstitution(side.name);
  const isPlain = ({ name, shared }: NameSide): boolean => shared < 0.5 || Math.max(...name.weights) < 0.5;
  if (isElsewhere && isLocal(a) && isLocal(b)) report.find("name.elsewhere.institution");
  else if (isPlain(a) && isPlain(b)) report.find(isElsewhere ? "name.elsewhere.plain" : "name.across_town.plain");
}

function isAcrossTown({ a: { profile: a }, b: { profile: b }, metres }: Pair): boolean {
  if (metres >= 0) return metres > 300;
  return a.address !== null && b.address !== null && compareStreets(a.address, b.address) === "different";
}

function reportDifferences(names: NameComparison, report: Report): void {
  const { a, b } = names;
  const adds = (side: NameSide, words: ReadonlySet<string>): boolean => side.extraWords.some((word) => words.has(word));
  const numbers = (side: NameSide): boolean =>
    side.extraWords.some(
      (word) => (word >= "0" && word < "a") || (word.length === 1 && word === side.name.words.at(-1)),
    );
  const stores = (side: NameSide): boolean => side.extraWords.some((word) => word[0] === "#");
  const contrasts = (side: NameSide): boolean => numbers(side) || adds(side, CONTRAST_WORDS);
  const isPerson = (side: NameSide): boolean =>
    side.extra >= Extra.ordinary && side.name.words.some((word) => TITLE_WORDS.has(word));
  if (contrasts(a) && contrasts(b)) {
    if (isRelated(names)) report.find(numbers(a) && numbers(b) ? "name.numbers" : "name.contrast");
    report.contradict("company");
  } else if (contrasts(a) || contrasts(b)) report.find("name.contrast.one");
  const isChain = ({ name, extra }: NameSide): boolean => extra > Extra.place && (name.isBrand || name.isRepeated);
  if (isChain(a) && isChain(b)) {
    report.find("name.chains");
    report.contradict("company");
  }
  if (stores(a) && stores(b)) report.find("name.stores");
  if (isPerson(a) && isPerson(b)) {
    report.find("name.people");
    report.contradict("location");
  }
  const trades = a.extra && b.extra && isRelated(names) ? compareTrades(a.name.words, b.name.words) : "unknown";
  if (trades === "different") report.find("name.trades");
  else if (trades === "same" && compareTrades(a.extraWords, b.extraWords) === "same") report.find("name.trades.same");
  if (adds(a, FACILITY_WORDS) !== adds(b, FACILITY_WORDS)) report.find("name.facility");
  if (isRelated(names) && (isTenantOf(a, b) || isTenantOf(b, a))) report.find("name.tenant");
  else if (adds(a, VENUE_WORDS) !== adds(b, VENUE_WORDS)) report.find("name.venue");
}

/** "Westgate Pharmacy" and "Westgate Mall". */
function isTenantOf(shop: NameSide, mall: NameSide): boolean {
  const isMall =
    mall.name.words.some((word) => MALL_WORDS.has(word)) &&
    (mall.extra <= Extra.place || mall.extraWords.every((word) => VENUE_WORDS.has(word)));
  return isMall && shop.extra > Extra.place && shop.extraWords.some((word) => !VENUE_WORDS.has(word));
}
