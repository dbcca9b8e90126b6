import { groupBy } from "../../../base/collections.ts";
import type { Connection } from "../../../store/connection.ts";
import { deleteReject, rejectCells } from "../../../store/sources.ts";
import type { Reading } from "./layouts.ts";

/** A load that only adds keeps the rejects of earlier loads, but for those whose rows come again in good order. */
export class MendedRejects {
  private readonly column: number | undefined;
  private readonly waiting: Map<string | undefined, { id: number }[]>;

  /** A row is known by its key, else by its name. Only the rejects up to `last` are of earlier loads. */
  constructor(
    private readonly connection: Connection,
    source: number,
    last: number,
    { layout, keyColumn }: Reading,
  ) {
    this.column = keyColumn ?? (layout.mapping.name ?? layout.mapping.legal_name)?.[0];
    const name = layout.columns[this.column ?? -1];
    this.waiting = groupBy(
      rejectCells(connection, source, last),
      ({ cells }) => JSON.parse(cells)[name]?.trim() || undefined,
    );
  }

  note(cells: readonly string[]): void {
    const key = this.waiting.size ? cells[this.column ?? -1]?.trim() : undefined;
    if (!key) return;
    for (const { id } of this.waiting.get(key) ?? []) deleteReject(this.connection, id);
    this.waiting.delete(key);
  }
}
