import type { Writable } from "node:stream";
import { FIELDS } from "../model/fields.ts";
import { formatId, LEVELS, type Level } from "../model/group.ts";
import { Connection } from "../store/connection.ts";
import { everyEdge, everyGroup, everyMember, everyReject } from "../store/exports.ts";
import type { StoredGroup } from "../store/groups.ts";
import { delimitedText } from "../write/csv.ts";
import { writeChunks } from "../write/output.ts";
import type { Cell, Sheet } from "../write/sheet.ts";
import { probabilityOf } from "./query/evidence.ts";
import { provenanceOf } from "./query/groups.ts";
import { findCompanies, type SearchRequest } from "./query/search.ts";
import { requireOtherFile } from "./safety.ts";
import { Workspace } from "./workspace.ts";

export const EXPORTS = ["companies", "locations", "membership", "edges", "provenance", "rejects"] as const;
export type ExportName = (typeof EXPORTS)[number];

/** A workspace keeps every record that it reads, so a long export takes a new one now and then. */
const GROUPS_PER_WORKSPACE = 5000;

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

const SHEETS: Record<ExportName, (connection: Connection) => Sheet> = {
  companies: (connection) => ({ columns: COMPANY_COLUMNS, rows: map(everyGroup(connection, "company"), companyRow) }),

  locations: (connection) => ({
    columns: ["location_id", "company_id", ...FIELDS, "records"],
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
    rows: map(everyReject(connection), ({ source, file, line, cause, text }) => [source, file, line, cause, text]),
  }),
};

export interface ExportOptions {
  /** Write values untouched, even those that a spreadsheet would run as a formula. */
  readonly raw?: boolean;
}

export async function exportTable(
  database: string,
  name: ExportName,
  destination: string | Writable,
  options: ExportOptions,
): Promise<void> {
  if (typeof destination === "string") requireOtherFile(database, destination);
  await exportSheet(database, SHEETS[name], destination, options);
}

/** Every company that a search finds. */
export function exportSearch(database: string, request: SearchRequest, destination: Writable): Promise<void> {
  return exportSheet(
    database,
    (connection) => ({ columns: COMPANY_COLUMNS, rows: map(findCompanies(connection, request, -1, 0), companyRow) }),
    destination,
    {},
  );
}

/** Streams from one consistent state of the database, on a connection of its own. */
async function exportSheet(
  database: string,
  sheetOf: (connection: Connection) => Sheet,
  destination: string | Writable,
  options: ExportOptions,
): Promise<void> {
  const connection = new Connection(database);
  try {
    await connection.readSlowly(() =>
      writeChunks(delimitedText(sheetOf(connection), ",", options.raw === true), destination),
    );
  } finally {
    connection.close();
  }
}

function* provenanceRows(connection: Connection): Generator<Cell[]> {
  for (const level of LEVELS) yield* provenanceRowsAt(connection, level);
}

function* provenanceRowsAt(connection: Connection, level: Level): Generator<Cell[]> {
  let workspace = new Workspace(connection);
  let count = 0;
  for (const { id, company } of everyGroup(connection, level)) {
    if (++count % GROUPS_PER_WORKSPACE === 0) workspace = new Workspace(connection);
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
