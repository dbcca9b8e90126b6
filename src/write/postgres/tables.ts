import pg from "pg";
import { WHOLE_NUMBERS } from "../../engine/steps/tables.ts";
import { FirmgraphError } from "../../model/errors.ts";
import type { PostgresAddress } from "../../read/postgres/address.ts";
import { type Session, withSession } from "../../read/postgres/session.ts";
import type { Cell, Sheet } from "../sheet.ts";
import { applyDifferences, type StagedTable } from "./difference.ts";

export interface NamedSheet {
  readonly name: string;
  /** It is called when its turn comes, since a connection reads one table at a time. */
  open(): Sheet;
}

interface Column {
  readonly name: string;
  readonly type: string;
}

/** A comment tells our tables and columns from a user's own. */
const MARK = "Written by firmgraph, and replaced by each export.";
const BATCH_CHARACTERS = 2_000_000;
const LONGEST_NAME_BYTES = 63;
const SYSTEM_COLUMNS = ["tableoid", "xmin", "cmin", "xmax", "cmax", "ctid"];

const EXISTING_SQL = `
  SELECT obj_description(oid, 'pg_class') AS comment, coalesce((
    SELECT json_agg(json_build_object(
      'name', attname, 'type', format_type(atttypid, NULL), 'comment', col_description(attrelid, attnum)))
    FROM pg_attribute WHERE attrelid = pg_class.oid AND attnum > 0 AND NOT attisdropped
  ), '[]') AS columns
  FROM pg_class WHERE oid = to_regclass($1)`;

interface Existing {
  readonly comment: string | null;
  readonly columns: readonly (Column & { comment: string | null })[];
}

/** Brings tables up to date in one transaction, and returns their names. Until it ends, readers see the old rows. */
export function writeTables(
  address: PostgresAddress,
  sheets: readonly NamedSheet[],
  force: boolean,
): Promise<string[]> {
  return withSession(address, "Its tables are as they were.", async (session) => {
    await session.query("BEGIN");
    // Two exports at once would each keep the rows that the other has added.
    await session.query("SELECT pg_advisory_xact_lock(hashtext('firmgraph export'))");
    const staged: StagedTable[] = [];
    for (const [at, { name, open }] of sheets.entries()) {
      const table = await qualify(session, name, address.schema);
      const sheet = open();
      const columns = columnsOf(sheet);
      const incoming = `pg_temp.firmgraph_incoming_${at}`;
      await fitColumns(session, table, columns, force);
      await session.query(`CREATE TEMP TABLE ${incoming} (${columns.map(definitionOf).join()}) ON COMMIT DROP`);
      await fill(session, incoming, columns, sheet.rows);
      staged.push({ table, incoming, columns: columns.map(({ name }) => name) });
    }
    await applyDifferences(session, staged);
    await session.query("COMMIT");
    return staged.map(({ table }) => table);
  });
}

async function qualify(session: Session, name: string, schema = ""): Promise<string> {
  const { rows } = await session.query<{ parts: string[]; name: string | null }>(
    `SELECT parts, quote_ident(coalesce(parts[cardinality(parts) - 1], current_schema())) || '.' ||
       quote_ident(parts[cardinality(parts)]) AS name
     FROM parse_ident($1) AS parts`,
    [name],
  );
  const long = [schema, ...rows[0].parts].find((part) => Buffer.byteLength(part) > LONGEST_NAME_BYTES);
  if (long)
    throw new FirmgraphError(
      "USAGE",
      `PostgreSQL would cut the name ${long} to ${LONGEST_NAME_BYTES} bytes. Choose a shorter one.`,
    );
  if (rows[0].name) return rows[0].name;
  throw new FirmgraphError("NOT_FOUND", `${session.database} has no such schema. Create it first, with CREATE SCHEMA.`);
}

