import anyAscii from "any-ascii";
import { RECORD_FIELDS, type RecordField } from "../model/fields.ts";
import headers from "./data/headers.json" with { type: "json" };

export interface HeaderGuess {
  readonly field: RecordField;
  /** Lower is better. */
  readonly rank: number;
}

const SYNONYMS = new Map<string, HeaderGuess>(
  RECORD_FIELDS.flatMap((field) => headers.fields[field].map((header, rank) => [header, { field, rank }] as const)),
);
const QUALIFIERS = new Set(headers.qualifiers);
const QUALIFIED_RANK = 100;

/** `Main_PostCode` gives main, post, code. */
export function headerWords(header: string): string[] {
  return anyAscii(header)
    .replace(/([a-z])([A-Z])/g, "$1 $2")
    .toLowerCase()
    .split(/[^a-z0-9]+|(?<=[a-z])(?=\d)/)
    .filter(Boolean);
}

/** The field that a header names, either outright or once words such as "main" and "billing" are dropped. */
export function guessField(header: string): HeaderGuess | undefined {
  if (header.length > 80) return undefined;
  const words = headerWords(header);
  for (let dropped = words[0] === "primary" ? -1 : 0; words.length; dropped++) {
    const guess = SYNONYMS.get(words.join(""));
    if (guess) return { field: guess.field, rank: guess.rank + dropped * QUALIFIED_RANK };
    if (QUALIFIERS.has(words[0])) words.shift();
    else if (/^\d$/.test(words[words.length - 1])) words.pop();
    else return undefined;
  }
  return undefined;
}

/** The column that holds each row's own id: its header says so, and most of its values are different. */
export function guessKeyColumn(
  columns: readonly string[],
  sample: readonly (readonly string[])[],
  source: string,
): number | undefined {
  const plain = columns.map((column) => headerWords(column.replace(/^(properties|attributes|fields)\./, "")).join(""));
  const isVaried = (index: number): boolean =>
    new Set(sample.map((cells) => cells[index].trim()).filter(Boolean)).size * 2 > sample.length;
  return [...headers.keys, `${headerWords(source).join("")}id`]
    .map((header) => plain.indexOf(header))
    .find((index) => index >= 0 && (!sample.length || isVaried(index)));
}
