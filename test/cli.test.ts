import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { CLI, cliIn, ROOT } from "./support/cli.ts";
import { scratch, writeFile } from "./support/database.ts";
import { shop, times } from "./support/invented.ts";

const ROWS = [shop(1), shop(2), { name: "Alder \u001b[31mBakery", phone: "4.42E+11", city: "Leeds" }].map(
  (row, id) => ({ id, ...row }),
);

function loaded() {
  const folder = scratch();
  const run = cliIn(folder);
  return { folder, run, ingested: run("ingest", writeFile(folder, "shops.csv", ROWS)) };
}

it("ingests with progress on stderr and a summary on stdout", () => {
  const { status, stdout, stderr } = loaded().ingested;
  expect([status, stderr]).toEqual([0, "reading…\nmatching…\ngrouping…\nsaving…\n"]);
  expect(stdout).toMatch(/shops: 3 rows read: 3 added, 0 rejects/);
  expect(stdout).toMatch(/phone +← phone +\(1 unusable\)/);
  expect(stdout).toMatch(/3 records: 2 companies, 3 locations\.\n$/);
});

it("searches, shows, explains and exports", () => {
  const { run, folder } = loaded();
  const { id } = run.json("search", "norvale").items[0];
  expect(run("search", "norvale").stdout).toMatch(/Norvale .*norvale\.com +2 +2/);
  expect(run("search", "alder").stdout).not.toContain("\u001b");
  expect(run("show", id).stdout).toMatch(/name +Norvale\n +from shops:\d: all 2 records that have one agree/);
  expect(run("show", "shops:2").stdout).toMatch(/As read[\s\S]*4\.42E\+11/);
  expect(run("why", "shops:0", "shops:1").stdout).toMatch(
    /One company\. An edge joins them[\s\S]*Different locations[\s\S]*the same domain/,
  );
  expect(run("export", "membership", "--out", "m.csv").status).toBe(0);
  expect(readFileSync(join(folder, "m.csv"), "utf8")).toBe(run("export", "membership").stdout);
  expect(run("evaluate", "--truth", writeFile(folder, "t.csv", "a,b,same_company\n0,1,1\n")).stdout).toMatch(
    /pairwise +1\.000 +1\.000 +1\.000/,
  );
});

it("corrects, and tells the history", () => {
  const { run, folder } = loaded();
  expect(run("merge", "C1", "C2", "--dry-run").stdout).toMatch(/^Preview: [\s\S]*nothing was changed/);
  expect(run("merge", "C1", "C2", "--author", "steward", "--note", "one owner").stdout).toMatch(/^Decision 1: /);
  expect(run("split", "shops:2")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("contradicts decision 1, by steward"),
  });
  expect(run("split", "shops:2", "--supersede").stdout).toContain("It supersedes decision 1");
  expect(run("undo", "2").stdout).toMatch(/^Decision 2 undone/);
  expect(run.json("set", "C1", "name", "Tosca").companies[0].name).toBe("Tosca");
  expect(run("decisions").stdout).toMatch(/\(undone\) record shops:2 split out[\s\S]*one owner/);
  expect(run("history", "C1").stdout).toContain("C2 merged into C1");
  expect(run("upsert", "shops:3", "name=Norvale", "website=norvale.com").stdout).toContain("shops:3 is in company C1");
  expect(run("delete", "shops:3").stdout).toContain("1 record deleted");
  expect(run.json("runs").items.map(({ kind }) => kind)).toEqual([
    "delete",
    "upsert",
    "decision",
    "undo",
    "decision",
    "decision",
    "ingest",
  ]);
  expect(run("changes", "--entity", "record", "--limit", "100").stdout).toMatch(/shops:3 deleted\nUp to date/);
  expect(run("review").stdout).toBe("Nothing waits for review.\n");
  expect(run("check").stdout).toMatch(/^OK: 3 records, 1 company/);

  run("decisions", "export", "--out", "decisions.json");
  run("ingest", "shops.csv", "--db", "other.db");
  expect(run("decisions", "import", "decisions.json", "--db", "other.db").stdout).toMatch(/^Imported 3 decisions/);
  run("backup", "copy.db", "--db", "other.db");
  expect(run.json("search", "tosca", "--db", "copy.db").items).toHaveLength(1);
  expect(run("config", `${ROOT}examples/exact-keys.json`).stdout).toContain("resolved again");
  expect(run.json("config").match.keys).toHaveLength(3);
  expect(run("sources", "remove", "shops").stdout).toContain("3 records deleted");
  expect(run("sources").stdout).toBe("No sources yet.\n");
  expect(readdirSync(folder).filter((name) => name.endsWith(".tmp"))).toEqual([]);
});

it.each([
  [["frobnicate"], 2, /unknown command/],
  [["ingest"], 2, /missing required argument/],
  [["ingest", "shops.csv", "--map", "nmae=x"], 2, /The fields are: name, /],
  [["ingest", "shops.csv", "--source", "a:b"], 2, /cannot name a source/],
  [["export", "everything"], 2, /Allowed choices/],
  [["serve", "--port", "http"], 2, /Give a port/],
  [["ingest", "missing.csv"], 1, /^error: missing.csv does not exist/],
  [["ingest", "shops.csv", "--config", "shops.csv"], 1, /shops.csv is not JSON/],
  [["search", "acme"], 1, /There is no database at firmgraph.db/],
])("answers %j with exit code %i and leaves no database", (parameters, code, message) => {
  const folder = scratch();
  writeFile(folder, "shops.csv", ROWS);
  const { status, stderr } = cliIn(folder)(...parameters);
  expect([status, stderr, existsSync(join(folder, "firmgraph.db"))]).toEqual([
    code,
    expect.stringMatching(message),
    false,
  ]);
});

it("gives an error as JSON when asked for JSON", () => {
  const { stdout, status } = loaded().run("show", "C99", "--json");
  expect([status, JSON.parse(stdout).error.code]).toEqual([1, "NOT_FOUND"]);
});

it("stops quietly when its reader does", () => {
  const folder = scratch();
  cliIn(folder)("ingest", writeFile(folder, "shops.csv", times(2000, shop)));
  const piped = spawnSync("sh", ["-c", '"$0" "$1" export provenance | head -1', process.execPath, CLI], {
    cwd: folder,
    encoding: "utf8",
  });
  expect([piped.stdout, piped.stderr]).toEqual(["company_id,location_id,field,value,record,reason,lost\n", ""]);
});
