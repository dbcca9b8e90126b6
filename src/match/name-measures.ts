// What the trees are told about two names.
import type { FormRelation } from "../normalize/legal-forms.ts";
import { isListing } from "./names/business.ts";
import { haveOtherNotes, lettersInCommon, type NameComparison, type NameSide } from "./names/compare.ts";
import { namesSameTrade } from "./name-conflicts.ts";
import type { Pair } from "./rules/rule.ts";
import { Trait } from "./names/vocabulary.ts";

export interface Measure {
  readonly name: string;
  /** 1 if more of it may only speak for a match, -1 if only against, and 0 if it may do either. */
  readonly direction: 1 | 0 | -1;
  of(names: NameComparison, pair: Pair): number;
}

const BY_FORMS: Record<FormRelation, number> = { foreign: 0, unlike: 1, changed: 2, unknown: 3, alike: 3, same: 3 };

const measure = (name: string, direction: Measure["direction"], of: Measure["of"]): Measure => ({
  name,
  direction,
  of,
});
const added = ({ less, more }: NameComparison, traits: number): number =>
  Number(((less.extraTraits ^ more.extraTraits) & traits) !== 0);

export const NAME_MEASURES: readonly Measure[] = [
  // What they share.
  measure("equal", 1, ({ isEqual }) => Number(isEqual)),
  measure("one head", 1, ({ haveOneHead }) => Number(haveOneHead)),
  measure("similarity", 1, ({ similarity }) => similarity),
  measure("containment", 1, ({ less, more }) => Math.max(shareOf(less), shareOf(more))),
  measure("letters", 1, lettersInCommon),
  measure("start", 1, startInCommon),
  measure("shared", 1, ({ less, more }) => Math.min(less.shared, more.shared)),
  measure("rarest shared", 1, ({ less, more }) => Math.min(less.rarestShared, more.rarestShared)),
  measure("first words", 1, ({ less, more }) => Number(less.sharesFirstWord) + Number(more.sharesFirstWord)),
  measure("same trade", 1, (names) => Number(namesSameTrade(names))),
  // What each has alone.
  measure("less unshared", -1, ({ less }) => less.unshared),
  measure("more unshared", -1, ({ more }) => more.unshared),
  measure("less own", -1, ({ less, more }) => Math.min(less.rarestOwn, more.rarestOwn)),
  measure("more own", -1, ({ less, more }) => Math.max(less.rarestOwn, more.rarestOwn)),
  measure("own words", -1, ({ less, more }) => less.ownWords + more.ownWords),
  measure("both own", -1, ({ less, more }) => Math.min(less.ownWords, more.ownWords)),
  measure("less extra", -1, ({ less }) => less.extra),
  measure("more extra", -1, ({ more }) => more.extra),
  measure("slips", -1, ({ less, more }) => Math.max(less.slips, more.slips)),
  measure("adds first", 0, ({ more }) => more.extraPositions & 1),
  measure("adds number", -1, (names) => added(names, Trait.number | Trait.contrast)),
  measure("adds structure", -1, (names) => added(names, Trait.structure | Trait.role)),
  measure("adds facility", -1, (names) => added(names, Trait.facility)),
  measure("adds venue", -1, (names) => added(names, Trait.venue)),
  // What kind of names they are.
  measure("entities", 0, ({ less, more }) => Number(less.name.isEntity) + Number(more.name.isEntity)),
  measure("shorter is entity", 0, ({ less }) => Number(less.name.isEntity)),
  measure("forms", 1, ({ forms }) => BY_FORMS[forms]),
  measure("notes", -1, ({ less, more }) => Number(less.name.hasNote) + Number(more.name.hasNote)),
  measure("other notes", -1, (names) => Number(haveOtherNotes(names))),
  measure("aliases", -1, ({ aliases }) => aliases),
  measure("length", 1, ({ less, more }) => Math.min(less.name.spelling.length, more.name.spelling.length, 16)),
  measure("brand", 0, ({ less }) => Number(less.name.isBrand)),
  measure("institution", 0, ({ less, more }) => Number(less.name.isInstitution) + Number(more.name.isInstitution)),
  // A list of bare names was mostly typed in, and one with addresses copied from a register.
  measure("addresses", 0, (_, { a, b }) => Number(a.profile.address !== null) + Number(b.profile.address !== null)),
  measure("listings", 0, (_, { a, b }) => Number(isListing(a.profile)) + Number(isListing(b.profile))),
  // How many others are named so.
  measure("repetition", 0, ({ less, more }) => Math.max(less.name.repetition, more.name.repetition)),
  measure("least repetition", 0, ({ less, more }) => Math.min(less.name.repetition, more.name.repetition)),
  measure("domains", -1, ({ less }) => less.name.sharing),
  measure("namesakes", -1, ({ less, more }) => Math.min(less.name.namesakes, more.name.namesakes)),
  measure("most namesakes", -1, ({ less, more }) => Math.max(less.name.namesakes, more.name.namesakes)),
];

function shareOf({ shared, unshared }: NameSide): number {
  return shared / (shared + unshared);
}

/** 1 if one name is the other cut short. */
function startInCommon({ less, more }: NameComparison): number {
  const x = less.name.key;
  const y = more.name.key;
  const shortest = Math.min(x.length, y.length);
  let length = 0;
  while (length < shortest && x.charCodeAt(length) === y.charCodeAt(length)) length++;
  return length / shortest;
}
