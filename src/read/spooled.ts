import { createReadStream, statSync } from "node:fs";
import { requireColumnCount, SAMPLE_ROWS } from "./limits.ts";
import { EMPTY_ROW, type Row, sampleOf, type Table } from "./table.ts";

/** What is known of a table that we wrote to a file ourselves, with a JSON list of cells on each line. */
export interface SpoolHeading {
  readonly format: string;
  readonly columns: readonly string[];
  readonly key?: string;
}

export async function spooledTable(
  path: string,
  label: string,
  { format, columns, key }: SpoolHeading,
): Promise<Table> {
  requireColumnCount(label, columns.length);
  const { size } = statSync(path);
  const stream = createReadStream(path, { encoding: "utf8", highWaterMark: 1 << 20 });
  let line = 0;
  const rowOf = (text: string): Row => {
    const cells: string[] = JSON.parse(text);
    line++;
    return cells.some(Boolean) ? { kind: "row", line, cells } : { kind: "reject", line, cause: EMPTY_ROW, text };
  };
  async function* read(): AsyncGenerator<Row[]> {
    let rest = "";
    for await (const chunk of stream) {
      const lines = (rest + chunk).split("\n");
      rest = lines.pop() as string;
      yield lines.map(rowOf);
    }
  }
  const later = read();
  let first: Row[] = [];
  while (first.length < SAMPLE_ROWS) {
    const { done, value } = await later.next();
    if (done) break;
    first = first.concat(value);
  }
  async function* batches(): AsyncGenerator<Row[]> {
    yield first;
    yield* later;
  }
  return {
    ...{ format, columns, sample: sampleOf(first), batches: batches(), warnings: new Set() },
    keyColumn: key === undefined ? undefined : columns.indexOf(key),
    progress: () => stream.bytesRead / (size || 1),
    close: () => stream.destroy(),
  };
}
