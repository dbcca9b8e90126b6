import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import Database from "better-sqlite3";
import { describe, expect, it, onTestFinished } from "vitest";
import { generateSample } from "../scripts/sample/generate.ts";
import { Firmgraph } from "../src/index.ts";
import { CLI, cliIn } from "./support/cli.ts";
import { openDatabase, resolve, scratch, shortcuts, writeFile } from "./support/database.ts";
import { shop, times } from "./support/invented.ts";

function tamper(path, sql) {
  const db = new Database(path);
  db.exec(sql);
  db.close();
}

/** A small database, and a larger load for it. */
function loadAhead() {
  const folder = scratch();
  const run = cliIn(folder);
  const { sources } = generateSample(folder, 8000);
  run.json("ingest", writeFile(folder, "shops.csv", times(20, shop)));
  const state = () => ["membership", "companies", "edges"].map((name) => run("export", name).stdout);
  return { folder, run, sources, state, before: state() };
}

describe("a load that dies", () => {
  it("leaves the database as it was, at whatever stage it is killed", async () => {
    const { folder, run, sources, state, before } = loadAhead();
    for (const stage of ["reading", "matching", "grouping", "saving"]) {
      const child = spawn(process.execPath, [CLI, "ingest", ...sources], { cwd: folder });
      child.stderr.on("data", (text) => String(text).includes(stage) && child.kill("SIGKILL"));
      expect(await once(child, "exit")).toEqual([null, "SIGKILL"]);
      expect(state()).toEqual(before);
    }
    expect(run.json("ingest", ...sources).records).toBe(8020);
    expect(run.json("check").ok).toBe(true);
  });

  it("leaves it as it was when space runs out, and says so", () => {
    const { folder, run, sources, state, before } = loadAhead();
    // A limit on the size of files fails a write as a full disk does, and needs no privileges.
    const limited = spawnSync(
      "sh",
      ["-c", `trap '' XFSZ; ulimit -f 2000; exec "$@"`, "sh", process.execPath, CLI, "ingest", ...sources],
      { cwd: folder, encoding: "utf8" },
    );
    expect([limited.status, limited.stderr]).toEqual([
      1,
      expect.stringContaining("the disk is full or failing. Nothing was changed"),
    ]);
    expect(state()).toEqual(before);
    expect(run.json("ingest", ...sources).records).toBe(8020);
  });
});

describe("check", () => {
  it.each([
    [
      "UPDATE companies SET fields = json_set(fields, '$[0]', 'Wrong') WHERE id = 1",
      /company C1 would be updated \(name\)/,
    ],
    ["UPDATE members SET company_id = 1", /would be/],
    ["DELETE FROM edges", /graph would differ \(edges\)/],
    ["DELETE FROM key_pages WHERE page = (SELECT min(page) FROM key_pages)", /graph would differ \(index\)/],
  ])("finds the damage of %s, which a rebuild mends", async (sql, problem) => {
    const { firmgraph, path } = await resolve([shop(1), shop(2), { name: "Alder" }]);
    expect((await firmgraph.check()).ok).toBe(true);
    tamper(path, sql);
    expect(await firmgraph.check()).toMatchObject({
      ok: false,
      problems: expect.arrayContaining([expect.stringMatching(problem)]),
    });
    await firmgraph.rebuild();
    expect((await firmgraph.check()).problems).toEqual([]);
  });

  it("resolves again on the first write after the rules have changed", async () => {
    const { firmgraph, path } = await resolve([shop(1)]);
    tamper(path, "UPDATE settings SET value = 'an earlier release' WHERE name = 'resolver'");
    expect((await firmgraph.check()).outdated).toBe(true);
    expect((await firmgraph.upsert("list", [{ key: "1", values: shop(2) }])).rebuilt).toBe(true);
    expect(await firmgraph.check()).toMatchObject({ ok: true, outdated: false, companies: 1 });
  });
});

describe("a file that is not for this release", () => {
  it.each([
    ["text", (path) => writeFile(path, "", "name,city\nAcme,Leeds\n".repeat(20)), /is not a firmgraph database/],
    ["another program's database", (path) => tamper(path, "CREATE TABLE notes (text)"), /is not a firmgraph database/],
    [
      "a newer format",
      (path) => {
        new Firmgraph(path, { create: true }).close();
        tamper(path, "PRAGMA user_version = 999");
      },
      /written by a newer firmgraph/,
    ],
  ])("is refused untouched: %s", (_, make, message) => {
    const path = join(scratch(), "other.db");
    make(path);
    const before = readFileSync(path);
    expect(() => new Firmgraph(path, { create: true })).toThrow(message);
    expect(readFileSync(path).equals(before)).toBe(true);
  });
});

describe("while another process writes", () => {
  function holdLock(path) {
    const other = new Database(path);
    onTestFinished(() => other.close());
    other.exec("BEGIN IMMEDIATE; UPDATE companies SET fields = json_set(fields, '$[0]', 'Half done')");
    return other;
  }

  it("a writer waits its turn", async () => {
    const { firmgraph, path } = await resolve([shop(1)]);
    const other = holdLock(path);
    const write = firmgraph.upsert("list", [{ key: "1", values: shop(2) }]);
    setTimeout(() => other.exec("ROLLBACK"), 150);
    expect((await write).added).toBe(1);
  });

  it("a writer that may not wait is told why", async () => {
    const { load, path } = openDatabase({ waitSeconds: 0 });
    holdLock(path);
    await expect(load("list", [shop(1)])).rejects.toThrow(/Another process is writing/);
  });

  it("a backup holds the last finished state", async () => {
    const { firmgraph, path, folder } = await resolve([shop(1)]);
    holdLock(path);
    const target = join(folder, "copy.db");
    await firmgraph.backup(target);
    await expect(firmgraph.backup(target)).rejects.toThrow(/exists/);
    await expect(firmgraph.backup(path, { force: true })).rejects.toThrow(/the database itself/);
    await expect(firmgraph.backup(join(folder, "missing", "copy.db"))).rejects.toThrow(/could not be written/);
    const copy = new Firmgraph(target);
    onTestFinished(() => copy.close());
    expect(await shortcuts(copy).table("companies")).toMatchObject([{ name: "Norvale" }]);
    expect((await copy.check()).ok).toBe(true);
  });
});

it.each([
  ["rollback", "2"],
  ["erase", "shops:3"],
])("leaves the database as it was when %s is killed before it commits", async (command, argument) => {
  const folder = scratch();
  const run = cliIn(folder);
  run.json(
    "ingest",
    writeFile(
      folder,
      "shops.csv",
      times(20, (id) => ({ id, ...shop(id) })),
    ),
  );
  run.json("delete", "shops:5");
  const state = () => [["export", "membership"], ["export", "companies"], ["runs"]].map((call) => run(...call).stdout);
  const before = state();
  // The last thing that a run writes is its own row. This makes that never end, with all else done.
  tamper(
    join(folder, "firmgraph.db"),
    `CREATE TRIGGER stall AFTER INSERT ON runs BEGIN
       SELECT count(*) FROM (WITH RECURSIVE forever (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM forever) SELECT n FROM forever);
     END`,
  );
  const killed = spawnSync(process.execPath, [CLI, command, argument], {
    cwd: folder,
    timeout: 5000,
    killSignal: "SIGKILL",
  });
  expect(killed.signal).toBe("SIGKILL");
  tamper(join(folder, "firmgraph.db"), "DROP TRIGGER stall");
  expect([state(), run.json("check").ok, run(command, argument).status]).toEqual([before, true, 0]);
});
