import { describe, expect, it } from "vitest";
import { readCases } from "./support/cases.ts";
import { cliIn } from "./support/cli.ts";
import { openDatabase, resolve, scratch, writeFile } from "./support/database.ts";
import { firmName, phone, shop, times, word } from "./support/invented.ts";

const inLeeds = (name, id) => ({ id, name, city: "Leeds", country: "GB" });

describe("habits", () => {
  const register = times(1500, (at) => inLeeds(`${firmName(at)} Ltd`, at));
  const spellings = (name) => [
    `${name} Ltd`,
    name.toUpperCase(),
    name.slice(0, -2),
    `${name.replace(/.(?= )/, "")} Limited`,
  ];
  const ledger = times(400, (at) => spellings(firmName(at)))
    .flat()
    .map(inLeeds);

  it("tells a register from a ledger, in a profile and in why", async () => {
    const { folder, path, load } = openDatabase();
    await load("register", register);
    await load("ledger", ledger);
    const cli = cliIn(folder);
    expect(cli("profile", "register.csv").stdout).toMatch(/wording 5/);
    expect(cli("profile", "ledger.csv").stdout).toMatch(/wording 1/);
    expect(cli("why", "ledger:0", "ledger:2", "--db", path).stdout).toMatch(/many ways/);
  });

  it("lets a setting overrule what is measured", async () => {
    const scores = [];
    for (const tidiness of [1, 5]) {
      const { firmgraph } = await resolve(["Zalvex Trading", "Zalvex Trading Services"].map(inLeeds), {
        sources: { list: { tidiness } },
      });
      scores.push(firmgraph.why("list:0", "list:1").score.company);
    }
    expect(scores[0]).toBeGreaterThan(scores[1]);
  });

  it("gives the same answers whether a source grew into its habit or came with it", async () => {
    const [grown, whole] = [openDatabase(), openDatabase()];
    for (const rows of [ledger.slice(0, 20), ledger.slice(0, 700), ledger]) await grown.load("ledger", rows);
    await whole.load("ledger", ledger);
    expect(await grown.groups()).toEqual(await whole.groups());
    expect(grown.firmgraph.why("0", "2").score).toEqual(whole.firmgraph.why("0", "2").score);
    expect((await grown.firmgraph.check()).problems).toEqual([]);
  });
});

describe("a source whose rows are each another company", () => {
  it.each([2, 60])("keeps %i equal rows apart, even with a row of another source between them", (count) => {
    const folder = scratch();
    const cli = cliIn(folder);
    writeFile(folder, "register.csv", times(count, (id) => ({ id, ...shop(id % 40) })).concat({ id: "x", ...shop(0) }));
    writeFile(folder, "crm.csv", [{ id: 1, ...shop(0) }]);
    expect(cli("ingest", "register.csv", "--unique").status).toBe(0);
    expect(cli("ingest", "crm.csv").status).toBe(0);
    const rows = cli("export", "membership")
      .stdout.split("\n")
      .filter((line) => line.startsWith("register"));
    expect(new Set(rows.map((line) => line.split(",")[2])).size).toBe(count + 1);
    expect(cli("why", "register:0", "register:x").stdout).toMatch(/each row/);
  });
});

describe("what says nothing of identity", () => {
  const rows = readCases("names.txt")
    .flatMap((each) => each.rows)
    .map(({ category, ...row }) => row);

  it.each([
    ["one category for all", () => ({ category: "General" })],
    ["a description and a date", (at) => ({ description: word(at), updated_at: `2024-01-${10 + (at % 9)}` })],
  ])("changes no company: %s", async (_, more) => {
    const { companies } = await resolve(rows.map((row, at) => ({ ...row, ...more(at) })));
    expect(companies).toEqual((await resolve(rows)).companies);
  });

  it.each([20, 30, 33, 40, 80])("makes one company of %i rows of one name with a phone each", async (count) => {
    const { companies } = await resolve(times(count, (at) => ({ name: "Zalvex Trading Ltd", phone: phone(at) })));
    expect(companies).toHaveLength(1);
  });

  it("makes no location of a row that names no place", async () => {
    expect((await resolve([shop(1), { name: "Norvale", website: "norvale.com" }])).locations).toEqual([[0, 1]]);
  });
});

describe("a chain's list of stores", () => {
  const stores = times(40, (at) => ({ ...shop(at), name: `${word(at)} Plaza`, website: `norvale.com/${word(at)}` }));
  const suggestion = [expect.stringContaining("--set name=CHAIN --map name=")];

  it("is one company if its stores are numbered and on one domain", async () => {
    const { companies, locations } = await resolve(stores.map((row, at) => ({ store_number: 100 + at, ...row })));
    expect([companies.length, locations.length]).toEqual([1, 40]);
  });

  it("is not taken for one by its domain alone, which may be a portal's", async () => {
    const { companies, summary } = await resolve(stores);
    expect([companies.length, summary.warnings]).toEqual([40, suggestion]);
  });

  it("gets its own name in the flags, where each row adds a mall to that", async () => {
    const { summary } = await resolve(
      stores.map(({ website, ...row }) => ({ ...row, name: `Zalvex Pizza ${row.name}` })),
    );
    expect(summary.warnings).toEqual([expect.stringContaining('--set name="Zalvex Pizza" --map name=')]);
  });

  it("gets the flags that name it, where its rows are named after their towns", async () => {
    const rows = stores.map(({ website, ...row }) => ({ ...row, name: row.city }));
    expect((await resolve(rows)).summary.warnings).toEqual(suggestion);
    const named = await resolve(rows, { sources: { list: { set: { name: "Zalvex" }, map: { name: "" } } } });
    expect([named.companies.length, named.summary.warnings]).toEqual([1, []]);
  });
});
