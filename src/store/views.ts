// What `firmgraph sql` shows. The views are made for each connection, so they stay the same when the tables change.

import Database from "better-sqlite3";
import type { AttachedColumn, Attachment } from "../model/attachment.ts";
import { FirmgraphError } from "../model/errors.ts";
import { FIELDS } from "../model/fields.ts";
import { endsOf, tableOf } from "./attachments.ts";
import { fieldSql } from "./groups.ts";

const quote = (name: string): string => `"${name.replaceAll('"', '""')}"`;

const GROUP_FIELDS = FIELDS.map((field) =>
  /^l(at|ong)itude$/.test(field)
    ? `CAST(${fieldSql("own", field)} AS REAL) AS ${field}`
    : `${fieldSql("own", field)} AS ${field}`,
).join(", ");

const MEMBERSHIP = `
  FROM main.members JOIN main.records ON records.id = record_id JOIN main.sources ON sources.id = records.source_id`;

const VIEWS: Readonly<Record<string, string>> = {
  companies: `SELECT id AS company_id, ${GROUP_FIELDS}, records, locations FROM main.companies AS own`,
  locations: `SELECT id AS location_id, company_id, ${GROUP_FIELDS}, records FROM main.locations AS own`,
  membership: `SELECT name AS source, key AS record_key, company_id, location_id ${MEMBERSHIP}`,
  records: `
    SELECT name AS source, records.key AS record_key, company_id, location_id,
           (SELECT json_group_object(header.value, cells ->> header.key) FROM json_each(columns) AS header) AS raw
    ${MEMBERSHIP} JOIN main.layouts ON layouts.id = layout_id`,
  edges: `
    SELECT first_source.name AS source_a, first.key AS record_key_a, second_source.name AS source_b, second.key AS record_key_b,
           1 / (1 + exp(-company_score)) AS company_score, company_status,
           1 / (1 + exp(-location_score)) AS location_score, location_status
    FROM main.edges
    JOIN main.records AS first ON first.id = a JOIN main.sources AS first_source ON first_source.id = first.source_id
    JOIN main.records AS second ON second.id = b JOIN main.sources AS second_source ON second_source.id = second.source_id`,
  decisions: `
    SELECT id AS decision_id, kind, level, summary, author, note, created_at, undone_at FROM main.decisions`,
  rejects: `
    SELECT name AS source, file, line, cause, text FROM main.rejects JOIN main.sources ON id = source_id`,
  attached_rejects: `
    SELECT name AS "table", file, line, cause, text FROM main.attachment_rejects JOIN main.attachments ON id = attachment_id`,
};

export const VIEW_NAMES = Object.keys(VIEWS);

/** An attached table may have one of these names, and then takes its place. */
const FAMILY_VIEWS: Readonly<Record<string, string>> = {
  families: "SELECT id AS family_id, name, companies FROM main.families",
  family_members: "SELECT company_id, family_id, parent_id FROM main.family_members",
  relations: `
    SELECT name AS source, child AS company_id, parent AS parent_id,
           nullif(claims.parent_id, '') AS stated_id, nullif(parent_name, '') AS stated_name, status
    FROM main.claims JOIN main.sources ON sources.id = source_id`,
};

const ID_PREFIXES: Readonly<Record<string, string>> = { company_id: "C", location_id: "L", family_id: "F" };
const ID = `(?:${Object.keys(ID_PREFIXES).join("|")})`;
const JOIN_ON_ID = new RegExp(
  String.raw`\bNATURAL\b|\bUSING\s*\([^)]*${ID}|(?<!\|\|\s*[\w."]*)\b${ID}"?\s*(=|IN\s*\(\s*SELECT)\s*[\w."]*${ID}`,
  "i",
);
const OWN_VIEW = /\b(companies|locations|membership|records|families|family_members|relations)\b/i;

/** An attached export has `C12` where the views have 12. A query that joins the two as they are gets the number in both. */
export function joinsOnIds(sql: string): boolean {
  return JOIN_ON_ID.test(sql) && OWN_VIEW.test(sql);
}

