import { type Lines, LinesReader } from "../../base/lines.ts";
import type { KeyList } from "../../match/candidates/key-lookup.ts";
import { KeyListBuilder } from "../../match/candidates/record-keys.ts";
import { startOfName } from "../../match/habits.ts";
import { parseCells } from "../../model/packing.ts";
import type { Layout } from "../../model/record.ts";
import { normalizeRecord } from "../../normalize/record.ts";
import type { StepContext } from "./context.ts";
import { type NodeBatch, NodeBatchBuilder } from "./node-batch.ts";
import { type Unusable, UnusableCells } from "./summary.ts";

type Context = Pick<StepContext, "config" | "model" | "valueRules">;

export interface RawRows {
  readonly layout: Layout & { readonly source: string };
  readonly ids: Int32Array;
  readonly keys: readonly string[];
  readonly contentHashes: Float64Array;
  /** Each row's cells as a JSON array. */
  readonly rows: Lines;
  readonly sketches: readonly string[] | undefined;
  readonly withKeys: boolean;
}

export interface Normalised {
  readonly nodes: NodeBatch;
  readonly keys: KeyList;
  /** Each record's `startOfName`. */
  readonly starts: Int32Array;
  readonly unusable: Unusable;
}

export function normalise({ config, model, valueRules }: Context, input: RawRows): Normalised {
  const { layout, ids, keys, contentHashes, rows, sketches, withKeys } = input;
  const nodes = new NodeBatchBuilder(layout.source, ids.length);
  const keyList = new KeyListBuilder(model, withKeys ? ids.length : 1);
  const unusable = new UnusableCells(layout);
  const reader = new LinesReader(rows);
  const starts = new Int32Array(ids.length);
  ids.forEach((id, index) => {
    const cells = parseCells(reader.textAt(index));
    const record = normalizeRecord(cells, layout, config.match.keys, sketches?.[index], valueRules);
    const fingerprint = nodes.add(id, keys[index], contentHashes[index], record);
    if (withKeys) keyList.add(id, fingerprint, record.profile);
    starts[index] = startOfName(record.profile);
    unusable.check(record.fields, cells);
  });
  return { nodes: nodes.build(), keys: keyList.build(), starts, unusable: unusable.counts };
}
