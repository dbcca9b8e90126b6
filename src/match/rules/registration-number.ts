import { identifierRule } from "../identifier-rule.ts";
import { compareValues } from "../place.ts";

export const registrationNumberRule = identifierRule({
  name: "registration_number",
  noun: "registration number",
  values: ({ registrations }) => registrations,
  // Each country numbers its companies from one.
  onShared: ({ a, b }) => compareValues(a.profile.country, b.profile.country) !== "different",
  findings: { "registration_number.register": "of the same form" },
  refine({ a, b }, report, shared) {
    if (shared !== undefined) return;
    // A VAT number and a company number differ in length, and one firm has both.
    const isAlike = (x: string, y: string): boolean =>
      Math.abs(x.length - y.length) <= 1 || Math.max(x.length, y.length) < 9;
    if (!a.profile.registrations.some((x) => b.profile.registrations.some((y) => isAlike(x, y)))) return;
    report.find("registration_number.register");
    report.contradict("company");
  },
});
