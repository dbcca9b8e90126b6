import { expect, it } from "vitest";
import { cliIn } from "../support/cli.ts";
import { resolve } from "../support/database.ts";
import { firmName, times } from "../support/invented.ts";
import { droppingAfter, newDatabase } from "../support/postgres.ts";
import { ROWS } from "../support/service.ts";

it("writes typed tables, and replaces their rows under a view", async () => {
  const { address, sql } = await newDatabase("CREATE SCHEMA mdm");
  const { firmgraph, folder, path } = await resolve(ROWS);
  const run = () =>
    cliIn(folder)("export", "companies", "membership", "--out", address, "--schema", "mdm", "--db", path);
  expect(run().stdout).toBe("mdm.companies\nmdm.membership\n");
  await sql(
    "CREATE VIEW bakeries AS SELECT name, records + 0 AS records, phone, email FROM mdm.companies WHERE name ~* 'bakery'",
  );
  expect(await sql("SELECT * FROM bakeries")).toEqual([
    { name: "Quay Bakery", records: "2", phone: "+12125550142", email: null },
  ]);
  await firmgraph.split(["list:4"]);
  expect(run().status).toBe(0);
  expect(await sql("SELECT records FROM bakeries")).toEqual([{ records: "1" }, { records: "1" }]);
  expect(await sql("SELECT count(*)::int FROM mdm.membership")).toEqual([{ count: ROWS.length }]);
});

it("keeps users' text and headers as text", async () => {
  const { address, sql } = await newDatabase();
  const [header, long] = ['x"); DROP TABLE y; --', "é".repeat(40)];
  const row = { name: `=O'Brien \\ {"NULL"}`, [header]: "NULL", [`${long}a`]: "007", [`${long}b`]: "b" };
  const { firmgraph } = await resolve([row]);
  expect(await firmgraph.export("records", `${address}?table="My List"`)).toEqual(['public."My List"']);
  const [stored] = await sql('SELECT * FROM "My List"');
  expect([
    stored.name,
    stored[header],
    ...Object.entries(stored).flatMap(([name, cell]) => (name[0] === "é" ? cell : [])),
  ]).toEqual(Object.values(row));
});

it("leaves every table as it was if one cannot be written, and spares a table that is not ours", async () => {
  const { address, name, sql } = await newDatabase("CREATE TABLE locations AS SELECT 'mine' AS note");
  const { firmgraph, table } = await resolve(times(2000, (i) => ({ name: firmName(i) })));
  const count = async () => (await sql("SELECT count(*)::int FROM membership"))[0].count;
  await firmgraph.export("membership", address);
  await firmgraph.delete(["list:0"]);

  await expect(firmgraph.export(["membership", "locations"], address)).rejects.toThrow(/not written by firmgraph/);
  const dropping = await droppingAfter(120_000, name);
  await expect(firmgraph.export(["membership", "companies"], dropping)).rejects.toThrow(/tables are as they were/);
  expect([await count(), await sql("SELECT * FROM locations")]).toEqual([2000, [{ note: "mine" }]]);

  const both = () => firmgraph.export(["membership", "locations"], address, { force: true });
  await Promise.all([both(), both()]);
  expect([await count(), (await sql("SELECT location_id FROM locations")).length]).toEqual([
    1999,
    (await table("locations")).length,
  ]);
});
