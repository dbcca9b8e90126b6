import { compareNodes, type Profile } from "../model/record.ts";
import { IDENTIFIERS, type Shared, sharedBy } from "./identifiers.ts";
import { compareNames, type NameComparison } from "./names/compare.ts";
import { type CrossSpelling, crossSpelling } from "./names/domain.ts";
import {
  type Agreement,
  compareHouseNumbers,
  compareStreets,
  compareTowns,
  compareValues,
  metresBetween,
} from "./place.ts";
import { isCompanyNumber } from "./registrations.ts";
import type { CountedName, Subject } from "./subject.ts";

/** Coordinates this close agree with an address that is the same, and add nothing to it. */
const ONE_DOOR_METRES = 150;
const NEXT_DOOR_METRES = 30;
/** The most of its weight that a stranger's name has in common with the other. */
const STRANGE = 0.4;

/** Two records under comparison, with what the rules and the features need to know of them. */
export class Pair {
  readonly a: Subject;
  readonly b: Subject;
  readonly x: Profile;
  readonly y: Profile;
  readonly names: NameComparison<CountedName> | undefined;
  readonly spelling: CrossSpelling | undefined;
  readonly street: "same" | "similar" | "different" | "unknown";
  readonly house: Agreement | "near";
  /** They have one street and house number, in what may be one town. */
  readonly isOneDoor: boolean;
  /** NaN unless both have coordinates, and those say more than their addresses. */
  readonly metres: number;
  readonly town: Agreement;
  readonly postcode: Agreement;
  readonly domain: Shared;
  readonly phone: Shared;
  readonly email: Shared;
  readonly social: Shared;
  readonly registration_number: Shared;
  readonly bank_account: Shared;
  /** They share a registration number that only one company can have. */
  readonly sharesNumber: boolean;

  constructor(first: Subject, second: Subject) {
    // Word alignment is greedy, so a fixed order keeps the score independent of which record came first.
    const isInOrder = compareNodes(first.node, second.node) <= 0;
    const a = isInOrder ? first : second;
    const b = isInOrder ? second : first;
    this.a = a;
    this.b = b;
    const x = a.profile;
    const y = b.profile;
    const metres = metresBetween(x, y);
    this.x = x;
    this.y = y;
    this.names = compareNames(a.names, b.names, a, b);
    this.spelling = crossSpelling(x, y);
    this.street = x.address && y.address ? compareStreets(x.address, y.address) : "unknown";
    this.house = x.address && y.address ? compareHouseNumbers(x.address, y.address) : "unknown";
    this.town = compareTowns(x, y, metres);
    this.postcode = compareValues(x.postcode, y.postcode);
    this.isOneDoor = this.street === "same" && this.house === "same" && this.town !== "different";
    this.metres = this.isOneDoor && metres <= ONE_DOOR_METRES ? Number.NaN : metres;
    this.domain = sharedBy(IDENTIFIERS.domain, this);
    this.phone = sharedBy(IDENTIFIERS.phone, this);
    this.email = sharedBy(IDENTIFIERS.email, this);
    this.social = sharedBy(IDENTIFIERS.social, this);
    this.registration_number = sharedBy(IDENTIFIERS.registration_number, this);
    this.bank_account = sharedBy(IDENTIFIERS.bank_account, this);
    this.sharesNumber =
      this.registration_number.value !== "" && isCompanyNumber(this, this.registration_number.sharing);
  }

  /** How many kinds of identifier they share. */
  get sharedContacts(): number {
    const { domain, phone, email, social, registration_number, bank_account } = this;
    return [domain, phone, email, social, registration_number, bank_account].filter(({ value }) => value).length;
  }

  /** Each name is mostly words of its own, and nothing else ties the records. The trees need not be asked. */
  get areStrangers(): boolean {
    const { names, spelling, isOneDoor } = this;
    if (!names || names.less.containment > STRANGE || names.more.containment > STRANGE) return false;
    const isSpeltAlike = names.edits * 2 < Math.max(names.less.name.key.length, names.more.name.key.length);
    return !isSpeltAlike && !spelling?.other && !isOneDoor && !(this.metres < NEXT_DOOR_METRES) && !this.sharedContacts;
  }
}
