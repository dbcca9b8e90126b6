import { IdTable } from "../../../base/integers.ts";
import { Lineage, type Succession } from "../../../cluster/lasting-ids.ts";
import { LEVELS, type Level } from "../../../model/group.ts";
import type { Node } from "../../../model/record.ts";
import type { ChangeWriter } from "../../../store/changes.ts";
import { groupIds, moveLocation } from "../../../store/groups.ts";
import { MemberWriter, membersOfPart } from "../../../store/members.ts";
import type { StoredPart } from "../../../store/parts.ts";
import { listSources } from "../../../store/sources.ts";
import type { Clusters } from "../../steps/clusters.ts";
import type { Workspace } from "../workspace.ts";
import { type Drafts, savePart, sizeOf } from "./drafts.ts";
import type { Homecoming } from "./homecoming.ts";
import { Standings } from "./standings.ts";

/** A company or location with its id, ready to be fused. */
export interface PlacedGroup {
  readonly id: number;
  readonly company: number;
  readonly records: number;
  readonly locations: number;
  /** Calls `visit` with each of its records. Undefined where some of them were not read. */
  readonly visitRecords?: (visit: (record: number) => void) => void;
}

export interface PlacedLevel {
  readonly succession: Succession;
  /** The old ids of groups that gained, lost or changed a record. */
  readonly touched: IdTable;
  groupAt(index: number): PlacedGroup;
  /** Of a record that a group visits. */
  locationOf(record: number): number;
}

export interface PlacementInput {
  readonly clusters: Clusters;
  readonly drafts: Drafts;
  /** Where each record of the clusters, and each deleted one, used to stand. */
  readonly before: Standings;
  /** The records that were updated or deleted, and those that were deleted. */
  readonly removed: IdTable;
  readonly deleted: IdTable;
  readonly homecoming: Homecoming;
  /** Write every membership and fuse every group, even those that look unchanged. */
  readonly isRebuild: boolean;
}

/** Gives the drafts their ids, and stores where each record now stands. */
export class Placement implements Readonly<Record<Level, PlacedLevel>> {
  readonly company: PlacedLevel;
  readonly location: PlacedLevel;
  /** Some records changed company without being read. */
  movedUnread = false;
  private readonly companyOfLocation: Int32Array;
  private readonly members: MemberWriter;
  private readonly now: Standings;

  constructor(
    private readonly workspace: Workspace,
    private readonly input: PlacementInput,
    private readonly feed: ChangeWriter,
  ) {
    const { connection } = workspace;
    const { homecoming } = input;
    const lineages = this.traceLineages();
    this.members = new MemberWriter(connection);
    this.companyOfLocation = new Int32Array(input.clusters.locationCount);
    this.company = {
      succession: lineages.company.assignIds(connection.nextId("companies"), (id) =>
        homecoming.isRetired("company", id),
      ),
      touched: new IdTable(),
      groupAt: (index) => this.companyAt(index),
      locationOf: (record) => this.now.location.get(record),
    };
    this.location = {
      succession: lineages.location.assignIds(connection.nextId("locations"), (id) =>
        homecoming.isRetired("location", id),
      ),
      touched: new IdTable(),
      groupAt: (index) => this.locationAt(index),
      locationOf: (record) => this.now.location.get(record),
    };
    for (const level of input.isRebuild ? LEVELS : [])
      for (const id of groupIds(connection, level)) this[level].touched.add(id);
    this.now = this.saveParts();
  }

  private traceLineages(): Record<Level, Lineage> {
    const { clusters, drafts, before, homecoming } = this.input;
    const lineages = { company: new Lineage(), location: new Lineage() };
    const [noteCompany, noteLocation] = LEVELS.map((level) => (record: number): void => {
      const claim = homecoming.claimOf(level, record);
      if (!claim && !before.has(record)) return;
      const wasTakenOut = this.workspace.rolesOfId(record).findLast(({ apart }) => apart)?.side === 0;
      lineages[level].inherit(before[level].get(record), 1, wasTakenOut, claim);
    });
    for (let location = 0; location < clusters.locationCount; location++) {
      clusters.visitLocations(location, location + 1, noteLocation);
      lineages.location.endGroup();
    }
    for (let company = 0; company < drafts.count; company++) {
      for (const part of drafts.partsOf(company)) {
        if (part.stored && part.restRecords) lineages.company.inherit(part.stored.company, part.restRecords, false);
        for (const cluster of part.clusters) clusters.visitRecords(cluster, noteCompany);
      }
      lineages.company.endGroup();
    }
    return lineages;
  }

