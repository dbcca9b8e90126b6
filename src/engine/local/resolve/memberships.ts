import { IdTable } from "../../../base/integers.ts";
import { type IdHistory, parseIdHistory } from "../../../cluster/lasting-ids.ts";
import type { Level } from "../../../model/group.ts";
import type { Connection } from "../../../store/connection.ts";
import { type IdHistories, readMembershipWithIds } from "../../../store/members.ts";

/** Where some records stand: the id of each one's company, location and part, or 0. */
export class Memberships {
  readonly company = new IdTable();
  readonly location = new IdTable();
  readonly part = new IdTable();
  /** Only for the records that have one stored. */
  readonly idHistories = new Map<number, IdHistories>();

  has(record: number): boolean {
    return this.company.has(record);
  }

  set(record: number, company: number, location: number, part: number | null): void {
    this.company.set(record, company);
    this.location.set(record, location);
    if (part) this.part.set(record, part);
  }

  read(connection: Connection, record: number): void {
    const membership = readMembershipWithIds(connection, record);
    if (!membership) return;
    this.set(record, membership.company, membership.location, membership.part);
    if (membership.companyIds || membership.locationIds) this.idHistories.set(record, membership);
  }

  idHistoryOf(level: Level, record: number): IdHistory {
    return parseIdHistory(this.idHistories.get(record)?.[`${level}Ids`], this[level].get(record));
  }
}
