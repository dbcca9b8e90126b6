// Each fixture is a database of invented records as an earlier format stored it, and what was read from it then.
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import Database from "better-sqlite3";
import { expect, it, onTestFinished } from "vitest";
import { versionOf } from "../src/base/packages.ts";
import { Firmgraph } from "../src/index.ts";
import { NORMALISING_PACKAGES, WORD_LISTS } from "../src/normalize/ingredients.ts";
import { CLI, cliIn, ROOT } from "./support/cli.ts";
import { openDatabase, resolve, scratch, shortcuts, writeFile } from "./support/database.ts";
import { firmName, phone, shop, times } from "./support/invented.ts";

const fixture = (name) => gunzipSync(readFileSync(new URL(`fixtures/${name}.gz`, import.meta.url)));
const EARLIER_FORMATS = times(readdirSync(`${ROOT}migrations`).length - 1, (at) => at + 1);

function openFixture(format) {
  const folder = scratch();
  const firmgraph = new Firmgraph(writeFile(folder, "firmgraph.db", fixture(`format-${format}.db`)));
  onTestFinished(() => firmgraph.close());
  return { firmgraph, cli: cliIn(folder), ...shortcuts(firmgraph, folder) };
}

it.each(EARLIER_FORMATS)("opens a database of format %i whole", async (format) => {
  const before = JSON.parse(fixture(`format-${format}.json`).toString());
  const { firmgraph, exportText } = openFixture(format);
  for (const [name, text] of Object.entries(before.exports)) expect(await exportText(name)).toBe(text);
  expect(firmgraph.exportDecisions()).toEqual(before.decisions);
  expect(firmgraph.decisions().items).toEqual(before.log);
  expect(firmgraph.history("C1").items).toMatchObject(before.history);
  expect(firmgraph.changes({ limit: 100 }).items).toMatchObject(before.changes);
});

it("goes on from format 1 with the same ids and decisions", async () => {
  const { firmgraph } = openFixture(1);
  const { rebuilt } = await firmgraph.upsert("chain", [{ key: "7", values: shop(7) }]);
  const { decision } = await firmgraph.split(["chain:5"]);
  expect([rebuilt, decision.recordCount]).toEqual([true, 39]);
  const companies = ["chain:0", "chain:7", "chain:3", "chain:5"].map((ref) => firmgraph.record(ref).companyId);
  expect(companies).toEqual(["C1", "C1", "C5", "C6"]);
  expect(firmgraph.company("list:1").name).toBe("Harbor Dentistry");
  expect(await firmgraph.check()).toMatchObject({ problems: [], outdated: false });
});

it("says that a rebuild is needed until there is one, and shows what it would change", async () => {
  const { firmgraph, cli, exportText } = openFixture(2);
  const warnings = () => [firmgraph.match(shop(1)).warnings, firmgraph.why("list:0", "list:1").warnings].flat();
  expect(warnings()).toEqual(times(2, () => expect.stringContaining("firmgraph rebuild")));
  expect(cli("why", "list:0", "list:2").stdout).toMatch(
    /^Warning: .*rebuild.*kept apart by the rules of another release/s,
  );

  const before = await exportText("membership");
  expect(cli("rebuild", "--dry-run").stdout).toMatch(/C1 Tarvalin \w+ Ltd +loses records to +C\d+ Tarvalin/);
  expect(await exportText("membership")).toBe(before);

  expect(cli("set", "list:2", "phone", "+15185550142").stderr).toMatch(
    /^The database was resolved by another release.*matching…/s,
  );
  expect([warnings(), cli("undo", "4").stderr]).toEqual([[], ""]);
  expect(firmgraph.company("list:3")).toMatchObject({ name: "Harbor Dentistry", recordCount: 2 });
  expect(firmgraph.company("chain:3").recordCount).toBe(1);
  expect((await firmgraph.check()).problems).toEqual([]);
});

it.each(["rebuild", "ingest"])("says how a mapping would differ now, and lets %s take that up", async (command) => {
  const { firmgraph, load } = openFixture(2);
  const rows = times(4, (id) => ({ id, name: firmName(id), "Телефон (раб.)": phone(id).slice(2), country: "US" }));
  const write = (options) => (command === "rebuild" ? firmgraph.rebuild(options) : load("suppliers", rows, options));
  expect((await write()).warnings).toEqual([
    expect.stringMatching(/phone from "Телефон \(раб.\)", not nothing.*--redetect/),
  ]);
  expect(firmgraph.record("suppliers:1").fields.phone).toBeUndefined();
  expect((await write({ redetect: true, threads: 2 })).rebuilt).toBe(true);
  expect(firmgraph.company("suppliers:1").fields.phone).toBe(phone(1));
  expect([(await write()).warnings, (await firmgraph.check()).problems]).toEqual([[], []]);
});

it("stamps a result with every word list and package that normalises", () => {
  const folder = `${ROOT}src/normalize/`;
  expect(Object.keys(WORD_LISTS)).toHaveLength(readdirSync(`${folder}data`).length);
  const code = readdirSync(folder).flatMap((name) => (name.endsWith(".ts") ? readFileSync(folder + name, "utf8") : []));
  const used = Object.keys(JSON.parse(readFileSync(`${ROOT}package.json`, "utf8")).dependencies).filter((name) =>
    code.some((text) => !text.includes("NORMALISING_PACKAGES") && new RegExp(`(from |\\()["\`]${name}["/]`).test(text)),
  );
  expect(NORMALISING_PACKAGES).toEqual(used);
  expect(used.map(versionOf)).toEqual(used.map(() => expect.stringMatching(/^\d+\.\d+/)));
});

it("needs a rebuild under another ICU", async () => {
  const { path } = await resolve([{ name: "Alder" }, { name: "Birch" }]);
  const why = (code) =>
    spawnSync(process.execPath, ["--import", `data:text/javascript,${code}`, CLI, "why", "0", "1", "--db", path], {
      encoding: "utf8",
    }).stdout;
  expect(why("")).toMatch(/^list:0/);
  expect(why('Object.defineProperty(process.versions, "icu", { value: "1.0" })')).toMatch(/^Warning: .*rebuild/);
});

it("keeps a source keyed by content when a column is added, though it has one that would now be taken for its key", async () => {
  const { firmgraph, load, table, path } = openDatabase();
  const rows = times(5, (at) => ({ "Vendor No": `V${at * 7}`, name: firmName(at), phone: phone(at) }));
  await load(
    "vendors",
    rows.map((row) => ({ ...row, "Vendor No": "" })),
  );
  const db = new Database(path);
  expect(db.prepare("SELECT key_column FROM layouts").pluck().all()).toEqual([null]);
  db.close();
  await load("vendors", rows);
  const before = await table("membership");
  await load(
    "vendors",
    rows.map((row) => ({ Terms: "30", ...row })),
  );
  expect([await table("membership"), firmgraph.sources().items[0].records]).toEqual([before, 5]);
});
