// The job's steps, in this process. real.test.ts runs them on Spark.

import { spawnSync } from "node:child_process";
import { chmodSync, existsSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { JobContext } from "../../src/engine/spark/context.ts";
import { Inbox, Outbox } from "../../src/engine/spark/mail.ts";
import { connect, Roots } from "../../src/engine/spark/steps/components.ts";
import { parseConfig } from "../../src/model/config.ts";
import { CLI, cliIn } from "../support/cli.ts";
import { openDatabase, scratch, writeFile } from "../support/database.ts";
import { decidedSample } from "../support/decided-sample.ts";
import { firmName, phone, shop, times } from "../support/invented.ts";
import { inOrder, runJob, TABLE_NAMES, tablesOfDatabase, tablesOfJob, withoutIds } from "../support/spark.ts";

it("gives the tables of a load with the same decisions, in any number of partitions, and imports them", async () => {
  const sample = await decidedSample(2000);
  const { inputs, decisions, folder } = sample;
  const names = [...TABLE_NAMES, "provenance"];
  const expected = withoutIds(await tablesOfDatabase(sample, names));
  for (const rows of Object.values(expected)) expect(rows.length).toBeGreaterThan(1);
  for (const [partitions, splitBytes] of [
    [1, undefined],
    [7, 4000],
  ]) {
    const out = join(folder, `out-${partitions}`);
    await runJob({ inputs, out, decisions, partitions, splitBytes, provenance: true });
    expect(withoutIds(await tablesOfJob(out, names))).toEqual(expected);
  }

  const imported = openDatabase();
  await imported.firmgraph.import(join(folder, "out-7"));
  expect(inOrder(await tablesOfDatabase(imported))).toEqual(inOrder(await tablesOfJob(join(folder, "out-7"))));
  expect(await imported.firmgraph.check()).toMatchObject({ problems: [], outdated: false });
  expect(imported.firmgraph.exportDecisions()).toEqual(decisions);
  expect((await imported.firmgraph.ingest(inputs)).changes.record).toMatchObject({
    created: 0,
    updated: 0,
    deleted: 0,
  });
  for (const database of [sample, imported]) {
    await database.firmgraph.undo(1);
    await database.load(
      "more",
      times(5, (at) => shop(at + 258)),
    );
  }
  expect(withoutIds(await tablesOfDatabase(imported))).toEqual(withoutIds(await tablesOfDatabase(sample)));
});

it("follows the configuration as a load does", async () => {
  const database = openDatabase();
  const config = {
    sources: { list: { map: { name: "label" }, set: { country: "US" } } },
    match: {
      threshold: 0.8,
      rules: { phone: "decisive" },
      keys: [{ name: "code", fields: ["code"], level: "location" }],
    },
    fuse: { company: { name: "most_complete" } },
  };
  const rows = times(150, (at) => ({ label: firmName(at), phone: phone(at % 100), code: at % 3 ? "" : "same" }));
  await database.load("list", rows, { config });
  const out = join(database.folder, "out");
  const { companies } = await runJob({ inputs: [join(database.folder, "list.csv")], out, config, partitions: 3 });
  expect(companies).toBeLessThan(100);
  expect(withoutIds(await tablesOfJob(out))).toEqual(withoutIds(await tablesOfDatabase(database)));
});

it("spreads a chain and its hot keys over the partitions", async () => {
  const folder = scratch();
  const inputs = [writeFile(folder, "chain.csv", times(6000, shop))];
  const { companies, stages } = await runJob({ inputs, out: join(folder, "out"), partitions: 8, splitBytes: 40_000 });
  expect(companies).toBe(1);
  const total = (sizes) => sizes.reduce((sum, size) => sum + size, 0);
  const fairShare = Math.max(...stages.map(({ sizes }) => total(sizes))) / 8;
  expect(stages.filter(({ sizes }) => Math.max(...sizes) > fairShare * 1.5)).toEqual([]);
});

it("connects a long path of 52-bit vertices in few rounds", () => {
  const partitions = 50;
  const context = new JobContext({ config: parseConfig({}), layouts: [], decisions: [] });
  const vertex = (at) => 2 ** 51 + ((at * 7919) % 4096);
  let sent = [];
  const out = new Outbox(partitions, (line) => sent.push(line));
  for (let at = 1; at < 4096; at++)
    for (const end of [at - 1, at]) out.numbersFor({ name: "joins" }, vertex(end)).push(vertex(at - 1), vertex(at));
  const tasks = () => {
    out.flush();
    const lines = sent;
    sent = [];
    return times(partitions, (partition) => ({
      context,
      partition,
      partitions,
      out,
      inbox: new Inbox(lines.filter(({ address }) => address === partition)),
    }));
  };
  let rounds = 1;
  while (!tasks().map(connect.run).every(Boolean)) expect(++rounds).toBeLessThan(15);
  const roots = tasks().map((task) => new Roots(task));
  expect(new Set(times(4096, (at) => roots[vertex(at) % partitions].of(vertex(at))))).toEqual(new Set([2 ** 51]));
});

it("keeps ids from run to run, redirects those that merge, and gives them back to records that return", async () => {
  const folder = scratch();
  const rows = [
    ...times(20, (at) => ({ id: `f${at}`, name: firmName(at), phone: phone(at) })),
    ...times(60, (at) => ({ id: `s${at}`, ...shop(at) })),
    ...["Zalvex Holdings plc", "Zalvex UK Ltd"].map((name, at) => ({ id: `z${at}`, name })),
  ];
  let runs = 0;
  const run = async (own) => {
    const [out, previous] = [join(folder, `out-${runs + 1}`), runs ? join(folder, `out-${runs}`) : undefined];
    await runJob({ inputs: [writeFile(folder, "list.csv", own)], out, previous, partitions: 2 + runs++ });
    const { membership, families, redirects } = await tablesOfJob(out, [
      "membership",
      "families",
      ...(previous ? ["redirects"] : []),
    ]);
    return {
      out,
      redirects,
      family: families[0][0],
      ids: Object.fromEntries(membership.map(([, key, ...ids]) => [key, ids])),
    };
  };
  const first = await run(rows);
  const newcomers = ["Quorim Holdings plc", "Quorim UK Ltd"].map((name, at) => ({ id: `n${at}`, name }));
  const merging = { ...rows[3], id: "f2", other_names: rows[2].name };
  const second = await run([newcomers[0], merging, ...rows.slice(3).reverse()]);
  const [kept, retired] = [first.ids.f2[0], first.ids.f3[0]].sort((a, b) => a.slice(1) - b.slice(1));
  expect([second.ids.f2[0], second.ids.f3[0], second.family]).toEqual([kept, kept, first.family]);
  expect(second.redirects).toEqual(
    expect.arrayContaining([
      [retired, kept],
      [first.ids.f0[0], null],
    ]),
  );
  for (const { id } of rows.slice(4)) expect(second.ids[id]).toEqual(first.ids[id]);
  expect(Object.values(first.ids).flat()).not.toContain(second.ids.n0[0]);

  const third = await run([rows[0], { id: "f1", name: "Another Business" }, merging, ...rows.slice(3)]);
  expect(third.ids.f0).toEqual(first.ids.f0);
  expect([first, second].flatMap(({ ids }) => Object.values(ids).flat())).not.toContain(third.ids.f1[0]);

  const { firmgraph } = openDatabase();
  await firmgraph.import(third.out);
  await firmgraph.upsert("list", [
    { key: "n0", values: { name: newcomers[0].name } },
    { key: "x", values: { name: "Orlin" } },
  ]);
  expect([retired, "n0", "x"].map((id) => firmgraph.company(id).id)).toEqual([
    kept,
    second.ids.n0[0],
    `C${Number(third.ids.f1[0].slice(1)) + 1}`,
  ]);
});

it("gives no id to another business because rows were numbered anew", async () => {
  const folder = scratch();
  const idsAfter = async (out, previous, firms) => {
    const inputs = [
      writeFile(
        folder,
        "list.csv",
        firms.map((firm, at) => ({ id: at + 1, name: firmName(firm) })),
      ),
    ];
    await runJob({ inputs, out: join(folder, out), previous: previous && join(folder, previous) });
    return (await tablesOfJob(join(folder, out))).companies.map(([id, name]) => `${id} ${name}`);
  };
  const before = await idsAfter("a", undefined, [1, 2, 3]);
  const after = await idsAfter("b", "a", [1, 3, 2]);
  expect(after.filter((company) => /^C[123] /.test(company))).toEqual(
    before.filter((company) => company.endsWith(firmName(1))),
  );
});

it("refuses by name what cannot work, and leaves nothing behind", async () => {
  const folder = scratch();
  const job = { inputs: [writeFile(folder, "list.csv", "name\nZalvex\n")], out: join(folder, "out") };
  const semantic = { url: "http://127.0.0.1:1/", model: "m" };
  await expect(runJob({ ...job, config: { match: { semantic } } })).rejects.toThrow(/match\.semantic/);
  await expect(runJob({ ...job, previous: folder })).rejects.toThrow(/not the output of "firmgraph spark"/);
  await expect(runJob({ ...job, inputs: [join(folder, "none.csv")] })).rejects.toThrow(/does not exist/);
  await expect(runJob({ ...job, reading: { key: "ref" } })).rejects.toThrow(/has no column "ref"/);
  await expect(runJob({ ...job, inputs: [writeFile(folder, "empty.csv", "")] })).rejects.toThrow(/is empty/);
  expect(readdirSync(folder)).toEqual(["empty.csv", "list.csv"]);
  await runJob(job);
  await expect(runJob(job)).rejects.toThrow(/exists/);

  const used = openDatabase();
  await used.load("other", [{ name: "Orlin" }]);
  await expect(used.firmgraph.import(job.out)).rejects.toThrow(/is in use/);
  rmSync(join(job.out, "state", "members-1"), { recursive: true });
  const fault = /not whole: state\/members-1 has 0 files/;
  await expect(runJob({ ...job, out: join(folder, "next"), previous: job.out })).rejects.toThrow(fault);
  expect(cliIn(folder)("import", "out").stderr).toMatch(fault);
  expect(existsSync(join(folder, "firmgraph.db"))).toBe(false);
});

it("says what to install, and writes a job out for another way of submitting it", () => {
  const folder = scratch();
  const spark = (env) =>
    spawnSync(process.execPath, [CLI, "spark", "a.csv", "--out", "out"], { cwd: folder, env, encoding: "utf8" }).stderr;
  expect(spark({ PATH: folder })).toMatch(/pip install pyspark/);
  writeFile(folder, "spark-submit", "");
  expect(spark({ PATH: folder })).toMatch(/Install Java 17/);
  const { stdout } = cliIn(folder)(
    "spark",
    "a.csv",
    "--out",
    "o",
    "--write-job",
    "job",
    "--master",
    "yarn",
    "--num-executors",
    "9",
    "--files",
    "own.txt",
    "--key",
    "ref",
  );
  expect(stdout).toContain(
    "spark-submit --master yarn --num-executors 9 --files own.txt,job/firmgraph.mjs,job/job.json job/driver.py",
  );
  expect(readdirSync(join(folder, "job"))).toEqual(["driver.py", "firmgraph.mjs", "job.json"]);
  expect(JSON.parse(readFileSync(join(folder, "job/job.json"), "utf8"))).toMatchObject({
    inputs: ["a.csv"],
    reading: { key: "ref" },
  });
});

it("reads an output whose manifest lists no parts, and vouches only for its own job", async () => {
  const folder = scratch();
  const job = { id: "a", inputs: [writeFile(folder, "list.csv", "name\nZalvex\n")], out: join(folder, "out") };
  await expect(runJob({ ...job, isEnquiry: true })).rejects.toThrow(/has failed or is still running/);
  await runJob(job);
  await runJob({ ...job, isEnquiry: true });
  await expect(runJob({ ...job, id: "b", isEnquiry: true })).rejects.toThrow(/has failed or is still running/);
  const { parts: _, ...released } = JSON.parse(readFileSync(join(job.out, "firmgraph.json"), "utf8"));
  writeFile(job.out, "firmgraph.json", JSON.stringify(released));
  await runJob({ ...job, out: join(folder, "next"), previous: job.out });
  expect(await openDatabase().firmgraph.import(job.out)).toMatchObject({ records: 1 });
});

it("takes no silent spark-submit for a success", () => {
  const folder = scratch();
  for (const name of ["spark-submit", "java"]) chmodSync(writeFile(folder, name, "#!/bin/sh\n"), 0o755);
  const { status, stderr } = spawnSync(process.execPath, [CLI, "spark", "a.csv", "--out", "out"], {
    cwd: folder,
    env: { PATH: folder },
    encoding: "utf8",
  });
  expect([status, stderr]).toEqual([1, expect.stringMatching(/no word from the job/)]);
});
