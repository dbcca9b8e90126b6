import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { cliIn } from "../support/cli.ts";
import { fromCsv, openDatabase, scratch } from "../support/database.ts";
import { droppingAfter, newDatabase } from "../support/postgres.ts";

const MANY = `CREATE TABLE firms AS SELECT 'k' || n AS id, 'Firm ' || md5(n::text) AS name FROM generate_series(1, 3000) n`;

it("reads big integers, numerics, arrays, JSON and dates intact, by the primary key", async () => {
  const { address, name, sql } = await newDatabase(`
    CREATE SCHEMA crm;
    CREATE TABLE crm."Big Accounts" (
      ref bigint PRIMARY KEY, name text, phone text[], owed numeric, ratio float8, extra jsonb, since date,
      updated_at timestamptz, grid bigint[][], active boolean
    );
    INSERT INTO crm."Big Accounts" VALUES
      (9007199254740993, E'Quay "Bakery", 東京\\nLtd', '{+12125550142,"+1 212 555 0143"}', 12345678901234567890.1200,
       0.1::float8 + 0.2, '{"n": 9007199254740993}', '2024-02-01', '2024-02-01 23:30:00.123456-05',
       '{{9007199254740993,NULL}}', true),
      (7, 'Total', NULL, NULL, NULL, NULL, NULL, NULL, '{}', false)`);
  await sql(`ALTER DATABASE ${name} SET DateStyle = German; ALTER DATABASE ${name} SET TimeZone = 'Asia/Tokyo'`);
  const { firmgraph, path, folder } = openDatabase();
  expect(cliIn(folder).json("ingest", address, "--table", 'crm."Big Accounts"', "--db", path)).toMatchObject({
    records: 2,
  });
  const { raw, fields } = firmgraph.record("Big Accounts:9007199254740993");
  expect(raw).toEqual({
    ref: "9007199254740993",
    name: 'Quay "Bakery", 東京\nLtd',
    phone: '["+12125550142","+1 212 555 0143"]',
    owed: "12345678901234567890.1200",
    ratio: "0.30000000000000004",
    extra: '{"n": 9007199254740993}',
    since: "2024-02-01",
    updated_at: "2024-02-02 04:30:00.123456+00",
    grid: '[["9007199254740993",null]]',
    active: "true",
  });
  expect(fields).toMatchObject({
    phone: "+12125550142 | +12125550143",
    updated_at: expect.stringMatching(/^2024-02-02T04:30/),
  });
});

it("loads a query, and then only what has changed", async () => {
  const { address, sql } = await newDatabase(MANY);
  const run = cliIn(scratch());
  const load = () =>
    run.json("ingest", address, "--query", "SELECT * FROM firms WHERE id <> 'k1&2';", "--source", "erp").sources[0];
  expect(run("ingest", address, "--query", "SELECT 1").stderr).toMatch(/Give one with --source/);
  expect(load()).toMatchObject({ source: "erp", added: 3000 });
  await sql("DELETE FROM firms WHERE id = 'k5'; UPDATE firms SET name = 'Quay Bakery' WHERE id = 'k6'");
  expect(load()).toMatchObject({ added: 0, updated: 1, deleted: 1 });
  expect(fromCsv(run("match", `${address}?query=SELECT 'quay bakery' AS name`).stdout)).toMatchObject([
    { match: "match" },
  ]);
});

it("does not take a dropped connection, or a query that fails late, for a shorter table", async () => {
  const { address, name } = await newDatabase(MANY);
  const { firmgraph } = openDatabase();
  await firmgraph.ingest([`${address}?table=firms`]);
  const late = (cell) =>
    `${address}?${new URLSearchParams({ query: `SELECT id, CASE WHEN id = 'k2500' THEN ${cell} ELSE name END AS name FROM firms` })}`;
  for (const faulty of [
    `${await droppingAfter(150_000, name)}?table=firms`,
    late("pg_terminate_backend(pg_backend_pid())::text"),
    late("(name::int)::text"),
  ])
    await expect(firmgraph.ingest([faulty], { source: "firms", force: true })).rejects.toThrow(/Nothing was loaded/);
  expect([firmgraph.sources().items[0].records, firmgraph.runs().items.length]).toEqual([3000, 1]);
});

it("only reads, and says what is wrong with a table or a query", async () => {
  const { address, sql } = await newDatabase(MANY);
  const failure = (...flags) => cliIn(scratch())("ingest", address, "--source", "erp", ...flags).stderr;
  expect(failure("--query", "DELETE FROM firms RETURNING *")).toMatch(/read-only transaction/);
  expect(failure("--query", "COMMIT; DROP TABLE firms")).toMatch(/multiple commands/);
  expect(failure("--table", "firms; DROP TABLE firms")).toMatch(/has no table or view/);
  expect(failure()).toMatch(/either a table or a query/);
  expect(await sql("SELECT count(*)::int FROM firms")).toEqual([{ count: 3000 }]);
});

it("neither stores nor prints a password", async () => {
  const { name } = await newDatabase(MANY);
  const { PGUSER, PGPASSWORD, PGHOST, PGPORT = 5432 } = process.env;
  const at = (password) => `postgres://${PGUSER}:${password}@${PGHOST}:${PGPORT}/${name}`;
  const folder = scratch();
  const run = cliIn(folder);
  const good = [
    run("ingest", at(PGPASSWORD), "--table", "firms", "--json"),
    run("export", "companies", "--out", at(PGPASSWORD), "--json"),
  ];
  const bad = [
    run("ingest", at("hunter2"), "--table", "firms"),
    run("ingest", at("hunter2/hunter2"), "--table", "firms"),
    run("ingest", at("12?hunter2"), "--table", "firms"),
    run("ingest", `postgres://${PGUSER}:hunter2@[/x`, "--table", "firms"),
    run("search", "x", "--db", at("hunter2")),
    run("export", "companies", at("hunter2")),
    run("spark", at("hunter2"), "--out", "out", "--write-job", "job"),
  ];
  expect([good.map(({ status }) => status), bad.filter(({ stderr }) => !stderr.startsWith("error: "))]).toEqual([
    [0, 0],
    [],
  ]);
  expect(bad[0].stderr).toMatch(/password authentication failed/);
  const files = readdirSync(folder).map((file) => readFileSync(join(folder, file), "latin1"));
  const traces = [...good, ...bad].map(({ stdout, stderr }) => stdout + stderr).concat(files);
  expect(traces.filter((text) => text.includes(PGPASSWORD) || text.includes("hunter2"))).toEqual([]);
});

it("passes over a setting of psql's only where it cannot choose the server", async () => {
  const { address } = await newDatabase("CREATE TABLE firms AS SELECT 'Orlin Valves' AS name");
  const { firmgraph } = openDatabase();
  const asked = `${address}?table=firms&target_session_attrs=read-write`;
  expect(await firmgraph.ingest([asked])).toMatchObject({ records: 1 });
  await expect(firmgraph.ingest([`${asked}&host=localhost,localhost`])).rejects.toThrow(/name one host/);
});