function columnsOf({ columns, numbers = [], decimals = [] }: Sheet): Column[] {
  const reserved = columns.find((name) => SYSTEM_COLUMNS.includes(name));
  if (reserved)
    throw new FirmgraphError(
      "BAD_INPUT",
      `"${reserved}" is the name of a system column in PostgreSQL. Rename that column, or write a file.`,
    );
  return columns.map((name, at) => ({
    name: Buffer.byteLength(name) > LONGEST_NAME_BYTES ? shortened(name, `_${at + 1}`) : name,
    type: decimals.includes(name)
      ? "numeric"
      : !numbers.includes(name)
        ? "text"
        : WHOLE_NUMBERS.includes(name)
          ? "bigint"
          : "double precision",
  }));
}

/** The server would cut two long headers to the same name. */
function shortened(name: string, ending: string): string {
  const { read } = new TextEncoder().encodeInto(name, new Uint8Array(LONGEST_NAME_BYTES - ending.length));
  return name.slice(0, read) + ending;
}

function definitionOf({ name, type }: Column): string {
  return `${pg.escapeIdentifier(name)} ${type}`;
}

/** A table of ours is altered and never made again, so it keeps its grants, indexes, views and the user's own columns. */
async function fitColumns(session: Session, table: string, columns: readonly Column[], force: boolean): Promise<void> {
  const [existing] = (await session.query<Existing>(EXISTING_SQL, [table])).rows;
  const isOurs = existing?.comment === MARK;
  if (existing && !isOurs && !force) {
    const remedy = "Name another table or schema, or replace it with export --force";
    throw new FirmgraphError("REFUSED", `${table} exists, and was not written by firmgraph. ${remedy}.`);
  }
  const isIn = (list: readonly Column[]) => (column: Column) => list.some(({ name }) => name === column.name);
  const isKept = existing && (isOurs || columns.every(isIn(existing.columns)));
  const had = isKept ? existing.columns : [];
  const mark = pg.escapeLiteral(MARK);
  const changes = isKept ? [] : [`DROP TABLE IF EXISTS ${table}`, `CREATE TABLE ${table} ()`];
  if (!isOurs) changes.push(`COMMENT ON TABLE ${table} IS ${mark}`);
  for (const column of had.filter((column) => column.comment === MARK && !isIn(columns)(column)))
    changes.push(`ALTER TABLE ${table} DROP COLUMN ${pg.escapeIdentifier(column.name)}`);
  for (const column of columns) {
    const name = pg.escapeIdentifier(column.name);
    const was = had.find((each) => each.name === column.name);
    if (!was)
      changes.push(`ALTER TABLE ${table} ADD ${definitionOf(column)}`, `COMMENT ON COLUMN ${table}.${name} IS ${mark}`);
    else if (was.type !== column.type)
      changes.push(
        `ALTER TABLE ${table} ALTER ${name} TYPE ${column.type} USING ${was.type === "text" ? "NULL" : name}::${column.type}`,
      );
  }
  // No row may come to refer to one of ours between the check and the change.
  await session.query([...changes, `LOCK TABLE ${table} IN EXCLUSIVE MODE`].join(";"));
}
async function fill(session: Session, table: string, columns: readonly Column[], rows: Sheet["rows"]): Promise<void> {
  const arrays = columns.map(({ type }, at) => `$${at + 1}::${type}[]`);
  const insert = `INSERT INTO ${table} SELECT * FROM unnest(${arrays.join(", ")})`;
  let batch: (readonly Cell[])[] = [];
  let size = 0;
  const flush = async (): Promise<void> => {
    await session.query(
      insert,
      columns.map((_, at) => batch.map((row) => storable(row[at]))),
    );
    [batch, size] = [[], 0];
  };
  for (const row of rows) {
    batch.push(row);
    for (const cell of row) size += String(cell).length + 8;
    if (size > BATCH_CHARACTERS) await flush();
  }
  await flush();
}

/** PostgreSQL's text cannot hold a NUL. */
function storable(cell: Cell | undefined): Cell {
  return typeof cell === "string" ? cell.replaceAll("\0", "\ufffd") : (cell ?? null);
}
