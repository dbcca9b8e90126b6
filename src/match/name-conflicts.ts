// Differences between two names that no likeness makes up for. Their weights are set, not fitted.
import { isListing } from "./names/business.ts";
import {
  Extra,
  extraWords,
  haveOtherNotes,
  haveOwnRareWords,
  lettersInCommon,
  type NameComparison,
  type NameSide,
  sharesOwnWord,
} from "./names/compare.ts";
import { compareValues, isElsewhere } from "./place.ts";
import type { Pair, Report } from "./rules/rule.ts";
import type { WeightedName } from "./subject.ts";
import { compareTrades, Trait } from "./names/vocabulary.ts";

export const CONFLICTS: Readonly<Record<string, string>> = {
  "name.numbers": "with different numbers",
  "name.contrast": "with opposite words",
  "name.entities": "each with a word of its own before its legal form",
  "name.sister": "one with a word that marks a parent or a sister company",
  "name.forms": "with legal forms that one entity does not have",
  "name.abroad": "written as legal names in different countries",
  "name.lookalike": "as look-alikes at different addresses are",
  "name.stores": "with different store numbers",
  "name.trades": "naming different trades",
  "name.people": "naming different people",
  "name.chains": "naming two different chains",
  "name.tenant": "one naming a business inside the other",
  "name.elsewhere.institution": "which each town has its own of",
  "name.elsewhere.plain": "too plain to tell in different towns",
  "name.across_town.plain": "too plain to tell at different addresses",
};

/** Names with this share of their letters in common may be one name misspelt. */
const MISSPELT = 0.5;

export function reportConflicts(pair: Pair, names: NameComparison, report: Report): void {
  const { less, more } = names;
  if (haveOtherStoreNumbers(less.name, more.name)) report.find("name.stores");
  if (isPerson(less) && isPerson(more)) {
    report.find("name.people");
    report.contradict("location");
  }
  // A company keeps its number through any change of name.
  if (pair.sharesNumber) return;
  const conflict = conflictOf(names) ?? (areRegisteredSisters(pair, names) ? "name.sister" : undefined);
  if (conflict) report.find(conflict);
  if (barsBridges(conflict, names)) report.contradict("company");
  if (!names.areRelated) return;
  if (names.areEntities && compareValues(pair.a.profile.country, pair.b.profile.country) === "different")
    report.find("name.abroad");
  if (namesOtherTrade(names)) report.find("name.trades");
  if (isTenantOf(less, more) || isTenantOf(more, less)) report.find("name.tenant");
  if (isLookalike(less) && isElsewhere(pair.a.profile, pair.b.profile, pair.metres)) report.find("name.lookalike");
  const plainness = plainnessOf(pair, names);
  if (plainness) report.find(plainness);
}

/** Whether the names are those of two legal entities, which may well share an office, a phone and a website. */
export function nameTwoEntities({ areEntities, more, less, forms }: NameComparison): boolean {
  return areEntities && (more.ownWords > 0 || less.ownWords > 0 || forms === "foreign" || forms === "unlike");
}

/**
 * Whether no third record may join the two. One with a trading name and a legal one may join names that have nothing
 * in common, and a name that is spelt right may join two misspellings of it.
 */
function barsBridges(conflict: string | undefined, names: NameComparison): boolean {
  if (conflict === "name.entities") return names.areRelated && lettersInCommon(names) < MISSPELT;
  return conflict !== undefined || (contrasts(names.less) && contrasts(names.more));
}

function conflictOf(names: NameComparison): string | undefined {
  const { less, more, areRelated, areEntities, forms } = names;
  if (areRelated && contrasts(less) && contrasts(more))
    return less.extraTraits & more.extraTraits & Trait.number ? "name.numbers" : "name.contrast";
  if (less.ownWords && more.ownWords && isChain(less) && isChain(more)) return "name.chains";
  if (!areEntities) return undefined;
  if (haveOwnRareWords(names)) return "name.entities";
  if (!areRelated) return undefined;
  if ((less.ownTraits | more.ownTraits) & (Trait.number | Trait.role | Trait.structure)) return "name.sister";
  return forms === "foreign" || forms === "unlike" ? "name.forms" : undefined;
}

