import { groupBy } from "../../base/collections.ts";
import { groupsBy, IdTable, listAt } from "../../base/integers.ts";
import type { Workspace } from "../../engine/local/workspace.ts";
import { cellsOf, NAME_FIELDS } from "../../engine/steps/marks.ts";
import type { Cell } from "../../engine/steps/tables.ts";
import { sourceConfigOf } from "../../model/config.ts";
import { FirmgraphError } from "../../model/errors.ts";
import { AT, LIST_SEPARATOR } from "../../model/fields.ts";
import type { AnyLevel } from "../../model/group.ts";
import { ALL_LEVELS, formatId, LEVELS } from "../../model/group.ts";
import type { Node } from "../../model/record.ts";
import { formatRef } from "../../model/record.ts";
import type { DecimalMark } from "../../normalize/amount.ts";
import type { RejectedRow, StoredSource } from "../../store/sources.ts";
import { layoutsOfSource, rejectedRows, typedColumns } from "../../store/sources.ts";
import type { Sheet } from "../../write/sheet.ts";
import { typesByName } from "../../write/sheet.ts";
import type { Column } from "./best-row.ts";
import { bestRow, columnsOf, filledRow, rankGivers } from "./best-row.ts";
import type { Fusion, ResolvedGroups } from "./groups.ts";
import { withAddedColumns } from "./sheets.ts";
import type { SourceRow } from "./source-rows.ts";
import { cellOf, layoutsOf, requireColumn, rowsOf } from "./source-rows.ts";
import type { ColumnSum } from "./sums.ts";
import { sumColumn } from "./sums.ts";
import { parseSurvivorRule, SurvivorRules } from "./survivor-rules.ts";

export interface SurvivorOptions {
  /** What a duplicate is. "company" by default. A company that is in no family is its own. */
  readonly level?: AnyLevel;
  /** Give every row as it is, and mark the survivor of each group. */
  readonly keepRows?: boolean;
  /** Give a row for each record that does not survive, with the key to merge it into. */
  readonly plan?: boolean;
  /** Each is `COLUMN:max` or `COLUMN:min`, and settles the ties of those before it. */
  readonly survivor?: readonly string[];
  /** Columns of amounts, which then hold the total of the group. */
  readonly sum?: readonly string[];
  /** The decimal mark of amounts such as 1.234, where no other amount shows it. */
  readonly decimal?: DecimalMark;
}

export interface SurvivorsSheet extends Sheet {
  /** As in `DedupeSummary`. */
  readonly totals: Readonly<Record<string, string>>;
  readonly warnings: readonly string[];
}

interface Group {
  /** In the order that they were loaded. */
  readonly records: readonly number[];
  readonly survivor: number;
  /** The group whose values its row has: itself, or the largest company of a family. */
  readonly fusion: Fusion | undefined;
  readonly givers: readonly Node[];
}

/** The most that a cell of Excel's holds is 32,767 characters. */
const MAX_KEYS_LENGTH = 32_000;

export function requireSurvivorOptions({ plan, keepRows, sum, survivor }: SurvivorOptions): void {
  survivor?.forEach(parseSurvivorRule);
  if (plan && (keepRows || sum?.length))
    throw new FirmgraphError("USAGE", "--plan lists keys, not rows. Leave out --keep-rows and --sum.");
}

/** So that a misspelt column is found before the matching, and not after it. */
export function requireSurvivorColumns(
  workspace: Workspace,
  sources: readonly StoredSource[],
  { sum = [], survivor = [] }: SurvivorOptions,
): void {
  const layouts = layoutsOf(workspace, sources);
  for (const name of [...sum, ...survivor.map((rule) => parseSurvivorRule(rule).column)]) requireColumn(layouts, name);
}

/** A row for each group that has records of the sources, in their columns, in the order of each group's first row. */
export function survivorsSheet(groups: ResolvedGroups, options: SurvivorOptions): SurvivorsSheet {
  requireSurvivorOptions(options);
  const survivors = new Survivors(groups, options);
  const sheet = options.plan ? survivors.plan() : options.keepRows ? survivors.marked() : survivors.merged();
  const { sums, warnings } = survivors;
  const types = typesByName(groups.sources.flatMap(({ id }) => typedColumns(groups.workspace.connection, id)));
  return {
    ...sheet,
    types: options.plan ? undefined : types,
    totals: Object.fromEntries(sums.map(({ column, total }) => [column, total])),
    warnings,
  };
}

