import { startOf } from "../names/business.ts";
import { ownerCode } from "../candidates/keys.ts";
import { bareLabel, bestSpelling, Spelling } from "../names/domain.ts";
import type { Rule } from "./rule.ts";
import { nameKey } from "../names/vocabulary.ts";

const BY_SPELLING = ["none", "initials", "word", "start", "whole"].map((spelling) => `name_domain.${spelling}`);

/** A record with no website, against the domain of one that has: "Tosca Hall" and `toscahall.com`. */
export const nameDomainRule: Rule = {
  name: "name_domain",
  findings: {
    "name_domain.none": "one's domain does not spell the other's name",
    "name_domain.initials": "one's domain has the initials of the other's name",
    "name_domain.word": "one's domain has a word of the other's name",
    "name_domain.start": "one's domain spells much of the other's name",
    "name_domain.whole": "one's domain spells the other's name",
    "name_domain.new": "better than it spells its own",
    "name_domain.long": "",
  },

  keys({ sites }, sink) {
    if (!sites.length) return;
    const site = sites[0];
    const label = bareLabel(site.label);
    sink.put(nameKey(label), ownerCode(site.domain));
    sink.put(startOf(label), 0);
  },

  compare({ a, b }, report) {
    const owner = a.profile.sites.length ? a.profile : b.profile;
    const other = a.profile.sites.length ? b.profile : a.profile;
    if (!owner.sites.length || other.sites.length || !other.names.length) return;
    const site = owner.sites[0];
    const spelling = bestSpelling(other.names, site);
    const own = bestSpelling(owner.names, site);
    // A domain that does not spell its own record's name is no sign against another.
    if (spelling === Spelling.none && own === Spelling.none && owner.names.length) return;
    report.find(BY_SPELLING[spelling]);
    if (spelling === Spelling.whole) report.agree("company");
    if (spelling < Spelling.start || spelling <= own) return;
    report.find("name_domain.new");
    report.find("name_domain.long", Math.min(site.label.length, other.names[0].key.length, 20) / 20);
  },
};
