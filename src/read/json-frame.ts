// JSON that holds a table as columns or as lists of cells, as data frames are saved. It is read into memory whole.
import type { SourceConfig } from "../model/config.ts";
import { FirmgraphError } from "../model/errors.ts";
import { cellText } from "./flatten.ts";
import { gridOf, gridTable } from "./grid.ts";
import { findCollections, headerBeside, isObject } from "./json-outline.ts";
import type { JsonPath } from "./json-scanner.ts";
import { parseJson } from "./json-text.ts";
import { MAX_FRAME_CHARACTERS, requireColumnCount, tooLarge } from "./limits.ts";
import { type Item, objectTable } from "./object-table.ts";
import type { Table } from "./table.ts";
import type { TextSource } from "./text-source.ts";

const REMEDY = "Save it as JSON Lines, with an object for each record.";

export async function frameTable(text: TextSource, label: string, options: SourceConfig): Promise<Table> {
  const document = parseJson(await readWhole(text, label));
  if (document === undefined)
    throw new FirmgraphError("BAD_INPUT", `${label}: the JSON is broken or cut short. Export it again.`);
  const frame = findCollections([document]).find(({ kind }) => kind !== "records");
  if (!frame)
    throw new FirmgraphError("BAD_INPUT", `${label} has lists of different lengths for its columns. ${REMEDY}`);
  const format = `JSON, as ${frame.kind}, ${text.encoding}`;
  const value = valueAt(document, frame.path) as object;
  const holder = frame.path.length > 1 ? valueAt(document, frame.path.slice(0, -1)) : undefined;
  const header = isObject(holder) ? headerBeside(holder) : undefined;
  if (frame.kind === "rows" && !header) {
    const lines = (value as unknown[]).map((cells) => (Array.isArray(cells) ? cells : [cells]).map(textOf));
    return gridTable(gridOf(lines, label), format, label, options, text.warnings);
  }
  const items = frame.kind === "rows" ? fromRows(value as unknown[], header as string[]) : fromColumns(value, label);
  async function* read(): AsyncGenerator<Item[]> {
    yield items;
  }
  return objectTable(format, label, read, text.warnings);
}

async function readWhole(text: TextSource, label: string): Promise<string> {
  let whole = text.head;
  for await (const chunk of text.rest) {
    whole += chunk;
    if (whole.length > MAX_FRAME_CHARACTERS)
      throw tooLarge(label, "JSON of this shape is read whole, and it is too long", MAX_FRAME_CHARACTERS, REMEDY);
  }
  return whole;
}

function valueAt(document: unknown, [, ...keys]: JsonPath): unknown {
  return keys.reduce((value, key) => (value as Record<string, unknown>)[key as string], document);
}

function textOf(cell: unknown): string {
  return typeof cell === "object" && cell !== null
    ? [cell]
        .flat()
        .map((item) => (isObject(item) ? "" : cellText(item)))
        .join(" | ")
    : cellText(cell);
}

function fromRows(rows: readonly unknown[], header: readonly string[]): Item[] {
  return rows.map((cells, at): Item => {
    const line = at + 1;
    return Array.isArray(cells) && cells.length <= header.length
      ? { kind: "object", line, value: Object.fromEntries(header.map((name, index) => [name, cells[index]])) }
      : { kind: "reject", line, cause: "it does not fit the columns", text: JSON.stringify(cells) };
  });
}

/** An index that does more than count the rows is their id. */
function fromColumns(frame: object, label: string): Item[] {
  const columns = Object.entries(frame) as [string, Record<string, unknown>][];
  requireColumnCount(label, columns.length);
  const keys = new Set<string>();
  for (const [, cells] of columns) for (const key of Object.keys(cells ?? {})) keys.add(key);
  const index = [...keys];
  const isId = index.some((key, at) => key !== String(at));
  return index.map((key, at) => ({
    kind: "object",
    line: at + 1,
    value: Object.fromEntries(columns.map(([name, cells]) => [name, cells?.[key]])),
    key: isId ? key : undefined,
  }));
}
