// Ordinary shapes of data in which one change could cost as much as a load.
import { secondsOf, withDatabase } from "./piling.ts";
import type { Row } from "./rows.ts";
import { independentRows, writeRows } from "./rows.ts";
import { millisecondsOf, withServer } from "./served.ts";
import type { Workbench } from "./workbench.ts";
import { report } from "./workbench.ts";

const SPLITS = 160;

/** A list of contacts: one name at one address, with a phone for each row. */
export async function benchContacts(bench: Workbench): Promise<void> {
  const count = Math.round(bench.records / 5);
  const contact = (at: number): Row => ({
    name: "Marlow Quay Trading Ltd",
    address: "14 Canal Road",
    city: "Leeds",
    country: "GB",
    phone: `+44113${2_000_003 + at * 7}`,
  });
  const ordinary = bench.load(`${count} ordinary rows`, [writeRows(bench.path("list.csv"), independentRows(count, 3))]);
  const { database, megabytes } = bench.load("contacts", [
    writeRows(
      bench.path("list.csv"),
      Array.from({ length: count }, (_, at) => contact(at)),
    ),
  ]);
  report("memory / ordinary", megabytes / ordinary.megabytes, 1.5);
  await withDatabase(database, async (firmgraph) => {
    report(
      "an upsert, in seconds",
      await secondsOf(() => firmgraph.upsert("list", [{ key: "7", values: { id: "7", ...contact(count) } }])),
      1,
    );
  });
}

/** Companies that all name one parent. */
export async function benchFamily(bench: Workbench): Promise<void> {
  const rows = independentRows(Math.round(bench.records * 0.042), 9).map((row) => ({ ...row, parent_id: "17" }));
  const { database } = bench.load(`a family of ${rows.length}`, [writeRows(bench.path("list.csv"), rows)]);
  await withDatabase(database, async (firmgraph) => {
    const upsert = (at: number): Promise<number> =>
      secondsOf(() =>
        firmgraph.upsert("list", [{ key: String(at), values: { ...rows[at], phone: `+1212555014${at}` } }]),
      );
    await upsert(1);
    report("an upsert, in seconds", await upsert(2), 0.25);
  });
}

export async function benchSplits(bench: Workbench): Promise<void> {
  const rows = independentRows(Math.round(bench.records / 50), 11).map((row) => ({
    ...row,
    name: "Marlow Quay",
    website: "marlowquay.com",
  }));
  const { database } = bench.load(`a chain of ${rows.length}`, [writeRows(bench.path("list.csv"), rows)]);
  await withDatabase(database, async (firmgraph) => {
    const before = await secondsOf(() => firmgraph.rebuild());
    for (let at = 0; at < Math.min(SPLITS, rows.length / 4); at++) await firmgraph.split([`list:${at}`]);
    report("a rebuild after the splits / before", (await secondsOf(() => firmgraph.rebuild())) / before, 1.5);
    report("their export, in MB", JSON.stringify(firmgraph.exportDecisions()).length / 1e6, 2);
  });
}

/** The slowest answer of /healthz while a client reads an export as fast as it can. */
export function benchDownload(bench: Workbench): Promise<void> {
  return withServer(bench.base.database, async ({ url }) => {
    const ask = (path: string): Promise<ArrayBuffer> => fetch(url + path).then((response) => response.arrayBuffer());
    await ask("/healthz");
    let [isDone, slowest] = [false, 0];
    const download = ask("/export/companies.csv").finally(() => {
      isDone = true;
    });
    while (!isDone) slowest = Math.max(slowest, await millisecondsOf(() => ask("/healthz")));
    await download;
    report("the slowest /healthz, in seconds", slowest / 1000, 0.25);
  });
}
