// Labelled records in memory, from a folder with `sources/` and `truth/`.

import { readdirSync } from "node:fs";
import { basename, join } from "node:path";
import { PlainNode } from "../../src/engine/steps/plain-node.ts";
import { contentHasher } from "../../src/engine/steps/row-identity.ts";
import type { AnyLevel } from "../../src/model/group.ts";
import type { Layout } from "../../src/model/record.ts";
import { normalizeRecord } from "../../src/normalize/record.ts";
import { withInputs } from "../../src/read/inputs.ts";
import { detectLayout } from "../../src/read/layout.ts";
import { buildLayout } from "../../src/read/mapping.ts";
import { openTable } from "../../src/read/open.ts";
import { readTruth, resolveTruth, type Truth } from "../../src/service/evaluate/truth.ts";

export interface Row {
  readonly source: string;
  readonly key: string;
  readonly layout: Layout;
  readonly cells: readonly string[];
}

/** A record's id is its position among the rows, plus one. */
export interface LabelledSet {
  readonly name: string;
  readonly rows: readonly Row[];
  readonly truths: Partial<Readonly<Record<AnyLevel, Truth<number>>>>;
}

export function nodesOf(rows: readonly Row[]): PlainNode[] {
  const hashers = new Map<Layout, ReturnType<typeof contentHasher>>();
  return rows.map(({ source, key, layout, cells }, at) => {
    const hash = hashers.get(layout) ?? contentHasher(layout.columns);
    hashers.set(layout, hash);
    return new PlainNode({ id: at + 1, source, key }, hash(cells), normalizeRecord(cells, layout, []));
  });
}

export async function readSet(folder: string): Promise<LabelledSet> {
  const rows: Row[] = [];
  await withInputs([join(folder, "sources")], undefined, async (files) => {
    for (const file of files) {
      const table = await openTable(file, {});
      const detected = detectLayout(file.source, table.columns, table.sample);
      const layout = buildLayout(detected, {});
      for await (const batch of table.batches) {
        for (const row of batch)
          if (row.kind === "row")
            rows.push({ source: file.source, key: row.cells[detected.keyColumn ?? 0], layout, cells: row.cells });
      }
      table.close();
    }
  });
  const ids = new Map(rows.map(({ key }, at) => [key, at + 1]));
  const files = readdirSync(join(folder, "truth")).map((name) => join(folder, "truth", name));
  const written = (await Promise.all(files.map((file) => readTruth(file)))).flat();
  const truths = written.map((truth) => [truth.level, resolveTruth(truth, (key) => ids.get(key)).truth]);
  return { name: basename(folder), rows, truths: Object.fromEntries(truths) };
}
