import { IdTable } from "../../../base/integers.ts";
import type { Connection } from "../../../store/connection.ts";
import { readMembership } from "../../../store/members.ts";

/** Where some records stand: the id of each one's company, location and part, or 0. */
export class Standings {
  readonly company = new IdTable();
  readonly location = new IdTable();
  readonly part = new IdTable();

  has(record: number): boolean {
    return this.company.has(record);
  }

  set(record: number, company: number, location: number, part: number | null): void {
    this.company.set(record, company);
    this.location.set(record, location);
    if (part) this.part.set(record, part);
  }

  read(connection: Connection, record: number): void {
    const membership = readMembership(connection, record);
    if (membership) this.set(record, membership.company, membership.location, membership.part);
  }
}
