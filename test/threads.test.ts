import { readdirSync, readSync } from "node:fs";
import { expect, it, onTestFinished } from "vitest";
import { generateSample } from "../scripts/sample/generate.ts";
import { openWorkspace } from "../src/engine/local/stored-config.ts";
import { readKeys, Spill } from "../src/engine/local/threads/spill.ts";
import { runTaskHere } from "../src/engine/local/threads/tasks.ts";
import { PackedNodes } from "../src/engine/steps/node-batch.ts";
import { openDatabase, scratch } from "./support/database.ts";
import { shop, times } from "./support/invented.ts";
import { connect } from "./support/reports.ts";

it("gives the same tables with one thread and with three, through loads, decisions and deletions", async () => {
  const { sources } = generateSample(scratch(), 4000);
  const tablesWith = async (threads) => {
    const { firmgraph, load, exportText } = openDatabase();
    await firmgraph.ingest(sources.slice(1), { threads });
    await load(
      "chain",
      times(80, (id) => ({ id, ...shop(id) })),
      { threads },
    );
    await firmgraph.split(["chain:3"]);
    await firmgraph.ingest(sources.slice(0, 1), { threads });
    await load(
      "chain",
      times(70, (id) => ({ id, ...shop(id % 9 ? id : id + 100) })),
      { threads },
    );
    await firmgraph.removeSource("facebook_dataset", { threads });
    expect((await firmgraph.check()).problems).toEqual([]);
    return Promise.all(["membership", "companies", "locations", "edges"].map((name) => exportText(name)));
  };
  expect(await tablesWith(3)).toEqual(await tablesWith(1));
}, 120_000);

it("reads a batch back from the temporary file as it was in memory, and leaves no file", () => {
  const { path, folder } = openDatabase();
  const workspace = openWorkspace(connect(path));
  const layout = {
    source: "list",
    columns: ["name", "about"],
    mapping: { name: [0], description: [1] },
    constants: {},
  };
  const files = readdirSync(folder);
  const spill = new Spill(path, 0);
  onTestFinished(() => spill.close());
  const read = (nodes, id) => {
    const packed = new PackedNodes(readSync);
    packed.add(nodes);
    const { key, values, profile } = packed.get(id);
    return { key, values, profile };
  };
  for (const [id, about] of [
    [1, "Bread"],
    [2, "Crème ".repeat(2000)],
  ]) {
    const bytes = new TextEncoder().encode(JSON.stringify(["Café Müller", about]));
    const input = {
      layout,
      ids: [id],
      keys: [`k${id}`],
      contentHashes: [id],
      rows: { bytes, ends: [bytes.length] },
      withKeys: true,
    };
    const batch = runTaskHere(workspace, "normalise", input);
    const kept = spill.keep(batch);
    for (const part of [kept.nodes.texts, kept.keys]) expect(part).toHaveProperty("file");
    expect([read(kept.nodes, id), readKeys(kept.keys)]).toEqual([read(batch.nodes, id), batch.keys]);
  }
  expect(readdirSync(folder)).toEqual(files);
});
