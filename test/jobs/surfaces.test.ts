import { expect, it, onTestFinished, vi } from "vitest";
import { profile } from "../../src/index.ts";
import { cliIn } from "../support/cli.ts";
import { fromCsv, resolve, writeFile } from "../support/database.ts";
import { failure, ROWS, startService } from "../support/service.ts";

it("profiles, attaches, reports, queries and trains through the library", async () => {
  const { firmgraph, folder } = await resolve(ROWS);
  const [file] = await profile([writeFile(folder, "leads.csv", ROWS)]);
  expect(file.rows).toBe(ROWS.length);
  await firmgraph.attach(writeFile(folder, "bills.csv", "vendor,amount\n3,10\n4,5\n"), {
    source: "list",
    record: "vendor",
  });
  const { rows } = await firmgraph.sql("SELECT sum(amount) AS due FROM bills GROUP BY company_id");
  expect(rows).toEqual([[15]]);
  expect(firmgraph.report("places").sections.map(({ name }) => name)).toContain("countries");
  await expect(firmgraph.train()).rejects.toThrow(/20/);
  await firmgraph.detach("bills");
  await expect(firmgraph.sql("SELECT * FROM bills")).rejects.toThrow(/bills/);
});

it("runs SQL for an admin of the service, and cannot write", async () => {
  const { client } = await startService();
  const { rows } = await client.sql.query({ query: "SELECT count(*) AS records FROM membership" });
  expect(rows).toEqual([{ records: ROWS.length }]);
  expect((await failure(client.sql.query({ query: "DELETE FROM main.edges" }))).code).toBe("BAD_REQUEST");
});

it("starts the change feed at now", async () => {
  const { firmgraph } = await resolve(ROWS);
  const { items, nextCursor } = firmgraph.changes({ cursor: "now" });
  expect(items).toEqual([]);
  await firmgraph.upsert("list", [{ key: "new", values: { name: "Orlin Print" } }]);
  expect(firmgraph.changes({ cursor: nextCursor, entity: "company" }).items).toMatchObject([{ kind: "created" }]);
});

it("warns of an unknown key, and still answers", async () => {
  const { client, firmgraph, url, folder, path } = await startService();
  const { items, warnings } = await client.companies.search.query({ contry: "GB" });
  expect([items.length > 3, warnings]).toEqual([true, [expect.stringMatching(/"contry".*"country"/)]]);
  expect(await client.companies.search.query({ country: "GB" })).not.toHaveProperty("warnings");
  const response = await fetch(`${url}/export/companies.csv?contry=GB`);
  expect([response.headers.get("firmgraph-warning"), (await response.text()).length > 0]).toEqual([warnings[0], true]);

  const emitted = vi.spyOn(process, "emitWarning").mockImplementation(() => {});
  onTestFinished(() => emitted.mockRestore());
  firmgraph.search({ contry: "GB" });
  expect(emitted.mock.calls).toEqual([[warnings[0], "FirmgraphWarning"]]);
  for (const command of [["review"], ["changes"], ["search", "quay"], ["locations", "list:9"]])
    expect(cliIn(folder)(...command, "--db", path).stderr).toBe("");
});

it("serves each table under /export, and nothing else", async () => {
  const { url, table } = await startService();
  for (const name of ["locations", "families", "records", "membership", "deduplicated"]) {
    const rows = fromCsv(await (await fetch(`${url}/export/${name}.csv`)).text());
    expect([name, rows.length]).toEqual([name, (await table(name)).length]);
  }
  for (const path of [
    "/export",
    "/export/",
    "/export/firms.csv",
    "/export/companies.pdf",
    "/export/records.csv?source=x",
  ])
    expect([path, (await fetch(url + path)).status]).toEqual([path, 404]);
});
