// Stores groups that were resolved elsewhere. No two records are compared: only what follows from the groups is derived.
import { groupsBy, IdTable, listAt, TextTable } from "../../base/integers.ts";
import { parseSignature } from "../../cluster/parts.ts";
import { LEVELS, type Level } from "../../model/group.ts";
import type { Node } from "../../model/record.ts";
import type { ChangeWriter } from "../../store/changes.ts";
import { type IdHistories, MemberWriter } from "../../store/members.ts";
import { insertPart } from "../../store/parts.ts";
import { fieldDecisionIds, retarget } from "../../store/roles.ts";
import { listSources } from "../../store/sources.ts";
import { BlockChanges } from "./families/block-changes.ts";
import { regroupFamilies } from "./families/regroup.ts";
import type { ChangeSet } from "./resolve/change-set.ts";
import { Memberships } from "./resolve/memberships.ts";
import type { PlacedLevel } from "./resolve/placement.ts";
import { Publisher } from "./resolve/publish.ts";
import type { Packed } from "./threads/packer.ts";

export class Restoration {
  /** In place of a part's id, it has the number of its signature. */
  private readonly memberships = new Memberships();
  private readonly signatures = new TextTable();

  constructor(
    private readonly changes: ChangeSet,
    private readonly feed: ChangeWriter,
  ) {}

  /** `signature` is "" for a record whose cluster has no hubs. */
  place(record: number, company: number, location: number, signature: string, idHistories: IdHistories): void {
    if (idHistories.companyIds || idHistories.locationIds) this.memberships.idHistories.set(record, idHistories);
    this.memberships.set(record, company, location, this.signatures.numberOf(signature));
  }

  saveMembers(): void {
    const { workspace } = this.changes.pool;
    const { connection } = workspace;
    const { company, location, part, idHistories } = this.memberships;
    const parts = groupsBy(part);
    const partIds = new IdTable();
    parts.values.forEach((number, at) => {
      const records = listAt(parts.members, at);
      const signature = this.signatures.texts[number];
      const locations = new Set(records.map((record) => location.get(record))).size;
      const stored = { signature, company: company.get(records[0]), records: records.length, locations };
      partIds.set(number, insertPart(connection, stored, parseSignature(signature).hubs));
    });
    const sourceIds = new Map(listSources(connection).map(({ name, id }) => [name, id]));
    const members = new MemberWriter(connection);
    for (const record of company.ids()) {
      const { source, rank } = workspace.node(record) as Node;
      const membership = {
        company: company.get(record),
        location: location.get(record),
        part: partIds.get(part.get(record)) || null,
        companyIds: idHistories.get(record)?.companyIds ?? null,
        locationIds: idHistories.get(record)?.locationIds ?? null,
      };
      members.add(record, sourceIds.get(source) as number, membership, rank);
      this.feed.add("record", "created", record);
    }
    members.flush();
  }

  /** Fuses the groups, and works out what their families rest on. Families that are stored keep their ids. */
  async publish(batches: readonly Packed[]): Promise<void> {
    const { changes, feed } = this;
    const { connection } = changes.pool.workspace;
    for (const decision of fieldDecisionIds(connection)) retarget(connection, decision);
    const companyProfiles = new BlockChanges(changes.pool, true);
    for (const level of LEVELS) {
      const publisher = new Publisher(
        changes.pool,
        level,
        this.placed(level),
        new IdTable(),
        feed,
        level === "company" ? { companyProfiles } : {},
      );
      await publisher.publish(() => {});
    }
    const none = new Int32Array(0);
    const companyChanges = {
      isWhole: true,
      entering: batches,
      removed: none,
      removedNodes: () => [],
      reached: none,
      movedUnread: false,
      companyProfiles,
    };
    await regroupFamilies(changes, companyChanges, feed);
  }

  private placed(level: Level): PlacedLevel {
    const { company, location } = this.memberships;
    const { values: ids, members } = groupsBy(this.memberships[level]);
    return {
      succession: {
        ids,
        firstNewId: 1,
        merged: [],
        split: [],
        recalled: new Map(),
        redirected: [],
        heirs: new IdTable(),
      },
      touched: new IdTable(),
      isSaved: false,
      locationOf: (record) => location.get(record),
      groupAt(at) {
        const records = listAt(members, at);
        return {
          id: ids[at],
          company: company.get(records[0]),
          records: records.length,
          locations: records.length === 1 ? 1 : new Set(records.map((record) => location.get(record))).size,
          visitRecords: (visit) => records.forEach((record) => void visit(record)),
        };
      },
    };
  }
}
