import { flatten } from "./flatten.ts";
import { requireColumnCount } from "./limits.ts";
import { type BadRow, EMPTY_ROW, nameColumns, type Row, sampleOf, type Table } from "./table.ts";

/** A record of JSON or Parquet, or text that should have been one. `key` is the id that the record is listed under. */
export type Item =
  { readonly kind: "object"; readonly line: number; readonly value: object; readonly key?: string } | BadRow;

type FlatItem = { readonly kind: "flat"; readonly line: number; readonly cells: Map<string, string> } | BadRow;

/** A file with more records than this is read twice, not kept in memory. */
const KEPT_RECORDS = 50_000;

/** `address: null` in one record is no column if others have `address.city`. */
export function headerOf(paths: readonly string[], filled: ReadonlySet<string>): string[] {
  return paths.filter((path) => filled.has(path) || !paths.some((other) => other.startsWith(`${path}.`)));
}

/** A table of records that need not all have the same keys, so a first reading gathers the columns. */
export async function objectTable(
  format: string,
  label: string,
  read: () => AsyncIterable<readonly Item[]>,
  warnings: ReadonlySet<string>,
): Promise<Table> {
  const toFlat = (item: Item): FlatItem => {
    if (item.kind === "reject") return item;
    const { line, key } = item;
    const cells = flatten(item.value, `${label}, line ${line}`);
    if (key === undefined) return { kind: "flat", line, cells };
    return { kind: "flat", line, cells: new Map([[cells.has("id") ? "listed_as" : "id", key], ...cells]) };
  };
  const paths = new Set<string>();
  const filled = new Set<string>();
  const kept: FlatItem[] = [];
  let total = 0;
  for await (const batch of read()) {
    for (const item of batch.map(toFlat)) {
      if (total++ < KEPT_RECORDS) kept.push(item);
      for (const [path, text] of item.kind === "flat" ? item.cells : []) {
        paths.add(path);
        if (text) filled.add(path);
      }
      requireColumnCount(label, paths.size);
    }
  }
  const header = headerOf([...paths], filled);
  const toRow = (item: FlatItem): Row => {
    if (item.kind === "reject") return item;
    const cells = header.map((path) => item.cells.get(path) ?? "");
    return cells.some((cell) => cell.trim())
      ? { kind: "row", line: item.line, cells }
      : { kind: "reject", line: item.line, cause: EMPTY_ROW, text: "{}" };
  };

  let done = 0;
  async function* batches(): AsyncGenerator<Row[]> {
    for await (const batch of total <= KEPT_RECORDS ? [kept] : read()) {
      done += batch.length;
      yield batch.map((item) => toRow(item.kind === "object" ? toFlat(item) : item));
    }
  }
  return {
    format,
    columns: nameColumns(header),
    hasLooseColumns: true,
    sample: sampleOf(kept.map(toRow)),
    batches: batches(),
    warnings,
    progress: () => done / (total || 1),
    close() {},
  };
}
