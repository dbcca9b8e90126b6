// Writes only the rows that differ. A user's tables may refer to ours, and no row of theirs may change by it.
import pg from "pg";
import { FirmgraphError } from "../../model/errors.ts";
import type { Session } from "../../read/postgres/session.ts";

export interface StagedTable {
  /** Both are written as in SQL. */
  readonly table: string;
  /** A temporary table of the rows that `table` is to hold. */
  readonly incoming: string;
  readonly columns: readonly string[];
}

interface ForeignKey {
  readonly name: string;
  readonly child: string;
  readonly own: readonly string[];
  readonly referred: readonly string[];
}

interface Difference extends StagedTable {
  /** A temporary table that pairs each `old` row that differs with its `new` one. Either may be null. */
  readonly pairs: string;
  readonly foreignKeys: readonly ForeignKey[];
}

const namesSql = (table: string, numbers: string): string => `ARRAY(
  SELECT attname::text FROM unnest(${numbers}) WITH ORDINALITY AS listed (number, place)
  LEFT JOIN pg_attribute ON attrelid = ${table} AND attnum = number ORDER BY place)`;

const FOREIGN_KEYS_SQL = `
  SELECT conname AS name, format('%s.%I', relnamespace::regnamespace, relname) AS child,
    ${namesSql("conrelid", "conkey")} AS own, ${namesSql("confrelid", "confkey")} AS referred
  FROM pg_constraint JOIN pg_class ON pg_class.oid = conrelid WHERE contype = 'f' AND confrelid = $1::regclass`;

const UNIQUE_SQL = `
  SELECT ${namesSql("indrelid", "indkey::smallint[]")} AS names
  FROM pg_index WHERE indrelid = $1::regclass AND indisunique ORDER BY NOT indisprimary, indnatts`;

const listOf = (names: readonly string[], alias: string): string =>
  names.map((name) => `${alias}.${pg.escapeIdentifier(name)}`).join();
const IS_OLD = "(t.tableoid, t.ctid) = (p.part, p.old)";

export async function applyDifferences(session: Session, tables: readonly StagedTable[]): Promise<void> {
  const differences: Difference[] = [];
  for (const staged of tables) {
    const difference = await compare(session, staged);
    // A table comes before those that refer to it.
    const child = differences.findIndex(({ table }) => difference.foreignKeys.some((key) => key.child === table));
    differences.splice(child < 0 ? differences.length : child, 0, difference);
  }
  for (const difference of differences) {
    const { table, incoming, columns, pairs, foreignKeys } = difference;
    const names = columns.map(pg.escapeIdentifier).join();
    // A row that leaves may hold a unique value that another takes.
    if (!foreignKeys.length) await remove(session, difference);
    await requireUnreferenced(session, difference, "change");
    await session.query(`
      UPDATE ${table} t SET (${names}) = ROW(${listOf(columns, "i")})
      FROM ${pairs} p JOIN ${incoming} i ON i.ctid = p.new WHERE ${IS_OLD};
      INSERT INTO ${table} (${names})
      SELECT i.* FROM ${pairs} p JOIN ${incoming} i ON i.ctid = p.new WHERE p.old IS NULL ORDER BY p.new`);
  }
  for (const difference of differences.toReversed())
    if (difference.foreignKeys.length) await remove(session, difference);
}

async function compare(session: Session, staged: StagedTable): Promise<Difference> {
  const { table, incoming, columns } = staged;
  const foreignKeys = (await session.query<ForeignKey>(FOREIGN_KEYS_SQL, [table])).rows;
  const key = await keyOf(session, staged, foreignKeys);
  const rowsOf = (from: string): string => `(
    SELECT part, place, key, whole, row_number() OVER (PARTITION BY key) AS copy FROM (
      SELECT t.tableoid AS part, t.ctid AS place, sha256(textsend(ROW(${listOf(key, "t")})::text)) AS key,
        sha256(textsend(ROW(${listOf(columns, "t")})::text)) AS whole FROM ${from} t) hashed)`;
  const pairs = `${incoming}_pairs`;
  await session.query(`
    CREATE TEMP TABLE ${pairs} ON COMMIT DROP AS SELECT a.part, a.place AS old, b.place AS new
    FROM ${rowsOf(table)} a FULL JOIN ${rowsOf(incoming)} b USING (key, copy) WHERE a.whole IS DISTINCT FROM b.whole;
    ANALYZE ${pairs}, ${incoming}`);
  return { ...staged, pairs, foreignKeys };
}

/** The columns by which a row is known again: those that the user refers to or made unique, else our own ids, else all. */
async function keyOf(
  session: Session,
  { table, incoming, columns }: StagedTable,
  foreignKeys: readonly ForeignKey[],
): Promise<readonly string[]> {
  const unique = (await session.query<{ names: string[] }>(UNIQUE_SQL, [table])).rows;
  const candidates = [
    ...foreignKeys.map(({ referred }) => referred),
    ...unique.map(({ names }) => names),
    ...[["record_key"], columns.slice(0, 1), columns.slice(0, 2), columns.slice(0, 3)],
  ];
  for (const names of candidates.filter((each) => each.every((name) => columns.includes(name)))) {
    const repeats = `SELECT FROM ${incoming} i GROUP BY ${listOf(names, "i")} HAVING count(*) > 1 LIMIT 1`;
    if (!(await session.query(repeats)).rowCount) return names;
  }
  return columns;
}

async function remove(session: Session, difference: Difference): Promise<void> {
  await requireUnreferenced(session, difference, "remove");
  await session.query(
    `DELETE FROM ${difference.table} t USING ${difference.pairs} p WHERE ${IS_OLD} AND p.new IS NULL`,
  );
}

async function requireUnreferenced(
  session: Session,
  { table, incoming, columns, pairs, foreignKeys }: Difference,
  action: "change" | "remove",
): Promise<void> {
  for (const { name, child, own, referred } of foreignKeys) {
    const ours = referred.filter((column) => columns.includes(column));
    if (action === "change" && !ours.length) continue;
    const affected = `${table} t JOIN ${pairs} p ON ${IS_OLD} ${
      action === "remove"
        ? "AND p.new IS NULL"
        : `JOIN ${incoming} i ON i.ctid = p.new AND ROW(${listOf(ours, "t")}) IS DISTINCT FROM ROW(${listOf(ours, "i")})`
    }`;
    // The user's table need not be readable while nothing that it could refer to is touched.
    if (!(await session.query(`SELECT FROM ${affected} LIMIT 1`)).rowCount) continue;
    const { rows } = await session.query<{ value: string }>(`
      SELECT DISTINCT concat_ws(':', ${listOf(referred, "t")}) AS value
      FROM ${affected} JOIN ${child} c ON ROW(${listOf(own, "c")}) = ROW(${listOf(referred, "t")}) ORDER BY 1 LIMIT 6`);
    if (!rows.length) continue;
    const shown = rows.map(({ value }, at) => (at < 5 ? value : "and more")).join(", ");
    throw new FirmgraphError(
      "REFUSED",
      `The export would ${action} rows of ${table} that ${child} refers to by the foreign key ${name}: ${shown}. Nothing was written.\n` +
        'Point those rows at today\'s ids, which "firmgraph show ID" gives, or drop the foreign key.',
    );
  }
}
