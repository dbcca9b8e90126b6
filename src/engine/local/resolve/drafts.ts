import { IdTable, IntList } from "../../../base/integers.ts";
import { joinParts, parseSignature } from "../../../cluster/parts.ts";
import { deletePart, insertPart, partsOnHub, readPart, type StoredPart, updatePart } from "../../../store/parts.ts";
import { stayersInParts } from "../../../store/roles.ts";
import type { Clusters } from "../../steps/clusters.ts";
import type { Workspace } from "../workspace.ts";
import type { Memberships } from "./memberships.ts";

/** Some of a company: clusters that were just resolved, and the stored records of the same part that were not. */
export interface PartDraft {
  /** "" for a cluster with no hubs, which is a company by itself. */
  readonly signature: string;
  readonly clusters: number[];
  readonly stored?: StoredPart;
  /** The stored part's records and locations that this run has not touched. */
  restRecords: number;
  restLocations: number;
}

/** The companies of a run before they have their ids, each as its parts. */
export class Drafts {
  private readonly plain = new IntList();
  private readonly joined: readonly (readonly PartDraft[])[];

  /** Gathers clusters into companies. `before` says where each of their records, and each deleted one, used to stand. */
  constructor(workspace: Workspace, clusters: Clusters, before: Memberships) {
    const parts = new ConnectedParts(workspace);
    parts.withdraw(before);
    for (let cluster = 0; cluster < clusters.count; cluster++) {
      const signature = clusters.signatureOf(cluster);
      if (signature) parts.partFor(signature).clusters.push(cluster);
      else this.plain.push(cluster);
    }
    this.joined = joinParts(parts.dropEmpty(), (drafts, decision) => {
      if (drafts.some((draft) => holdsStayers(workspace, clusters, draft.clusters, decision))) return true;
      const rests = drafts.flatMap(({ stored, restRecords }) => (stored && restRecords ? stored.id : []));
      for (const { id } of rests.length ? stayersInParts(workspace.connection, decision, rests) : [])
        if (!before.has(id)) return true;
      return false;
    });
  }

  get count(): number {
    return this.plain.length + this.joined.length;
  }

  /** Whether some company has records that the run has not read. */
  get hasRests(): boolean {
    return this.joined.some((parts) => parts.some(({ restRecords }) => restRecords > 0));
  }

  partsOf(company: number): readonly PartDraft[] {
    if (company >= this.plain.length) return this.joined[company - this.plain.length];
    return [{ signature: "", clusters: [this.plain.at(company)], restRecords: 0, restLocations: 0 }];
  }
}

/** Whether some of the clusters hold a record of side 1 of a decision. */
export function holdsStayers(
  workspace: Workspace,
  clusters: Clusters,
  some: readonly number[],
  decision: number,
): boolean {
  return some.some((cluster) => {
    let holds = false;
    clusters.visitRecords(cluster, (record) => {
      holds ||= workspace.rolesOfId(record).some((role) => role.decision === decision && role.side === 1);
    });
    return holds;
  });
}

/** Stores a part with its company and counts, and returns its id. */
export function savePart(
  { connection }: Workspace,
  clusters: Clusters,
  part: PartDraft,
  company: number,
): number | null {
  const { signature, stored } = part;
  if (!signature) return null;
  const { records, locations } = sizeOf(clusters, [part]);
  if (!stored)
    return insertPart(connection, { signature, company, records, locations }, parseSignature(signature).hubs);
  if (stored.company !== company || stored.records !== records || stored.locations !== locations) {
    updatePart(connection, { id: stored.id, company, records, locations });
  }
  return stored.id;
}

export function sizeOf(clusters: Clusters, parts: readonly PartDraft[]): { records: number; locations: number } {
  const total = { records: 0, locations: 0 };
  for (const part of parts) {
    total.records += part.restRecords;
    total.locations += part.restLocations;
    for (const cluster of part.clusters) {
      const size = clusters.sizeOf(cluster);
      total.records += size.records;
      total.locations += size.locations;
    }
  }
  return total;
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
  withdraw(before: Memberships): void {
    const byId = new Map<number, PartDraft | undefined>();
    const locations = new IdTable();
    for (const record of before.part.ids()) {
      const [id, location] = [before.part.get(record), before.location.get(record)];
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
