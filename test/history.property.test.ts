// Promise 2: the result depends on the current records and decisions, never on how they came to be.
import { mkdtempSync, rmSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, it } from "vitest";
import { groupBy } from "../src/base/collections.ts";
import { Firmgraph, FirmgraphError } from "../src/index.ts";
import { scratch, shortcuts } from "./support/database.ts";
import { firmName, phone, shop, times, word } from "./support/invented.ts";

const COLUMNS = [
  "name",
  "website",
  "phone",
  "address",
  "city",
  "registration_number",
  "latitude",
  "longitude",
  "country",
  "parent_id",
  "parent_name",
];
const KEYS = 90;

const sometimes = (...values) => fc.constantFrom("", "", ...values);
const anyRecord = fc.record({
  name: fc.constantFrom(
    "Norvale",
    "Norvale Ltd",
    "Norvale Leeds",
    "Norvale Bakery",
    "Alder Trading",
    "Alder Trade",
    "Tosca Hall",
    "City Hall",
    "Norvale Holdings plc",
    "Norvale GmbH",
    "Quorim Foods Ltd",
    "Quorim Logistics Ltd",
  ),
  parent_id: fc.constantFrom("", "", "", "", "", "1", "2", "07654123"),
  parent_name: fc.constantFrom("", "", "", "", "", "Norvale Holdings plc", "Quorim Foods", "Absent Group"),
  website: sometimes("norvale.com", "alder.com", "toscahall.com"),
  phone: sometimes(phone(1), phone(2), `${phone(1)} | ${phone(3)}`),
  address: sometimes("12 Quay St", "12 Quay Street", "40 Mill Road"),
  city: sometimes("Leeds", "York"),
  registration_number: fc.constantFrom("", "", "", "", "01234987", "07654123"),
});

/** Runs of these carry a phone, a word, a name and an address across their rarity buckets and limits. */
const RUNS = {
  sisters: (i) => ({ name: `Quorim Fund ${i % 12} LP`, address: "40 Mill Road", city: "York" }),
  tree: (i) => ({ name: `${firmName(i)} Ltd`, parent_id: i % 7 ? `${i >> 1}` : `${i + 1}` }),
  chain: (i) => ({ ...shop(i), website: i % 3 ? "norvale.com" : "" }),
  otherChain: (i) => ({ ...shop(i + 500), name: "Tosca Hall", website: "toscahall.com" }),
  agency: (i) => ({ name: firmName(i), phone: phone(1), city: "Leeds" }),
  namesakes: (i) => ({ name: `Alder ${word(i)}`, website: i % 2 ? "alder.com" : "", city: "Leeds" }),
  twins: () => ({ name: "Norvale Bakery", address: "12 Quay St", city: "Leeds" }),
  oneDoor: (i) => ({ name: "Alder Trading", address: "40 Mill Road", city: "York", phone: phone(i + 10) }),
};

const key = fc.oneof(fc.nat(KEYS - 1), fc.nat(5));
const pick = fc.nat(1000);
const level = fc.constantFrom("company", "company", "location");
const step = fc.oneof(
  {
    weight: 4,
    arbitrary: fc.record({
      kind: fc.constant("put"),
      records: fc.array(fc.tuple(key, anyRecord), { minLength: 1, maxLength: 5 }),
    }),
  },
  {
    weight: 3,
    arbitrary: fc.record({
      kind: fc.constant("run"),
      run: fc.constantFrom(...Object.keys(RUNS)),
      from: key,
      count: fc.constantFrom(1, 2, 4, 9, 17, 31, 36),
    }),
  },
  { weight: 2, arbitrary: fc.record({ kind: fc.constant("delete"), from: pick, count: fc.constantFrom(1, 1, 3, 12) }) },
  { weight: 2, arbitrary: fc.record({ kind: fc.constantFrom("merge", "reject"), a: pick, b: pick, level }) },
  { weight: 3, arbitrary: fc.record({ kind: fc.constantFrom("split", "split", "set"), a: pick, level }) },
  {
    weight: 3,
    arbitrary: fc.record({ kind: fc.constantFrom("join", "takeOut", "parent", "sameFamily"), a: pick, b: pick }),
  },
  { weight: 1, arbitrary: fc.record({ kind: fc.constant("undo"), a: pick }) },
);

