import type { Workspace } from "../../engine/local/workspace.ts";
import { ruleOfField } from "../../match/candidates/value-keys.ts";
import { FirmgraphError } from "../../model/errors.ts";
import type { Sought } from "../../normalize/shared-values.ts";
import { readGroup, type StoredGroup } from "../../store/groups.ts";
import { findGroup } from "./find.ts";
import { type Page, type PageRequest, pageByOffset } from "./page.ts";
import { companiesWithValue, readingsOf } from "./values.ts";
import { type CompanySummary, viewCompany } from "./views.ts";

export interface LookupRequest extends PageRequest {
  readonly record?: string;
  /** A domain, or the address of a page. */
  readonly domain?: string;
  readonly phone?: string;
  /** For reading a phone number that has no country code. */
  readonly country?: string;
}

/** The companies that have a record, a domain or a phone. Those with the most records that have it come first. */
export function lookup(workspace: Workspace, request: LookupRequest): Page<CompanySummary> {
  const { connection } = workspace;
  if ([request.record, request.domain, request.phone].filter(Boolean).length !== 1) {
    throw new FirmgraphError("USAGE", "Give one of record, domain and phone.");
  }
  if (request.record)
    return { items: [viewCompany(findGroup(workspace, "company", request.record))], nextCursor: null };
  const readings = readingsIn(request);
  const rule = ruleOfField(readings[0].field);
  if (workspace.config.match.rules[rule] === "off") {
    throw new FirmgraphError(
      "REFUSED",
      `The ${rule} rule is off, so its values are not indexed. Give it the weight 0 instead.`,
    );
  }
  const found = [...new Set(readings.flatMap((value) => companiesWithValue(workspace, value)))];
  return pageByOffset(
    request,
    (offset, limit) => found.slice(offset, offset + limit),
    (company) => viewCompany(readGroup(connection, "company", company) as StoredGroup),
  );
}

function readingsIn({ domain, phone = "", country }: LookupRequest): Sought[] {
  const readings = domain
    ? [...readingsOf("website", domain), ...readingsOf("social", domain)]
    : readingsOf("phone", phone, country);
  if (readings.length) return readings;
  throw new FirmgraphError(
    "USAGE",
    domain
      ? `"${domain}" is not the domain or page of one business. Give one such as acme.com.`
      : `"${phone}" is not a phone number. Give one such as +1 212 555 0142.`,
  );
}
