import type { MatchConfig } from "../../model/config.ts";
import { USUAL } from "../habits.ts";
import { categoryRule } from "./category.ts";
import { domainRule, identifierRule, registrationNumberRule } from "./identifier.ts";
import { nameDomainRule, namePlaceRule, nameRule } from "./name.ts";
import { addressRule, distanceRule, localityRule } from "./place.ts";
import type { Rule } from "./rule.ts";

/** It only forbids. */
const parentRule: Rule = {
  name: "parent",
  findings: { "parent.stated": "one names the other as its parent" },
  find: () => undefined,
};

const sourceRule: Rule = {
  name: "source",
  findings: {
    "source.tidy": "from a source that spells each name one way, as a register does",
    "source.untidy": "from a source that spells a name in many ways, as a ledger does",
    "source.unique": "two rows of a source in which each row is a different company",
  },
  find({ a, b }) {
    const grades = [a.tidiness.spelling, a.tidiness.wording, b.tidiness.spelling, b.tidiness.wording];
    if (grades.every((grade) => grade === USUAL)) return undefined;
    return grades.reduce((sum, grade) => sum + grade - USUAL, 0) < 0 ? "source.untidy" : "source.tidy";
  },
};

export function builtInRules(config: MatchConfig): Rule[] {
  return [
    nameRule(config),
    namePlaceRule,
    nameDomainRule,
    domainRule,
    identifierRule("phone"),
    identifierRule("email"),
    identifierRule("social"),
    registrationNumberRule,
    identifierRule("bank_account"),
    addressRule,
    distanceRule,
    localityRule,
    categoryRule,
    parentRule,
    sourceRule,
  ];
}
