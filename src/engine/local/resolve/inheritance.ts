// Gives the groups of a run their ids, by the rule of cluster/lasting-ids.ts.
import { IdTable } from "../../../base/integers.ts";
import {
  addIdHistory,
  addShare,
  Holder,
  type IdHistory,
  idHistoryIn,
  Lineage,
  parseIdHistory,
  type Register,
  type Shares,
  type Succession,
  shortIdHistory,
} from "../../../cluster/lasting-ids.ts";
import type { Level } from "../../../model/group.ts";
import { GROUP_TABLES, targetOfId } from "../../../store/groups.ts";
import { holdersOfId, membersOfPart, type PartMember } from "../../../store/members.ts";
import type { StoredPart } from "../../../store/parts.ts";
import type { Clusters } from "../../steps/clusters.ts";
import type { Workspace } from "../workspace.ts";
import type { ChangeSet } from "./change-set.ts";
import type { Drafts } from "./drafts.ts";
import type { Memberships } from "./memberships.ts";

export interface Regrouped {
  readonly clusters: Clusters;
  readonly drafts: Drafts;
  /** Where each record of the clusters, and each deleted one, used to stand. */
  readonly before: Memberships;
  readonly changes: Pick<ChangeSet, "returned" | "unmerged" | "deleted">;
}

export class Inheritance {
  readonly succession: Succession;
  /** The companies that may part, whose records must all be counted. */
  private readonly contested = new IdTable();
  private readonly lineage = new Lineage();
  private readonly run: number;

  constructor(
    private readonly workspace: Workspace,
    private readonly level: Level,
    private readonly input: Regrouped,
  ) {
    const { connection } = workspace;
    const { clusters, before, changes } = input;
    const register: Register = {
      targetOf: (id) => targetOfId(connection, level, id),
      isHeldElsewhere(id) {
        const target = targetOfId(connection, level, id);
        for (const { record } of target ? holdersOfId(connection, level, target, id) : [])
          if (!before.has(record)) return true;
        return false;
      },
    };
    const unmerged = changes.unmerged.filter((merge) => merge.level === level);
    this.run = connection.nextId("runs");
    if (level === "company") this.traceCompanies(unmerged.map(({ successor }) => successor));
    else {
      for (let location = 0; location < clusters.locationCount; location++)
        this.addGroup((note) => clusters.visitLocations(location, location + 1, note));
    }
    for (const merge of unmerged) this.lineage.unmerge(merge, register);
    this.succession = this.lineage.assignIds(connection.nextId(GROUP_TABLES[level]), register);
  }

  /** What to store for a record that is now in the group `id`. */
  idHistoryIn(id: number, record: number, before?: IdHistory): string | null {
    const { firstNewId, heirs } = this.succession;
    if (id >= firstNewId) return null;
    const keeps = (held: number): boolean => (heirs.get(held) || id) === id;
    return shortIdHistory(idHistoryIn(id, false, this.run, before ?? this.idHistoryOf(record), keeps));
  }

  isContested({ company }: StoredPart): boolean {
    return this.contested.has(company);
  }

  /** The records of a part that the run has not read. */
  restOf(part: StoredPart, withIdHistories: boolean): PartMember[] {
    const members = membersOfPart(this.workspace.connection, part.company, part.id, withIdHistories);
    return members.filter(({ record }) => !this.input.before.has(record));
  }

  private idHistoryOf(record: number): IdHistory {
    const { before, changes } = this.input;
    return before.has(record)
      ? before.idHistoryOf(this.level, record)
      : parseIdHistory(changes.returned.get(record)?.[this.level]);
  }

  private traceCompanies(unmerged: readonly number[]): void {
    const { clusters, drafts, before } = this.input;
    const { contested, lineage } = this;
    const drafted = new IdTable();
    for (const id of unmerged) contested.add(id);
    for (let company = drafts.hasRests ? 0 : drafts.count; company < drafts.count; company++) {
      const note = (id: number): void => {
        if (drafted.has(id) && drafted.get(id) !== company + 1) contested.add(id);
        if (id) drafted.set(id, company + 1);
      };
      for (const part of drafts.partsOf(company)) {
        if (part.stored && part.restRecords) note(part.stored.company);
        for (const cluster of part.clusters)
          clusters.visitRecords(cluster, (record) => note(before.company.get(record)));
      }
    }
    for (let company = 0; company < drafts.count; company++) {
      this.addGroup((note, shares) => {
        for (const { stored, restRecords, clusters: own } of drafts.partsOf(company)) {
          for (const cluster of own) clusters.visitRecords(cluster, note);
          if (!stored || !restRecords) continue;
          const flags = Holder.present | Holder.stays;
          lineage.live.add(stored.company);
          const withIdHistories = this.isContested(stored) ? this.restOf(stored, true) : [];
          for (const { idHistory } of withIdHistories) addIdHistory(shares, parseIdHistory(idHistory), flags);
          if (restRecords > withIdHistories.length)
            addShare(shares, stored.company, [restRecords - withIdHistories.length, 0, flags]);
        }
      });
    }
  }

  private addGroup(visit: (note: (record: number) => void, shares: Shares) => void): void {
    const { before, changes } = this.input;
    const shares: Shares = new Map();
    visit((record) => {
      const id = before[this.level].get(record);
      if (!id && !changes.returned.has(record)) return;
      const wasTakenOut = this.workspace.rolesOfId(record).findLast(({ apart }) => apart)?.side === 0;
      if (id) this.lineage.live.add(id);
      addIdHistory(shares, this.idHistoryOf(record), (id ? Holder.present : 0) | (wasTakenOut ? 0 : Holder.stays));
    }, shares);
    this.lineage.addGroup(shares);
  }
}
