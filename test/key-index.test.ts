import fc from "fast-check";
import { expect, it } from "vitest";
import { IdTable } from "../src/base/integers.ts";
import { LOW_SPAN } from "../src/match/key-lookup.ts";
import { gradeOf, KeyKind } from "../src/match/keys.ts";
import { KeyIndex } from "../src/store/key-index/key-index.ts";
import { pagesOf } from "../src/store/key-index/update.ts";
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
  const record = fc.record({ keys: fc.subarray(KEYS, { minLength: 1 }), owner: fc.nat(20) });
  const change = fc.tuple(fc.integer({ min: 1, max: 60 }), fc.option(record, { freq: 3 }));
  const run = fc.tuple(fc.integer({ min: 1, max: 3 }), fc.array(change, { maxLength: 60, size: "max" }));
  const property = fc.property(fc.array(run, { minLength: 3, maxLength: 6 }), (runs) => {
    const [stored, records] = [new Map(), new Map()];
    const store = {
      read: (page) => stored.get(page),
      roomFor: (page) => (stored.has(page) ? stored.get(page).length + (page % 4) : 0),
    };
    for (const [ranges, list] of runs) {
      const [changes, before, regraded] = [new Map(list), new Map(records), new Set()];
      for (const [id, now] of changes) {
        if (now) records.set(id, now);
        else records.delete(id);
      }
      const changedAmong = (all) => [keyList([...all].filter(([id]) => changes.has(id)))];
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
      for (const [page, entries] of pagesOf(pages)) stored.set(page, entries.slice());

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
});

it("changes stores of a large chain without resizing its pages, and ends as a load from scratch would", async () => {
  const { load, firmgraph, path } = openDatabase();
  await load(
    "chain",
    times(2800, (id) => ({ id, ...shop(id) })),
  );
  const connection = connect(path);
  const largest = () => connection.value("SELECT max(length(entries)) FROM key_pages");
  const size = largest();
  await firmgraph.upsert("chain", [
    { key: "new", values: shop(9000) },
    { key: "newer", values: shop(9001) },
    { key: "7", values: shop(9002) },
  ]);
  await firmgraph.delete(["chain:1400"]);
  expect(largest()).toBe(size);
  expect(firmgraph.company("chain:new").recordCount).toBe(2801);
  expect((await firmgraph.check()).problems).toEqual([]);
});
