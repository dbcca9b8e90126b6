import type { SourceConfig } from "../model/config.ts";
import { sniffCsv } from "./csv-dialect.ts";
import { CsvParser } from "./csv-parser.ts";
import { requireHeader } from "./heading.ts";
import { requireColumnCount } from "./limits.ts";
import { nameColumns, type Row, sampleOf, type Table } from "./table.ts";
import type { TextSource } from "./text-source.ts";
import { withoutTotals } from "./totals.ts";

const DELIMITER_NAMES: Record<string, string> = { ",": "commas", ";": "semicolons", "\t": "tabs", "|": "pipes" };

export function csvTable(text: TextSource, label: string, options: SourceConfig): Table {
  const { head, isWhole } = text;
  const { dialect, padShortRows, ...start } = sniffCsv(head, isWhole, label, options.delimiter);
  const header = requireHeader(start.header, label, options);
  const columns = nameColumns(header?.cells ?? []);
  requireColumnCount(label, columns.length);
  const parser = new CsvParser(dialect, label, { width: columns.length, header: header?.cells, padShortRows });
  const firstRows = parser.write(head, isWhole).filter((row) => row.line > (header?.line ?? 0));

  let last = head.slice(-1);

  async function* batches(): AsyncGenerator<Row[]> {
    yield firstRows;
    for await (const chunk of text.rest) {
      last = chunk.slice(-1) || last;
      yield* parser.batches(chunk, false);
    }
    yield parser.write("", true);
  }

  return {
    format: `CSV, ${text.encoding}, ${DELIMITER_NAMES[dialect.delimiter] ?? `"${dialect.delimiter}"`}`,
    columns,
    sample: sampleOf(firstRows),
    batches: withoutTotals(batches()),
    warnings: text.warnings,
    progress: text.progress,
    endsOpen: () => last !== "\n" && last !== "\r",
    close: text.close,
  };
}
