import fc from "fast-check";
import { expect, it } from "vitest";
import { IdTable } from "../src/base/integers.ts";
import { LOW_SPAN } from "../src/match/candidates/key-lookup.ts";
import { gradeOf, KeyKind } from "../src/match/candidates/keys.ts";
import { KeyIndex } from "../src/store/key-index/key-index.ts";
import { StoredPages } from "../src/store/key-index/stored-pages.ts";
import { openDatabase } from "./support/database.ts";
import { shop, times } from "./support/invented.ts";
import { connect } from "./support/reports.ts";

/** Neighbours on one page, at both ends of the index, and on either side of the boundaries of two and three ranges. */
const KEYS = [0, 21_845, 21_846, 32_767, 32_768, 65_535].flatMap((page) =>
  [16 + KeyKind.word, 32 + KeyKind.identifier, 2 ** 32 - 16 + KeyKind.hint].map((low) => page * LOW_SPAN + low),
);

function keyList(records) {
  const keys = records.flatMap(([, record]) => record.keys);
  const starts = [0];
  for (const [, record] of records) starts.push(starts.at(-1) + record.keys.length);
  return {
    ids: records.map(([id]) => id),
    starts,
    highs: keys.map((key) => Math.floor(key / LOW_SPAN)),
    lows: keys.map((key) => key % LOW_SPAN),
    owners: records.flatMap(([, record]) => record.keys.map(() => record.owner)),
  };
}

const holdersIn = (records, key) => [...records].filter(([, { keys }]) => keys.includes(key));

function gradeIn(records, key) {
  const holders = holdersIn(records, key);
  const owners = new Set(holders.map(([, { owner }]) => owner).filter(Boolean));
  return gradeOf(key, { holders: holders.length, owners: owners.size });
}

it("holds the same keys and grades as a plain list, through any changes and in any number of ranges", () => {
  const connection = connect(openDatabase().path);
  // Patches are merged by the size of the database.
  connection.run("INSERT INTO sqlite_sequence (name, seq) VALUES ('records', 150000)");
  const used = new Set();
  const record = fc.record({ keys: fc.subarray(KEYS, { minLength: 1 }), owner: fc.nat(20) });
  const change = fc.tuple(fc.integer({ min: 1, max: 60 }), fc.option(record, { freq: 3 }));
  const run = fc.tuple(fc.integer({ min: 1, max: 3 }), fc.array(change, { maxLength: 60, size: "max" }));
  const property = fc.property(fc.array(run, { minLength: 3, maxLength: 6 }), (runs) => {
    const records = new Map();
    connection.db.exec("DELETE FROM key_pages; DELETE FROM recent_keys");
    for (const [ranges, list] of runs) {
      const [changes, before, regraded] = [new Map(list), new Map(records), new Set()];
      for (const [id, now] of changes) {
        if (now) records.set(id, now);
        else records.delete(id);
      }
      const changedAmong = (all) => [keyList([...all].filter(([id]) => changes.has(id)))];
      const store = new StoredPages(connection);
      const index = new KeyIndex(store);
      const update = {
        ranges,
        leaving: changedAmong(before),
        entering: changedAmong(records),
        followers: new IdTable(),
        onRegraded: (id) => regraded.add(id),
      };
      const pages = times(ranges, (range) => index.update({ ...update, range }));
      index.adopt(pages);
      store.save(pages);
      for (const table of ["key_pages", "recent_keys"])
        if (connection.value(`SELECT count(*) FROM ${table}`)) used.add(table);

      const isOld = (id) => !changes.has(id);
      const expected = KEYS.filter((key) => gradeIn(before, key) !== gradeIn(records, key)).flatMap((key) =>
        holdersIn(records, key).map(([id]) => id),
      );
      expect(new Set([...regraded].filter(isOld))).toEqual(new Set(expected.filter(isOld)));
      for (const reader of [index, new KeyIndex(store)]) {
        expect(KEYS.map((key) => [reader.gradeOf(key), reader.holders(key).sort()])).toEqual(
          KEYS.map((key) => [
            gradeIn(records, key),
            holdersIn(records, key)
              .map(([id]) => id)
              .sort(),
          ]),
        );
      }
    }
  });
  fc.assert(property, { seed: 9, numRuns: 60 });
  expect(used.size).toBe(2);
});

it("changes stores of a large chain without writing its pages, and ends as a load from scratch would", async () => {
  const { load, firmgraph, path } = openDatabase();
  await load(
    "chain",
    times(2800, (id) => ({ id, ...shop(id) })),
  );
  const connection = connect(path);
  const largest = () => connection.value("SELECT hex(entries) FROM key_pages ORDER BY length(entries) DESC");
  const page = largest();
  await firmgraph.upsert("chain", [
    { key: "new", values: shop(9000) },
    { key: "newer", values: shop(9001) },
    { key: "7", values: shop(9002) },
  ]);
  await firmgraph.delete(["chain:1400"]);
  expect(largest()).toBe(page);
  expect(firmgraph.company("chain:new").recordCount).toBe(2801);
  expect((await firmgraph.check()).problems).toEqual([]);
});

it("does not score a chain again when a name that starts like it comes", () => {
  const gradeWith = (holders, owners) => gradeOf(KeyKind.start, { holders, owners });
  expect(gradeWith(5001, 2)).toBe(gradeWith(5000, 1));
  expect(gradeWith(51, 2)).not.toBe(gradeWith(50, 1));
});

it("normalises only the stored records that an added one is compared with", async () => {
  const { load, firmgraph, path } = openDatabase();
  const place = { latitude: 53.8, longitude: -1.55 };
  await load("list", [
    { id: 1, name: "Harbor Dental", ...place },
    { id: 2, name: "Quay Bakery", ...place },
  ]);
  // It would fail on the bakery, were that read.
  connect(path).run("UPDATE records SET layout_id = 99 WHERE key = '2'");
  await firmgraph.upsert("more", [{ key: "1", values: { name: "Harbor Dentist", ...place } }]);
  expect(firmgraph.company("more:1").recordCount).toBe(2);
});
