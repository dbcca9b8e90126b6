// What the registration numbers of two records say of each other.
import type { Profile, Registration } from "../model/record.ts";
import table from "../normalize/data/registrations.json" with { type: "json" };
import { isWorldwide } from "../normalize/registration.ts";
import { bucketOf, KeyKind, keyMaker } from "./candidates/keys.ts";
import type { NameComparison } from "./names/compare.ts";
import { type Agreement, compareValues } from "./place.ts";
import type { Subject } from "./subject.ts";

export const registrationKey = keyMaker("registration_number", KeyKind.identifier);

/** Here each court, state or province numbers its companies from one. */
const LOCAL_REGISTERS = table.localRegisters.split(" ");
/** Here the companies of a group may share one VAT number. */
const VAT_GROUPS = table.vatGroups.split(" ");
/** A number that more than eight businesses give is an agent's, or a placeholder. */
const TRUSTED_SHARING = 3;

interface Context {
  readonly a: Subject;
  readonly b: Subject;
  readonly names: NameComparison | undefined;
  readonly town: Agreement;
}

/** Whether two numbers are one number of one register. */
export function areSame(x: Registration, y: Registration, { a, b, names, town }: Context): boolean {
  if (x.number !== y.number) return false;
  if (isWorldwide(x.scheme) || isWorldwide(y.scheme)) return compareValues(x.scheme, y.scheme) !== "different";
  if (compareValues(x.country, y.country) === "different") return false;
  if (compareValues(x.register, y.register) === "different") return false;
  if (x.country && y.country && x.scheme && y.scheme && isTax(x) !== isTax(y)) return false;
  if (!isLocal(x) && !isLocal(y)) return true;
  const isOneRegion = x.country !== "DE" && compareValues(a.profile.region, b.profile.region) === "same";
  return town === "same" || isOneRegion || names?.areRelated === true;
}

/** Whether two numbers that differ are of one register, which gives a company only one. */
export function areRivals(x: Registration, y: Registration, { a, b }: Context): boolean {
  if (x.number === y.number || x.scheme !== y.scheme || x.scheme === "establishment") return false;
  // Each site of a company has a DUNS number of its own.
  if (isWorldwide(x.scheme)) return x.scheme !== "duns";
  if (compareValues(x.country, y.country) === "different" || compareValues(x.register, y.register) === "different")
    return false;
  if (isLocal(x) && x.country !== "DE" && compareValues(a.profile.region, b.profile.region) === "different")
    return false;
  // Numbers of unknown kinds may be of two kinds, if they differ in length.
  const [short, long] = [x.number.length, y.number.length].sort((p, q) => p - q);
  return long - short <= (x.scheme ? 2 : 1) || long < 9 || (x.scheme === "company" && x.country !== "");
}

/** Whether all that is known of their registration lies in different countries, as with national subsidiaries. */
export function areRegisteredApart({ registrations: inA }: Profile, { registrations: inB }: Profile): boolean {
  if (!inA.length || !inB.length) return false;
  const agreements = inA.flatMap((x) =>
    inB.map((y) => (x.scheme && y.scheme ? compareValues(x.country, y.country) : "unknown")),
  );
  return agreements.includes("different") && !agreements.includes("same");
}

export function mayBeOfGroup({ scheme, country }: Registration): boolean {
  return scheme === "vat" && (!country || VAT_GROUPS.includes(country));
}

/** Whether the records share a number that only one company can have. */
export function shareCompanyNumber(
  a: Subject,
  b: Subject,
  names: NameComparison | undefined,
  town: Agreement,
): boolean {
  const inA = a.profile.registrations;
  const inB = b.profile.registrations;
  if (!inA.length || !inB.length) return false;
  const context = { a, b, names, town };
  return inA.some(
    (x) =>
      inB.some((y) => areSame(x, y, context) && !mayBeOfGroup(x) && !mayBeOfGroup(y)) &&
      bucketOf(a.rarity.gradeOf(registrationKey(x.number))) <= TRUSTED_SHARING,
  );
}

function isLocal({ scheme, country }: Registration): boolean {
  return scheme === "company" && LOCAL_REGISTERS.includes(country);
}

function isTax({ scheme }: Registration): boolean {
  return scheme === "vat" || scheme === "tax";
}