class Survivors {
  readonly sums: readonly ColumnSum[];
  readonly warnings: string[] = [];
  private readonly level: AnyLevel;
  private readonly columns: readonly Column[];
  private readonly names: readonly string[];
  private readonly rules: SurvivorRules | undefined;
  /** For each record, the first of its group. */
  private readonly firsts = new IdTable();

  constructor(
    private readonly resolved: ResolvedGroups,
    { level = "company", sum = [], survivor = [], decimal }: SurvivorOptions,
  ) {
    const { workspace, sources } = resolved;
    const layouts = layoutsOf(workspace, sources);
    const records = resolved.company.ids();
    this.level = level;
    this.columns = columnsOf(layouts);
    this.names = this.columns.map(({ name }) => name);
    const firstOf = new Map<number, number>();
    for (const record of records) {
      const group = this.groupOf(record);
      if (!firstOf.has(group)) firstOf.set(group, record);
      this.firsts.set(record, firstOf.get(group) as number);
    }
    const rows = (): Iterable<SourceRow> => rowsOf(workspace, records);
    const summed = new Set(sum.map((name) => requireColumn(layouts, name)));
    this.sums = [...summed].map((column) => sumColumn(rows, column, (record) => this.firsts.get(record), decimal));
    this.rules = survivor.length ? new SurvivorRules(survivor, layouts, rows, decimal) : undefined;
    this.warnings.push(...this.sums.flatMap(({ warnings }) => warnings), ...(this.rules?.warnings ?? []));
  }

  merged(): Sheet {
    const { names, level, sums } = this;
    const ids = {
      company: ["company_id"],
      location: ["company_id", "location_id"],
      family: ["family_id", "family_name", "companies"],
    }[level];
    return {
      ...withAddedColumns(names, [...ids, "records", "record_keys"]),
      numbers: ["companies", "records"].filter((name) => !names.includes(name)),
      decimals: sums.map(({ column }) => column),
      rows: this.mergedRows(),
    };
  }

  marked(): Sheet {
    const totals = this.sums.map(({ column }) => `${column}_total`);
    const ids = ["company_id", "location_id", ...(this.level === "family" ? ["family_id"] : [])];
    const heading = withAddedColumns(this.names, ["record_key", ...ids, "survivor", ...totals]);
    return {
      ...heading,
      decimals: heading.columns.slice(heading.columns.length - totals.length),
      rows: this.markedRows(heading.columns.length),
    };
  }

  plan(): Sheet {
    const { workspace, sources } = this.resolved;
    const isKeyless = ({ id, name }: StoredSource): boolean =>
      !sourceConfigOf(workspace.config, name).key &&
      layoutsOfSource(workspace.connection, id).some(({ keyColumn }) => keyColumn === null || keyColumn === undefined);
    for (const { name } of sources.filter(isKeyless))
      this.warnings.push(
        `${name} has no column of ids, so the plan's keys are made from the rows. Name the column with --key.`,
      );
    return {
      columns: ["record_key", "survivor_key", "name", "survivor_name", `${this.level}_id`],
      rows: this.planRows(),
    };
  }

  private *mergedRows(): Generator<Cell[]> {
    const { columns, names, level } = this;
    for (const [{ records, survivor, fusion, givers }, rows] of this.groupsWithRows()) {
      const best = fusion && bestRow(columns, rows, fusion.fields, givers);
      const cells: Cell[] = !best
        ? names.map((name) => cellOf(rows[0], name) ?? "")
        : this.rules
          ? filledRow(columns, rows[0], best)
          : best;
      for (const { column, totalOf } of this.sums) cells[names.indexOf(column)] = totalOf(records[0]);
      const ids =
        level === "family"
          ? this.familyCells(records, fusion, rows[0])
          : this.idsOf(survivor).slice(0, level === "company" ? 1 : 2);
      yield [...cells, ...ids, records.length, listOfKeys(rows.map((row) => this.keyOf(row)))];
    }
  }

  private *markedRows(width: number): Generator<Cell[]> {
    const { workspace, sources, company } = this.resolved;
    const survivors = new IdTable();
    for (const records of this.members())
      survivors.add(records.length > 1 ? this.choose(records).survivor : records[0]);
    const rejects = sources.flatMap(({ id }) => rejectedRows(workspace.connection, id)).reverse();
    const isDue = (record: number): boolean => (rejects.at(-1)?.nextRecord ?? Number.POSITIVE_INFINITY) <= record;
    for (const row of rowsOf(workspace, company.ids())) {
      while (isDue(row.id)) yield this.rejectedCells(rejects.pop() as RejectedRow, width);
      const survives = survivors.has(row.id);
      const cells: Cell[] = this.names.map((name) => cellOf(row, name) ?? null);
      cells.push(this.keyOf(row), ...this.idsOf(row.id), survives ? "yes" : "no");
      for (const { totalOf } of this.sums) cells.push(survives ? totalOf(this.firsts.get(row.id)) : null);
      yield cells;
    }
    for (const reject of rejects.reverse()) yield this.rejectedCells(reject, width);
  }

