import pg from "pg";
import { WHOLE_NUMBERS } from "../engine/steps/tables.ts";
import { FirmgraphError } from "../model/errors.ts";
import type { PostgresAddress } from "../read/postgres/address.ts";
import { type Session, withSession } from "../read/postgres/session.ts";
import type { Cell, Sheet } from "./sheet.ts";

export interface NamedSheet {
  readonly name: string;
  /** It is called when its turn comes, since a connection reads one table at a time. */
  open(): Sheet;
}

interface Column {
  readonly name: string;
  readonly type: string;
}

/** A table's comment tells ours from a user's own of the same name. */
const MARK = "Written by firmgraph, and replaced by each export.";
const BATCH_CHARACTERS = 2_000_000;
const LONGEST_NAME_BYTES = 63;

const EXISTING_SQL = `
  SELECT obj_description(oid, 'pg_class') AS comment, (
    SELECT json_agg(json_build_object('name', attname, 'type', format_type(atttypid, NULL)) ORDER BY attnum)
    FROM pg_attribute WHERE attrelid = pg_class.oid AND attnum > 0 AND NOT attisdropped
  ) AS columns
  FROM pg_class WHERE oid = to_regclass($1)`;

/** Replaces tables in one transaction, and returns their names. Until it ends, readers see the old rows. */
export function writeTables(
  address: PostgresAddress,
  sheets: readonly NamedSheet[],
  force: boolean,
): Promise<string[]> {
  return withSession(address, "Its tables are as they were.", async (session) => {
    await session.query("BEGIN");
    // Two exports at once would each keep the rows that the other has added.
    await session.query("SELECT pg_advisory_xact_lock(hashtext('firmgraph export'))");
    const written: string[] = [];
    for (const { name, open } of sheets) {
      const table = await qualify(session, name);
      const sheet = open();
      const columns = columnsOf(sheet);
      await makeEmpty(session, table, columns, force);
      await fill(session, table, columns, sheet.rows);
      written.push(table);
    }
    await session.query("COMMIT");
    return written;
  });
}

async function qualify(session: Session, name: string): Promise<string> {
  const { rows } = await session.query(
    `SELECT quote_ident(coalesce(parts[cardinality(parts) - 1], current_schema())) || '.' ||
       quote_ident(parts[cardinality(parts)]) AS name
     FROM parse_ident($1) AS parts`,
    [name],
  );
  if (rows[0].name) return rows[0].name;
  throw new FirmgraphError("NOT_FOUND", `${session.database} has no such schema. Create it first, with CREATE SCHEMA.`);
}

function columnsOf({ columns, numbers = [], decimals = [] }: Sheet): Column[] {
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

/** A table that has the right columns is kept, with its grants, its indexes and the views on it. */
async function makeEmpty(session: Session, table: string, columns: readonly Column[], force: boolean): Promise<void> {
  const [existing] = (await session.query(EXISTING_SQL, [table])).rows;
  if (existing && existing.comment !== MARK && !force) {
    const remedy = "Name another table or schema, or replace it with export --force";
    throw new FirmgraphError("REFUSED", `${table} exists, and was not written by firmgraph. ${remedy}.`);
  }
  const fits = JSON.stringify(existing?.columns) === JSON.stringify(columns);
  if (fits) await session.query(`DELETE FROM ${table}`);
  else {
    const definitions = columns.map(({ name, type }) => `${pg.escapeIdentifier(name)} ${type}`);
    await session.query(`DROP TABLE IF EXISTS ${table}; CREATE TABLE ${table} (${definitions.join(", ")})`);
  }
  if (!fits || existing.comment !== MARK) await session.query(`COMMENT ON TABLE ${table} IS ${pg.escapeLiteral(MARK)}`);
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
