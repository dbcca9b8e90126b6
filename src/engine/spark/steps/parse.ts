import { createReadStream } from "node:fs";
import { chunksOf } from "../../../base/collections.ts";
import { hashText } from "../../../base/hash.ts";
import { type SourceConfig, sourceConfigOf, withReading } from "../../../model/config.ts";
import type { ByteRange } from "../../../read/bytes.ts";
import { withInputs } from "../../../read/inputs.ts";
import { type DetectedLayout, detectLayout, keyColumnOf, layoutWarnings } from "../../../read/layout.ts";
import { buildLayout } from "../../../read/mapping.ts";
import { type InputFile, openTable, rangesOf } from "../../../read/open.ts";
import type { Row, Table } from "../../../read/table.ts";
import { RowNumbers } from "../../steps/row-identity.ts";
import { channel } from "../mail.ts";
import type { Step, StreamingTask } from "../step.ts";
import { BYTES, type Placing, withCopies } from "./fetch.ts";

/** A file, or a range of one, that one task reads. */
export interface Portion extends Omit<InputFile, "path"> {
  /** Tells it from every other, and from an earlier try. */
  readonly id: number;
  readonly file: number;
  /** The source was chosen for it, and is not to be named after the files in an archive. */
  readonly isNamed: boolean;
}

export interface Assignment {
  readonly portions: readonly Portion[];
  readonly placings: readonly Placing[];
}

export interface Assignments {
  readonly reading: SourceConfig;
  /** By partition. */
  readonly tasks: readonly Assignment[];
}

/** The rows that one table of a portion gave. */
export interface Parsed extends Pick<InputFile, "label" | "source"> {
  readonly id: number;
  readonly portion: number;
  readonly columns: readonly string[];
  /** Only where the columns are gathered from the rows: those that some row fills. */
  readonly filled: readonly string[] | undefined;
  readonly rows: number;
  /** How many lines a range of text has. */
  readonly lines: number;
  /** The next range may not start with a row, or may bear on this one's last rows. */
  readonly isOpen: boolean;
  /** Some of it was not read in the way that the file's start was. */
  readonly isUneven: boolean;
  readonly warnings: readonly string[];
}

/** A good row is its line and cells, and a bad one its line, cause and text. */
export type WireRow = [line: number, cells: readonly string[]] | [line: number, cause: string, text: string];

/** To any partition: a table, how many of its rows came before, and some rows. */
export const PARSED_ROWS = channel<[table: number, first: number, rows: WireRow[]]>("parsed");
const SAMPLES = channel<[table: number, sample: Table["sample"]]>("samples");

const ROWS_PER_MESSAGE = 500;
const LF = 0x0a;
const CR = 0x0d;

function optionsFor({ context }: StreamingTask, source: string, reading: SourceConfig): SourceConfig {
  return sourceConfigOf(withReading(context.setup.config, [source], reading), source);
}

/** Tells from the start and the end of each large file how it can be cut. */
export const survey: Step<Assignments, [file: number, ranges: ByteRange[] | "lines" | null][]> = {
  name: "survey",
  reads: [BYTES],
  stream(task, { tasks, reading }) {
    const { portions, placings } = tasks[task.partition];
    return withCopies(task.lines, placings, async (pathOf) => {
      const found: [number, ByteRange[] | "lines" | null][] = [];
      for (const { file, label, source } of portions) {
        const ranges = await rangesOf({ path: pathOf(file), label, source }, optionsFor(task, source, reading));
        found.push([file, ranges ?? null]);
      }
      return found;
    });
  },
};

