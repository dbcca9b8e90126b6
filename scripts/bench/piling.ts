// Work that could grow faster than its input: reloading a wide file with no key, and merging into one company many times.
import { Firmgraph } from "../../src/index.ts";
import { independentRows, type Row, writeRows } from "./rows.ts";
import { report, type Workbench } from "./workbench.ts";

const WIDE_ROWS = 500;
const TIMED_MERGES = 20;

export async function secondsOf(work: () => Promise<unknown>): Promise<number> {
  const started = performance.now();
  await work();
  return (performance.now() - started) / 1000;
}

export async function withDatabase<T>(path: string, work: (firmgraph: Firmgraph) => Promise<T>): Promise<T> {
  const firmgraph = new Firmgraph(path, { create: true });
  return work(firmgraph).finally(() => firmgraph.close());
}

export async function benchWide(bench: Workbench): Promise<void> {
  const reload = (rows: number, columns: number): Promise<number> =>
    withDatabase(bench.path(`wide-${rows}-${columns}.db`), async (firmgraph) => {
      const load = (night: string): Promise<number> => {
        const widened = independentRows(rows, 5).map(({ id: _, ...row }, at): Row => {
          const more = Array.from({ length: columns }, (_, column) => [`measure ${column}`, `${at * 7 + column}`]);
          return { ...row, night, ...Object.fromEntries(more) };
        });
        const file = writeRows(bench.path("wide.csv"), widened);
        return secondsOf(() => firmgraph.ingest([file], { threads: 1 }));
      };
      await load("first");
      const seconds = await load("second");
      console.log(`  ${rows} rows of ${columns} more columns, all edited: ${seconds.toFixed(2)} s`);
      return seconds;
    });
  const base = await reload(WIDE_ROWS, 150);
  report("ten times the columns", (await reload(WIDE_ROWS, 1500)) / base, 15);
  report("ten times the rows", (await reload(WIDE_ROWS * 10, 150)) / base, 15);
}

export async function benchMerges(bench: Workbench): Promise<void> {
  const most = Math.round(bench.records / 500);
  await withDatabase(bench.path("merges.db"), async (firmgraph) => {
    const rows = independentRows(most * 2, 7).map((row, id) => ({ ...row, id: String(id) }));
    await firmgraph.ingest([writeRows(bench.path("list.csv"), rows)]);
    const times: number[] = [];
    for (let id = 1; times.length < most; id++) {
      if (firmgraph.record(`list:${id}`).companyId !== firmgraph.record("list:0").companyId)
        times.push(await secondsOf(() => firmgraph.merge(["list:0", `list:${id}`])));
    }
    for (const count of [TIMED_MERGES, Math.max(Math.round(most / 10), TIMED_MERGES), most]) {
      const median = times.slice(count - TIMED_MERGES, count).sort((a, b) => a - b)[TIMED_MERGES / 2];
      console.log(`  merge number ${count}: ${(median * 1000).toFixed(1)} ms`);
    }
  });
}
