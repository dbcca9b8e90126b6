import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { cliIn } from "./support/cli.ts";
import { openDatabase, toCsv, writeFile } from "./support/database.ts";
import { firmName, phone, shop, times, word } from "./support/invented.ts";

const firm = (i) => ({ name: firmName(i), phone: phone(i), city: word(i + 500) });
const KEYLESS = times(30, firm);
const KEYED = KEYLESS.map((row, i) => ({ id: `k${i}`, ...row }));
const numbered = (rows) => rows.map((row, at) => ({ id: at + 1, ...row }));
const jsonLines = (rows) => rows.map((row) => `${JSON.stringify(row)}\n`).join("");
const plainCsv = (rows) => toCsv(rows).replaceAll('"', "");
const without = (rows, column) => rows.map(({ [column]: _, ...row }) => row);

async function loaded(content, options) {
  const database = openDatabase();
  await database.load("list", content, options);
  const membership = () => database.exportText("membership");
  const namesById = async () =>
    Object.fromEntries((await database.table("companies")).map((row) => [row.company_id, row.name]));
  const expectRefused = async (tonight, message, flags) => {
    const before = await database.exportText("locations");
    await expect(database.load("list", tonight, flags)).rejects.toMatchObject({
      code: "REFUSED",
      message: expect.stringMatching(message),
    });
    expect(await database.exportText("locations")).toBe(before);
  };
  return { ...database, membership, namesById, expectRefused };
}

describe.each([
  ["ids", KEYED],
  ["no ids", KEYLESS],
  ["row numbers", numbered(KEYLESS)],
])("a source with %s", (_, rows) => {
  it.each([
    ["quoted CSV", toCsv],
    ["plain CSV", plainCsv],
    ["JSON Lines", jsonLines],
  ])("is refused wherever its %s breaks off in a row", async (_, save) => {
    const { load, expectRefused } = await loaded(save(rows));
    const [whole, start, end] = [save(rows), save(rows.slice(0, 20)).length, save(rows.slice(0, 21)).length];
    for (let cut = start + 1; cut < end - 1; cut++)
      await expectRefused(whole.slice(0, cut), /breaks off in the middle of line 2[12]/);
    expect((await load("list", whole.slice(0, start + 3), { force: true })).sources[0].deleted).toBeGreaterThan(8);
  });

  it("may lose whole rows, with no line break at its end or with a footer", async () => {
    const footed = (count) => `${plainCsv(rows.slice(0, count))}(${count} rows affected)`;
    const { load } = await loaded(footed(30));
    expect((await load("list", footed(28))).sources[0].deleted).toBe(2);
    expect((await load("list", plainCsv(rows.slice(0, 25)).trim())).sources[0].deleted).toBe(3);
  });

  it.each([
    ["stray cells", plainCsv, (line) => `stray,cells,${line}`],
    ["an open quote", plainCsv, (line) => `"${line}`],
    ["a lost cell", plainCsv, (line) => line.replace(/,[^,]*$/, "")],
    ["broken JSON", jsonLines, (line) => line.slice(1)],
  ])("keeps the records of rows with %s, and deletes those that have none", async (_, save, spoil) => {
    const { load, membership } = await loaded(save(rows));
    const tonight = save(rows.slice(0, 29))
      .split("\n")
      .map((line, at) => (at === 5 || at === 9 ? spoil(line) : line));
    expect(await load("list", tonight.join("\n"))).toMatchObject({
      records: 29,
      sources: [{ rejects: 2, deleted: 1 }],
      warnings: [expect.stringContaining("2 of the rejected rows had stored records")],
    });
    const before = await membership();
    expect((await load("list", save(rows.slice(0, 29)))).sources[0].unchanged).toBe(29);
    expect(await membership()).toBe(before);
  });

  it("is refused if a column that gave a field is gone or blank, unless that is meant", async () => {
    const { load, expectRefused, firmgraph } = await loaded(rows);
    await expectRefused(without(rows, "name"), /the column "name"/);
    await expectRefused(without(rows, "city"), /lost the column "city"/);
    await expectRefused(jsonLines(without(rows, "city")), /lost the column "city"/);
    await expectRefused(
      rows.map((row) => ({ ...row, phone: "" })),
      /lost the column "phone", or its values/,
    );
    await load(
      "list",
      rows.map(({ city, ...row }) => ({ ...row, Town: city })),
    );
    await load(
      "list",
      rows.map(({ city, ...row }) => ({ ...row, c7: city })),
      { map: { city: "c7" } },
    );
    expect(firmgraph.company("C1").fields.city).toBe(rows[0].city);
    await load("list", without(rows, "city"), { map: { city: "" } });
    expect((await load("list", without(without(rows, "city"), "phone"), { force: true })).records).toBe(30);
  });

  it("gets its ids and decisions back with its records", async () => {
    const { load, membership, firmgraph, table } = await loaded(rows);
    await firmgraph.merge(["C25", "C26"]);
    const before = await membership();
    expect((await load("list", rows.slice(0, 20))).warnings).toEqual([
      expect.stringContaining("decision 1 has lost its records"),
    ]);
    expect(firmgraph.decisions().items[0].hasLostRecords).toBe(true);
    const { nextCursor: cursor } = firmgraph.changes({ limit: 1000 });
    await load("list", rows);
    expect([await membership(), firmgraph.decisions().items[0].hasLostRecords]).toEqual([before, undefined]);
    expect(firmgraph.changes({ cursor, entity: "company" }).items[0]).toMatchObject({ kind: "created", id: "C21" });
    expect(firmgraph.history("C22").items.map(({ kind }) => kind)).toEqual(["created", "deleted", "created"]);
    expect([firmgraph.company("C26").id, firmgraph.search({ query: rows[22].name }).items[0].id]).toEqual([
      "C25",
      "C23",
    ]);
    await firmgraph.removeSource("list");
    await load("list", rows);
    expect([await membership(), (await table("companies")).length, (await firmgraph.check()).problems]).toEqual([
      before,
      29,
      [],
    ]);
  });
});

