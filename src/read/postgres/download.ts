// A table is streamed to a temporary file before it is loaded. So a connection that drops fails the load before anything has
// changed, and a slow server holds no lock of ours.
import pg from "pg";
import Cursor from "pg-cursor";
import { FirmgraphError } from "../../model/errors.ts";
import { requireRowSize } from "../limits.ts";
import type { InputFile } from "../open.ts";
import { nameColumns } from "../table.ts";
import { type PostgresAddress, parseAddress } from "./address.ts";
import { type Session, withSession } from "./session.ts";

const ROWS_PER_FETCH = 1000;
/** Values stay the text that the server sends, so that no digit of a bigint, a numeric or a JSON number is lost. */
const AS_TEXT = { getTypeParser: () => (text: string) => text } as pg.CustomTypesConfig;

const TABLE_SQL = `
  SELECT oid::regclass::text AS name, relname AS source, (
    SELECT attname FROM pg_index JOIN pg_attribute ON attrelid = indrelid AND attnum = indkey[0]
    WHERE indrelid = pg_class.oid AND indisprimary AND indnkeyatts = 1
  ) AS key
  FROM pg_class WHERE oid = coalesce(to_regclass($1), to_regclass(quote_ident($1)))`;

interface Relation {
  /** Quoted by the server. */
  readonly name: string;
  readonly source: string;
  readonly key: string | null;
}

/** `save` writes the lines to a file, and gives its path. */
export function download(given: string, save: (lines: AsyncIterable<string>) => Promise<string>): Promise<InputFile> {
  const address = parseAddress(given);
  if (Boolean(address.table) === Boolean(address.query)) {
    const remedy = "Give --table or --query to ingest, or end the address in ?table=NAME";
    throw new FirmgraphError("USAGE", `A PostgreSQL address needs either a table or a query. ${remedy}.`);
  }
  return withSession(address, "Nothing was loaded.", async (session) => {
    await session.query("BEGIN READ ONLY");
    const table = await findTable(session, address);
    const label = `${table?.name ?? "the query"} in ${session.database}`;
    const { rows } = await session.query("SELECT oid FROM pg_type WHERE typcategory = 'A' AND typdelim = ','");
    const arrays = new Set<number>(rows.map(({ oid }) => oid));
    const select = address.query ?? `SELECT * FROM ${table?.name}`;
    const cursor = session.query(new Cursor<(string | null)[]>(select, [], { rowMode: "array", types: AS_TEXT }));
    let columns: string[] = [];
    async function* lines(): AsyncGenerator<string> {
      for (let line = 1; ; line += ROWS_PER_FETCH) {
        const result = await fetchRows(cursor);
        columns = nameColumns(result.fields.map(({ name }) => name));
        const cells = result.rows.map((row) =>
          row.map((text, at) => cellOf(text, result.fields[at].dataTypeID, arrays)),
        );
        for (const [at, row] of cells.entries()) requireRowSize(label, line + at, row);
        yield cells.map((row) => `${JSON.stringify(row)}\n`).join("");
        if (cells.length < ROWS_PER_FETCH) return;
      }
    }
    const path = await save(lines());
    // The server answers this only if it has sent every row.
    await session.query("COMMIT");
    const heading = { format: "PostgreSQL", columns, key: table?.key ?? undefined };
    return { path, label, source: table?.source ?? "query", heading };
  });
}

async function findTable(session: Session, { table }: PostgresAddress): Promise<Relation | undefined> {
  if (!table) return undefined;
  const isPlain = /^("[^"]+"|[^\s".]+)(\.("[^"]+"|[^\s".]+))?$/.test(table);
  const { rows } = await session.query<Relation>(TABLE_SQL, [isPlain ? table : pg.escapeIdentifier(table)]);
  if (rows.length) return rows[0];
  throw new FirmgraphError(
    "NOT_FOUND",
    `${session.database} has no table or view ${table}. Write it as in SQL: SCHEMA.NAME.`,
  );
}

/** The cursor's promise gives the rows without their fields. */
function fetchRows(cursor: Cursor<(string | null)[]>): Promise<{ rows: (string | null)[][]; fields: pg.FieldDef[] }> {
  return new Promise((resolve, reject) =>
    cursor.read(ROWS_PER_FETCH, (error, rows, result) =>
      error ? reject(error) : resolve({ rows, fields: result.fields }),
    ),
  );
}

const parseTextArray: (text: string) => unknown[] = pg.types.getTypeParser(1009 as number);

/** An array becomes a JSON list of texts, which the fields that take several values read as such. */
function cellOf(text: string | null, type: number, arrays: ReadonlySet<number>): string {
  if (text === null) return "";
  if (type === pg.types.builtins.BOOL) return String(text === "t");
  return arrays.has(type) && /^[[{]/.test(text) ? JSON.stringify(parseTextArray(text)) : text;
}
