// Notices when a file would wipe a field of the stored records, because its column is gone or blank.
import { increment } from "../../../base/collections.ts";
import type { RecordField } from "../../../model/fields.ts";
import { indexOfColumn } from "../../../read/mapping.ts";
import type { Table } from "../../../read/table.ts";
import type { Connection } from "../../../store/connection.ts";
import { countRecordsOfLayout } from "../../../store/records.ts";
import type { StoredSource } from "../../../store/sources.ts";
import type { SourceLayout } from "../workspace.ts";
import type { NewRow } from "./source-rows.ts";

/** Fewer values than this may go by chance, as with the only record of some JSON that had an email. */
const MANY_VALUES = 10;
const MANY_SHARE = 0.1;
/** A column of one of these may take the place of another's. */
const SUBSTITUTES: readonly (readonly RecordField[])[] = [
  ["name", "legal_name"],
  ["address", "street", "street_number", "unit"],
];

export interface Loss {
  readonly file: string;
  readonly column: string;
  readonly field: RecordField;
  readonly values: number;
}

interface Suspect extends Omit<Loss, "values"> {
  readonly old: SourceLayout;
  readonly at: number;
  /** Its position in the new file, where it is there but blank, or -1. */
  readonly now: number;
  readonly isFirm: boolean;
}

export class LostColumns {
  private readonly tables = new Map<SourceLayout, { file: string; table: Pick<Table, "sample" | "hasLooseColumns"> }>();
  private readonly suspects = new Map<string, readonly Suspect[]>();
  private readonly losses = new Map<Suspect, number>();

  addTable(layout: SourceLayout, file: string, { sample, hasLooseColumns }: Table): void {
    this.tables.set(layout, { file, table: { sample, hasLooseColumns } });
  }

  /** Notes that a row of `layout` takes the place of an old one. */
  note(
    old: SourceLayout,
    oldCells: () => readonly string[],
    { layout, cells }: Pick<NewRow, "layout" | "cells">,
  ): void {
    const pair = `${old.id} ${layout.id}`;
    const suspects = this.suspects.get(pair) ?? this.findSuspects(old, layout);
    this.suspects.set(pair, suspects);
    const before = suspects.length ? oldCells() : [];
    for (const suspect of suspects)
      if (before[suspect.at].trim() && !cells[suspect.now]?.trim()) increment(this.losses, suspect);
  }

  /** `rows` is how many the files have. */
  worst(connection: Connection, source: StoredSource, rows: number): Loss | undefined {
    const isMany = (values: number): boolean => values >= MANY_VALUES && values >= rows * MANY_SHARE;
    // A record that was upserted with a column of its own is no sign of a bad file.
    const isUsual = ({ old }: Suspect, values: number): boolean =>
      values + countRecordsOfLayout(connection, source.id, old.id) >= Math.min(MANY_VALUES, source.records / 2 + 0.5);
    const [worst] = [...this.losses]
      .filter(([suspect, values]) =>
        suspect.isFirm ? isUsual(suspect, values) : isMany(values) || (values >= rows && rows > 1 && suspect.now < 0),
      )
      .sort((a, b) => b[1] - a[1]);
    return worst && { ...worst[0], values: worst[1] };
  }

  firstMissing(old: SourceLayout, layout: SourceLayout): string | undefined {
    return this.findSuspects(old, layout).find(({ now }) => now < 0)?.column;
  }

  private findSuspects(old: SourceLayout, layout: SourceLayout): Suspect[] {
    const known = this.tables.get(layout);
    if (!known) return [];
    const { file, table } = known;
    return (Object.keys(old.mapping) as RecordField[]).flatMap((field) => {
      const alike = SUBSTITUTES.find((fields) => fields.includes(field)) ?? [field];
      const gained = alike
        .flatMap((each) => layout.mapping[each] ?? [])
        .filter((at) => indexOfColumn(old.columns, layout.columns[at]) < 0);
      const own = (old.mapping[field] ?? []).map((at) => ({ at, now: indexOfColumn(layout.columns, old.columns[at]) }));
      const gone = own.filter(({ now }) => now < 0).slice(gained.length);
      const blank = own.filter(({ now }) => now >= 0 && table.sample.every((cells) => !cells[now].trim()));
      return (layout.constants[field] ? [] : [...gone, ...(gained.length ? [] : blank)]).map(({ at, now }) => {
        return { file, column: old.columns[at], field, old, at, now, isFirm: now < 0 && !table.hasLooseColumns };
      });
    });
  }
}
