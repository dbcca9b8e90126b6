// Runs the steps as another engine would: in partitions, with no database, and with the keys in a plain map.
import { expect, it } from "vitest";
import { habitsOf, KeyMap } from "../scripts/fit/in-memory.ts";
import { ListsBuilder } from "../src/base/integers.ts";
import { LinesBuilder, LinesReader } from "../src/base/lines.ts";
import { cluster } from "../src/engine/steps/cluster.ts";
import { EdgeListBuilder, edgeAt, edgeCount } from "../src/engine/steps/edge-list.ts";
import { fuseGroups } from "../src/engine/steps/fuse.ts";
import { match } from "../src/engine/steps/match.ts";
import { PackedNodes } from "../src/engine/steps/node-batch.ts";
import { normalise } from "../src/engine/steps/normalise.ts";
import { contentHasher } from "../src/engine/steps/row-identity.ts";
import { buildPolicy } from "../src/fuse/policy.ts";
import { Matcher } from "../src/match/matcher.ts";
import { buildModel } from "../src/match/model/model.ts";
import { parseConfig } from "../src/model/config.ts";
import { isStrong } from "../src/model/edge.ts";
import { unpackValues } from "../src/model/packing.ts";
import { detectMapping } from "../src/read/mapping.ts";
import { readCases } from "./support/cases.ts";
import { resolve } from "./support/database.ts";
import { times } from "./support/invented.ts";

const ROWS = ["names.txt", "contacts.txt", "numbers.txt"].flatMap((file) =>
  readCases(file).flatMap(({ rows }) => rows),
);

function listsOf(lists) {
  const builder = new ListsBuilder();
  for (const list of lists) {
    for (const item of list) builder.items.push(item);
    builder.end();
  }
  return builder.build();
}

function locationsByStep(partitions) {
  const config = parseConfig({});
  const model = buildModel(config);
  const columns = ["id", ...new Set(ROWS.flatMap(Object.keys))];
  const table = ROWS.map((row, id) => columns.map((column) => String({ id, ...row }[column] ?? "")));
  const layout = { source: "list", columns, mapping: detectMapping(columns, table), constants: {} };
  const nodes = new PackedNodes();
  const keysOf = (own) => {
    const rows = new LinesBuilder(64);
    for (const cells of own) {
      rows.out.utf8(JSON.stringify(cells));
      rows.end();
    }
    const ids = Int32Array.from(own, ([id]) => Number(id) + 1);
    const input = {
      layout,
      ids,
      keys: own.map(([id]) => id),
      contentHashes: Float64Array.from(own, contentHasher(columns)),
    };
    const batch = normalise({ config, model }, { ...input, rows: rows.build(), withKeys: true });
    nodes.add(batch.nodes);
    return batch.keys;
  };
  const lists = times(partitions, (partition) => keysOf(table.filter((_, at) => at % partitions === partition)));

  const node = (id) => nodes.get(id);
  const context = {
    model,
    node,
    nodes: (ids) => ids.map(node),
    matcher: new Matcher(
      model,
      new KeyMap(keysOf(table), node),
      { node, outline: node },
      habitsOf(times(ROWS.length, (at) => node(at + 1))),
    ),
    rescored: { has: () => true },
  };
  const strong = new EdgeListBuilder();
  for (const { edges } of lists.map((keys) => match(context, keys)))
    for (const edge of times(edgeCount(edges), (at) => edgeAt(edges, at)))
      if (isStrong(edge, model)) strong.add(edge, edge.verdict);

  const edges = strong.build();
  const { items, starts } = cluster(
    { ...context, rolesOf: () => [] },
    {
      thresholds: model,
      records: listsOf([times(ROWS.length, (at) => at + 1)]),
      edges,
      edgeStarts: Int32Array.of(0, edgeCount(edges)),
      known: { numbers: new Int32Array(ROWS.length).fill(-1), texts: [] },
    },
  ).locations;
  const policies = { location: buildPolicy(config.fuse, "location") };
  const fused = fuseGroups(
    { policies, nodes: (ids) => ids.map(node) },
    { level: "location", groups: { items, starts } },
  );
  const lines = new LinesReader(fused.fields);
  return times(starts.length - 1, (at) => ({
    rows: Array.from(items.subarray(starts[at], starts[at + 1]), (id) => id - 1).sort((a, b) => a - b),
    fields: unpackValues(lines.textAt(at)),
  })).sort((a, b) => a.rows[0] - b.rows[0]);
}

it("gives the locations and fields of a load, in any number of partitions", async () => {
  const { locations, firmgraph } = await resolve(ROWS);
  const expected = locations.map((rows) => ({ rows, fields: firmgraph.location(`list:${rows[0]}`).fields }));
  expect(expected.filter(({ rows }) => rows.length > 1).length).toBeGreaterThan(5);
  for (const partitions of [1, 7]) expect(locationsByStep(partitions)).toEqual(expected);
});