/**
 * Charities, schools and partnerships are registered with no legal form. One word still tells two of them apart, if
 * it is all that differs: "Hill School" and "Hill School for Girls", "Harbour Care East" and "Harbour Care East Anglia".
 */
function areRegisteredSisters(pair: Pair, names: NameComparison): boolean {
  const { less, more } = names;
  const end = more.name.words.length - 1;
  if (more.extraPositions !== 1 << end || less.name.form || more.name.form || !names.areRelated) return false;
  const [a, b] = [pair.a.profile, pair.b.profile];
  // A directory adds such words to the names of one company's sites.
  if (!a.address || !b.address || isListing(a) || isListing(b) || pair.sharesLine) return false;
  if (!less.extra) return ((more.name.traits[end] | more.name.traits[end - 1]) & Trait.contrast) !== 0;
  // "Acme (Leeds)" and "Acme (York)" would have two addresses, if they were branches.
  return less.extraPositions === 1 << end && haveOtherNotes(names) && !isElsewhere(a, b, pair.metres);
}

function contrasts({ extraTraits }: NameSide): boolean {
  return (extraTraits & (Trait.number | Trait.contrast)) !== 0;
}

function haveOtherStoreNumbers(x: WeightedName, y: WeightedName): boolean {
  if (!(x.anyTraits & y.anyTraits & Trait.store)) return false;
  return !x.words.some((word) => word[0] === "#" && y.words.includes(word));
}

/** "Naresh Traders" and "Paresh Traders": much of the little that they share is spelt otherwise. */
function isLookalike({ slips, shared }: NameSide): boolean {
  return slips > shared / 4;
}

function isChain({ name }: NameSide): boolean {
  return name.isRepeated || name.isBrand;
}

function isPerson({ extra, name }: NameSide): boolean {
  return extra >= Extra.ordinary && (name.anyTraits & Trait.title) !== 0;
}

function namesOtherTrade({ less, more }: NameComparison): boolean {
  if (!less.extra || !(less.name.anyTraits & more.name.anyTraits & Trait.trade)) return false;
  return compareTrades(less.name.words, more.name.words) === "different";
}

/** Whether what each name adds is one trade in other words. */
export function namesSameTrade({ less, more }: NameComparison): boolean {
  if (!(less.extraTraits & more.extraTraits & Trait.trade)) return false;
  return compareTrades(extraWords(less), extraWords(more)) === "same";
}

/** "Westgate Pharmacy" and "Westgate Mall". */
function isTenantOf(shop: NameSide, mall: NameSide): boolean {
  if (mall.name.isEntity && shop.name.isEntity) return false;
  if (!(mall.name.anyTraits & Trait.mall) || (mall.extra > Extra.place && mall.extraTraits & Trait.notVenue))
    return false;
  return shop.extra > Extra.place && (shop.extraTraits & Trait.notVenue) !== 0;
}

/** Only a distinctive name, or a registered one, makes one company of records that are in different places. */
function plainnessOf(pair: Pair, { less, more, isEqual, haveOneHead }: NameComparison): string | undefined {
  const isOtherTown = pair.town === "different";
  if (!isOtherTown && !isElsewhere(pair.a.profile, pair.b.profile, pair.metres)) return undefined;
  if ((less.name.isBrand && more.name.isBrand) || (haveOneHead && less.name.form && more.name.form)) return undefined;
  if (isOtherTown && isLocal(less) && isLocal(more)) return "name.elsewhere.institution";
  if (!isPlain(less) || !isPlain(more)) return undefined;
  // "Royal Bank of Canada" has no word of its own, but a ledger does not hold two of it.
  const isLong = less.name.words.length > (isOtherTown ? 2 : 1);
  if (isEqual && isLong && !isListing(pair.a.profile) && !isListing(pair.b.profile)) return undefined;
  return isOtherTown ? "name.elsewhere.plain" : "name.across_town.plain";
}

function isLocal(side: NameSide): boolean {
  return !sharesOwnWord(side) || side.name.isInstitution;
}

function isPlain({ name, shared }: NameSide): boolean {
  return shared < 0.5 || !name.isDistinctive;
}