async function apply(firmgraph, rows, action, threads) {
  const keys = [...rows.keys()];
  const ref = (number) => `list:${keys[number % keys.length]}`;
  const options = { level: action.level, supersede: true };
  const ofFamilies = { ...options, level: "family" };
  if (action.kind === "put" || action.kind === "run") {
    const given =
      action.records ??
      times(action.count, (i) => [(action.from + i) % KEYS, RUNS[action.run]((action.from + i) % KEYS)]);
    const records = new Map(
      given.map(([id, values]) => [
        String(id),
        Object.fromEntries(COLUMNS.map((column) => [column, values[column] ?? ""])),
      ]),
    );
    await firmgraph.upsert(
      "list",
      [...records].map(([id, values]) => ({ key: id, values: { id, ...values } })),
      { threads },
    );
    for (const [id, values] of records) rows.set(id, values);
  } else if (!keys.length) {
    return;
  } else if (action.kind === "delete") {
    const gone = [...new Set(times(action.count, (i) => keys[(action.from + i) % keys.length]))];
    await firmgraph.delete(
      gone.map((id) => `list:${id}`),
      { threads },
    );
    for (const id of gone) rows.delete(id);
  } else if (action.kind === "merge") await firmgraph.merge([ref(action.a), ref(action.b)], options);
  else if (action.kind === "reject") await firmgraph.reject(ref(action.a), ref(action.b), options);
  else if (action.kind === "split") await firmgraph.split([ref(action.a)], options);
  else if (action.kind === "set") await firmgraph.setField(ref(action.a), "name", `Set ${action.a}`, options);
  else if (action.kind === "join") await firmgraph.merge([ref(action.a), ref(action.b)], ofFamilies);
  else if (action.kind === "takeOut") await firmgraph.split([ref(action.a)], ofFamilies);
  else if (action.kind === "parent") await firmgraph.setParent(ref(action.a), ref(action.b), options);
  else if (action.kind === "sameFamily")
    await firmgraph.reject(ref(action.a), ref(action.b), { ...options, sameFamily: true });
  else await firmgraph.undo(1 + (action.a % 4));
}

/** The decision just made must hold, whatever came before it. */
function expectDecisionHolds(firmgraph, rows, action, matesBefore) {
  const keys = [...rows.keys()];
  const groupOf = (id) => firmgraph.record(`list:${id}`)[`${action.level}Id`];
  const [a, b] = [action.a, action.b ?? 0].map((number) => keys[number % keys.length]);
  if (action.kind === "merge") expect(groupOf(a)).toBe(groupOf(b));
  if (action.kind === "reject") expect(groupOf(a)).not.toBe(groupOf(b));
  if (["join", "parent", "sameFamily"].includes(action.kind)) {
    const [x, y] = [a, b].map((id) => firmgraph.company(`list:${id}`));
    expect([x.family.id, x.id === y.id]).toEqual([y.family.id, false]);
    if (action.kind === "parent") expect(x.family.parentId).toBe(y.id);
  }
  if (action.kind !== "split") return;
  for (const mate of matesBefore.filter((id) => id !== a)) expect(groupOf(mate)).not.toBe(groupOf(a));
  const { records } = firmgraph.exportDecisions().decisions.at(-1);
  expect(records.map((record) => record.key).sort()).toEqual(matesBefore.toSorted());
}

/** A decision names the same records for good, wherever they go. Returns those of each decision. */
function expectSameRecordsNamed(firmgraph, before) {
  const named = firmgraph.exportDecisions().decisions.map(({ records }) => records);
  expect(named.slice(0, before.length)).toEqual(before);
  const counts = firmgraph.decisions({ limit: 100 }).items.map(({ recordCount }) => recordCount);
  expect(counts.reverse()).toEqual(named.map((records) => records.length));
  return named;
}

async function tablesOf(firmgraph) {
  const { table } = shortcuts(firmgraph);
  return {
    membership: await table("membership"),
    company: await table("companies"),
    location: await table("locations"),
    edges: await table("edges"),
    families: await table("families"),
  };
}

/** Every group with its records and values, and no ids. */
function withoutIds(tables) {
  const describe = (at) =>
    tables[at]
      .map(({ company_id, location_id, ...values }) => {
        const members = tables.membership.filter((row) => row[`${at}_id`] === (location_id ?? company_id));
        return JSON.stringify([members.map((row) => row.record_key), values]);
      })
      .sort();
  const firstKey = (company) => tables.membership.find((row) => row.company_id === company)?.record_key;
  const families = [...groupBy(tables.families, (row) => row.family_id).values()].map((rows) =>
    JSON.stringify([
      rows[0].family_name,
      rows.map((row) => [firstKey(row.company_id), firstKey(row.parent_id)]).sort(),
    ]),
  );
  return {
    companies: describe("company"),
    locations: describe("location"),
    edges: tables.edges,
    families: families.sort(),
  };
}

