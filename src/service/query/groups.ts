import { RecentCache } from "../../base/collections.ts";
import type { Workspace } from "../../engine/local/workspace.ts";
import type { Places } from "../../fuse/main-location.ts";
import { explainFusion, type Provenance } from "../../fuse/provenance.ts";
import { formatId, type Level, parseId } from "../../model/group.ts";
import type { Node } from "../../model/record.ts";
import { companyVersion } from "../../store/changes.ts";
import type { Connection } from "../../store/connection.ts";
import type { StoredGroup } from "../../store/groups.ts";
import { eachLocationOfCompany, locationsOfCompany } from "../../store/groups.ts";
import { memberIds, readMemberships } from "../../store/members.ts";
import { overridesOf } from "../../store/roles.ts";
import { type FamilyPlace, placeInFamily } from "../family/views.ts";
import { cachedUntilWrite } from "./cached.ts";
import { findGroup } from "./find.ts";
import { type Page, type PageRequest, pageById } from "./page.ts";
import { type PlaceFilter, placeTest } from "./place-filter.ts";
import {
  type CompanySummary,
  type LocationSummary,
  type RecordView,
  viewCompany,
  viewLocation,
  viewRecords,
} from "./views.ts";

interface Detail {
  /** The retired id that was asked for, if it was one. */
  readonly redirectedFrom: string | null;
  /** Grows with every change to the company. */
  readonly version: number;
  readonly provenance: readonly Provenance[];
  /** How many records the fields were fused from: all of them, or a sample of a large group. */
  readonly fusedFrom: number;
  readonly records: Page<RecordView>;
}

export interface Company extends CompanySummary, Detail {
  readonly locations: Page<LocationSummary>;
  readonly family: FamilyPlace | null;
}

export interface Location extends LocationSummary, Detail {}

export function getCompany(workspace: Workspace, id: string, limit?: number): Company {
  const group = findGroup(workspace, "company", id);
  const summary = viewCompany(group);
  const detail = keptIfLarge(workspace, `${summary.id} ${limit}`, group, () => ({
    ...detailOf(workspace, "company", group, limit),
    locations: listLocations(workspace, summary.id, { limit }),
  }));
  return {
    ...summary,
    redirectedFrom: retiredId("company", id, group),
    family: placeInFamily(workspace.connection, group.id),
    ...detail,
  };
}

export function getLocation(workspace: Workspace, id: string, limit?: number): Location {
  const group = findGroup(workspace, "location", id);
  const summary = viewLocation(group);
  const detail = keptIfLarge(workspace, `${summary.id} ${limit}`, group, () =>
    detailOf(workspace, "location", group, limit),
  );
  return { ...summary, redirectedFrom: retiredId("location", id, group), ...detail };
}

export function listLocations(
  workspace: Workspace,
  company: string,
  request: PageRequest & PlaceFilter,
): Page<LocationSummary> {
  const { id } = findGroup(workspace, "company", company);
  return pageById(
    request,
    (after, limit) => {
      const isThere = placeTest(request);
      if (!isThere) return locationsOfCompany(workspace.connection, id, limit, after);
      const found: StoredGroup[] = [];
      for (const location of eachLocationOfCompany(workspace.connection, id, after))
        if (isThere(location.values) && found.push(location) === limit) break;
      return found;
    },
    (group) => group.id,
    viewLocation,
  );
}

export function listRecords(workspace: Workspace, level: Level, group: string, request: PageRequest): Page<RecordView> {
  const { id } = findGroup(workspace, level, group);
  const { items, nextCursor } = pageById(
    request,
    (after, limit) => memberIds(workspace.connection, level, id, limit, after),
    (record) => record,
    (record) => record,
  );
  return { items: viewRecords(workspace, items), nextCursor };
}

export function provenanceOf(
  workspace: Workspace,
  level: Level,
  id: number,
  nodes = workspace.fusedNodes(level, id),
): Provenance[] {
  const { connection, policies } = workspace;
  return explainFusion(nodes, policies[level], overridesOf(connection, level, id), placesOf(connection, level, nodes));
}

/** Where some stored records are, as far as fusing them at a level needs to know. */
export function placesOf(connection: Connection, level: Level, nodes: readonly Node[]): Places | undefined {
  if (level !== "company" || nodes.length < 2) return undefined;
  const memberships = readMemberships(
    connection,
    nodes.map((node) => node.id),
  );
  const places = new Map(memberships.map(({ location }, at) => [nodes[at], location]));
  return (node) => places.get(node) as number;
}

const LARGE_GROUP = 10;
const KEPT_GROUPS = 1000;
const MOST_KEPT_CHARACTERS = 100_000;
/** As JSON, which gives each caller a copy of its own. */
const largeGroups = cachedUntilWrite(() => new RecentCache<string, string>(KEPT_GROUPS));

/** Provenance and pages are worked out when they are asked for. Large groups cost the most, and are asked for most often. */
function keptIfLarge<T>(workspace: Workspace, name: string, { records }: StoredGroup, compute: () => T): T {
  if (records < LARGE_GROUP) return compute();
  const cache = largeGroups(workspace);
  const text = cache.get(name) ?? JSON.stringify(compute());
  if (text.length <= MOST_KEPT_CHARACTERS) cache.set(name, text);
  return JSON.parse(text);
}

function retiredId(level: Level, asked: string, group: StoredGroup): string | null {
  const named = parseId(asked);
  return named?.level === level && named.id !== group.id ? formatId(level, named.id) : null;
}

function detailOf(
  workspace: Workspace,
  level: Level,
  group: StoredGroup,
  limit?: number,
): Omit<Detail, "redirectedFrom"> {
  const nodes = workspace.fusedNodes(level, group.id);
  return {
    version: companyVersion(workspace.connection, group.company),
    provenance: provenanceOf(workspace, level, group.id, nodes),
    fusedFrom: nodes.length,
    records: listRecords(workspace, level, formatId(level, group.id), { limit }),
  };
}
