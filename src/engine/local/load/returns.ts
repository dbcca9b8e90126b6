// Rows of records that were deleted and come back, and rows that take the key of another business.

import type { Connection } from "../../../store/connection.ts";
import { hasTombstones, PARKED, type Tombstone, tombstonesAt } from "../../../store/tombstones.ts";
import { marksOf, shareMark } from "../../steps/marks.ts";
import { isContentKey, type RowKeys } from "../../steps/row-identity.ts";
import type { NewRow } from "./source-rows.ts";

export interface Arrival {
  readonly row: NewRow;
  /** The deleted record that it is, under the key that it will have. */
  readonly tombstone: Tombstone | undefined;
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
    this.mayHappen = hasTombstones(connection, source);
  }

  arrivalOf(row: NewRow): Arrival {
    const { key } = row;
    const found = this.mayHappen ? tombstonesAt(this.connection, { source: this.source, key }) : [];
    const marks = found.length ? marksOf(row.layout, row.cells) : "";
    const own = found.find((tombstone) => isContentKey(key) || shareMark(tombstone.marks, marks));
    if (own?.key === key) return { row, tombstone: own, waits: false };
    const wasParked = own?.key.startsWith(key + PARKED) === true;
    // It had kept its key through an edit, and another row may have that key now.
    if (own && !wasParked) return { row, tombstone: this.keys.seen.add(own.key) === 1 ? own : undefined, waits: false };
    const isTaken = found.some((tombstone) => tombstone.key === key);
    if (isTaken) this.renames.set(key, parkedKey(this.connection, key));
    if (own) this.renames.set(own.key, key);
    return { row, tombstone: own && { ...own, key }, waits: isTaken || wasParked };
  }
}
