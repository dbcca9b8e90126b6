import type { SourceConfig } from "../model/config.ts";
import { sniffCsv } from "./csv-dialect.ts";
import { CsvParser } from "./csv-parser.ts";
import { requireHeader } from "./heading.ts";
import { requireColumnCount } from "./limits.ts";
import { nameColumns, type Row, sampleOf, type Table } from "./table.ts";
import type { TextSource } from "./text-source.ts";
import { withoutTotals } from "./totals.ts";

const DELIMITER_NAMES: Record<string, string> = { ",": "commas", ";": "semicolons", "\t": "tabs", "|": "pipes" };

/** With `part`, the rows are read from that, and `whole` gives only the dialect, the header and the sample. */
export function csvTable(
  whole: TextSource,
  label: string,
  options: SourceConfig,
  part?: { text: TextSource; isFirst: boolean },
): Table {
  const { head, isWhole } = whole;
  const { dialect, padShortRows, ...sniffed } = sniffCsv(head, isWhole, label, options.delimiter);
  const header = requireHeader(sniffed.header, label, options);
  const columns = nameColumns(header?.cells ?? []);
  requireColumnCount(label, columns.length);
  const start = ({ head, isWhole }: TextSource, after: number): [CsvParser, Row[]] => {
    const parser = new CsvParser(dialect, label, { width: columns.length, header: header?.cells, padShortRows });
    return [parser, parser.write(head, isWhole && !part).filter((row) => row.line > after)];
  };
  const opening = start(whole, header?.line ?? 0);
  const text = part?.text ?? whole;
  const [parser, firstRows] = part ? start(text, part.isFirst ? (header?.line ?? 0) : 0) : opening;

  let last = text.head.slice(-1);
  let isInRow = false;

  async function* batches(): AsyncGenerator<Row[]> {
    yield firstRows;
    for await (const chunk of text.rest) {
      last = chunk.slice(-1) || last;
      yield* parser.batches(chunk, false);
    }
    isInRow = part !== undefined && parser.isInRow;
    yield parser.write("", true);
  }

  return {
    format: `CSV, ${text.encoding}, ${DELIMITER_NAMES[dialect.delimiter] ?? `"${dialect.delimiter}"`}`,
    columns,
    sample: sampleOf(opening[1]),
    batches: withoutTotals(batches()),
    warnings: text.warnings,
    progress: text.progress,
    endsOpen: () => isInRow || (last !== "\n" && last !== "\r"),
    changesStyle: () => parser.backslashEscapes !== dialect.backslashEscapes,
    close: text.close,
  };
}
