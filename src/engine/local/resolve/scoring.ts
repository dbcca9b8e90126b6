import { IdTable, TextTable } from "../../../base/integers.ts";
import { LinesReader } from "../../../base/lines.ts";
import { isStrong, type Thresholds } from "../../../model/edge.ts";
import { EdgeWriter } from "../../../store/edges.ts";
import { EdgeListBuilder, edgeAt, edgeCount } from "../../steps/edge-list.ts";
import type { Matched } from "../../steps/match.ts";
import { type IgnoredValue, mergeIgnored } from "../../steps/summary.ts";
import type { Packed } from "../threads/packer.ts";
import type { Pool } from "../threads/pool.ts";

export interface Scored {
  readonly strong: EdgeListBuilder;
  /** For each scored record: one more than the number, in `signatures`, of the signature that it has by itself. */
  readonly signatureOf: IdTable;
  readonly signatures: TextTable;
  readonly ignored: readonly IgnoredValue[];
}

/**
 * Finds the edges of records. If they are `kept`, it stores them with the verdicts that their scores alone give.
 * `meanwhile` is this thread's own work, which it does once the others have theirs.
 */
export async function scoreRecords(
  pool: Pool,
  batches: readonly Packed[],
  kept: boolean,
  meanwhile: () => void,
  onProgress: (fraction: number) => void,
): Promise<Scored> {
  const { connection, model } = pool.workspace;
  const [writer, strong, signatureOf, signatures] = [
    new EdgeWriter(connection),
    new EdgeListBuilder(),
    new IdTable(),
    new TextTable(),
  ];
  const ignored: (readonly IgnoredValue[])[] = [];
  const total = batches.length;
  const results = pool.map(
    "match",
    batches.map(({ keys }) => ({ keys, kept })),
  );
  meanwhile();
  for await (const matched of results) {
    saveEdges(matched, kept ? writer : undefined, strong, model);
    const numbers = matched.signatures.texts.map((text) => signatures.numberOf(text) + 1);
    matched.ids.forEach((id, position) => {
      signatureOf.set(id, numbers[matched.signatures.numbers[position]]);
    });
    onProgress(ignored.push(matched.ignored) / total);
  }
  writer.flush();
  return { strong, signatureOf, signatures, ignored: mergeIgnored(ignored.flat()) };
}

function saveEdges(
  { edges, evidence }: Matched,
  writer: EdgeWriter | undefined,
  strong: EdgeListBuilder,
  thresholds: Thresholds,
): void {
  const lines = new LinesReader(evidence);
  for (let index = 0; index < edgeCount(edges); index++) {
    const edge = edgeAt(edges, index);
    writer?.add(edge, edge.verdict, lines.bytesAt(index));
    if (isStrong(edge, thresholds)) strong.add(edge, edge.verdict);
  }
}
