import type { Model } from "../../match/model/model.ts";
import type { Subject } from "../../match/subject.ts";
import type { RuleName } from "../../model/config.ts";
import type { Field } from "../../model/fields.ts";

const FIELDS_OF_RULES: Readonly<Record<string, readonly Field[]>> = {
  name: ["name", "legal_name", "other_names"],
  name_place: ["name", "city"],
  name_domain: ["name", "website"],
  domain: ["website"],
  phone: ["phone"],
  email: ["email"],
  social: ["social"],
  registration_number: ["registration_number"],
  address: ["address"],
  distance: ["latitude", "longitude"],
  locality: ["city", "region", "postcode", "country"],
  category: ["category"],
  bank_account: [],
  parent: [],
  source: [],
  semantic: ["name"],
} satisfies Record<RuleName | "semantic", readonly Field[]>;

const MAX_LENGTH = 300;

/** What each of two records has for a rule to compare, as it is shown. */
export function valuesCompared(rule: string, subjects: readonly Subject[], { rules }: Model): [string, string] {
  const keyRules = rules.filter((active) => active.rule.name.startsWith("key_"));
  const prefix = `${keyRules.findIndex((active) => active.rule.name === rule)}:`;
  const [a, b] = subjects.map(({ node: { values, source }, profile, tidiness }) => {
    const texts = [
      ...(rule === "domain"
        ? profile.sites.map(({ domain }) => domain)
        : (FIELDS_OF_RULES[rule] ?? []).map((field) => values[field])),
      rule === "source" && `${source}: spelling ${tidiness.spelling}, wording ${tidiness.wording}`,
      // Readers of an explanation have no need of a whole account.
      ...(rule === "bank_account" ? profile.accounts.map((account) => `…${account.slice(-4)}`) : []),
      rule === "parent" && (profile.parent?.name || profile.parent?.id),
      ...profile.userKeys.flatMap((key) => (key.startsWith(prefix) ? key.slice(prefix.length).split("\t") : [])),
    ];
    return [...new Set(texts.filter(Boolean))].join(", ").slice(0, MAX_LENGTH);
  });
  return [a, b];
}
