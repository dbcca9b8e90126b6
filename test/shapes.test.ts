import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { generateSample } from "../scripts/sample/generate.ts";
import { dedupe } from "../src/service/files/dedupe.ts";
import { resolve, scratch } from "./support/database.ts";
import { phone, shop, times } from "./support/invented.ts";

it("keeps a crowded block as a load from scratch has it, when its centre goes or another comes", async () => {
  const contact = (at) => ({
    name: "Marlow Quay Trading Ltd",
    address: "14 Canal Road",
    city: "Leeds",
    phone: phone(at),
  });
  const { firmgraph, companies, table } = await resolve(times(300, contact));
  expect(companies).toHaveLength(1);
  for (let round = 0; round < 3; round++) {
    const ends = (await table("edges")).flatMap((edge) => [edge.record_a, edge.record_b]);
    await firmgraph.delete([ends.find((end) => ends.indexOf(end) !== ends.lastIndexOf(end))]);
    await firmgraph.upsert(
      "list",
      times(100, (at) => ({ key: `${round} ${at}`, values: contact(1000 + round * 100 + at) })),
    );
    expect((await firmgraph.check()).problems).toEqual([]);
  }
});

it("exports a chain's stores once for all its splits, and imports them as they were", async () => {
  const [first, second] = [await resolve(times(600, shop)), await resolve(times(600, shop))];
  for (const at of [1, 2, 3]) await first.firmgraph.split([`list:${at}`]);
  const file = first.firmgraph.exportDecisions();
  expect(file.decisions.map(({ records }) => records.length)).toEqual([600, 1, 1]);
  await second.firmgraph.importDecisions(file);
  expect(await second.groups()).toEqual(await first.groups());
  expect(second.firmgraph.exportDecisions()).toEqual(file);
  expect(second.firmgraph.decisions().items.map(({ recordCount }) => recordCount)).toEqual([598, 599, 600]);
  expect((await second.firmgraph.check()).problems).toEqual([]);
});

it("gives the same rows whether a deduplication stores its groups or not", async () => {
  const folder = scratch();
  const { sources } = generateSample(folder, 3000, 1);
  for (const options of [{ keepRows: true }, { level: "location" }, {}]) {
    await dedupe(sources, join(folder, "a.csv"), options);
    await dedupe(sources, join(folder, "b.csv"), { ...options, database: join(folder, "kept.db") });
    expect(readFileSync(join(folder, "a.csv"), "utf8")).toBe(readFileSync(join(folder, "b.csv"), "utf8"));
  }
});
