// Refuses a load that looks like a bad night's file.
import type { Examples } from "../../../base/examples.ts";
import { FirmgraphError } from "../../../model/errors.ts";
import type { Row, Table } from "../../../read/table.ts";
import { kindOfSum } from "../../../read/totals.ts";
import type { Connection } from "../../../store/connection.ts";
import { lastRejectTexts, type StoredSource } from "../../../store/sources.ts";
import type { SourceLayout } from "../workspace.ts";
import { LostColumns } from "./lost-columns.ts";
import type { NewRow, OldRow } from "./source-rows.ts";

export interface GuardOptions {
  /** Go on even if the files look cut short, have lost a column, change who many records are, or would delete more than `maxDelete`. */
  readonly force?: boolean;
  /** The most records that a source may lose: a count, or a share as "5%" or 0.05. By default, half. */
  readonly maxDelete?: number | string;
}

const DEFAULT_MAX_DELETE = "50%";
/** A load may change who this many records are, or this share of the source if that is more. */
const MAX_CHANGED = { records: 4, share: 0.05 };

const shown = (count: number): string => count.toLocaleString("en");
/** A footer differs from night to night in its count and its date. */
const patternOf = (text: string): string => text.replace(/\d+/g, "0");

/** The most records that may be deleted of so many. */
export function deletionLimit(given: number | string, records: number): number {
  const [, digits, percent] = /^(\d+(?:\.\d+)?|\.\d+) ?(%?)$/.exec(String(given).trim()) ?? [];
  const value = percent ? Number(digits) / 100 : Number(digits);
  if (percent ? value <= 1 : value < 1) return Math.floor(value * records + 1e-9);
  if (!percent && Number.isInteger(value)) return value;
  throw new FirmgraphError(
    "USAGE",
    `--max-delete cannot be "${given}". Give a count, such as 200, or a share, such as 5%.`,
  );
}

/** A file's last row, where it may have been cut. */
interface Ending {
  readonly file: string;
  readonly row: Row;
  isCut: boolean;
}

export class LoadGuard {
  private readonly columns = new LostColumns();
  private readonly footers: ReadonlySet<string>;
  private readonly endings: Ending[] = [];
  private readonly limit: number;
  private lastUpdate: { before: () => readonly string[]; cells: readonly string[] } | undefined = undefined;
  private lastLayout: SourceLayout | undefined = undefined;

  /** It must be made before the last load's rejects are deleted. */
  constructor(
    private readonly connection: Connection,
    private readonly source: StoredSource,
    private readonly options: GuardOptions,
  ) {
    this.limit = deletionLimit(options.maxDelete ?? DEFAULT_MAX_DELETE, source.records);
    this.footers = new Set(lastRejectTexts(connection, source.id).map(patternOf));
  }

  startTable(layout: SourceLayout, file: string, table: Table): void {
    this.columns.addTable(layout, file, table);
    this.lastLayout = layout;
  }

  endTable(file: string, table: Table, row: Row | undefined): void {
    if (row?.kind === "reject") {
      const isFooter = this.footers.has(patternOf(row.text)) || (row.cells && kindOfSum([...row.cells, ""]));
      if (row.isShort && !isFooter) this.endings.push({ file, row, isCut: true });
    } else if (row && table.endsOpen?.()) {
      const update = this.lastUpdate?.cells === row.cells ? this.lastUpdate : undefined;
      this.endings.push({ file, row, isCut: update !== undefined && isStartOf(row.cells, update.before()) });
    }
  }

  /** `before` gives the cells of the record that the row is written over. */
  noteUpdate(old: SourceLayout, before: () => readonly string[], row: NewRow): void {
    this.columns.note(old, before, row);
    this.lastUpdate = { before, cells: row.cells };
    for (const ending of this.endings)
      if (ending.row.cells === row.cells && ending.row.kind === "row") ending.isCut = isStartOf(row.cells, before());
  }

  /** Call it once every update is noted. `gone` are the records that the load would delete, and `changed` those that it makes others. */
  requireSound(gone: readonly OldRow[], rows: number, changed: Examples): void {
    if (this.options.force) return;
    const { source, lastLayout: layout } = this;
    const lacked = `${shown(gone.length)} of the ${shown(source.records)} records of "${source.name}"`;
    const cut = gone.length ? this.endings.find((ending) => isCut(ending, gone)) : undefined;
    if (cut) {
      throw refusal(
        `${cut.file} breaks off in the middle of line ${cut.row.line}, and lacks ${lacked}`,
        "Fetch or export it again. Use --append to add its rows, or --force to delete the others.",
      );
    }
    const loss = this.columns.worst(this.connection, source, rows);
    if (loss) {
      throw refusal(
        `${loss.file} has lost the column "${loss.column}", or its values, which gave the ${loss.field} of stored records`,
        `If it has another name now, give --map ${loss.field}=COLUMN. Use --force to load the file without it.`,
      );
    }
    if (changed.count > Math.max(MAX_CHANGED.records, MAX_CHANGED.share * source.records)) {
      throw refusal(
        `This load would change who ${shown(changed.count)} of the ${shown(source.records)} records of "${source.name}" are`,
        `${changed.first.map((example) => `  ${example}\n`).join("")}A column may have slipped, or been sorted by itself. Mend the file, or load it with --force.`,
      );
    }
    if (gone.length <= this.limit) return;
    const limit = this.options.maxDelete === undefined ? "" : `, and --max-delete allows ${shown(this.limit)}`;
    // Rows with no id that have lost their names look like other rows.
    const missing = layout && this.columns.firstMissing(gone[0].layout, layout);
    throw refusal(
      `This load would delete ${lacked}${limit}`,
      `The file ${missing ? `lacks the column "${missing}", and ` : ""}may be empty, cut short or the wrong one. ` +
        "Use --append to add its rows, or --force to delete the others.",
    );
  }

  /** Call it once every update is noted. */
  get warnings(): string[] {
    return this.endings
      .filter(({ row, isCut }) => isCut && row.kind === "row")
      .map(
        ({ file, row }) =>
          `${file} ends inside line ${row.line}, whose last value is now only the start of what it was. If the file was cut short, load it again whole.`,
      );
  }

  /** For rows that are appended under other keys than their records have. */
  refuseDoubling(rows: number): void {
    if (this.options.force) return;
    throw refusal(
      `${shown(rows)} of the rows are records of "${this.source.name}" under other keys, and would be added a second time`,
      "Load the whole file once without --append, and the records take their new keys. Or use --force to add them.",
    );
  }

  /** For rows that are appended, and whose numbers are those of other businesses. */
  refuseOverwriting(column: string): void {
    if (this.options.force) return;
    throw refusal(
      `The column "${column}" only numbers the rows, and they would be written over other businesses of "${this.source.name}"`,
      "Name a true id with --key, load the rows as another --source, or use --force to write over them.",
    );
  }
}

function isCut({ row, isCut }: Ending, gone: readonly OldRow[]): boolean {
  return isCut || (row.kind === "row" && gone.some((old) => isStartOf(row.cells, old.cells)));
}

function isStartOf(cells: readonly string[], whole: readonly string[]): boolean {
  const [start, all] = [cells, whole].map((each) => each.slice(0, each.findLastIndex(Boolean) + 1).join("\0"));
  return start.length < all.length && all.startsWith(start);
}

function refusal(fault: string, remedy: string): FirmgraphError {
  return new FirmgraphError("REFUSED", `${fault}, so nothing was changed.\n${remedy}`);
}
