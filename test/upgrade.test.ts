// Each fixture is a database of invented records as an earlier format stored it, and what was read from it then.
import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { expect, it, onTestFinished } from "vitest";
import { Firmgraph } from "../src/index.ts";
import { scratch, shortcuts, writeFile } from "./support/database.ts";
import { shop } from "./support/invented.ts";

const fixture = (name) => gunzipSync(readFileSync(new URL(`fixtures/${name}.gz`, import.meta.url)));

it("opens a database of format 1 whole, and goes on from it with the same ids and decisions", async () => {
  const before = JSON.parse(fixture("format-1.json").toString());
  const firmgraph = new Firmgraph(writeFile(scratch(), "old.db", fixture("format-1.db")));
  onTestFinished(() => firmgraph.close());
  const { exportText } = shortcuts(firmgraph);
  for (const [name, text] of Object.entries(before.exports)) expect(await exportText(name)).toBe(text);
  expect(firmgraph.exportDecisions()).toEqual(before.decisions);
  expect(firmgraph.decisions().items).toEqual(before.log);
  expect(firmgraph.history("C1").items).toEqual(before.history);
  expect(firmgraph.changes({ limit: 100 }).items).toMatchObject(before.changes);

  const { rebuilt } = await firmgraph.upsert("chain", [{ key: "7", values: shop(7) }]);
  const { decision } = await firmgraph.split(["chain:5"]);
  expect([rebuilt, decision.recordCount]).toEqual([true, 39]);
  const companies = ["chain:0", "chain:7", "chain:3", "chain:5"].map((ref) => firmgraph.record(ref).companyId);
  expect(companies).toEqual(["C1", "C1", "C5", "C6"]);
  expect(firmgraph.company("list:1").name).toBe("Harbor Dentistry");
  expect(await firmgraph.check()).toMatchObject({ problems: [], outdated: false });
});