it("lets a column go that only an upserted record had, or the one record of some JSON", async () => {
  const { load, firmgraph } = await loaded(jsonLines([{ ...KEYED[0], email: "a@alder.com" }, ...KEYED.slice(1)]));
  await load("list", jsonLines(KEYED));
  await firmgraph.upsert("list", [{ values: { ...KEYED[1], website: "alder.com" } }]);
  expect((await load("list", KEYED)).sources[0].updated).toBe(1);
});

it("deletes no more than --max-delete, as a count or a share", async () => {
  const { folder, path, expectRefused, load } = await loaded(KEYED);
  for (const maxDelete of [0, 2, "2", 0.09, "9%"])
    await expectRefused(KEYED.slice(3), /would delete 3 .* allows [02]/, { maxDelete });
  const run = (limit) =>
    cliIn(folder)("ingest", writeFile(folder, "list.csv", KEYED.slice(3)), "--db", path, "--max-delete", limit);
  expect(["1.5", "120%", "some", "2", "10%"].map((limit) => run(limit).status)).toEqual([2, 2, 2, 1, 0]);
  expect((await load("list", KEYED.slice(25), { maxDelete: "100%" })).records).toBe(5);
});

it("gives every record its ids back, whatever a short file had merged or split", async () => {
  const alder = { name: "Alder Trading", city: "Leeds", country: "GB" };
  const pool = [
    ...[{ registration_number: "01234987" }, { registration_number: "07654123" }, {}, { phone: phone(1) }].map(
      (more) => ({ ...alder, ...more }),
    ),
    ...times(6, (i) => ({ name: firmName(i >> 1), phone: phone(i % 3), website: i % 2 ? "" : `${word(i >> 2)}.com` })),
    ...times(4, (i) => ({ website: `${word(i >> 1)}.com`, phone: phone(i) })),
    ...times(25, shop),
  ].map((row, at) => ({ id: `k${at}`, ...row }));
  const columns = Object.fromEntries(pool.flatMap(Object.keys).map((column) => [column, ""]));
  const property = fc.asyncProperty(
    fc.array(fc.subarray(pool, { minLength: 1 }), { minLength: 1, maxLength: 2 }),
    async (nights) => {
      const { load, membership } = await loaded(pool);
      const before = await membership();
      for (const night of nights)
        await load(
          "list",
          night.map((row) => ({ ...columns, ...row })),
          { force: true },
        );
      await load("list", pool);
      expect(await membership()).toBe(before);
    },
  );
  await fc.assert(property, { seed: 15, numRuns: 60 * Number(process.env.PROPERTY_SCALE ?? 1) });
});

