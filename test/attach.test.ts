import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { generateReviews } from "../scripts/sample/reviews.ts";
import { groupBy } from "../src/base/collections.ts";
import { attach, detach } from "../src/service/attach/attach.ts";
import { withQuery } from "../src/service/attach/sql.ts";
import { cliIn } from "./support/cli.ts";
import { fromCsv, openDatabase, writeFile } from "./support/database.ts";
import { connect, reportsOf } from "./support/reports.ts";

const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
const near = (value) => expect.closeTo(value, 3);
const readLines = (path) =>
  readFileSync(path, "utf8")
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));

function withTools(database) {
  const connection = connect(database.path);
  return {
    ...database,
    connection,
    report: reportsOf(database.path),
    sql: (query) => withQuery(connection, query, ({ rows }) => [...rows]),
    attach: (name, content, options = {}) => attach(connection, writeFile(database.folder, name, content), options),
  };
}

describe("on files shaped like Yelp's", () => {
  async function loaded() {
    const database = withTools(openDatabase());
    const files = generateReviews(database.folder, { businesses: 400, reviews: 3000, friendships: 4000 });
    await database.firmgraph.ingest([files.businesses]);
    for (const file of [files.reviews, files.friendships]) await attach(database.connection, file, {});
    return { ...database, files };
  }

  it("gives the activity that the files show", async () => {
    const { files, report, table } = await loaded();
    const reviews = readLines(files.reviews);
    const cityOf = new Map(readLines(files.businesses).map((row) => [row.business_id, row.city]));
    const companyOf = new Map((await table("membership")).map((row) => [row.record_key, row.company_id]));
    const byUser = groupBy(reviews, (row) => row.user_id);
    const byCompany = groupBy(reviews, (row) => companyOf.get(row.business_id));
    const lengthOf = (rows) => mean(rows.map(({ text }) => text.length));
    const starsOf = (rows) => mean(rows.map(({ stars }) => stars));
    const [xs, ys] = [[...byUser.values()].map((rows) => rows.length), [...byUser.values()].map(lengthOf)];
    const covariance = (a, b) => mean(a.map((value, i) => value * b[i])) - mean(a) * mean(b);
    const dates = reviews.map(({ date }) => `${date.replace(" ", "T")}Z`).sort();

    const { summary, companies, actors, years, cities } = report("activity", { limit: 10_000 });
    expect(Object.fromEntries(summary)).toEqual({
      rows: 3000,
      rows_with_company: 3000,
      companies: byCompany.size,
      actors: byUser.size,
      mean_text_length: near(lengthOf(reviews)),
      mean_rating: near(starsOf(reviews)),
      first_time: dates[0],
      last_time: dates.at(-1),
      actor_rows_to_text_length_pearson: near(covariance(xs, ys) / Math.sqrt(covariance(xs, xs) * covariance(ys, ys))),
    });
    expect(byCompany.size).toBeLessThan(new Set(reviews.map((row) => row.business_id)).size);
    expect(companies[0][2]).toBe(Math.max(...[...byCompany.values()].map((rows) => rows.length)));
    for (const [id, , rows, rating] of companies)
      expect([rows, rating]).toEqual([byCompany.get(id).length, near(starsOf(byCompany.get(id)))]);
    expect(actors[0]).toEqual([actors[0][0], Math.max(...xs), near(lengthOf(byUser.get(actors[0][0])))]);
    expect(years).toEqual([...groupBy(dates, (date) => date.slice(0, 4))].map(([year, rows]) => [year, rows.length]));
    const byCity = groupBy(reviews, (row) => cityOf.get(row.business_id));
    expect(Object.fromEntries(cities.map((row) => [row[0], row.slice(3)]))).toEqual(
      Object.fromEntries([...byCity].map(([city, rows]) => [city, [rows.length, near(starsOf(rows))]])),
    );
  });

  it("gives the degrees that the file shows", async () => {
    const { files, report } = await loaded();
    const lines = new Set(readFileSync(files.friendships, "utf8").trim().split("\n").slice(1));
    const links = [...lines].map((line) => line.split(",")).filter(([from, to]) => from !== to);
    const nodes = [...new Set(links.flat())];
    const result = report("links");
    for (const [direction, end] of [
      ["out", 0],
      ["in", 1],
    ]) {
      const degreeOf = (node) => links.filter((link) => link[end] === node).length;
      const degrees = nodes.map(degreeOf).sort((a, b) => a - b);
      expect(Object.fromEntries(result.summary)).toMatchObject({
        links: links.length,
        nodes: nodes.length,
        [`top_${direction}_degree`]: degrees.at(-1),
        [`mean_${direction}_degree`]: near(mean(degrees)),
        [`median_${direction}_degree`]: mean([
          degrees[Math.floor((nodes.length - 1) / 2)],
          degrees[Math.floor(nodes.length / 2)],
        ]),
      });
      expect(degreeOf(result[`${direction}_degrees`][0][0])).toBe(degrees.at(-1));
    }
  });
});

async function shops() {
  const database = withTools(openDatabase());
  await database.load("shops", "id,name\na,Quay Bakery\nb,Harbor Dental\nc,Tosca Hall\n");
  return database;
}

