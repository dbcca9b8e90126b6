// Our tables among a user's own.
import { expect, it } from "vitest";
import { cliIn } from "../support/cli.ts";
import { openDatabase, resolve } from "../support/database.ts";
import { firmName, times } from "../support/invented.ts";
import { newDatabase } from "../support/postgres.ts";

const FIRMS = times(6, (at) => ({ name: firmName(at) }));

it.each(["ON DELETE CASCADE", "ON DELETE SET NULL", ""])("changes no row that refers to ours %s", async (rule) => {
  const { address, sql } = await newDatabase();
  const { firmgraph } = await resolve(FIRMS);
  const run = () => firmgraph.export(["locations", "companies"], address);
  await run();
  const [first, second] = ["0", "1"].map((key) => firmgraph.record(`list:${key}`).companyId);
  await sql(`
    ALTER TABLE companies ADD PRIMARY KEY (company_id);
    ALTER TABLE locations ADD FOREIGN KEY (company_id) REFERENCES companies;
    CREATE TABLE orders (company text REFERENCES companies ${rule});
    INSERT INTO orders VALUES ('${first}')`);
  const versions = () => sql("SELECT xmin::text FROM companies");
  const before = await versions();
  await run();
  expect(await versions()).toEqual(before);

  await firmgraph.upsert("list", [
    { key: "0", values: { name: FIRMS[0].name, city: "Leeds" } },
    { key: "new", values: { name: firmName(50) } },
  ]);
  await firmgraph.delete(["list:1"]);
  await run();
  expect(await sql(`SELECT city FROM companies WHERE company_id IN ('${first}', '${second}')`)).toEqual([
    { city: "Leeds" },
  ]);

  await firmgraph.delete(["list:0"]);
  await expect(run()).rejects.toThrow(
    new RegExp(`remove rows of public.companies that public.orders refers to .*: ${first}`),
  );
  expect([await sql("SELECT * FROM orders"), (await versions()).length]).toEqual([[{ company: first }], 6]);
});

it("keeps a column that the user added, with its values, grants and indexes, while ours come and go", async () => {
  const { address, sql } = await newDatabase();
  const { firmgraph, load } = openDatabase();
  await load(
    "list",
    FIRMS.map((row, at) => ({ id: `k${at}`, ...row })),
  );
  await firmgraph.export("records", address);
  await sql(`ALTER TABLE records ADD note text; UPDATE records SET note = id;
    CREATE INDEX by_note ON records (note); GRANT SELECT ON records TO PUBLIC`);
  await load(
    "list",
    FIRMS.map((row, at) => ({ id: `k${at}`, ...row, city: "York" })),
  );
  await firmgraph.export("records", address);
  expect(await sql("SELECT DISTINCT note = id AS kept, city FROM records")).toEqual([{ kept: true, city: "York" }]);
  expect(
    await sql(
      "SELECT to_regclass('by_note')::text AS index, has_table_privilege('public', 'records', 'SELECT') AS open",
    ),
  ).toEqual([{ index: "by_note", open: true }]);
});

it.each(["membership", "families", "records", "rejects"])("says why %s cannot be written", async (name) => {
  const { address } = await newDatabase(`CREATE TABLE ${name} (note text); CREATE VIEW notes AS SELECT * FROM ${name}`);
  const { firmgraph } = await resolve([{ name: "Quay Bakery", xmin: "1" }]);
  const own = name === "records" && /"xmin" is the name of a system column/;
  await expect(firmgraph.export(name, address)).rejects.toThrow(own || /not written by firmgraph/);
  await expect(firmgraph.export(name, address, { force: true })).rejects.toThrow(own || /other objects depend on it/);
  await expect(firmgraph.export(name, `${address}?table=${"t".repeat(64)}`)).rejects.toThrow(
    /cut the name t+ to 63 bytes/,
  );
});

it("refuses a table whose policy may hide rows, unless told otherwise", async () => {
  const { address, name } = await newDatabase(`
    CREATE TABLE firms AS SELECT n AS id, 'Firm ' || md5(n::text) AS name FROM generate_series(1, 50) n;
    ALTER TABLE firms ENABLE ROW LEVEL SECURITY; CREATE POLICY most ON firms USING (id > 4)`);
  const { folder, path } = openDatabase();
  const limited = `postgresql+psycopg2:///postgres?dbname=${name}&options=-c%20role%3Dpg_read_all_data`;
  const run = (...more) => cliIn(folder)("ingest", ...more, "--table", "firms", "--db", path, "--json");
  expect(JSON.parse(run(address).stdout).records).toBe(50);
  const refusal = run(limited);
  expect([refusal.status, refusal.stdout + refusal.stderr]).toEqual([
    1,
    expect.stringMatching(/row-level security.*BYPASSRLS/s),
  ]);
  expect(JSON.parse(run(limited, "--enable-row-security").stdout).records).toBe(46);
});
