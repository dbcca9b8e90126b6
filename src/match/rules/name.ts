import { memoize, NONE } from "../../base/collections.ts";
import type { MatchConfig } from "../../model/config.ts";
import type { Profile } from "../../model/record.ts";
import { hasCharacters, squash } from "../../normalize/text.ts";
import { brandKey, entityKey, entityMarks, isListing, startOf } from "../names/business.ts";
import { bucketOf, isCrowded, KeyKind, type KeySink, keyMaker, ownerCode, scopeOf, withKind } from "../candidates/keys.ts";
import { bandHashes, bandingFor, jaccard } from "../candidates/minhash.ts";
import { abbreviates, Extra, haveOwnRareWords, type NameComparison } from "../names/compare.ts";
import { CONFLICTS, reportConflicts } from "../name-conflicts.ts";
import type { Pair, Report, Rule } from "./rule.ts";
import { MAX_MATCHED_NAMES, type Subject } from "../subject.ts";
import { isGeneric, nameKey, wordKey } from "../names/vocabulary.ts";

const acronymKey = keyMaker("acronym", KeyKind.hint);
/** Whole names and rare words find most candidates. The bands add the misspelt ones. */
const DEFAULT_BANDING = { bands: 3, rows: 4 };
const DEFAULT_THRESHOLD = 0.8;

const FINDINGS: Record<string, string> = {
  "name.equal": "the same name",
  "name.head": "the same name, but for a branch, a place or a note",
  "name.words": "the same words, spelt or ordered differently",
  "name.adds": "one name adds words to the other",
  "name.swaps": "each name has words that the other lacks",
  "name.unrelated": "different names",
  "name.neighbours": "different names, as neighbours have",
  "name.similarity": "",
  "name.rarity": "",
  "name.own": "",
  "name.registered": "though both are written as legal names",
  "name.addressed": "though both are from a register or a ledger",
  "name.namesakes": "and other names start the same way",
  "name.acronym": "one as initials",
  "name.alias": "by a legal or other name",
  "name.brand": "that of a known chain",
  "name.shared": "used by several domains",
  ...CONFLICTS,
};

/** Compares names word by word. Candidates share a whole name, a rare word, a start or a MinHash band. */
export function nameRule({ nameSimilarity: { measure, threshold } }: MatchConfig): Rule {
  const banding = threshold === undefined ? DEFAULT_BANDING : bandingFor(threshold);
  const bandKind = threshold === undefined ? KeyKind.hint : KeyKind.block;
  const bandsOf = memoize((key) => bandHashes(key, banding), 512);
  const similarityOf = (names: NameComparison): number =>
    measure === "jaccard" ? jaccard(names.less.name.key, names.more.name.key) : names.similarity;
  return {
    name: "name",
    findings: FINDINGS,

    keys(profile, sink) {
      if (!profile.names.length) return;
      putNames(profile, sink);
      const bands = bandsOf(profile.names[0].key);
      for (let at = 0; at < bands.length; at++) sink.put(withKind(bands[at], bandKind), 0);
    },

    compare(pair, report) {
      const { names } = pair;
      if (!names) return;
      const isSimilar = similarityOf(names) >= (threshold ?? DEFAULT_THRESHOLD);
      if (isSimilar) report.agree("company");
      if (names.areRelated && (isSimilar || threshold === undefined)) reportRelated(pair, names, report);
      else report.find(pair.town === "same" ? "name.neighbours" : "name.unrelated");
      reportConflicts(pair, names, report);
    },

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
    for (let at = 0; at < words.length; at++) {
      const word = wordKey(words[at]);
      if (!isGeneric(words[at], word)) sink.put(word, user);
    }
  }
  const acronym = main.words.length === 1 ? main.key : main.initials;
  if (acronym.length >= 3 && acronym.length <= 5 && !hasCharacters(main.key))
    sink.put(acronymKey(acronym.slice(0, 4), scopeOf(country)), 0);
}

function reportRelated(pair: Pair, names: NameComparison, report: Report): void {
  const { less, more, isEqual, haveOneHead, areEntities, similarity, aliases } = names;
  if (isEqual) report.find("name.equal");
  else if (haveOneHead && more.extra) report.find("name.head");
  else report.find(!more.extra ? "name.words" : less.extra > Extra.place ? "name.swaps" : "name.adds");
  report.find("name.similarity", similarity);
  // Beside a rare word in each name, the words in common are a trade or a place, however new they are to us.
  if (!haveOwnRareWords(names)) report.find("name.rarity", Math.min(less.shared, more.shared, 2));
  report.find("name.own", less.rarestOwn + more.rarestOwn);
  if (!haveOneHead) {
    if (areEntities && less.ownWords + more.ownWords) report.find("name.registered");
    report.find("name.namesakes", Math.max(less.name.namesakes - 1, 0) / 4);
  }
  if (!pair.areTwoEntities && more.extra && isAddressed(pair.a) && isAddressed(pair.b)) report.find("name.addressed");
  if (abbreviates(less.name, more.name) || abbreviates(more.name, less.name)) report.find("name.acronym");
  report.find("name.alias", aliases);
  if (less.extra > Extra.place) return;
  if (less.name.isBrand) report.find("name.brand");
  if (less.name.sharing) report.find("name.shared");
}

/** A list that gives addresses and is no directory mostly gives names in full, so a word more is another body. */
function isAddressed({ profile }: Subject): boolean {
  return profile.address !== null && !isListing(profile);
}
