import type { Cluster } from "../../cluster/neighbourhood.ts";
import { formatSignature, type HubSource, hubsOfCluster, joinParts, parseSignature } from "../../cluster/parts.ts";
import { brandKey } from "../../match/business.ts";
import { isDecisiveHub } from "../../match/hubs.ts";
import type { Node } from "../../model/record.ts";
import type { Membership } from "../../store/members.ts";
import { deletePart, insertPart, partsOnHub, readPart, type StoredPart, updatePart } from "../../store/parts.ts";
import { stayersInParts } from "../../store/roles.ts";
import type { Workspace } from "../workspace.ts";

/** Some of a company: clusters that were just resolved, and the stored records of the same part that were not. */
export interface PartDraft {
  /** "" for a cluster with no hubs, which is a company by itself. */
  readonly signature: string;
  readonly clusters: Cluster[];
  readonly stored?: StoredPart;
  /** The stored part's records and locations that this run has not touched. */
  restRecords: number;
  restLocations: number;
}

export type CompanyDraft = readonly PartDraft[];

/** Gathers clusters into companies. `before` says where each of their records, and each deleted one, used to stand. */
export function draftCompanies(
  workspace: Workspace,
  clusters: readonly Cluster[],
  before: ReadonlyMap<number, Membership>,
): CompanyDraft[] {
  const companies: CompanyDraft[] = [];
  const parts = new ConnectedParts(workspace);
  const hubSource = hubSourceOf(workspace);
  parts.withdraw(before.values());
  for (const cluster of clusters) {
    const { locations, exits } = cluster;
    const hubs = hubsOfCluster(locations.length === 1 ? locations[0] : locations.flat(), hubSource);
    if (hubs.length) parts.partFor(formatSignature({ hubs, exits })).clusters.push(cluster);
    else companies.push([{ signature: "", clusters: [cluster], restRecords: 0, restLocations: 0 }]);
  }
  const stayedIn = (drafts: readonly PartDraft[], decision: number): boolean => {
    if (drafts.some((draft) => holdsStayers(workspace, draft.clusters, decision))) return true;
    const rests = drafts.flatMap(({ stored, restRecords }) => (stored && restRecords ? stored.id : []));
    if (!rests.length) return false;
    for (const { id } of stayersInParts(workspace.connection, decision, rests)) if (!before.has(id)) return true;
    return false;
  };
  return companies.concat(joinParts(parts.dropEmpty(), stayedIn));
}

/** Whether the clusters hold a record of side 1 of a decision. */
export function holdsStayers(workspace: Workspace, clusters: readonly Cluster[], decision: number): boolean {
  const stayed = (node: Node): boolean =>
    workspace.rolesOf(node).some((role) => role.decision === decision && role.side === 1);
  return clusters.some(({ locations }) => locations.some((nodes) => nodes.some(stayed)));
}

/** Stores a part with its company and counts, and returns its id. */
export function savePart({ connection }: Workspace, part: PartDraft, company: number): number | null {
  const { signature, stored } = part;
  if (!signature) return null;
  const { records, locations } = sizeOf([part]);
  if (!stored)
    return insertPart(connection, { signature, company, records, locations }, parseSignature(signature).hubs);
  if (stored.company !== company || stored.records !== records || stored.locations !== locations) {
    updatePart(connection, { id: stored.id, company, records, locations });
  }
  return stored.id;
}

export function sizeOf(parts: CompanyDraft): { records: number; locations: number } {
  const size = { records: 0, locations: 0 };
  for (const { clusters, restRecords, restLocations } of parts) {
    size.records += restRecords;
    size.locations += restLocations;
    for (const { locations } of clusters) {
      size.locations += locations.length;
      for (const nodes of locations) size.records += nodes.length;
    }
  }
  return size;
}

export function hubSourceOf(workspace: Workspace): HubSource {
  const { matcher } = workspace;
  const hubsOf = (node: Node): readonly string[] => matcher.hubsOf(workspace.subject(node.id));
  return {
    hubsOf,
    firmHubsOf: (node) =>
      workspace.rolesOf(node).some(({ together }) => together) ? hubsOf(node) : hubsOf(node).filter(isDecisiveHub),
    brandOf: ({ profile }) => brandKey(profile),
  };
}

/** The parts that a run touches, with every stored part that shares a hub with them, however indirectly. */
class ConnectedParts {
  private readonly bySignature = new Map<string, PartDraft>();
  private readonly searchedHubs = new Set<string>();

  constructor(private readonly workspace: Workspace) {}

  partFor(signature: string): PartDraft {
    if (!this.bySignature.has(signature)) this.loadAround(signature);
    const part = this.bySignature.get(signature) ?? { signature, clusters: [], restRecords: 0, restLocations: 0 };
    this.bySignature.set(signature, part);
    return part;
  }

  /** Takes records out of the parts that they were in. Their whole locations go with them. */
  withdraw(memberships: Iterable<Membership>): void {
    const byId = new Map<number, PartDraft | undefined>();
    const locations = new Set<number>();
    for (const { part: id, location } of memberships) {
      if (id === null) continue;
      if (!byId.has(id)) {
        const stored = readPart(this.workspace.connection, id);
        byId.set(id, stored && this.partFor(stored.signature));
      }
      const part = byId.get(id);
      if (!part) continue;
      part.restRecords--;
      if (!locations.has(location)) part.restLocations--;
      locations.add(location);
    }
  }

  /** Deletes the parts that have no records left, and returns the others. */
  dropEmpty(): PartDraft[] {
    return [...this.bySignature.values()].filter(({ stored, signature, clusters, restRecords }) => {
      const isEmpty = !clusters.length && !restRecords;
      if (isEmpty && stored) deletePart(this.workspace.connection, stored.id, parseSignature(signature).hubs);
      return !isEmpty;
    });
  }

  private loadAround(signature: string): void {
    const hubs = [...parseSignature(signature).hubs];
    for (let hub = hubs.pop(); hub !== undefined; hub = hubs.pop()) {
      if (this.searchedHubs.has(hub)) continue;
      this.searchedHubs.add(hub);
      for (const stored of partsOnHub(this.workspace.connection, hub)) {
        if (this.bySignature.has(stored.signature)) continue;
        const { records: restRecords, locations: restLocations } = stored;
        this.bySignature.set(stored.signature, {
          signature: stored.signature,
          clusters: [],
          stored,
          restRecords,
          restLocations,
        });
        hubs.push(...parseSignature(stored.signature).hubs);
      }
    }
  }
}