function columnSql({ name, type }: AttachedColumn, at: number, asNumbers: boolean): string {
  const prefix =
    asNumbers && type === "TEXT" && Object.hasOwn(ID_PREFIXES, name.toLowerCase()) && ID_PREFIXES[name.toLowerCase()];
  return prefix
    ? `iif(c${at} GLOB '${prefix}[1-9]*' AND c${at} NOT GLOB '?*[^0-9]*', CAST(substr(c${at}, 2) AS INTEGER), c${at})`
    : `c${at}`;
}

function viewOf(attachment: Attachment, idsAsNumbers: boolean): string {
  const { columns } = attachment;
  const taken = new Set(columns.map(({ name }) => name.toLowerCase()));
  const { ends, joins } = endsOf(attachment);
  const added = ends.flatMap((role) =>
    ["company_id", "location_id"].map((column) => {
      const name = role === "record" ? column : `${role}_${column}`;
      return `${role}_end.${column} AS ${taken.has(name) ? `firmgraph_${name}` : name}`;
    }),
  );
  const own = columns.map((column, at) => `${columnSql(column, at, idsAsNumbers)} AS ${quote(column.name)}`);
  return `SELECT ${[...own, ...added].join(", ")} FROM main.${tableOf(attachment)} ${joins}`;
}

export interface ViewSchema {
  readonly name: string;
  readonly columns: readonly { readonly name: string; readonly type: string }[];
}

/** A connection that cannot write to the file. */
export class ViewReader {
  private readonly db: Database.Database;
  private readonly names: string[];

  constructor(path: string, attachments: readonly Attachment[], idsAsNumbers = false) {
    this.db = new Database(path, { readonly: true });
    const isFree = ([name]: [string, string]): boolean => attachments.every((each) => each.name.toLowerCase() !== name);
    const own = [...Object.entries(VIEWS), ...Object.entries(FAMILY_VIEWS).filter(isFree)];
    const views = [...own, ...attachments.map((each) => [each.name, viewOf(each, idsAsNumbers)])];
    for (const [name, sql] of views) this.db.exec(`CREATE TEMP VIEW ${quote(name)} AS ${sql}`);
    this.names = views.map(([name]) => name);
  }

  schema(): ViewSchema[] {
    const typeOf = (name: string, declared: string | null): string =>
      declared ?? (/(itude|_score)$/.test(name) ? "REAL" : "TEXT");
    return this.names.map((view) => ({
      name: view,
      columns: this.db
        .prepare(`SELECT * FROM temp.${quote(view)}`)
        .columns()
        .map(({ name, type }) => ({ name, type: typeOf(name, type) })),
    }));
  }

  query(sql: string): { columns: string[]; rows: Iterable<(string | number | null)[]> } {
    const statement = explained(() => this.db.prepare(sql));
    if (!statement.reader || !statement.readonly)
      throw new FirmgraphError("USAGE", "Only a query that reads is run. Start it with SELECT or WITH.");
    const found = explained(() => statement.raw().safeIntegers().iterate()) as Iterator<unknown[]>;
    function* rows(): Generator<(string | number | null)[]> {
      try {
        for (let next = explained(() => found.next()); !next.done; next = explained(() => found.next()))
          yield next.value.map(toCell);
      } finally {
        found.return?.();
      }
    }
    return { columns: statement.columns().map(({ name }) => name), rows: rows() };
  }

  close(): void {
    this.db.close();
  }
}

function toCell(value: unknown): string | number | null {
  if (typeof value === "bigint") return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
  return Buffer.isBuffer(value) ? value.toString("hex") : (value as string | number | null);
}

function explained<T>(work: () => T): T {
  try {
    return work();
  } catch (cause) {
    const message = `The query failed: ${(cause as Error).message}. "firmgraph sql" alone lists the tables and their columns.`;
    throw new FirmgraphError("BAD_INPUT", message, { cause });
  }
}
