import { sniffCsv } from "./csv-dialect.ts";
import { CsvParser } from "./csv-parser.ts";
import { requireColumnCount } from "./limits.ts";
import { nameColumns, type Row, sampleOf, type Table } from "./table.ts";
import type { TextSource } from "./text-source.ts";

const DELIMITER_NAMES: Record<string, string> = { ",": "commas", ";": "semicolons", "\t": "tabs", "|": "pipes" };

export function csvTable(text: TextSource, label: string, delimiter: string | undefined): Table {
  const { head, isWhole } = text;
  const { dialect, header, padShortRows } = sniffCsv(head, isWhole, label, delimiter);
  const columns = nameColumns(header?.cells ?? []);
  requireColumnCount(label, columns.length);
  const parser = new CsvParser(dialect, label, { width: columns.length, header: header?.cells, padShortRows });
  const firstRows = parser.write(head, isWhole).filter((row) => row.line > (header?.line ?? 0));

  async function* batches(): AsyncGenerator<Row[]> {
    yield firstRows;
    for await (const chunk of text.rest) yield* parser.batches(chunk, false);
    yield parser.write("", true);
  }

  return {
    format: `CSV, ${text.encoding}, ${DELIMITER_NAMES[dialect.delimiter] ?? `"${dialect.delimiter}"`}`,
    columns,
    sample: sampleOf(firstRows),
    batches: batches(),
    warnings: text.warnings,
    progress: text.progress,
    close: text.close,
  };
}