function replay(firmgraph, copy) {
  for (const [asked, cursor] of [
    [undefined, "cursor"],
    ["family", "familyCursor"],
  ]) {
    for (let feed = { hasMore: true }; feed.hasMore; copy[cursor] = feed.nextCursor) {
      feed = firmgraph.changes({ cursor: copy[cursor], limit: 100, entity: asked });
      for (const { entity, id, current } of feed.items) {
        expect(entity === "family").toBe(asked === "family");
        if (current) copy[entity].set(id, current);
        else copy[entity].delete(id);
      }
    }
  }
}

function expectCopyIsExact(copy, tables) {
  const filled = (row) => Object.fromEntries(Object.entries(row).filter(([, value]) => value !== ""));
  const sorted = (rows) => rows.map((row) => JSON.stringify(Object.entries(filled(row)).sort())).sort();
  const rowsOf = (entity, toRow) => sorted([...copy[entity].values()].map(toRow));
  expect(
    rowsOf("record", (r) => ({
      source: r.source,
      record_key: r.key,
      company_id: r.companyId,
      location_id: r.locationId,
    })),
  ).toEqual(sorted(tables.membership));
  expect(
    rowsOf("company", (c) => ({
      company_id: c.id,
      ...c.fields,
      records: `${c.recordCount}`,
      locations: `${c.locationCount}`,
    })),
  ).toEqual(sorted(tables.company));
  expect(
    rowsOf("location", (l) => ({
      location_id: l.id,
      company_id: l.companyId,
      ...l.fields,
      records: `${l.recordCount}`,
    })),
  ).toEqual(sorted(tables.location));
  const families = [...groupBy(tables.families, (row) => row.family_id)];
  expect(rowsOf("family", ({ id, name, companyCount }) => ({ id, name, companyCount }))).toEqual(
    sorted(families.map(([id, rows]) => ({ id, name: rows[0].family_name, companyCount: rows.length }))),
  );
}

async function rebuilt(folder, rows, decisions, config) {
  const inner = mkdtempSync(join(folder, "rebuilt-"));
  const firmgraph = new Firmgraph(join(inner, "rebuilt.db"), { create: true });
  try {
    await shortcuts(firmgraph, inner).load(
      "list",
      [...rows].reverse().map(([id, values]) => ({ id, ...values })),
      { config },
    );
    await firmgraph.importDecisions(decisions);
    await firmgraph.rebuild();
    return await tablesOf(firmgraph);
  } finally {
    firmgraph.close();
    rmSync(inner, { recursive: true });
  }
}

it.each([
  ["the default rules", {}, 14, 1],
  ["several threads", {}, 3, 2],
  [
    "decisive rules and keys",
    {
      match: { rules: { phone: "decisive" }, keys: [{ name: "door", fields: ["address", "city"], level: "location" }] },
    },
    6,
    1,
  ],
])(
  "always equals a rebuild, and a replay of its feed, with %s",
  async (_, config, runs, threads) => {
    const folder = scratch();
    const property = fc.asyncProperty(fc.array(step, { minLength: 10, maxLength: 16 }), async (actions) => {
      const firmgraph = new Firmgraph(join(mkdtempSync(join(folder, "run-")), "live.db"), { create: true });
      const rows = new Map();
      const copy = { cursor: null, company: new Map(), location: new Map(), record: new Map(), family: new Map() };
      let tables = { membership: [] };
      let named = [];
      try {
        await firmgraph.configure(config);
        for (const action of actions) {
          const own = tables.membership.find((row) => row.record_key === [...rows.keys()][action.a % rows.size]);
          const mates = tables.membership
            .filter((row) => row[`${action.level}_id`] === own?.[`${action.level}_id`])
            .map((row) => row.record_key);
          try {
            await apply(firmgraph, rows, action, threads);
            if (rows.size) expectDecisionHolds(firmgraph, rows, action, mates);
          } catch (error) {
            // A random correction may make no sense, such as a merge of a company with itself.
            if (!(error instanceof FirmgraphError && action.a !== undefined)) throw error;
          }
          named = expectSameRecordsNamed(firmgraph, named);
          tables = await tablesOf(firmgraph);
          replay(firmgraph, copy);
          expectCopyIsExact(copy, tables);
          if (rows.size)
            expect(withoutIds(tables)).toEqual(
              withoutIds(await rebuilt(folder, rows, firmgraph.exportDecisions(), config)),
            );
        }
        expect((await firmgraph.check()).problems).toEqual([]);
      } finally {
        firmgraph.close();
      }
    });
    await fc.assert(property, {
      seed: Number(process.env.PROPERTY_SEED ?? 20),
      numRuns: runs * Number(process.env.PROPERTY_SCALE ?? 1),
      endOnFailure: true,
    });
  },
  900_000,
);
