import { mapFew } from "../../base/collections.ts";
import type { Profile, Site } from "../../model/record.ts";
import { brandKey } from "../names/business.ts";
import { FEW_BUSINESSES, identifierRule } from "./identifier.ts";
import { isCrowded, KeyKind, keyMaker, scopeOf } from "../candidates/keys.ts";
import { Extra } from "../names/compare.ts";
import { bestSpelling, isNamedAfter } from "../names/domain.ts";
import type { Rule } from "./rule.ts";

const domainOf = ({ domain }: Site): string => domain;

function siteAt(profile: Profile, domain: string): Site {
  return profile.sites.find((site) => site.domain === domain) as Site;
}

const baseRule = identifierRule({
  name: "domain",
  noun: "domain",
  values: ({ sites }) => mapFew(sites, domainOf),
  isOwn: (profile, domain) => isNamedAfter(profile, siteAt(profile, domain)),
  isLent({ a, b, names, areTwoEntities }, domain) {
    if (areTwoEntities) return true;
    if (!names || (names.areRelated && names.less.extra < Extra.rare)) return false;
    // Between names that differ, it is a portal's if it spells neither, and a franchisor's if it is only a mailbox.
    const x = siteAt(a.profile, domain);
    const y = siteAt(b.profile, domain);
    return x.fromEmail || y.fromEmail || (!bestSpelling(a.profile.names, x) && !bestSpelling(b.profile.names, y));
  },
  findings: {
    "domain.page.same": "the same page of it",
    "domain.page.differs": "different pages of it",
    "domain.email": "known on one side only from an email address",
    "domain.label": "that differs only in its ending",
  },
  refine({ a, b }, report, domain) {
    if (domain === undefined) {
      const isMail = ({ sites }: Profile): boolean => sites[0].fromEmail;
      const sharesLabel = a.profile.sites.some(({ label }) => b.profile.sites.some((site) => site.label === label));
      if (sharesLabel) report.find("domain.label");
      if (isMail(a.profile) || isMail(b.profile)) report.find("domain.email");
      else if (!sharesLabel) report.contradict("company");
      return;
    }
    const pageA = siteAt(a.profile, domain).page;
    const pageB = siteAt(b.profile, domain).page;
    if (pageA && pageB) report.find(pageA === pageB ? "domain.page.same" : "domain.page.differs");
  },
});

const brandOnDomainKey = keyMaker("brand_domain", KeyKind.block);

/** A domain is a record's own if it spells the record's name, or if a crowd of records carries that name with it. */
export const domainRule: Rule = {
  ...baseRule,

  keys(profile, sink, business) {
    baseRule.keys(profile, sink, business);
    const { sites } = profile;
    if (sites.length && !isNamedAfter(profile, sites[0]))
      sink.put(brandOnDomainKey(brandKey(profile), scopeOf(sites[0].domain)), 0);
  },

  asks: (profile) => profile.sites.slice(1).map(({ domain }) => brandOnDomainKey(brandKey(profile), scopeOf(domain))),

  crowdedValues(subject) {
    const crowded = baseRule.crowdedValues(subject);
    if (!crowded.length) return crowded;
    return mapFew(crowded, (shared) => {
      if (shared.isOwn || shared.sharing > FEW_BUSINESSES) return shared;
      const key = brandOnDomainKey(subject.brandKey, scopeOf(shared.value));
      return { value: shared.value, sharing: shared.sharing, isOwn: isCrowded(subject.rarity.gradeOf(key)) };
    });
  },
};
