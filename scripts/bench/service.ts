import { openAsBlob } from "node:fs";
import Database from "better-sqlite3";
import { createClient } from "../../client/index.ts";
import { unpackValues } from "../../src/model/packing.ts";
import { Random } from "../sample/random.ts";
import { independentRows, type Row, writeRows } from "./rows.ts";
import { millisecondsOf, percentile, type Served, withServer } from "./served.ts";
import { report, type Workbench } from "./workbench.ts";

const CALLS = 500;
const WARM_UP = 100;
const CHAIN_CALLS = 40;
const CLIENTS = 32;

type Call = (index: number) => Promise<void>;

/** Queries about random rows of a table. Picked by its locations, a chain is asked about as often as it has stores. */
function queriesOn(
  database: string,
  server: Served,
  table: "companies" | "locations" = "companies",
): { rows: Row[]; get: Call; search: Call; match: Call } {
  const db = new Database(database, { readonly: true });
  const random = new Random(5);
  const last = db.prepare(`SELECT max(id) FROM ${table}`).pluck().get() as number;
  const pick = db.prepare(
    `SELECT ${table === "companies" ? "id" : "company_id"} AS id, fields FROM ${table} WHERE id >= ? LIMIT 1`,
  );
  const picked = Array.from(
    { length: CALLS + WARM_UP },
    () => pick.get(random.between(1, last)) as { id: number; fields: string },
  );
  db.close();
  const rows = picked.map(({ fields }) => unpackValues(fields) as Row);
  return {
    rows,
    get: (index) => server.call("companies.get", { id: `C${picked[index % picked.length].id}` }),
    search: (index) => server.call("companies.search", { query: rows[index % rows.length].name ?? "bakery" }),
    match: (index) => server.call("match", { records: [rows[index % rows.length]] }),
  };
}

async function timeCalls(call: Call, count: number, warmUp: number): Promise<number[]> {
  const times: number[] = [];
  for (let index = 0; index < warmUp + count; index++) times.push(await millisecondsOf(() => call(index)));
  return times.slice(warmUp);
}

export function benchCalls(bench: Workbench): Promise<void> {
  const database = bench.copyOfBase();
  return withServer(database, async (server) => {
    const { rows, get, search, match } = queriesOn(database, server);
    const upsert: Call = (index) =>
      server.call("records.upsert", { source: "calls", records: [{ key: `${index}`, values: rows[index] }] });
    const p95 = async (call: Call): Promise<number> => percentile(await timeCalls(call, CALLS, WARM_UP), 0.95);
    const empty = await p95(() => server.call("whoami"));
    console.log(`  empty query: p95 ${empty.toFixed(2)} ms`);
    for (const [label, call, target] of [
      ["get", get, 3],
      ["get by size", queriesOn(database, server, "locations").get, 3],
      ["search", search, 10],
      ["match", match, 15],
      ["upsert", upsert, 25],
    ] as const) {
      const time = await p95(call);
      report(`${label} / empty query, p95`, time / empty, target, `${time.toFixed(2)} ms`);
    }
  });
}

/** The ordinary records are the stores of businesses that have two. */
export function benchChain(bench: Workbench): Promise<void> {
  const size = Math.round(bench.records / 25);
  const count = CHAIN_CALLS + 5;
  const others = independentRows(size * 2, 4);
  const stores = others.splice(size).map((row) => ({ ...row, name: "Marlow Quay Bakery", website: "marlowquay.com" }));
  const firsts = others.filter(({ website }) => website).slice(0, count);
  const seconds = firsts.map((row, index) => ({ ...row, address: others[size - 1 - index].address }));
  const ordinary = [...seconds, ...others.slice(0, size - count)];
  const lists = { chain: stores, ordinary };
  const files = Object.entries(lists).map(([name, rows]) => writeRows(bench.path(`${name}.csv`), rows));
  return withServer(bench.load(`a chain of ${size} stores`, files).database, async (server) => {
    const writes: Record<string, (source: keyof typeof lists, index: number) => Promise<void>> = {
      upsert: (source, index) => {
        const values = { ...lists[source][index], phone: `+1212555${1000 + index}` };
        return server.call("records.upsert", { source, records: [{ key: `${index}`, values }] });
      },
      split: (source, index) => server.call("decisions.split", { records: [`${source}:${index}`] }),
    };
    const p95 = async (call: Call): Promise<number> => percentile(await timeCalls(call, CALLS, WARM_UP), 0.95);
    const empty = await p95(() => server.call("whoami"));
    const get = await p95(() => server.call("companies.get", { id: "chain:0" }));
    report("get / empty query, p95", get / empty, 3, `${get.toFixed(2)} ms, ${empty.toFixed(2)} ms`);
    for (const [label, write] of Object.entries(writes)) {
      const median = async (source: keyof typeof lists): Promise<number> =>
        percentile(await timeCalls((index) => write(source, index), CHAIN_CALLS, count - CHAIN_CALLS), 0.5);
      const [plain, store] = [await median("ordinary"), await median("chain")];
      report(`${label}, store / ordinary, median`, store / plain, 3, `${store.toFixed(1)} ms, ${plain.toFixed(1)} ms`);
    }
  });
}

export function benchCrowd(bench: Workbench): Promise<void> {
  const database = bench.copyOfBase();
  const file = writeRows(bench.path("large.csv"), independentRows(bench.records, 6));
  return withServer(database, async (server) => {
    const { get, search, match } = queriesOn(database, server);
    let errors = 0;
    const crowd = async (): Promise<number> => {
      const times: number[] = [];
      const end = performance.now() + bench.seconds * 1000;
      let turn = 0;
      const client = async (): Promise<void> => {
        while (performance.now() < end)
          times.push(
            await millisecondsOf(() => [get, search, match][turn % 3](Math.floor(turn++ / 3)).catch(() => errors++)),
          );
      };
      await Promise.all(Array.from({ length: CLIENTS }, client));
      return percentile(times, 0.95);
    };
    const idle = await crowd();
    const client = createClient({ url: server.url });
    const { upload } = await client.uploads.create.mutate(await openAsBlob(file));
    const { id } = await client.jobs.start.mutate({ upload, fileName: "large.csv" });
    const busy = await crowd();
    const job = await client.jobs.get.query({ id });
    report(
      "p95 during a load / idle",
      busy / idle,
      3,
      `${busy.toFixed(0)} ms, ${idle.toFixed(0)} ms; the load was ${job.state} at the end`,
    );
    report("errors", errors, 0);
  });
}
