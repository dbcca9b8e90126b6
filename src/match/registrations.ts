// What the registration numbers of two records say of each other.
import type { Profile, Registration } from "../model/record.ts";
import table from "../normalize/data/registrations.json" with { type: "json" };
import { isWorldwide } from "../normalize/registration.ts";
import type { NameComparison } from "./names/compare.ts";
import { type Agreement, compareValues } from "./place.ts";
import type { Subject } from "./subject.ts";

/** Here each court, state or province numbers its companies from one. */
const LOCAL_REGISTERS = table.localRegisters.split(" ");
/** Here the companies of a group may share one VAT number. */
const VAT_GROUPS = table.vatGroups.split(" ");
/** A number that more than eight businesses give is an agent's, or a placeholder. */
const TRUSTED_SHARING = 3;

/** A branch number of these countries is that of a state or a tax account, which may cover several sites. */
const WIDE_BRANCHES = ["IN", "CA"];

/** As much of a pair as tells whose a number is. */
export interface Context {
  readonly a: Subject;
  readonly b: Subject;
  readonly names: NameComparison | undefined;
  readonly town: Agreement;
}

/** Whether two numbers are one number of one register. */
function areSame(x: Registration, y: Registration, { a, b, names, town }: Context): boolean {
  if (x.number !== y.number) return false;
  if (isWorldwide(x.scheme) || isWorldwide(y.scheme)) return compareValues(x.scheme, y.scheme) !== "different";
  if (compareValues(x.country, y.country) === "different") return false;
  if (compareRegisters(x, y) === "different") return false;
  if (x.country && y.country && x.scheme && y.scheme && isTax(x) !== isTax(y)) return false;
  if ((!isLocal(x) && !isLocal(y)) || compareRegisters(x, y) === "same") return true;
  const isOneRegion = x.country !== "DE" && compareValues(a.profile.region, b.profile.region) === "same";
  return town === "same" || isOneRegion || names?.areRelated === true;
}

/** Whether two numbers that differ are of one register, which gives a company only one. */
function areRivals(x: Registration, y: Registration, { a, b }: Context): boolean {
  if (x.number === y.number || x.scheme !== y.scheme || x.scheme === "establishment") return false;
  // Each site of a company has a DUNS number and a CAGE code of its own.
  if (isWorldwide(x.scheme)) return x.scheme !== "duns" && x.scheme !== "cage";
  const register = compareRegisters(x, y);
  if (compareValues(x.country, y.country) === "different" || register === "different") return false;
  if (
    isLocal(x) &&
    register !== "same" &&
    x.country !== "DE" &&
    compareValues(a.profile.region, b.profile.region) === "different"
  )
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

function mayBeOfGroup({ scheme, country }: Registration): boolean {
  return scheme === "vat" && (!country || VAT_GROUPS.includes(country));
}

function anyTwo({ a, b }: Context, test: (x: Registration, y: Registration) => boolean): boolean {
  return a.profile.registrations.some((x) => b.profile.registrations.some((y) => test(x, y)));
}

export function shareNumber(pair: Context, number: string): boolean {
  return anyTwo(pair, (x, y) => x.number === number && areSame(x, y, pair));
}

/** Whether a number that the records share is one that only one company can have. */
export function isCompanyNumber(pair: Context, sharing: number): boolean {
  return (
    sharing <= TRUSTED_SHARING && anyTwo(pair, (x, y) => areSame(x, y, pair) && !mayBeOfGroup(x) && !mayBeOfGroup(y))
  );
}

/** Two numbers of one register, where the records share no number of it. */
export function haveRivalNumbers(pair: Context): boolean {
  const shares = (scheme: string): boolean => anyTwo(pair, (x, y) => x.scheme === scheme && areSame(x, y, pair));
  return anyTwo(pair, (x, y) => areRivals(x, y, pair) && !shares(x.scheme));
}

/** Whether their numbers name one establishment of a company, or two. */
export function compareBranches(pair: Context): Agreement {
  const areSites = (x: Registration, y: Registration): boolean =>
    x.branch !== "" && y.branch !== "" && areSame(x, y, pair) && !WIDE_BRANCHES.includes(x.country);
  if (anyTwo(pair, (x, y) => areSites(x, y) && x.branch === y.branch)) return "same";
  return anyTwo(pair, areSites) ? "different" : "unknown";
}

/** The kind of a register can only tell two apart. Its state or its office can also show them to be one. */
function compareRegisters(x: Registration, y: Registration): Agreement {
  if (!x.register || !y.register) return "unknown";
  const others = y.register.split("/");
  const parts = x.register.split("/").map((part, at) => compareValues(part, others[at] ?? ""));
  if (parts.includes("different")) return "different";
  return parts.includes("same", x.country === "DE" ? 2 : 1) ? "same" : "unknown";
}

function isLocal({ scheme, country }: Registration): boolean {
  return scheme === "company" && LOCAL_REGISTERS.includes(country);
}

function isTax({ scheme }: Registration): boolean {
  return scheme === "vat" || scheme === "tax";
}
