import { mapFew, NONE, plus } from "../../base/collections.ts";
import { bucketOf, isCrowded, KeyKind, keyMaker, scopeOf } from "../candidates/keys.ts";
import { FEW_BUSINESSES, IDENTIFIERS, type IdentifierName, TOO_COMMON } from "../identifiers.ts";
import { brandKey } from "../names/business.ts";
import { isNamedAfter } from "../names/domain.ts";
import type { Rule, SharedValue } from "./rule.ts";

const SHARERS = [
  "no other business",
  "one other business",
  "up to 4 businesses",
  "up to 8 businesses",
  "up to 16 businesses",
];

type IdentifierRule = Rule & Required<Pick<Rule, "keys" | "crowdedValues">>;

export function identifierRule(name: IdentifierName, more: Rule["findings"] = {}): IdentifierRule {
  const { noun, keyOf, values, isOwn } = IDENTIFIERS[name];
  const same = [...SHARERS.map((_, bucket) => `${name}.same.${2 ** bucket}`), `${name}.common`];
  const differs = `${name}.differs`;
  return {
    name,
    findings: {
      ...Object.fromEntries(SHARERS.map((sharers, bucket) => [same[bucket], `the same ${noun}, used by ${sharers}`])),
      [same[TOO_COMMON]]: `the same ${noun}, but too many businesses use it`,
      [differs]: `a different ${noun}`,
      ...more,
    },

    keys(profile, sink, business) {
      const own = values(profile);
      for (let at = 0; at < own.length; at++) sink.put(keyOf(own[at]), isOwn?.(profile, own[at]) ? 1 : business);
    },

    find: (pair) => (pair[name].value ? same[pair[name].sharing] : pair[name].differs ? differs : undefined),
    agrees: (pair) => (pair[name].sharing < TOO_COMMON ? "company" : undefined),

    crowdedValues({ profile, rarity }) {
      const own = values(profile);
      let crowded: readonly SharedValue[] = NONE;
      for (let at = 0; at < own.length; at++) {
        const value = own[at];
        const grade = rarity.gradeOf(keyOf(value));
        const sharing = bucketOf(grade);
        if (isCrowded(grade) || sharing >= TOO_COMMON)
          crowded = plus(crowded, { value, sharing, isOwn: isOwn?.(profile, value) ?? false });
      }
      return crowded;
    },
  };
}

export const registrationNumberRule = identifierRule("registration_number", {
  "registration_number.register": "two numbers of one register",
  "registration_number.branch.differs": "the numbers of two establishments of one company",
});

const plainDomainRule = identifierRule("domain");
const brandOnDomainKey = keyMaker("brand_domain", KeyKind.block);

/** A domain is a record's own if it spells the record's name, or if a crowd of records carries that name with it. */
export const domainRule: Rule = {
  ...plainDomainRule,

  keys(profile, sink, business) {
    plainDomainRule.keys(profile, sink, business);
    const { sites } = profile;
    if (sites.length && !isNamedAfter(profile, sites[0]))
      sink.put(brandOnDomainKey(brandKey(profile), scopeOf(sites[0].domain)), 0);
  },

  asks: (profile) => profile.sites.slice(1).map(({ domain }) => brandOnDomainKey(brandKey(profile), scopeOf(domain))),

  crowdedValues(subject) {
    const crowded = plainDomainRule.crowdedValues(subject);
    if (!crowded.length) return crowded;
    return mapFew(crowded, (shared) => {
      if (shared.isOwn || shared.sharing > FEW_BUSINESSES) return shared;
      const key = brandOnDomainKey(subject.brandKey, scopeOf(shared.value));
      return { value: shared.value, sharing: shared.sharing, isOwn: isCrowded(subject.rarity.gradeOf(key)) };
    });
  },
};
