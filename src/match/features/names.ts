// What the models of all three levels are told of two names.
import { distance } from "fastest-levenshtein";
import { Match } from "../names/align.ts";
import { type NameComparison, type NameSide, pairsInCommon, startInCommon } from "../names/compare.ts";
import { compareTrades, Familiarity, Trait } from "../names/vocabulary.ts";
import { table } from "./feature.ts";

const { min, max } = Math;

/** Of the two names, how many have a word with the trait that the other lacks. */
function adding(trait: number): (names: NameComparison) => number {
  return ({ less, more }) => Number((less.traits & trait) !== 0) + Number((more.traits & trait) !== 0);
}

function matching(match: number): (names: NameComparison) => number {
  return ({ less, more }) => max(less.count(match), more.count(match));
}

/** How unlike any word of a dictionary the strangest of its own words is. */
const strangeness = ({ ownFamiliarity }: NameSide): number => Familiarity.generic + 1 - ownFamiliarity;

/** A word that it alone has stands before one that both have. */
const addsInside = ({ positions, name }: NameSide): boolean =>
  positions !== 0 && (positions | (positions - 1)) !== (1 << name.words.length) - 1;

function tradesAdded({ less, more }: NameComparison): number {
  return less.traits & more.traits & Trait.trade ? compareTrades(less.leftOver(), more.leftOver()) : 0;
}

function lettersLeftInCommon({ less, more }: NameComparison): number {
  if (!less.positions || !more.positions) return 0;
  const [x, y] = [less.leftOver().join(""), more.leftOver().join("")];
  return 1 - distance(x, y) / max(x.length, y.length);
}

/** "Westgate Pharmacy" and "Westgate Mall". */
const holdsTenant = (venue: NameSide, shop: NameSide): boolean =>
  (venue.name.anyTraits & Trait.venue) !== 0 && shop.ownWords > 0 && !(shop.ownTraits & Trait.venue);

/** "Friends of Oak Park", or "Oak Park Foundation", beside "Oak Park". */
const isOffshoot = ({ traits, firstMatch, lastMatch }: NameSide, body: NameSide): boolean =>
  (traits & ~body.name.anyTraits & Trait.offshoot) !== 0 && !(firstMatch && lastMatch) && !body.ownWords;