  /** Returns where the clusters' records now stand. */
  private saveParts(): Standings {
    const { clusters, drafts } = this.input;
    const now = new Standings();
    this.company.succession.ids.forEach((company, index) => {
      for (const draft of drafts.partsOf(index)) {
        if (draft.stored && draft.restRecords && draft.stored.company !== company) this.moveRest(draft.stored, company);
        const part = savePart(this.workspace, clusters, draft, company);
        for (const cluster of draft.clusters) {
          for (
            let location = clusters.firstLocation(cluster);
            location < clusters.firstLocation(cluster + 1);
            location++
          ) {
            const id = this.location.succession.ids[location];
            this.companyOfLocation[location] = company;
            clusters.visitLocations(location, location + 1, (record) => now.set(record, company, id, part));
          }
        }
      }
    });
    return now;
  }

  /** Stores where each record stands, and notes the groups that this touches. */
  saveMembers(): void {
    const { workspace, members, feed, now } = this;
    const { before, removed, deleted, homecoming, isRebuild } = this.input;
    const sourceIds = new Map(listSources(workspace.connection).map(({ name, id }) => [name, id]));
    now.company.ids().forEach((record) => {
      const company = now.company.get(record);
      const location = now.location.get(record);
      const part = now.part.get(record);
      const isChanged =
        removed.has(record) || before.company.get(record) !== company || before.location.get(record) !== location;
      homecoming.settle(record, company, location);
      if (isChanged) {
        feed.add("record", before.has(record) ? "updated" : "created", record);
        this.touch(before, record);
        this.touch(now, record);
      }
      if (!isChanged && !isRebuild && before.part.get(record) === part) return;
      const { source, rank } = workspace.node(record) as Node;
      const membership = { company, location, part: part || null };
      if (before.has(record)) members.update(record, membership, rank);
      else members.add(record, sourceIds.get(source) as number, membership, rank);
    });
    for (const record of deleted.ids()) {
      this.touch(before, record);
      members.delete(record);
      feed.add("record", "deleted", record);
    }
    members.flush();
  }

  private touch(standings: Standings, record: number): void {
    touchOld(this.company, standings.company.get(record));
    touchOld(this.location, standings.location.get(record));
  }

  /** Moves the untouched records of a part, and their locations, to another company. */
  private moveRest(part: StoredPart, company: number): void {
    const { connection } = this.workspace;
    const locations = new Set<number>();
    for (const { record, location } of membersOfPart(connection, part.company, part.id)) {
      if (this.input.before.has(record)) continue;
      this.members.move(record, company);
      this.feed.add("record", "updated", record);
      locations.add(location);
    }
    for (const location of locations) {
      moveLocation(connection, location, company);
      this.feed.add("location", "updated", location, null, "company");
    }
    for (const id of [company, part.company]) this.company.touched.add(id);
    this.movedUnread = true;
  }

  private companyAt(index: number): PlacedGroup {
    const { clusters, drafts } = this.input;
    const id = this.company.succession.ids[index];
    const parts = drafts.partsOf(index);
    const { records, locations } = sizeOf(clusters, parts);
    const visitRecords = (visit: (record: number) => void): void => {
      for (const part of parts) for (const cluster of part.clusters) clusters.visitRecords(cluster, visit);
    };
    return {
      id,
      company: id,
      records,
      locations,
      visitRecords: parts.some(({ restRecords }) => restRecords) ? undefined : visitRecords,
    };
  }

  private locationAt(index: number): PlacedGroup {
    const { clusters } = this.input;
    return {
      id: this.location.succession.ids[index],
      company: this.companyOfLocation[index],
      records: clusters.firstRecord(index + 1) - clusters.firstRecord(index),
      locations: 1,
      visitRecords: (visit) => clusters.visitLocations(index, index + 1, visit),
    };
  }
}

function touchOld({ succession, touched }: PlacedLevel, id: number): void {
  if (id && id < succession.firstNewId) touched.add(id);
}