export const parse: Step<Assignments, Parsed[]> = {
  name: "parse",
  reads: [BYTES],
  stream(task, { tasks, reading }) {
    const { portions, placings } = tasks[task.partition];
    return withCopies(task.lines, placings, async (pathOf) => {
      const found: Parsed[] = [];
      for (const portion of portions) {
        const path = pathOf(portion.file);
        const parseAll = async (files: readonly InputFile[], skipped: readonly string[]): Promise<void> => {
          for (const [at, file] of files.entries()) {
            const id = hashText(`${portion.id} ${at}`);
            const { warnings, ...parsed } = await parseTable(task, id, file, optionsFor(task, file.source, reading));
            found.push({ ...parsed, portion: portion.id, warnings: [...skipped, ...warnings] });
          }
        };
        if (portion.range || portion.partition) await parseAll([{ ...portion, path }], []);
        else await withInputs([{ path, name: portion.label }], portion.isNamed ? portion.source : undefined, parseAll);
      }
      return found;
    });
  },
};

async function parseTable(
  { out }: StreamingTask,
  id: number,
  file: InputFile,
  options: SourceConfig,
): Promise<Omit<Parsed, "portion">> {
  const { label, source, range } = file;
  const table = await openTable(file, options);
  const { columns } = table;
  const unfilled = new Set(table.hasLooseColumns ? columns.keys() : []);
  let rows = 0;
  let last: Row | undefined;
  try {
    out.post(SAMPLES, id, [id, table.sample]);
    for await (const batch of table.batches) {
      for (const at of unfilled) if (batch.some((row) => row.kind === "row" && row.cells[at])) unfilled.delete(at);
      for (const some of chunksOf(batch, ROWS_PER_MESSAGE)) {
        out.post(PARSED_ROWS, id + Math.floor(rows / ROWS_PER_MESSAGE), [id, rows, some.map(toWireRow)]);
        rows += some.length;
      }
      last = batch.at(-1) ?? last;
    }
  } finally {
    table.close();
  }
  const layout = buildLayout(detectLayout(source, columns, table.sample), options);
  const hints = range?.start ? [] : layoutWarnings(layout, table.sample, options);
  const warnings = [...table.warnings, ...hints].map((warning) => `${label}: ${warning}`);
  return {
    id,
    label,
    source,
    columns,
    filled: table.hasLooseColumns ? columns.filter((_, at) => !unfilled.has(at)) : undefined,
    rows,
    lines: range && table.format !== "Parquet" ? await countLines(file.path, range) : 0,
    // A total is a reject only at the very end.
    isOpen: !table.hasLooseColumns && (table.endsOpen?.() === true || last?.kind === "reject"),
    isUneven: warnings.length > 0 || table.changesStyle?.() === true,
    warnings,
  };
}

function toWireRow(row: Row): WireRow {
  return row.kind === "row" ? [row.line, row.cells] : [row.line, row.cause, row.text];
}

async function countLines(path: string, { start, end }: ByteRange): Promise<number> {
  let lines = 0;
  let last = 0;
  for await (const chunk of createReadStream(path, { start, end: end - 1 }) as AsyncIterable<Buffer>) {
    for (let at = 0; at < chunk.length; last = chunk[at++])
      if (chunk[at] === CR || (chunk[at] === LF && last !== CR)) lines++;
  }
  return lines;
}

/** A table's header, and where each of its columns is among those of its first portion, or -1. */
export interface Header {
  readonly source: string;
  readonly columns: readonly string[];
  readonly positions: readonly number[];
}

export const detect: Step<Record<number, Header>, [table: number, layout: DetectedLayout, isNumbered: boolean][]> = {
  name: "detect",
  takes: [SAMPLES],
  run: ({ inbox }, headers) =>
    inbox
      .all(SAMPLES)
      .filter(([id]) => headers[id])
      .map(([id, rows]) => {
        const { source, columns, positions } = headers[id];
        const sample = rows.map((cells) => positions.map((at) => cells[at] ?? ""));
        const layout = detectLayout(source, columns, sample);
        const key = keyColumnOf(layout, undefined);
        const counting = new RowNumbers();
        for (const cells of sample) counting.note(key === undefined ? "" : cells[key].trim());
        return [id, layout, counting.isUnbroken];
      }),
};
