// On real Spark: `npm run test:spark`, with `spark-submit` on the path.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { cliIn } from "../support/cli.ts";
import { openDatabase, scratch, writeFile } from "../support/database.ts";
import { decidedSample } from "../support/decided-sample.ts";
import { parquetOf } from "../support/files.ts";
import { firmName, times } from "../support/invented.ts";
import { inOrder, TABLE_NAMES, tablesOfDatabase, tablesOfJob, withoutIds } from "../support/spark.ts";

const LOCAL = ["--master", "local[2]", "--conf", "spark.ui.enabled=false"];

it("gives the tables of a load, at two numbers of partitions, keeps its ids, and can be imported", async () => {
  const sample = await decidedSample(3000);
  const { folder, firmgraph } = sample;
  const odd = writeFile(folder, "odd [1] 100% é.parquet", parquetOf(times(50, (at) => ({ name: firmName(at + 900) }))));
  await firmgraph.ingest([odd]);
  const run = cliIn(folder);
  const decisions = writeFile(folder, "decisions.json", JSON.stringify(sample.decisions));
  const job = ["spark", ...sample.inputs, odd, "--decisions", decisions, ...LOCAL];
  const names = [...TABLE_NAMES, "provenance"];

  const small = ["--conf", "spark.sql.files.maxPartitionBytes=150000"];
  const { rejects } = run.json(...job, "--out", "first", "--partitions", "3", "--provenance", ...small);
  expect(await sample.table("rejects")).toHaveLength(rejects);
  const first = await tablesOfJob(join(folder, "first"), names);
  expect(withoutIds(first)).toEqual(withoutIds(await tablesOfDatabase(sample, names)));

  run.json(...job, "--out", "second", "--partitions", "2", "--previous", "first", "--by-country");
  const alike = ["membership", "families", "edges"];
  expect(inOrder(await tablesOfJob(join(folder, "second"), alike))).toEqual(
    inOrder(await tablesOfJob(join(folder, "first"), alike)),
  );
  expect(readdirSync(join(folder, "second", "companies"))).toContain("country=US");

  const imported = openDatabase();
  await imported.firmgraph.import(join(folder, "second"));
  expect(inOrder(await tablesOfDatabase(imported, names))).toEqual(inOrder(first));
  expect(await imported.firmgraph.check()).toMatchObject({ problems: [], outdated: false });
});

it("fails with the message of a Node process that fails, and writes nothing", () => {
  const folder = scratch();
  writeFile(folder, "page.csv", "<!doctype html><html></html>");
  const { status, stderr } = cliIn(folder)("spark", "page.csv", "--out", "out", ...LOCAL);
  expect([status, stderr.trim().split("\n").at(-1)]).toEqual([
    1,
    "error: page.csv is XML or HTML, not a table. Save it as CSV, xlsx, JSON or Parquet.",
  ]);
  expect(readdirSync(folder)).toEqual(["page.csv"]);
});
