// Text for people. Values come from users' files, so control characters never reach the terminal.
import stringWidth from "string-width";
import { formatAddress } from "../fuse/offers.ts";
import type { Values } from "../model/fields.ts";
import type { Page } from "../service/query/page.ts";

export function print(lines: readonly string[]): void {
  process.stdout.write(`${lines.map(printable).join("\n")}\n`);
}

export function printable(line: string): string {
  return line.replace(/[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, " ");
}

export function number(value: number): string {
  return value.toLocaleString("en");
}

export function count(value: number, noun: string): string {
  return `${number(value)} ${value === 1 ? noun : `${noun.replace(/y$/, "ie")}s`}`;
}

export function shorten(text: string, length: number): string {
  if (stringWidth(text.slice(0, 4 * length)) <= length) return text;
  let start = "";
  for (const character of text) {
    if (stringWidth(start + character) >= length) break;
    start += character;
  }
  return `${start}…`;
}

export function signed(logOdds: number): string {
  return `${logOdds < 0 ? "-" : "+"}${Math.abs(logOdds).toFixed(1)}`;
}

export function percent(share: number): string {
  return `${(share * 100).toFixed(1)}%`;
}

/** A Chinese or Japanese character takes two columns. */
function widthOf(cell: string): number {
  return stringWidth(printable(cell));
}

/** Lines up cells in columns. Columns of numbers are aligned to the right. */
export function table(rows: readonly (readonly string[])[], indent = ""): string[] {
  const columns = Array.from({ length: rows.reduce((most, row) => Math.max(most, row.length), 0) }, (_, index) => {
    const cells = rows.map((row) => row[index] ?? "");
    const isNumeric = cells.length > 1 && cells.slice(1).every((cell) => /^([+-]?[\d,.]{1,11}%?)?$/.test(cell));
    return { isNumeric, width: cells.reduce((most, cell) => Math.max(most, widthOf(cell)), 0) };
  });
  return rows.map((row) => {
    const cells = row.map((cell, index) =>
      columns[index].isNumeric
        ? cell.padStart(columns[index].width)
        : cell + " ".repeat(columns[index].width - widthOf(cell)),
    );
    return `${indent}${cells.join("  ")}`.trimEnd();
  });
}

/** A record or a group in one line. */
export function describeValues(values: Values): string {
  const { name, legal_name, website, phone } = values;
  return shorten([name ?? legal_name, formatAddress(values), phone, website].filter(Boolean).join(" · "), 140);
}

/** An ISO time, to the minute, in UTC. */
export function when(time: string): string {
  return time.slice(0, 16).replace("T", " ");
}

export function pageOf<T>(
  { items, nextCursor }: Page<T>,
  header: readonly string[],
  row: (item: T) => string[],
  empty: string,
): string[] {
  return items.length
    ? [...table([header, ...items.map(row)]), ...(nextCursor ? [`More with --cursor ${nextCursor}`] : [])]
    : [empty];
}
