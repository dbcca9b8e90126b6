// The columns and rows of the tables that both `export` and a Spark job write.
import type { Provenance } from "../../fuse/provenance.ts";
import { type Edge, probabilityOf, type Verdict } from "../../model/edge.ts";
import { FIELDS, type Values } from "../../model/fields.ts";
import { formatId, LEVELS, type Level } from "../../model/group.ts";

export type Cell = string | number | null;

export interface Heading {
  readonly columns: readonly string[];
  /** The columns that hold numbers. All others hold text. */
  readonly numbers?: readonly string[];
}

/** The numbers that have no fraction. */
export const WHOLE_NUMBERS = ["records", "locations", "line"];
const GROUP_NUMBERS = ["latitude", "longitude", "records", "locations"];

export const TABLES = {
  companies: { columns: ["company_id", ...FIELDS, "records", "locations"], numbers: GROUP_NUMBERS },
  locations: { columns: ["location_id", "company_id", ...FIELDS, "records"], numbers: GROUP_NUMBERS },
  membership: { columns: ["source", "record_key", "company_id", "location_id"] },
  families: { columns: ["family_id", "family_name", "company_id", "name", "parent_id"] },
  edges: {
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
  },
  provenance: { columns: ["company_id", "location_id", "field", "value", "record", "reason", "lost"] },
  rejects: { columns: ["source", "file", "line", "cause", "text"], numbers: ["line"] },
} satisfies Record<string, Heading>;
export type TableName = keyof typeof TABLES;

interface Group {
  readonly id: number;
  readonly records: number;
  readonly values: Values;
}

function fieldCells(values: Values): Cell[] {
  return FIELDS.map((field) => {
    const value = values[field];
    return !value ? null : field === "latitude" || field === "longitude" ? Number(value) : value;
  });
}

export function companyRow({ id, values, records, locations }: Group & { readonly locations: number }): Cell[] {
  return [formatId("company", id), ...fieldCells(values), records, locations];
}

export function locationRow({ id, company, values, records }: Group & { readonly company: number }): Cell[] {
  return [formatId("location", id), formatId("company", company), ...fieldCells(values), records];
}

export function membershipRow(member: { source: string; key: string; company: number; location: number }): Cell[] {
  return [member.source, member.key, formatId("company", member.company), formatId("location", member.location)];
}

export function familyRow(member: {
  family: number;
  familyName: string;
  company: number;
  name: string | null;
  parent: number | null;
}): Cell[] {
  const { family, familyName, company, name, parent } = member;
  const parentId = parent === null ? null : formatId("company", parent);
  return [formatId("family", family), familyName, formatId("company", company), name, parentId];
}

export function edgeRow(first: string, second: string, edge: Pick<Edge, Level | "evidence">, verdict: Verdict): Cell[] {
  return [
    first,
    second,
    ...LEVELS.flatMap((level) => [probabilityOf(edge[level]), verdict[level]]),
    edge.evidence.map(({ finding, company, location }) => `${finding} ${company}/${location}`).join("; "),
  ];
}

/** `location` is null for a company's own field. */
export function provenanceRow(company: number, location: number | null, entry: Provenance): Cell[] {
  const { field, value, record, reason, losers } = entry;
  const lost = losers.map((loser) => `${loser.value} (${loser.record})`).join("; ");
  return [formatId("company", company), location && formatId("location", location), field, value, record, reason, lost];
}

export function rejectRow(reject: { source: string; file: string; line: number; cause: string; text: string }): Cell[] {
  return [reject.source, reject.file, reject.line, reject.cause, reject.text];
}
