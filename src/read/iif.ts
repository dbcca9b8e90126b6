// QuickBooks' IIF is tab-separated. Each row starts with the name of its list, and a list's header with that after a "!".

import type { SourceConfig } from "../model/config.ts";
import { FirmgraphError } from "../model/errors.ts";
import { CsvParser } from "./csv-parser.ts";
import { gridOf } from "./grid.ts";
import type { NamedGrid } from "./sheets.ts";
import { chooseSheet } from "./sheets.ts";
import type { Table } from "./table.ts";

const LISTS_OF_BUSINESSES = ["VEND", "CUST", "OTHERNAME"];

export function isIif(head: string): boolean {
  return /^![A-Z]+\t/.test(head);
}

/** Each list is a sheet. */
export function iifTable(text: string, label: string, options: SourceConfig): Table {
  const lists = new Map<string, string[][]>();
  for (const row of new CsvParser({ delimiter: "\t", backslashEscapes: false }, label).write(text, true)) {
    if (row.kind === "reject")
      throw new FirmgraphError("BAD_INPUT", `${label}, line ${row.line}: ${row.cause}. Export the IIF file again.`);
    const [tag, ...cells] = row.cells;
    if (!tag.startsWith("!")) lists.get(tag)?.push(cells);
    else if (!lists.has(tag.slice(1))) lists.set(tag.slice(1), [cells]);
  }
  const names = options.sheet ? [...lists.keys()] : LISTS_OF_BUSINESSES.filter((name) => lists.has(name));
  if (!names.length)
    throw new FirmgraphError(
      "BAD_INPUT",
      `${label} is an IIF file with no list of vendors or customers. Export one of those.`,
    );
  const read = (name: string): NamedGrid => ({ name, grid: gridOf(withAddress(lists.get(name) as string[][]), label) });
  return chooseSheet(names, read, "IIF", label, options);
}

/** The lines of an address are those of a printed label, which may start with the business's name and its contact's. */
function withAddress([header, ...rows]: readonly string[][]): string[][] {
  const columnsLike = (pattern: RegExp): number[] => header.flatMap((name, at) => (pattern.test(name) ? at : []));
  const [lines, names] = [/^B?ADDR\d$/, /^(NAME|COMPANYNAME|PRINTAS|CONT\d)$/].map(columnsLike);
  const addressOf = (cells: readonly string[]): string =>
    lines
      .map((at) => cells[at])
      .filter((line) => line && !names.some((at) => cells[at] === line))
      .join(", ");
  return [
    [...header, "ADDRESS"],
    ...rows.map((cells) => [...header.map((_, at) => cells[at] ?? ""), addressOf(cells)]),
  ];
}
