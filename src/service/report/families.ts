import type { Workspace } from "../../engine/local/workspace.ts";
import { CLAIM_FAULTS, CLAIM_STATUSES } from "../../model/family.ts";
import { formatId } from "../../model/group.ts";
import { claimsWithStatus, countClaims } from "../../store/family/claims.ts";
import { listFamilies, sizeOfFamily } from "../../store/family/families.ts";
import { companyCells } from "./attached.ts";
import { type ReportOptions, ranked, type Section, section, summary } from "./section.ts";

export function familiesReport({ connection }: Workspace, { limit }: ReportOptions): Section[] {
  const families = [...listFamilies(connection, -1, 0)];
  const counts = Object.entries(countClaims(connection)) as [keyof typeof CLAIM_STATUSES, number][];
  return [
    summary({
      families: families.length,
      companies_in_families: families.reduce((sum, { companies }) => sum + companies, 0),
      stated_parents: counts.reduce((sum, [, count]) => sum + count, 0),
    }),
    ranked("largest", ["family_id", "name", "companies", "records"], families, limit, ({ id, name, companies }) => [
      formatId("family", id),
      name,
      companies,
      sizeOfFamily(connection, id).records,
    ]),
    section(
      "statements",
      ["status", "meaning", "statements"],
      counts.map(([status, count]) => [status, CLAIM_STATUSES[status], count]),
    ),
    ranked(
      "problems",
      ["problem", "source", "company_id", "name", "stated_parent"],
      claimsWithStatus(connection, CLAIM_FAULTS),
      limit,
      ({ status, source, child, childCompany, parent }) => [
        status,
        source,
        ...(childCompany ? companyCells(connection, childCompany) : [null, child.name || child.id]),
        parent.name || parent.id,
      ],
    ),
  ];
}
