// A report whose columns are padded with spaces, as SQL*Plus, psql and sqlcmd print them.

import stringWidth from "string-width";
import type { SourceConfig } from "../model/config.ts";
import { guessField } from "./headers.ts";
import { MAX_TITLE_ROWS } from "./heading.ts";
import { MAX_COLUMNS, requireColumnCount, requireRowSize } from "./limits.ts";
import type { Row, Table } from "./table.ts";
import { nameColumns, sampleOf } from "./table.ts";
import type { TextSource } from "./text-source.ts";
import { isFooter, withoutTotals } from "./totals.ts";

const RULER = /^ *[-=]+([ +]+[-=]+)+ *$/;
const SNIFFED_LINES = 200;

interface Ruling {
  /** The header's place among the lines. */
  readonly header: number;
  /** Where each column starts. */
  readonly starts: readonly number[];
  /** The titles, header and ruler, which each page repeats. */
  readonly top: ReadonlySet<string>;
}

/** A ruler under the header shows the columns. With none, the gaps do that run down a table with no delimiter. */
export function findRuling(head: string, { delimiter }: SourceConfig): Ruling | undefined {
  if (delimiter) return undefined;
  const lines = head.split(/\r?\n/, SNIFFED_LINES).map((line) => line.slice(0, 100_000).trimEnd());
  const top = lines.slice(0, MAX_TITLE_ROWS);
  const ruler = top.findIndex((line, at) => at > 0 && /^[^,;\t]+$/.test(top[at - 1]) && RULER.test(line));
  if (ruler > 0) {
    const starts = Array.from(lines[ruler].matchAll(/[-=]+/g), ({ index }) => index);
    return { header: ruler - 1, starts, top: new Set(top.slice(0, ruler + 1)) };
  }
  const isHeader = (line: string): boolean => line.trim().split(/ {2,}/, MAX_COLUMNS).filter(guessField).length > 1;
  const header = top.findIndex((line) => !/[,;|\t]/.test(line) && isHeader(line));
  if (header < 0) return undefined;
  const body = lines.slice(header + 1, -1).filter((line) => /\S {2,}\S/.test(line) && !isFooter(line));
  if (body.length * 2 < lines.slice(header + 1, -1).filter(Boolean).length) return undefined;
  const starts = Array.from(lines[header].matchAll(/(?<=^ *| {2})\S/g), ({ index }) => index).filter(
    (start, at) => !at || body.filter((line) => line[start - 1]?.trim()).length <= body.length / 10,
  );
  return starts.length > 1 ? { header, starts, top: new Set(top.slice(0, header + 1)) } : undefined;
}

export function fixedWidthTable(text: TextSource, { header, starts, top }: Ruling, label: string): Table {
  requireColumnCount(label, starts.length);
  let [pending, line] = ["", 0];
  const cellsOf = (places: readonly string[]): string[] => {
    return starts.map((start, at) =>
      places
        .slice(at && start, starts[at + 1])
        .join("")
        .replace(/\|$/, "")
        .trim(),
    );
  };
  const rowOf = (row: string): Row[] => {
    if (++line <= header + 1 || !/[^\s=-]/.test(row) || top.has(row)) return [];
    const places = byWidth(row);
    const cells = cellsOf(places);
    const isAligned = starts.every((start, at) => !at || /^[ |]$/.test(places[start - 1] ?? " "));
    if (isFooter(row) && !(isAligned && cells.filter(Boolean).length > 1))
      return [{ kind: "reject", line, cause: "it is a footer", text: row }];
    if (isAligned) return [{ kind: "row", line, cells }];
    return [{ kind: "reject", line, cause: "it does not line up with the columns", text: row }];
  };
  const rowsOf = (chunk: string): Row[] => {
    const lines = (pending + chunk).split("\n");
    pending = lines.pop() as string;
    requireRowSize(label, line + lines.length + 1, [pending]);
    return lines.flatMap((each) => rowOf(each.replace("\f", "").trimEnd()));
  };
  const first = rowsOf(text.head);
  async function* batches(): AsyncGenerator<Row[]> {
    yield first;
    for await (const chunk of text.rest) yield rowsOf(chunk);
    yield rowOf(pending.trimEnd());
  }
  return {
    format: `fixed-width text, ${text.encoding}`,
    columns: nameColumns(cellsOf(byWidth(text.head.split("\n", header + 1)[header]))),
    sample: sampleOf(first),
    batches: withoutTotals(batches()),
    warnings: text.warnings,
    progress: text.progress,
    endsOpen: () => pending !== "",
    close: text.close,
  };
}

/** A place for each column of a terminal: a Chinese character takes two. */
function byWidth(row: string): string[] {
  if (!/[^ -~]/.test(row)) return [...row];
  return [...row.normalize("NFC")].flatMap((character) => (stringWidth(character) > 1 ? [character, ""] : character));
}
