import { parseCells } from "../../../model/packing.ts";
import { type RecordStamp, readRecord, type StoredRecord } from "../../../store/records.ts";
import type { SourceLayout, Workspace } from "../workspace.ts";

/** A row of the file that is being loaded. */
export interface NewRow {
  readonly key: string;
  readonly contentHash: number;
  readonly layout: SourceLayout;
  readonly cells: readonly string[];
}

/** A stored record's row. It is read when it is first needed. */
export class OldRow {
  private row: Pick<NewRow, "layout" | "cells"> | undefined = undefined;

  constructor(
    private readonly workspace: Workspace,
    readonly stamp: RecordStamp,
  ) {}

  get layout(): SourceLayout {
    return this.read().layout;
  }

  get cells(): readonly string[] {
    return this.read().cells;
  }

  private read(): Pick<NewRow, "layout" | "cells"> {
    if (!this.row) {
      const { layoutId, cells } = readRecord(this.workspace.connection, this.stamp.id) as StoredRecord;
      this.row = { layout: this.workspace.layout(layoutId), cells: parseCells(cells) };
    }
    return this.row;
  }
}