// biome-ignore format: a table reads best with a row to a line
export const NAME_FEATURES = table<NameComparison>([
  // What they share.
  ["equal", 1, "", ({ isEqual }) => isEqual],
  ["equal spelling", 1, "", ({ less, more }) => less.name.spelling === more.name.spelling],
  ["similarity", 1, "", ({ similarity }) => similarity],
  ["containment", 1, "", ({ less, more }) => max(less.containment, more.containment)],
  ["letters", 1, "", ({ less, more, edits }) => 1 - edits / max(less.name.key.length, more.name.key.length)],
  ["pairs of letters", 1, "", ({ less, more }) => pairsInCommon(less.name.key, more.name.key)],
  ["within", 1, "", ({ less, more }) => more.name.key.includes(less.name.key)],
  ["start", 1, "starting alike", ({ less, more }) => startInCommon(less.name.key, more.name.key)],
  ["shared", 1, "with much in common", ({ less, more }) => min(less.shared, more.shared)],
  ["rarest shared", 1, "with a rare word in common", ({ less, more }) => min(less.rarestShared, more.rarestShared)],
  ["letters left", 1, "with other words that look alike", lettersLeftInCommon],
  ["shared words", 0, "", ({ less }) => less.name.words.length - less.ownWords],
  ["length", 0, "", ({ less, more }) => min(less.name.key.length, more.name.key.length)],
  // How it is spelt.
  ["edits", -1, "", ({ edits }) => min(edits, 20)],
  ["sounds", 0, "with a word that only sounds the same", matching(Match.sound)],
  ["typos", 0, "with a word misspelt", matching(Match.typo)],
  ["starts", 0, "with a word cut short", matching(Match.start)],
  ["skeletons", 0, "with a word abbreviated", matching(Match.skeleton)],
  ["stems", 0, "with a word that ends otherwise", matching(Match.stem)],
  ["initials", 0, "with initials for words", matching(Match.initials)],
  ["first word slips", -1, "with the first word spelt otherwise", ({ less }) => less.firstMatch > Match.exact && less.firstMatch],
  ["cut", 1, "one cut off in its last word", ({ less, more }) => less.lastMatch === Match.start && less.name.key.length < more.name.key.length],
  ["first word cut", -1, "", ({ less }) => less.firstMatch === Match.start],
  ["shortest slip", 0, "", ({ less, more }) => min(less.shortestSlip, more.shortestSlip)],
  ["rarest slip", -1, "with a rare word spelt otherwise", ({ less, more }) => min(less.rarestSlip, more.rarestSlip)],
  ["slips are words", -1, "with two real words that only look alike", ({ less, more }) => min(less.slipFamiliarity, more.slipFamiliarity)],
  ["slips in use", -1, "with two spellings that other names use too", ({ less, more }) => min(less.slipUsers, more.slipUsers)],
  // What each has alone.
  ["own words of less", -1, "each with a word of its own", ({ less }) => less.ownWords],
  ["own words of more", -1, "", ({ more }) => more.ownWords],
  ["own letters of less", -1, "", ({ less }) => less.ownLetters],
  ["own letters of more", 0, "", ({ more }) => more.ownLetters],
  ["own weight of less", -1, "", ({ less }) => less.own],
  ["own weight of more", -1, "", ({ more }) => more.own],
  ["rarest of less", -1, "each with a rare word of its own", ({ less }) => less.rarestOwn],
  ["rarest of more", 0, "", ({ more }) => more.rarestOwn],
  ["strangest of less", 0, "", ({ less }) => strangeness(less)],
  ["strangest of more", 0, "", ({ more }) => strangeness(more)],
  ["first words", -1, "with a different first word", ({ less, more }) => Number(!less.firstMatch) + Number(!more.firstMatch)],
  ["last words", 0, "", ({ less, more }) => Number(!less.lastMatch) + Number(!more.lastMatch)],
  ["adds inside", 0, "with a word put in", ({ less, more }) => Number(addsInside(less)) + Number(addsInside(more))],
  ["places", 0, "each with a place of its own", ({ less, more }) => min(less.places, more.places)],
  ["place", 0, "one naming a place", ({ less, more }) => max(less.places, more.places)],
  ["notes", -1, "each with a note of its own", ({ less, more }) => min(less.note, more.note)],
  ["note", 0, "one with a note", ({ less, more }) => max(less.note, more.note)],
  // What kind of words those are.
  ["number", -1, "with different numbers", adding(Trait.number)],
  ["number in name", -1, "with different numbers", ({ less, more }) => ((less.ownTraits | more.ownTraits) & Trait.number) !== 0],
  ["store number", 0, "with a store's number", adding(Trait.store)],
  ["contrast", -1, "with a word such as East or Girls", adding(Trait.contrast)],
  ["role", -1, "with a word that marks a sister company", adding(Trait.role)],
  ["holding", 0, "with a word such as Holdings or Group", adding(Trait.holding)],
  ["region", 0, "with a country or a region", adding(Trait.region)],
  ["offshoot", -1, "one naming an offshoot, such as a foundation or a joint venture", adding(Trait.offshoot)],
  ["offshoot at an end", -1, "one naming an offshoot of the other", ({ less, more }) => isOffshoot(more, less) || isOffshoot(less, more)],
  ["government", -1, "naming different tiers of government", adding(Trait.government)],
  ["unit", 1, "one naming a branch or a department", adding(Trait.unit)],
  ["facility", 0, "one naming a facility", adding(Trait.facility)],
  ["trade", 0, "one naming a trade", adding(Trait.trade)],
  ["same trade", 1, "naming one trade in other words", (names) => tradesAdded(names) > 0],
  ["other trades", -1, "naming different trades", (names) => tradesAdded(names) < 0],
  ["tenant", -1, "one naming a business inside the other", ({ less, more }) => holdsTenant(less, more) || holdsTenant(more, less)],
  ["tenant first", -1, "", ({ less, more }) => !more.firstMatch && !less.ownWords && holdsTenant(less, more)],
  // What kind of names they are.
  ["people", -1, "naming people", ({ less, more }) => (less.name.anyTraits & more.name.anyTraits & Trait.title) !== 0],
  ["staff", 1, "each with a person who works there", ({ less, more }) => min(less.note, more.note) > 0 && (less.name.anyTraits & more.name.anyTraits & Trait.title) !== 0],
  ["institutions", 0, "of a kind that each town has its own of", ({ less, more }) => (less.name.anyTraits & more.name.anyTraits & Trait.institution) !== 0],
  ["less is legal", 0, "written as a legal name", ({ less }) => less.name.isEntity],
  ["more is legal", 0, "", ({ more }) => more.name.isEntity],
  ["both legal", -1, "", ({ less, more }) => less.name.isEntity && more.name.isEntity],
  ["other forms", -1, "with different legal forms", ({ forms }) => forms === "changed" || forms === "unlike" || forms === "foreign"],
  ["aliases", -1, "by a legal or other name", ({ aliases }) => aliases],
  ["characters", 0, "", ({ less, more }) => Number(less.name.isInCharacters) + Number(more.name.isInCharacters)],
]);
