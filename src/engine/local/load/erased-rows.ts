// Knows the rows of erased records by hashes of their values, so that no load brings one back.
import { append, increment } from "../../../base/collections.ts";
import { hashText } from "../../../base/hash.ts";
import { formatRef, type Layout, type RecordRef } from "../../../model/record.ts";
import { squash } from "../../../normalize/text.ts";
import type { Connection } from "../../../store/connection.ts";
import { readErasures } from "../../../store/erasure.ts";
import { CONTACT_FIELDS, cellsOf, NAME_FIELDS } from "../../steps/marks.ts";

export const ERASED = 'it is of an erased record. Take it out of the file, or let it in with "firmgraph erase --allow"';

const TELLING_FIELDS = [...NAME_FIELDS, ...CONTACT_FIELDS, "address", "street", "bank_account"] as const;

export const tellingCells = (layout: Layout, cells: readonly string[]): string[] =>
  cellsOf(layout, cells, TELLING_FIELDS);
export const hashOfRef = (ref: RecordRef): number => hashText(formatRef(ref), 1);
export const hashesOf = (cells: readonly string[]): number[] =>
  [...new Set(cells.map(squash))].filter(Boolean).map((text) => hashText(text));

export class ErasedRows {
  /** For each hash of a value, the erasures that have it. Each of those is the hash of its key, then those of its values. */
  private readonly byValue = new Map<number, (readonly number[])[]>();

  constructor(connection: Connection) {
    for (const hashes of readErasures(connection))
      for (const hash of hashes.slice(1)) append(this.byValue, hash, hashes);
  }

  get isEmpty(): boolean {
    return !this.byValue.size;
  }

  /** Whether the cells have two values of an erased record, or one and its key, or the only one that it had. */
  has(cells: readonly string[], ref?: RecordRef): boolean {
    const counts = new Map<readonly number[], number>();
    for (const hash of hashesOf(cells)) for (const erasure of this.byValue.get(hash) ?? []) increment(counts, erasure);
    return [...counts].some(
      ([hashes, count]) => count > 1 || hashes.length === 2 || (ref && hashes[0] === hashOfRef(ref)),
    );
  }
}
