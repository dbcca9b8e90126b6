import { openWorkspace, withFreshWorkspaces } from "../../engine/local/stored-config.ts";
import {
  companyRow,
  edgeRow,
  familyRow,
  locationRow,
  membershipRow,
  provenanceRow,
  rejectRow,
  TABLES,
  type TableName,
} from "../../engine/steps/tables.ts";
import { formatId, LEVELS } from "../../model/group.ts";
import { nameColumns } from "../../read/table.ts";
import type { Connection } from "../../store/connection.ts";
import { everyEdge, everyGroup, everyMember, everyReject, everyRowOfSource } from "../../store/exports.ts";
import { everyFamilyRow } from "../../store/family/families.ts";
import { layoutsOfSource, typedColumns } from "../../store/sources.ts";
import type { Cell, Sheet } from "../../write/sheet.ts";
import { typesByName } from "../../write/sheet.ts";
import { chosenSource } from "../load/edit.ts";
import { provenanceOf } from "../query/groups.ts";
import { findCompanies, type SearchRequest } from "../query/search.ts";

function* map<T>(items: Iterable<T>, toRow: (item: T) => Cell[]): Generator<Cell[]> {
  for (const item of items) yield toRow(item);
}

export const SHEETS: Record<TableName | "records", (connection: Connection, source?: string) => Sheet> = {
  records: recordsSheet,
  companies: (connection) => ({ ...TABLES.companies, rows: map(everyGroup(connection, "company"), companyRow) }),
  locations: (connection) => ({ ...TABLES.locations, rows: map(everyGroup(connection, "location"), locationRow) }),
  membership: (connection) => ({ ...TABLES.membership, rows: map(everyMember(connection), membershipRow) }),
  families: (connection) => ({ ...TABLES.families, rows: map(everyFamilyRow(connection), familyRow) }),
  edges: (connection) => ({
    ...TABLES.edges,
    rows: map(everyEdge(connection), ({ first, second, edge }) => edgeRow(first, second, edge, edge.verdict)),
  }),
  provenance: (connection) => ({ ...TABLES.provenance, rows: provenanceRows(connection) }),
  rejects: (connection) => ({ ...TABLES.rejects, rows: map(everyReject(connection), rejectRow) }),
};

export function searchSheet(connection: Connection, request: SearchRequest): Sheet {
  return { ...TABLES.companies, rows: map(findCompanies(openWorkspace(connection), request, -1, 0), companyRow) };
}

/** A column of ours gives way to a file's own of the same name. */
export function withAddedColumns(
  own: readonly string[],
  added: readonly string[],
): Pick<Sheet, "columns" | "addedColumns"> {
  const ours = added.map((column) => (own.includes(column) ? `firmgraph_${column}` : column));
  return { columns: nameColumns([...own, ...ours]), addedColumns: added.length };
}

/** A source's own rows, in the order that they were first loaded, with their ids added. */
function recordsSheet(connection: Connection, name: string | undefined): Sheet {
  const source = chosenSource(connection, name);
  const layouts = layoutsOfSource(connection, source.id);
  const own = [...new Set(layouts.flatMap(({ columns }) => columns))];
  const positions = new Map(layouts.map(({ id, columns }) => [id, own.map((column) => columns.indexOf(column))]));
  return {
    ...withAddedColumns(own, ["record_key", "company_id", "location_id"]),
    types: typesByName(typedColumns(connection, source.id)),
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
      for (const entry of provenanceOf(workspace, level, id))
        yield provenanceRow(company, level === "location" ? id : null, entry);
    }
  }
}
