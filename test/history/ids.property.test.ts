// Promise 3: ids last, and whatever is taken back gives them back.
import { mkdtempSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, it } from "vitest";
import { groupBy } from "../../src/base/collections.ts";
import { Firmgraph, FirmgraphError } from "../../src/index.ts";
import { scratch, shortcuts, writeFile } from "../support/database.ts";
import { apply, RUNS, step } from "../support/histories.ts";
import { times } from "../support/invented.ts";
import { inOrder, runJob, tablesOfJob } from "../support/spark.ts";

const settings = (runs) => ({
  seed: Number(process.env.PROPERTY_SEED ?? 26),
  numRuns: runs * Number(process.env.PROPERTY_SCALE ?? 1),
  endOnFailure: true,
});

async function stateOf(firmgraph) {
  const { table } = shortcuts(firmgraph);
  const state = {};
  for (const name of ["membership", "companies", "locations", "families"]) state[name] = await table(name);
  return state;
}

/** The keys of the records under each live id. */
function groupsOf({ membership, families }) {
  const familyOf = new Map(families.map((row) => [row.company_id, row.family_id]));
  const entries = membership.flatMap((row) =>
    [row.company_id, row.location_id, familyOf.get(row.company_id)].filter(Boolean).map((id) => [id, row.record_key]),
  );
  return new Map([...groupBy(entries, ([id]) => id)].map(([id, own]) => [id, own.map(([, key]) => key)]));
}

/** `named` has the records that each id has led to so far. `follow` gives the live id that one leads to now. */
function expectIdsLast(named, groups, follow) {
  for (const id of new Set([...named.keys(), ...groups.keys()])) {
    const keys = groups.get(follow(id));
    if (!keys) continue;
    if (named.has(id))
      expect(
        keys.some((key) => named.get(id).has(key)),
        `${id} leads to strangers`,
      ).toBe(true);
    named.set(id, new Set([...(named.get(id) ?? []), ...keys]));
  }
}

function followIn(firmgraph, id) {
  try {
    return firmgraph[{ C: "company", L: "location", F: "family" }[id[0]]](id, { limit: 1 }).id;
  } catch (error) {
    if (error.code !== "NOT_FOUND") throw error;
  }
}

/** Reads again each company that the feed names, as a copy would. */
function expectCopyIsExact(firmgraph, copy, { companies }) {
  const read = (id) => firmgraph.company(id, { limit: 100 });
  for (let feed = { hasMore: true }; feed.hasMore; copy.cursor = feed.nextCursor) {
    feed = firmgraph.changes({ cursor: copy.cursor, limit: 100, entity: "company" });
    for (const { id, current } of feed.items) {
      if (current) copy.companies.set(id, read(id));
      else copy.companies.delete(id);
    }
  }
  expect(copy.companies).toEqual(new Map(companies.map(({ company_id: id }) => [id, read(id)])));
}

it("gives every id back when a step is taken back, and never leads one to strangers", async () => {
  const folder = scratch();
  const steps = fc.array(fc.tuple(step, fc.boolean()), { minLength: 12, maxLength: 18 });
  const property = fc.asyncProperty(steps, async (actions) => {
    const firmgraph = new Firmgraph(join(mkdtempSync(join(folder, "run-")), "live.db"), { create: true });
    const [rows, named, copy] = [new Map(), new Map(), { cursor: null, companies: new Map() }];
    const look = async () => {
      const state = await stateOf(firmgraph);
      expectIdsLast(named, groupsOf(state), (id) => followIn(firmgraph, id));
      expectCopyIsExact(firmgraph, copy, state);
      return state;
    };
    const lastRun = () => firmgraph.runs({ limit: 1 }).items[0];
    const lastDecision = () => firmgraph.decisions({ limit: 1 }).items[0]?.id;
    try {
      for (const [action, isTakenBack] of actions) {
        const [before, run, decision] = [await look(), lastRun()?.id, lastDecision()];
        await apply(firmgraph, rows, action, 1).catch((error) => {
          // A random correction may make no sense, such as a merge of a company with itself.
          if (!(error instanceof FirmgraphError && action.a !== undefined)) throw error;
        });
        const [after, { id, kind } = {}] = [await look(), lastRun()];
        if (!isTakenBack || id === run) continue;
        if (kind === "upsert" || kind === "delete") {
          await firmgraph.rollback(id);
          expect(await look()).toEqual(before);
          await firmgraph.rollback(id + 1);
          expect(await look()).toEqual(after);
        } else if (lastDecision() !== decision) {
          await firmgraph.undo(lastDecision());
          expect(await look()).toEqual(before);
        }
      }
      expect((await firmgraph.check()).problems).toEqual([]);
    } finally {
      firmgraph.close();
    }
  });
  await fc.assert(property, settings(12));
}, 900_000);

it("does the same from job to job on Spark", async () => {
  const stretch = fc.tuple(fc.constantFrom(...Object.keys(RUNS)), fc.nat(50), fc.constantFrom(1, 2, 4, 9, 36));
  const files = fc.array(fc.array(stretch, { minLength: 1, maxLength: 3 }), { minLength: 3, maxLength: 3 });
  const property = fc.asyncProperty(files, async (edits) => {
    const [folder, named] = [scratch(), new Map()];
    let jobs = 0;
    const run = async (rows) => {
      const [out, previous] = [join(folder, `out-${jobs + 1}`), jobs++ ? join(folder, `out-${jobs - 1}`) : undefined];
      const empty = { name: "", website: "", phone: "", address: "", city: "", country: "", parent_id: "" };
      const list = Array.from(rows, ([id, values]) => ({ id: `k${id}`, ...empty, ...values }));
      await runJob({ inputs: [writeFile(folder, "list.csv", list)], out, previous, partitions: 1 + (jobs % 3) });
      const { redirects = [], ...tables } = await tablesOfJob(out, [
        "membership",
        "families",
        ...(previous ? ["redirects"] : []),
      ]);
      const groups = groupsOf({
        membership: tables.membership.map(([, record_key, company_id, location_id]) => ({
          record_key,
          company_id,
          location_id,
        })),
        families: tables.families.map(([family_id, , company_id]) => ({ family_id, company_id })),
      });
      const successors = new Map(redirects);
      const follow = (id) => (successors.has(id) ? follow(successors.get(id)) : id);
      expectIdsLast(named, groups, follow);
      return inOrder(tables);
    };
    let rows = new Map(times(6, (at) => [at, RUNS.sisters(at)]));
    let before = await run(rows);
    for (const stretches of edits) {
      const written = stretches.flatMap(([kind, from, count]) =>
        times(count, (at) => [from + at, RUNS[kind](from + at)]),
      );
      const next = new Map([...[...rows].slice(2), ...written]);
      const after = await run(next);
      expect(await run(rows)).toEqual(before);
      expect(await run(next)).toEqual(after);
      [rows, before] = [next, after];
    }
  });
  await fc.assert(property, settings(3));
}, 900_000);