const ORDERS = "record_key,total\na,5\nb,7\nb,1\nz,100\n";

it("has totals that follow merges, splits and later loads", async () => {
  const { firmgraph, attach, sql, report } = await shops();
  expect(await attach("orders.csv", ORDERS)).toMatchObject({ kind: "facts", source: "shops", rows: 4, unmatched: 1 });
  await attach("supplies.csv", "from,to\na,c\nb,c\na,b\n", { source: "shops" });
  const totals = async () => [
    (
      await sql("SELECT sum(total) FROM orders JOIN companies USING (company_id) GROUP BY company_id ORDER BY 1")
    ).flat(),
    report("activity").companies.map((row) => row[2]),
    Object.fromEntries(report("links").summary).links,
  ];
  expect(await totals()).toEqual([[5, 8], [2, 1], 3]);
  await firmgraph.merge(["shops:a", "shops:b"]);
  expect(await totals()).toEqual([[13], [3], 1]);
  await firmgraph.split(["shops:a"], { supersede: true });
  await firmgraph.upsert("shops", [{ key: "z", values: { name: "Norvale Tools" } }]);
  expect(await totals()).toEqual([[5, 8, 100], [2, 1, 1], 3]);
});

it("types a column by all its values, and takes any header as text", async () => {
  const { attach, sql } = await shops();
  const rows = `${"a,1,1,1,1\n".repeat(3000)}b,2,2.5,007,12345678901234567\n`;
  const { columns } = await attach("t.csv", `record_key,whole,part,code,"x""; DROP TABLE records"\n${rows}`);
  expect(columns.map(({ type }) => type)).toEqual(["TEXT", "INTEGER", "REAL", "TEXT", "TEXT"]);
  expect(await sql("SELECT * FROM t WHERE whole = 2")).toEqual([
    ["b", 2, 2.5, "007", "12345678901234567", expect.any(Number), expect.any(Number)],
  ]);
});

it("keeps rejects, replaces a table whole, and leaves it as it was when that fails", async () => {
  const { attach, sql, connection } = await shops();
  expect(await attach("follows.csv", "from,to\nx,y\nx,\n")).toMatchObject({ rows: 1, rejects: 1 });
  expect(await sql('SELECT "table", line, cause FROM attached_rejects')).toEqual([["follows", 3, "an end is empty"]]);
  await attach("follows.csv", "from,to\np,q\n");
  await expect(attach("follows.csv", "record_key,stars\na,many\n")).rejects.toThrow(/not all plain numbers/);
  await attach("follows.csv", "from,to\nr,s\n", { dryRun: true });
  expect([await sql("SELECT * FROM follows"), await sql("SELECT * FROM attached_rejects")]).toEqual([[["p", "q"]], []]);
  await detach(connection, "follows", {});
  await expect(sql("SELECT * FROM follows")).rejects.toThrow(/no such table/);
});

it.each([
  ["x.csv", "a,b\n1,2\n", {}, /--record COLUMN/],
  ["companies.csv", ORDERS, {}, /cannot be called "companies"/],
  ["x.csv", ORDERS, { source: "stores" }, /stores/],
  ["x.csv", ORDERS, { actor: "buyer" }, /buyer/],
])("refuses to attach %s with a remedy", async (name, content, options, message) => {
  await expect((await shops()).attach(name, content, options)).rejects.toThrow(message);
});

it("runs no statement that writes", async () => {
  const { sql, folder } = await shops();
  const copy = join(folder, "copy.db");
  for (const query of [
    "DELETE FROM main.records RETURNING id",
    "DROP VIEW companies",
    `VACUUM INTO '${copy}'`,
    `ATTACH '${copy}' AS other`,
    "SELECT 1; DELETE FROM main.records",
  ])
    await expect(sql(query)).rejects.toThrow(/Only a query that reads|The query failed/);
  expect([await sql("SELECT raw ->> 'name' FROM records WHERE record_key = 'c'"), existsSync(copy)]).toEqual([
    [["Tosca Hall"]],
    false,
  ]);
});

it("attaches, shows the schema and queries from the command line", async () => {
  const { folder, path } = await shops();
  const run = (...parameters) => cliIn(folder)(...parameters, "--db", path).stdout;
  writeFile(folder, "orders.csv", "shop,note\na,=1+1\n");
  expect(run("attach", "orders.csv", "--record", "shop")).toContain("orders: 1 row of facts");
  const views = JSON.parse(run("sql", "--json"));
  const docs = readFileSync(new URL("../docs/reports.md", import.meta.url), "utf8");
  expect(views.at(-1).columns.map(({ name }) => name)).toEqual(["shop", "note", "company_id", "location_id"]);
  for (const { name } of views.slice(0, -1)) expect(docs).toContain(`\n| \`${name}\` `);
  expect(fromCsv(run("sql", "SELECT note FROM orders", "--format", "csv"))).toEqual([{ note: "'=1+1" }]);
  expect(run("sql", "SELECT name FROM orders JOIN companies USING (company_id)")).toBe("name\nQuay Bakery\n");
});
