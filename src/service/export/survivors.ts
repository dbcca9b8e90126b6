import { increment } from "../../base/collections.ts";
import { IdTable } from "../../base/integers.ts";
import { openWorkspace, withFreshWorkspaces } from "../../engine/local/stored-config.ts";
import type { Workspace } from "../../engine/local/workspace.ts";
import type { Provenance } from "../../fuse/provenance.ts";
import { ADDRESS_FIELDS, LIST_SEPARATOR } from "../../model/fields.ts";
import { formatId, type Level } from "../../model/group.ts";
import { parseCells } from "../../model/packing.ts";
import { formatRef, type Node } from "../../model/record.ts";
import type { Connection } from "../../store/connection.ts";
import { everyMemberByGroup, everyRowOfSource } from "../../store/exports.ts";
import { readPackedGroup } from "../../store/groups.ts";
import { readRecords, type StoredRecord } from "../../store/records.ts";
import { overridesOf } from "../../store/roles.ts";
import { layoutsOfSource, type StoredSource } from "../../store/sources.ts";
import type { Cell, Sheet } from "../../write/sheet.ts";
import { provenanceOf } from "../query/groups.ts";
import { bestRow, type Column, cellOf, columnsOf, type RawRow } from "./best-row.ts";
import { withAddedColumns } from "./sheets.ts";

export interface SurvivorOptions {
  /** What a duplicate is. "company" by default. */
  readonly level?: Level;
  /** Give every row as it is, and mark the survivor of each group. */
  readonly keepRows?: boolean;
}

interface Group {
  readonly company: number;
  readonly location: number;
  readonly records: number[];
  /** That of each record. */
  readonly locations: number[];
}

/** The most that a cell of Excel's holds is 32,767 characters. */
const MAX_KEYS_LENGTH = 32_000;

/** A row for each group that has records of the sources, in their columns, in the order of each group's first row. */
export function survivorsSheet(
  connection: Connection,
  sources: readonly StoredSource[],
  { level = "company", keepRows }: SurvivorOptions,
): Sheet {
  const workspace = openWorkspace(connection);
  const columns = columnsOf(
    sources.flatMap(({ id }) => layoutsOfSource(connection, id).map((layout) => workspace.addLayout(layout))),
  );
  const names = columns.map(({ name }) => name);
  const ids = level === "company" && !keepRows ? ["company_id"] : ["company_id", "location_id"];
  const survivors = new Survivors(connection, sources, level, columns);
  return keepRows
    ? { ...withAddedColumns(names, ["record_key", ...ids, "survivor"]), rows: survivors.marked() }
    : {
        ...withAddedColumns(names, [...ids, "records", "record_keys"]),
        numbers: names.includes("records") ? [] : ["records"],
        rows: survivors.merged(),
      };
}

class Survivors {
  constructor(
    private readonly connection: Connection,
    private readonly sources: readonly StoredSource[],
    private readonly level: Level,
    private readonly columns: readonly Column[],
  ) {}

  *merged(): Generator<Cell[]> {
    for (const [group, workspace] of withFreshWorkspaces(this.connection, this.groups())) {
      const { records, provenance, nodes } = this.rank(workspace, group);
      const rawOf = ({ layoutId, cells }: StoredRecord): RawRow => ({
        layout: workspace.layout(layoutId),
        cells: parseCells(cells),
      });
      const rows = records.map(rawOf);
      const giverOf = (ref: string): RawRow & Pick<Node, "values"> => {
        const { id, values } = nodes.find((node) => formatRef(node) === ref) as Node;
        return {
          ...rawOf(records.find((record) => record.id === id) ?? readRecords(this.connection, [id])[0]),
          values,
        };
      };
      const cells = provenance
        ? bestRow(this.columns, rows, provenance, giverOf)
        : this.columns.map(({ name }) => cellOf(rows[0], name) ?? "");
      const keys = records.map(({ key }, at) => this.keyOf(rows[at].layout.source, key));
      const ids = [
        formatId("company", group.company),
        ...(this.level === "location" ? [formatId("location", group.location)] : []),
      ];
      yield [...cells, ...ids, records.length, listOfKeys(keys)];
    }
  }

  *marked(): Generator<Cell[]> {
    const survivors = new IdTable();
    for (const [group, workspace] of withFreshWorkspaces(this.connection, this.groups()))
      survivors.add(group.records.length > 1 ? this.rank(workspace, group).records[0].id : group.records[0]);
    const workspace = openWorkspace(this.connection);
    for (const source of this.sources) {
      for (const { id, key, layoutId, cells, company, location } of everyRowOfSource(this.connection, source.id)) {
        const row = { layout: workspace.layout(layoutId), cells: parseCells(cells) };
        const ids = [formatId("company", company), formatId("location", location)];
        yield [
          ...this.columns.map(({ name }) => cellOf(row, name) ?? null),
          this.keyOf(source.name, key),
          ...ids,
          survivors.has(id) ? "yes" : "no",
        ];
      }
    }
  }

  private keyOf(source: string, key: string): string {
    return this.sources.length > 1 ? formatRef({ source, key }) : key;
  }

  private *groups(): Generator<Group> {
    let group: Group | undefined;
    for (const member of everyMemberByGroup(
      this.connection,
      this.level,
      this.sources.map(({ id }) => id),
    )) {
      if (group && group[this.level] !== member[this.level]) yield group;
      if (group?.[this.level] !== member[this.level])
        group = { company: member.company, location: member.location, records: [], locations: [] };
      group.records.push(member.record);
      group.locations.push(member.location);
    }
    if (group) yield group;
  }

  /** The survivor, which comes first, is at the location that gave the address, and gave the most values. A record by itself has no provenance. */
  private rank(
    workspace: Workspace,
    group: Group,
  ): { records: StoredRecord[]; provenance?: Provenance[]; nodes: readonly Node[] } {
    const { connection, level } = this;
    const records = readRecords(connection, group.records);
    const isAlone = records.length === 1 && readPackedGroup(connection, level, group[level])?.records === 1;
    const isAsRead = !workspace.hasDecisions || !overridesOf(connection, level, group[level]).length;
    if (isAlone && isAsRead && this.sources.length === 1) return { records, nodes: [] };
    const nodes = workspace.fusedNodes(level, group[level]);
    const provenance = provenanceOf(workspace, level, group[level], nodes);
    const ids = new Map(nodes.map((node) => [formatRef(node), node.id]));
    const wins = new Map<number | undefined, number>();
    const isApart = ({ field }: Provenance): boolean =>
      field === "address" || !ADDRESS_FIELDS.some((part) => part === field);
    for (const { record } of provenance.filter(isApart)) increment(wins, ids.get(record ?? ""), 1);
    const addressed = ids.get(provenance.find(({ field }) => field === "address")?.record ?? "");
    const main = group.locations[group.records.indexOf(addressed ?? 0)];
    for (const [at, id] of group.records.entries())
      if (group.locations[at] === main) increment(wins, id, provenance.length);
    return { records: records.sort((a, b) => (wins.get(b.id) ?? 0) - (wins.get(a.id) ?? 0)), provenance, nodes };
  }
}

function listOfKeys(keys: readonly string[]): string {
  const all = keys.join(LIST_SEPARATOR);
  if (all.length <= MAX_KEYS_LENGTH) return all;
  const shown = all.slice(0, all.lastIndexOf(LIST_SEPARATOR, MAX_KEYS_LENGTH));
  return `${shown}${LIST_SEPARATOR}and ${keys.length - shown.split(LIST_SEPARATOR).length} more`;
}
