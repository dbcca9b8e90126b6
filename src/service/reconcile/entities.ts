import type { Workspace } from "../../engine/local/workspace.ts";
import { FirmgraphError } from "../../model/errors.ts";
import { type Level, parseId } from "../../model/group.ts";
import { findGroup } from "../query/find.ts";
import { listLocations } from "../query/groups.ts";
import { findCompanies } from "../query/search.ts";
import { type CompanySummary, type LocationSummary, viewCompany, viewLocation } from "../query/views.ts";

export type Group = CompanySummary | LocationSummary;

export interface Named {
  readonly id: string;
  readonly name: string;
}

export interface Entity extends Named {
  readonly description: string;
  readonly type: readonly Named[];
}

export const TYPES: Record<Level, Named> = {
  company: { id: "company", name: "Company" },
  location: { id: "location", name: "Location" },
};

const LOCATIONS_UNDER_COMPANY = 4;

export const isLocation = (group: Group): group is LocationSummary => "companyId" in group;

export function viewEntity(group: Group): Entity {
  const { id, name, fields } = group;
  const { address, city, country, website } = fields;
  const description = [isLocation(group) && address, city, country, website].filter(Boolean).join(", ");
  return { id, name: name || id, description, type: [TYPES[isLocation(group) ? "location" : "company"]] };
}

/** What an id, live or retired, leads to today, at its own level unless another is given. */
export function findEntity(workspace: Workspace, id: string, level = parseId(id)?.level): Group | undefined {
  if (!level) return undefined;
  try {
    return (level === "company" ? viewCompany : viewLocation)(findGroup(workspace, level, id));
  } catch (error) {
    if (error instanceof FirmgraphError && ["NOT_FOUND", "USAGE"].includes(error.code)) return undefined;
    throw error;
  }
}

/** Locations are found through their companies. With no level, each company is followed by some of its locations. */
export function suggestEntities(
  workspace: Workspace,
  text: string,
  level: Level | undefined,
  skip: number,
  limit: number,
): Entity[] {
  const named = findEntity(workspace, text);
  if (named) return skip ? [] : [viewEntity(named)];
  const end = skip + limit;
  const groups: Group[] = [];
  for (const company of [...findCompanies(workspace, { query: text }, end, 0)].map(viewCompany)) {
    if (groups.length >= end) break;
    if (level !== "location") groups.push(company);
    if (level !== "company")
      groups.push(...listLocations(workspace, company.id, { limit: level ? end : LOCATIONS_UNDER_COMPANY }).items);
  }
  return groups.slice(skip, end).map(viewEntity);
}