it("gives a returning row the key that it had kept through an edit", async () => {
  const { load, membership } = await loaded(KEYLESS);
  const edited = KEYLESS.with(0, { ...KEYLESS[0], city: "Troy" });
  await load("list", edited);
  const before = await membership();
  await load("list", edited.slice(1));
  await load("list", edited);
  expect(await membership()).toBe(before);
});

describe("ids that are row numbers", () => {
  it.each([
    ["a row is put in front", [firm(99), ...KEYLESS]],
    ["a row is put in near the end", KEYLESS.toSpliced(29, 0, firm(99))],
    ["a row is taken out", KEYLESS.toSpliced(1, 1)],
    [
      "the rows are sorted and edited",
      KEYLESS.toReversed().map((row, at) => (at % 5 ? row : { ...row, city: "Troy" })),
    ],
  ])("leave ids and decisions with their businesses when %s", async (_, tonight) => {
    const { load, firmgraph, namesById } = await loaded(numbered(KEYLESS));
    await firmgraph.merge(["list:5", "list:30"]);
    await firmgraph.setField("list:7", "description", "Ours");
    const before = await namesById();
    const { warnings } = await load("list", numbered(tonight), { threads: 2 });
    expect(warnings).toEqual([expect.stringContaining('"id" only numbers the rows')]);
    const after = await namesById();
    expect(Object.keys(before).filter((id) => after[id] && after[id] !== before[id])).toEqual([]);
    const companyOf = (at) =>
      firmgraph.company(`list:${tonight.findIndex(({ name }) => name === KEYLESS[at].name) + 1}`);
    expect([companyOf(4).id, companyOf(29).id, companyOf(6).fields.description]).toEqual(["C5", "C5", "Ours"]);
    expect((await firmgraph.check()).problems).toEqual([]);
  });

  it("take attached facts along, and wait for a row that is taken out or rejected", async () => {
    const { load, firmgraph, folder, path, membership } = await loaded(numbered(KEYLESS));
    const cli = (...parameters) => cliIn(folder).json(...parameters, "--db", path);
    cli("attach", writeFile(folder, "spend.csv", [{ record: 9, amount: 5 }]), "--record", "record");
    await firmgraph.merge(["list:2", "list:3"]);
    const before = await membership();
    await load("list", plainCsv(numbered(KEYLESS.toSpliced(1, 1))).replace("\n12,", "\n12,stray,"));
    expect([firmgraph.company("list:2").recordCount, firmgraph.company("C13").name]).toEqual([1, KEYLESS[12].name]);
    expect(cli("sql", "SELECT company_id FROM spend")).toEqual([{ company_id: 9 }]);
    await load("list", numbered(KEYLESS));
    expect([await membership(), (await firmgraph.check()).problems]).toEqual([before, []]);
  });

  it("do not hand a deleted row's decisions to the next with its number", async () => {
    const { load, firmgraph } = await loaded(numbered(KEYLESS));
    await firmgraph.merge(["list:1", "list:30"]);
    await load("list", numbered(KEYLESS.slice(0, 29)));
    await load("list", numbered(KEYLESS.with(29, firm(99))));
    expect(firmgraph.company("list:30")).toMatchObject({ id: "C31", recordCount: 1 });
  });

  it("do not let another list be written over them", async () => {
    const { expectRefused } = await loaded(numbered(KEYLESS));
    const others = numbered(times(30, (i) => firm(i + 100)));
    await expectRefused(others, /would delete 30 of the 30/);
    await expectRefused(others.slice(0, 12), /only numbers the rows/, { append: true });
  });

  it("are still ids when a row is edited", async () => {
    const { load } = await loaded(numbered(KEYLESS));
    expect(await load("list", numbered(KEYLESS.with(3, firm(99))))).toMatchObject({
      warnings: [expect.stringContaining("the key of 1 record (4: ")],
      sources: [{ updated: 1 }],
    });
  });
});

