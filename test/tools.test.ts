import { spawnSync } from "node:child_process";
import { chmodSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { expect, it, onTestFinished } from "vitest";
import { Firmgraph } from "../src/index.ts";
import { CLI, cliIn } from "./support/cli.ts";
import { resolve, scratch, writeFile } from "./support/database.ts";
import { firmName, times } from "./support/invented.ts";

const oneLineError = (pattern) => ({ stderr: expect.stringMatching(new RegExp(`^error: .*${pattern}.*\\n$`)) });

it("fails the check of an empty file, and leaves it empty", async () => {
  const folder = scratch();
  const path = writeFile(folder, "firmgraph.db", "");
  expect(cliIn(folder)("check")).toMatchObject({ status: 1, ...oneLineError("is an empty file") });
  expect(statSync(path).size).toBe(0);
  const firmgraph = new Firmgraph(path);
  onTestFinished(() => firmgraph.close());
  expect(await firmgraph.check()).toMatchObject({ ok: false, problems: ["the file was empty"] });
});

it("says in a line why a backup failed", async () => {
  const { folder, path, firmgraph } = await resolve(times(500, (i) => ({ name: firmName(i) })));
  const backup = (target, db = path) => cliIn(folder)("backup", target, "--force", "--db", db);
  mkdirSync(join(folder, "folder"));
  expect(backup("folder")).toMatchObject(oneLineError("is a folder"));
  for (const target of ["nowhere/copy.db", "list.csv/copy.db", "x".repeat(300), ""])
    expect(backup(target)).toMatchObject({ status: 1, ...oneLineError("could not be written") });

  await firmgraph.backup(join(folder, "damaged.db"));
  const bytes = readFileSync(join(folder, "damaged.db"));
  writeFileSync(join(folder, "damaged.db"), bytes.fill(7, bytes.length / 2));
  expect(backup("copy.db", "damaged.db")).toMatchObject({ status: 1, ...oneLineError("damaged.db is damaged") });
  expect(readdirSync(folder).filter((name) => /copy|tmp/.test(name))).toEqual([]);
});

it.each(["today's", "an earlier"])(
  "reads a read-only database of %s format, and refuses to write to it",
  async (format) => {
    const folder = scratch();
    const path = join(folder, "firmgraph.db");
    writeFileSync(path, gunzipSync(readFileSync(new URL("fixtures/format-2.db.gz", import.meta.url))));
    if (format === "today's") cliIn(folder)("rebuild");
    const before = readFileSync(path);
    chmodSync(path, 0o444);
    chmodSync(folder, 0o555);
    onTestFinished(() => chmodSync(folder, 0o755));
    // Root writes to any file, unless it gives up the right.
    const prefix = process.getuid?.() === 0 ? ["setpriv", "--bounding-set=-dac_override"] : [];
    const [program, ...start] = [...prefix, process.execPath, CLI];
    const run = (...parameters) => spawnSync(program, [...start, ...parameters], { cwd: folder, encoding: "utf8" });
    expect(run("search", "harbor").stdout).toContain("Harbor Dentistry");
    expect(run("export", "companies").stdout).toContain("Norvale");
    expect(run("sql", "SELECT count(*) FROM membership").stdout).toContain("48");
    expect(run("backup", join(scratch(), "copy.db")).status).toBe(0);
    expect(run("delete", "list:0")).toMatchObject({ status: 1, ...oneLineError("cannot be opened for writing") });
    expect([readdirSync(folder), readFileSync(path).equals(before)]).toEqual([["firmgraph.db"], true]);
  },
);

it("stops a query that never ends", async () => {
  const { folder, path } = await resolve([{ name: "Alder" }]);
  const query = "WITH RECURSIVE n (i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT count(*) FROM n";
  expect(cliIn(folder)("sql", "--db", path, "--timeout", "1", "--", query)).toMatchObject({
    status: 1,
    ...oneLineError("time limit of 1 second"),
  });
});
