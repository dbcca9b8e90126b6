// Rows of records that were deleted and come back, and rows that take the key of another business.
import { type Absentee, absenteesAt, hasAbsentees, PARKED } from "../../../store/absentees.ts";
import type { Connection } from "../../../store/connection.ts";
import { marksOf, shareMark } from "../../steps/marks.ts";
import { isContentKey, type RowKeys } from "../../steps/row-identity.ts";
import type { NewRow } from "./source-rows.ts";

export interface Arrival {
  readonly row: NewRow;
  /** The deleted record that it is, under the key that it will have. */
  readonly absentee: Absentee | undefined;
  /** It can be added only once `renames` are made. */
  readonly waits: boolean;
}

/** Where to put a record, and all that names it, once its key is another business's. */
export function parkedKey(connection: Connection, key: string): string {
  return `${key}${PARKED}${connection.nextId("runs")}`;
}

export class Returns {
  readonly mayHappen: boolean;
  readonly renames = new Map<string, string>();

  constructor(
    private readonly connection: Connection,
    private readonly source: string,
    private readonly keys: RowKeys,
  ) {
    this.mayHappen = hasAbsentees(connection, source);
  }

  arrivalOf(row: NewRow): Arrival {
    const { key } = row;
    const found = this.mayHappen ? absenteesAt(this.connection, { source: this.source, key }) : [];
    const marks = found.length ? marksOf(row.layout, row.cells) : "";
    const own = found.find((absentee) => isContentKey(key) || shareMark(absentee.marks, marks));
    if (own?.key === key) return { row, absentee: own, waits: false };
    const wasParked = own?.key.startsWith(key + PARKED) === true;
    // It had kept its key through an edit, and another row may have that key now.
    if (own && !wasParked) return { row, absentee: this.keys.seen.add(own.key) === 1 ? own : undefined, waits: false };
    const isTaken = found.some((absentee) => absentee.key === key);
    if (isTaken) this.renames.set(key, parkedKey(this.connection, key));
    if (own) this.renames.set(own.key, key);
    return { row, absentee: own && { ...own, key }, waits: isTaken || wasParked };
  }
}