describe("a row with no id keeps its key", () => {
  const stores = times(40, (i) => ({
    name: "Norvale",
    latitude: (53.8 + i / 100).toFixed(6),
    longitude: "-1.55",
    visits: "1",
  }));

  it.each([
    ["when it moves a metre", stores, (row) => ({ ...row, latitude: (Number(row.latitude) + 1e-5).toFixed(6) })],
    ["when a counter changes", stores, (row) => ({ ...row, visits: "2" })],
    ["in capitals", KEYLESS, (row) => ({ ...row, name: row.name.toUpperCase(), city: row.city.toUpperCase() })],
    ["with its phone spaced", KEYLESS, (row) => ({ ...row, phone: row.phone.replace(/\d{4}$/, " $&") })],
    ["when its only cell gets a dot", without(without(KEYLESS, "phone"), "city"), (row) => ({ name: `${row.name}.` })],
    ["beside its exact copy", [...KEYLESS, ...KEYLESS], (row) => ({ ...row, city: `${row.city} Town` })],
  ])("%s", async (_, rows, edit) => {
    const { load, membership } = await loaded(rows);
    const before = await membership();
    expect((await load("list", rows.map(edit))).sources[0].updated).toBe(rows.length);
    expect(await membership()).toBe(before);
  });

  it("but not when it is another fund", async () => {
    const funds = (last) => [1, 2, last].map((number) => ({ name: `Tarvalin Growth Fund ${number}` }));
    expect((await (await loaded(funds(3))).load("list", funds(4))).sources[0]).toMatchObject({ added: 1, deleted: 1 });
  });
});

it("warns of a new source that is nearly a copy of another, and of no other", async () => {
  const { load } = await loaded(KEYED);
  const dated = KEYED.slice(2).map((row) => ({ ...row, exported: "2026-03-02" }));
  expect((await load("list_2026-03-02", dated)).warnings).toEqual([expect.stringContaining("--source list.")]);
  expect(
    (
      await load(
        "others",
        times(30, (i) => firm(i + 20)),
      )
    ).warnings,
  ).toEqual([]);
});

it("keeps a merge as small when many went before it, and lets each be undone", async () => {
  const { firmgraph } = await loaded(KEYED);
  const sizes = [];
  for (let at = 1; at < 30; at++) sizes.push((await firmgraph.merge(["list:k0", `list:k${at}`])).decision.recordCount);
  expect(Math.max(...sizes)).toBeLessThanOrEqual(8);
  await firmgraph.delete(["list:k0", "list:k15"]);
  expect(firmgraph.company("list:k29").recordCount).toBe(28);
  await firmgraph.undo(29);
  expect([firmgraph.company("list:k1").recordCount, (await firmgraph.check()).problems]).toEqual([27, []]);
});

it.each([true, false])("does not keep a closed store for the rejected row of another, with ids: %s", async (hasIds) => {
  const stores = times(12, (i) => ({
    ...(hasIds && { id: `s${i}` }),
    ...shop(i),
    hours: "open daily from nine until six",
  }));
  const { load } = await loaded(plainCsv(stores.slice(0, 11)));
  const lines = plainCsv(stores.toSpliced(7, 1)).split("\n");
  const tonight = lines.map((line, at) => (at === 3 || at === 11 ? `${line},stray` : line)).join("\n");
  expect(await load("list", tonight)).toMatchObject({ records: 10, sources: [{ rejects: 2, deleted: 1 }] });
});
