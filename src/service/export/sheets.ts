import { withFreshWorkspaces } from "../../engine/local/stored-config.ts";
import { formatFamilyId } from "../../model/family.ts";
import { FIELDS } from "../../model/fields.ts";
import { formatId, LEVELS } from "../../model/group.ts";
import { nameColumns } from "../../read/table.ts";
import type { Connection } from "../../store/connection.ts";
import { everyEdge, everyGroup, everyMember, everyReject, everyRowOfSource } from "../../store/exports.ts";
import { everyFamilyRow } from "../../store/family/families.ts";
import type { StoredGroup } from "../../store/groups.ts";
import { layoutsOfSource } from "../../store/sources.ts";
import type { Cell, Sheet } from "../../write/sheet.ts";
import { chosenSource } from "../load/edit.ts";
import { probabilityOf } from "../query/evidence.ts";
import { provenanceOf } from "../query/groups.ts";
import { findCompanies, type SearchRequest } from "../query/search.ts";

function* map<T>(items: Iterable<T>, toRow: (item: T) => Cell[]): Generator<Cell[]> {
  for (const item of items) yield toRow(item);
}

function fieldCells({ values }: StoredGroup): Cell[] {
  return FIELDS.map((field) =>
    field === "latitude" || field === "longitude"
      ? values[field]
        ? Number(values[field])
        : null
      : (values[field] ?? null),
  );
}

const COMPANY_COLUMNS = ["company_id", ...FIELDS, "records", "locations"];

function companyRow(group: StoredGroup): Cell[] {
  return [formatId("company", group.id), ...fieldCells(group), group.records, group.locations];
}

const GROUP_NUMBERS = ["latitude", "longitude", "records", "locations"];

type SheetName = "records" | "companies" | "locations" | "membership" | "edges" | "provenance" | "rejects" | "families";

export const SHEETS: Record<SheetName, (connection: Connection, source?: string) => Sheet> = {
  records: recordsSheet,

  companies: (connection) => ({
    columns: COMPANY_COLUMNS,
    numbers: GROUP_NUMBERS,
    rows: map(everyGroup(connection, "company"), companyRow),
  }),

  locations: (connection) => ({
    columns: ["location_id", "company_id", ...FIELDS, "records"],
    numbers: GROUP_NUMBERS,
    rows: map(everyGroup(connection, "location"), (group) => [
      formatId("location", group.id),
      formatId("company", group.company),
      ...fieldCells(group),
      group.records,
    ]),
  }),

  membership: (connection) => ({
    columns: ["source", "record_key", "company_id", "location_id"],
    rows: map(everyMember(connection), ({ source, key, company, location }) => [
      source,
      key,
      formatId("company", company),
      formatId("location", location),
    ]),
  }),

  families: (connection) => ({
    columns: ["family_id", "family_name", "company_id", "name", "parent_id"],
    rows: map(everyFamilyRow(connection), ({ family, familyName, company, name, parent }) => [
      formatFamilyId(family),
      familyName,
      formatId("company", company),
      name,
      parent === null ? null : formatId("company", parent),
    ]),
  }),

  edges: (connection) => ({
    columns: [
      "record_a",
      "record_b",
      "company_score",
      "company_status",
      "location_score",
      "location_status",
      "evidence",
    ],
    numbers: ["company_score", "location_score"],
    rows: map(everyEdge(connection), ({ first, second, edge }) => [
      first,
      second,
      ...LEVELS.flatMap((level) => [probabilityOf(edge[level]), edge.verdict[level]]),
      edge.evidence.map(({ finding, company, location }) => `${finding} ${company}/${location}`).join("; "),
    ]),
  }),

  provenance: (connection) => ({
    columns: ["company_id", "location_id", "field", "value", "record", "reason", "lost"],
    rows: provenanceRows(connection),
  }),

  rejects: (connection) => ({
    columns: ["source", "file", "line", "cause", "text"],
    numbers: ["line"],
    rows: map(everyReject(connection), ({ source, file, line, cause, text }) => [source, file, line, cause, text]),
  }),
};

export function searchSheet(connection: Connection, request: SearchRequest): Sheet {
  return { columns: COMPANY_COLUMNS, rows: map(findCompanies(connection, request, -1, 0), companyRow) };
}

/** A source's own rows, in the order that they were first loaded, with their ids added. */
function recordsSheet(connection: Connection, name: string | undefined): Sheet {
  const source = chosenSource(connection, name);
  const layouts = layoutsOfSource(connection, source.id);
  const own = [...new Set(layouts.flatMap(({ columns }) => columns))];
  const positions = new Map(layouts.map(({ id, columns }) => [id, own.map((column) => columns.indexOf(column))]));
  const added = ["record_key", "company_id", "location_id"].map((column) =>
    own.includes(column) ? `firmgraph_${column}` : column,
  );
  return {
    columns: nameColumns([...own, ...added]),
    addedColumns: added.length,
    rows: map(everyRowOfSource(connection, source.id), ({ key, layoutId, cells, company, location }) => {
      const values: string[] = JSON.parse(cells);
      return [
        ...(positions.get(layoutId) ?? []).map((at) => values[at] ?? null),
        key,
        formatId("company", company),
        formatId("location", location),
      ];
    }),
  };
}

function* provenanceRows(connection: Connection): Generator<Cell[]> {
  for (const level of LEVELS) {
    for (const [{ id, company }, workspace] of withFreshWorkspaces(connection, everyGroup(connection, level))) {
      const ids = [formatId("company", company), level === "location" ? formatId(level, id) : null];
      for (const { field, value, record, reason, losers } of provenanceOf(workspace, level, id)) {
        yield [
          ...ids,
          field,
          value,
          record,
          reason,
          losers.map((loser) => `${loser.value} (${loser.record})`).join("; "),
        ];
      }
    }
  }
}
