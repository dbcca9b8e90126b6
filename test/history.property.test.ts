// Promise 2: the result depends on the current records and decisions, never on how they came to be.
import { mkdtempSync, rmSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, it } from "vitest";
import { groupBy } from "../src/base/collections.ts";
import { Firmgraph, FirmgraphError } from "../src/index.ts";
import { scratch, shortcuts } from "./support/database.ts";
import { apply, step } from "./support/histories.ts";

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
  // A record that has given its key up to another business is named by that key and a suffix.
  const nameOf = ({ key, side }) => `${side} ${key.split("~")[0]}`;
  const named = firmgraph.exportDecisions().decisions.map(({ records }) => records.map(nameOf).sort());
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
    await firmgraph.importDecisions(decisions, { force: true });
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