  /** It has no ids, and is a duplicate of nothing. */
  private rejectedCells({ cells, text }: RejectedRow, width: number): Cell[] {
    const own = new Map<string, string>(cells ? Object.entries(JSON.parse(cells)) : [[this.names[0], text]]);
    const row = Array.from({ length: width }, (_, at): Cell => own.get(this.names[at]) ?? null);
    return row.with(width - 1 - this.sums.length, "yes");
  }

  private *planRows(): Generator<Cell[]> {
    const nameOf = ({ layout, cells }: SourceRow): Cell => cellsOf(layout, cells, NAME_FIELDS)[0] ?? null;
    for (const [, [survivor, ...others]] of this.groupsWithRows()) {
      const id = this.idsOf(survivor.id)[ALL_LEVELS.indexOf(this.level)];
      for (const row of others) yield [this.keyOf(row), this.keyOf(survivor), nameOf(row), nameOf(survivor), id];
    }
  }

  /** Negative for a company that is its own family. */
  private groupOf(record: number): number {
    const { level, resolved } = this;
    if (level !== "family") return resolved[level].get(record);
    return resolved.familyOf(resolved.company.get(record))?.id ?? -resolved.company.get(record);
  }

  private idsOf(record: number): string[] {
    const ids = LEVELS.map((level) => formatId(level, this.resolved[level].get(record)));
    if (this.level === "family") ids.push(this.groupOf(record) > 0 ? formatId("family", this.groupOf(record)) : ids[0]);
    return ids;
  }

  private familyCells(
    records: readonly number[],
    fusion: Fusion | undefined,
    { id, layout, cells }: SourceRow,
  ): Cell[] {
    const { company, familyOf } = this.resolved;
    const name = familyOf(company.get(id))?.name ?? fusion?.fields[AT.name] ?? cellsOf(layout, cells, NAME_FIELDS)[0];
    return [this.idsOf(id)[2], name ?? null, new Set(records.map((record) => company.get(record))).size];
  }

  private keyOf({ layout: { source }, key }: SourceRow): string {
    return this.resolved.sources.length > 1 ? formatRef({ source, key }) : key;
  }

  private *members(): Generator<number[]> {
    const { values, members } = groupsBy(this.firsts);
    for (let at = 0; at < values.length; at++) yield Array.from(listAt(members, at));
  }

  /** Each group with its rows, the survivor's first. */
  private *groupsWithRows(): Generator<[Group, SourceRow[]]> {
    const all = rowsOf(this.resolved.workspace, groupsBy(this.firsts).members.items);
    for (const records of this.members()) {
      const group = this.choose(records);
      const rows = records.map(() => all.next().value as SourceRow);
      yield [group, rows.sort((a, b) => Number(b.id === group.survivor) - Number(a.id === group.survivor))];
    }
  }

  private choose(records: readonly number[]): Group {
    const { resolved, rules } = this;
    const level = this.level === "location" ? "location" : "company";
    const chosen = rules?.best(records) ?? records;
    const own = this.level === "family" ? recordsOfLargest(chosen, records, resolved.company) : records;
    const fusion = resolved.fusionOf(level, resolved[level].get(own[0]), own);
    const givers = fusion ? rankGivers(fusion, (record) => resolved.location.get(record)) : [];
    const survivor =
      givers.find(({ id }) => !rules || chosen.includes(id))?.id ?? own.find((id) => chosen.includes(id));
    return { records, survivor: survivor as number, fusion, givers };
  }
}

/** Those of the company with the most records, among the companies of the `chosen`. */
function recordsOfLargest(chosen: readonly number[], records: readonly number[], company: IdTable): number[] {
  const byCompany = groupBy(records, (record) => company.get(record));
  return chosen
    .map((record) => byCompany.get(company.get(record)) as number[])
    .reduce((most, own) => (own.length > most.length ? own : most));
}

function listOfKeys(keys: readonly string[]): string {
  const all = keys.join(LIST_SEPARATOR);
  if (all.length <= MAX_KEYS_LENGTH) return all;
  const shown = all.slice(0, all.lastIndexOf(LIST_SEPARATOR, MAX_KEYS_LENGTH));
  return `${shown}${LIST_SEPARATOR}and ${keys.length - shown.split(LIST_SEPARATOR).length} more`;
}
