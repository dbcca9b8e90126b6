import { IdTable } from "../../../base/integers.ts";
import { type Past, parsePast } from "../../../cluster/lasting-ids.ts";
import type { Level } from "../../../model/group.ts";
import type { Connection } from "../../../store/connection.ts";
import { type Pasts, readStanding } from "../../../store/members.ts";

/** Where some records stand: the id of each one's company, location and part, or 0. */
export class Standings {
  readonly company = new IdTable();
  readonly location = new IdTable();
  readonly part = new IdTable();
  /** Only for the records that have one stored. */
  readonly pasts = new Map<number, Pasts>();

  has(record: number): boolean {
    return this.company.has(record);
  }

  set(record: number, company: number, location: number, part: number | null): void {
    this.company.set(record, company);
    this.location.set(record, location);
    if (part) this.part.set(record, part);
  }

  read(connection: Connection, record: number): void {
    const standing = readStanding(connection, record);
    if (!standing) return;
    this.set(record, standing.company, standing.location, standing.part);
    if (standing.companyPast || standing.locationPast) this.pasts.set(record, standing);
  }

  pastOf(level: Level, record: number): Past {
    return parsePast(this.pasts.get(record)?.[`${level}Past`], this[level].get(record));
  }
}
