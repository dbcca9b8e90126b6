import { mapFew } from "../../base/collections.ts";
import type { Registration } from "../../model/record.ts";
import { identifierRule } from "./identifier.ts";
import { areRegisteredApart, areRivals, areSame, mayBeOfGroup } from "../registrations.ts";
import type { Pair, Report } from "./rule.ts";

type Test = (x: Registration, y: Registration) => boolean;

/** A branch number of these countries is that of a state or a tax account, which may cover several sites. */
const WIDE_BRANCHES = ["IN", "CA"];

function anyTwo({ a, b }: Pair, test: Test): boolean {
  return a.profile.registrations.some((x) => b.profile.registrations.some((y) => test(x, y)));
}

/** Two numbers of one register, where the records share no number of it. */
function haveRivals(pair: Pair): boolean {
  const shares = (scheme: string): boolean => anyTwo(pair, (x, y) => x.scheme === scheme && areSame(x, y, pair));
  return anyTwo(pair, (x, y) => areRivals(x, y, pair) && !shares(x.scheme));
}

function reportBranches(pair: Pair, report: Report): void {
  const areSites: Test = (x, y) =>
    x.branch !== "" && y.branch !== "" && areSame(x, y, pair) && !WIDE_BRANCHES.includes(x.country);
  if (anyTwo(pair, (x, y) => areSites(x, y) && x.branch === y.branch)) report.find("registration_number.branch.same");
  else if (anyTwo(pair, areSites)) {
    report.find("registration_number.branch.differs");
    report.contradict("location");
  }
}

export const registrationNumberRule = identifierRule({
  name: "registration_number",
  noun: "registration number",
  values: ({ registrations }) => mapFew(registrations, ({ number }) => number),
  onShared: (pair, number) => anyTwo(pair, (x, y) => x.number === number && areSame(x, y, pair)),
  isLent: (pair, number) =>
    pair.areTwoEntities && anyTwo(pair, (x, y) => x.number === number && (mayBeOfGroup(x) || mayBeOfGroup(y))),
  lentText: "the same VAT number, as the companies of a group can have",
  findings: {
    "registration_number.register": "and two numbers of one register",
    "registration_number.abroad": "from different countries",
    "registration_number.branch.same": "of the same establishment",
    "registration_number.branch.differs": "of different establishments",
  },
  refine(pair, report, shared) {
    if (!pair.sharesNumber && haveRivals(pair)) {
      report.find("registration_number.register");
      report.contradict("company");
    } else if (shared !== undefined) reportBranches(pair, report);
    else if (areRegisteredApart(pair.a.profile, pair.b.profile)) report.find("registration_number.abroad");
  },
});
