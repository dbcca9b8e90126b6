import { IdTable } from "../../../base/integers.ts";
import { parseIdHistory, type Succession } from "../../../cluster/lasting-ids.ts";
import { LEVELS, type Level } from "../../../model/group.ts";
import type { Node } from "../../../model/record.ts";
import type { ChangeWriter } from "../../../store/changes.ts";
import { groupIds, moveLocation } from "../../../store/groups.ts";
import { MemberWriter } from "../../../store/members.ts";
import type { StoredPart } from "../../../store/parts.ts";
import { listSources } from "../../../store/sources.ts";
import type { Workspace } from "../workspace.ts";
import { Causes } from "./causes.ts";
import { savePart, sizeOf } from "./drafts.ts";
import { Inheritance, type Regrouped } from "./inheritance.ts";
import { Memberships } from "./memberships.ts";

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
  /** Whether the database has where each record now stands. */
  isSaved: boolean;
  /** Of a record that a group visits. */
  locationOf(record: number): number;
}

export interface PlacementInput extends Regrouped {
  /** The records that were updated or deleted. */
  readonly removed: IdTable;
  /** Write every membership and fuse every group, even those that look unchanged. */
  readonly isRebuild: boolean;
}

/** Gives the drafts their ids, and stores where each record now stands. */
export class Placement implements Readonly<Record<Level, PlacedLevel>> {
  readonly company: PlacedLevel;
  readonly location: PlacedLevel;
  /** Some records changed company without being read. */
  movedUnread = false;
  /** The old companies in which some record or hand-set value has changed. */
  readonly altered = new IdTable();
  readonly causes: Causes;
  private readonly inheritances: Readonly<Record<Level, Inheritance>>;
  private readonly companyOfLocation: Int32Array;
  private readonly members: MemberWriter;
  private readonly now: Memberships;

  constructor(
    private readonly workspace: Workspace,
    private readonly input: PlacementInput,
    private readonly feed: ChangeWriter,
  ) {
    const { connection } = workspace;
    const [company, location] = LEVELS.map((level) => new Inheritance(workspace, level, input));
    this.inheritances = { company, location };
    this.causes = new Causes(connection, (record) => input.before.company.get(record));
    this.members = new MemberWriter(connection);
    this.companyOfLocation = new Int32Array(input.clusters.locationCount);
    this.company = {
      succession: company.succession,
      touched: new IdTable(),
      groupAt: (index) => this.companyAt(index),
      isSaved: false,
      locationOf: (record) => this.now.location.get(record),
    };
    this.location = {
      succession: location.succession,
      touched: new IdTable(),
      groupAt: (index) => this.locationAt(index),
      isSaved: false,
      locationOf: (record) => this.now.location.get(record),
    };
    for (const level of input.isRebuild ? LEVELS : [])
      for (const id of groupIds(connection, level)) this[level].touched.add(id);
    this.now = this.saveParts();
  }

  /** Returns where the clusters' records now stand. */
  private saveParts(): Memberships {
    const { clusters, drafts } = this.input;
    const now = new Memberships();
    this.company.succession.ids.forEach((company, index) => {
      for (const draft of drafts.partsOf(index)) {
        if (draft.stored && draft.restRecords) this.saveRest(draft.stored, company);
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
    const { workspace, members, feed, now, inheritances } = this;
    const { before, removed, changes, isRebuild } = this.input;
    const sourceIds = new Map(listSources(workspace.connection).map(({ name, id }) => [name, id]));
    now.company.ids().forEach((record) => {
      const company = now.company.get(record);
      const location = now.location.get(record);
      const part = now.part.get(record);
      const isWritten = removed.has(record) || !before.has(record);
      const isChanged = isWritten || before.company.get(record) !== company || before.location.get(record) !== location;
      if (isChanged) {
        feed.add("record", before.has(record) ? "updated" : "created", record);
        this.touch(before, record, isWritten);
        this.touch(now, record, isWritten);
      }
      if (before.has(record) && before.company.get(record) !== company)
        this.causes.noteMoved(before.company.get(record), record);
      const companyIds = inheritances.company.idHistoryIn(company, record);
      const locationIds = inheritances.location.idHistoryIn(location, record);
      const old = before.idHistories.get(record);
      const hasSameIdHistories = (old?.companyIds ?? null) === companyIds && (old?.locationIds ?? null) === locationIds;
      if (!isChanged && !isRebuild && hasSameIdHistories && before.part.get(record) === part) return;
      const { source, rank } = workspace.node(record) as Node;
      const membership = { company, location, part: part || null, companyIds, locationIds };
      if (before.has(record)) members.update(record, membership, rank);
      else members.add(record, sourceIds.get(source) as number, membership, rank);
    });
    for (const record of changes.deleted.ids()) {
      this.touch(before, record, true);
      members.delete(record);
      feed.add("record", "deleted", record);
    }
    members.flush();
    this.company.isSaved = this.location.isSaved = true;
  }

  private touch(memberships: Memberships, record: number, isWritten: boolean): void {
    const company = memberships.company.get(record);
    touchOld(this.location, memberships.location.get(record));
    if (!touchOld(this.company, company)) return;
    this.altered.add(company);
    if (isWritten) this.causes.noteWritten(company, record);
  }

  /** Brings the records of a part that were not read in line with their company, which may be another now. */
  private saveRest(part: StoredPart, company: number): void {
    const inheritance = this.inheritances.company;
    const isMoved = part.company !== company;
    const locations = new Set<number>();
    for (const { record, location, idHistory } of isMoved || inheritance.isContested(part)
      ? inheritance.restOf(part, !isMoved)
      : []) {
      const next = inheritance.idHistoryIn(company, record, parseIdHistory(idHistory, part.company));
      if (next !== idHistory) this.members.setCompanyIdHistory(record, next);
      if (!isMoved) continue;
      this.members.move(record, company);
      this.feed.add("record", "updated", record);
      locations.add(location);
    }
    if (!isMoved) return;
    for (const location of locations) {
      moveLocation(this.workspace.connection, location, company);
      this.feed.add("location", "updated", location, null, "company");
    }
    for (const id of [company, part.company]) for (const table of [this.company.touched, this.altered]) table.add(id);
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

function touchOld({ succession, touched }: PlacedLevel, id: number): boolean {
  const isOld = id > 0 && id < succession.firstNewId;
  if (isOld) touched.add(id);
  return isOld;
}
