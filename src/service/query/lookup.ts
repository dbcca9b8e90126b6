import type { Workspace } from "../../engine/local/workspace.ts";
import { identifierKeyMaker } from "../../match/identifier-rule.ts";
import { FirmgraphError } from "../../model/errors.ts";
import type { Profile } from "../../model/record.ts";
import { parseCountry } from "../../normalize/country.ts";
import { parsePhone } from "../../normalize/phone.ts";
import { parseLink } from "../../normalize/website.ts";
import { readGroup, type StoredGroup } from "../../store/groups.ts";
import { companiesOfRecords } from "../../store/members.ts";
import { findGroup } from "./find.ts";
import { type Page, type PageRequest, pageByOffset } from "./page.ts";
import { type CompanySummary, viewCompany } from "./views.ts";

export interface LookupRequest extends PageRequest {
  readonly record?: string;
  /** A domain, or the address of a page. */
  readonly domain?: string;
  readonly phone?: string;
  /** For reading a phone number that has no country code. */
  readonly country?: string;
}

interface Wanted {
  readonly rule: "domain" | "social" | "phone";
  readonly value: string;
  isIn(profile: Profile): boolean;
}

/** The companies that have a record, a domain or a phone. Those with the most records that have it come first. */
export function lookup(workspace: Workspace, request: LookupRequest): Page<CompanySummary> {
  const { connection } = workspace;
  if ([request.record, request.domain, request.phone].filter(Boolean).length !== 1) {
    throw new FirmgraphError("USAGE", "Give one of record, domain and phone.");
  }
  if (request.record)
    return { items: [viewCompany(findGroup(workspace, "company", request.record))], nextCursor: null };
  const { rule, value, isIn } = parseWanted(request);
  if (workspace.config.match.rules[rule] === "off") {
    throw new FirmgraphError(
      "REFUSED",
      `The ${rule} rule is off, so its values are not indexed. Give it the weight 0 instead.`,
    );
  }
  // Keys are hashes, so one record of each company is read to be sure.
  const found = companiesOfRecords(connection, workspace.index.holders(identifierKeyMaker(rule)(value)));
  const page = pageByOffset(
    request,
    (offset, limit) => found.slice(offset, offset + limit),
    (hit) => hit,
  );
  const items = page.items.filter(({ record }) => isIn(workspace.subject(record).profile));
  return {
    ...page,
    items: items.map(({ company }) => viewCompany(readGroup(connection, "company", company) as StoredGroup)),
  };
}

function parseWanted({ domain, phone = "", country = "" }: LookupRequest): Wanted {
  if (domain) {
    const link = parseLink(domain.trim());
    if (!link)
      throw new FirmgraphError(
        "USAGE",
        `"${domain}" is not the domain or page of one business. Give one such as acme.com.`,
      );
    return link.kind === "site"
      ? {
          rule: "domain",
          value: link.site.domain,
          isIn: ({ sites }) => sites.some((site) => site.domain === link.site.domain),
        }
      : { rule: "social", value: link.profile, isIn: ({ socials }) => socials.includes(link.profile) };
  }
  const wanted = parsePhone(phone, country && parseCountry(country));
  if (!wanted) throw new FirmgraphError("USAGE", `"${phone}" is not a phone number. Give one such as +1 212 555 0142.`);
  const isIn = ({ phones }: Profile): boolean =>
    phones.some(
      ({ key, callingCode }) =>
        key === wanted.key && (!callingCode || !wanted.callingCode || callingCode === wanted.callingCode),
    );
  return { rule: "phone", value: wanted.key, isIn };
}
