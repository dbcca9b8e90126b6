// Values are packed as a JSON array in the order of `FIELDS`, with 0 for a missing one. Databases store it, so that order is fixed.
import type { ByteWriter } from "../base/bytes.ts";
import { FIELDS, type FieldList, fieldsOf, type Values, valuesOf } from "./fields.ts";

const OPEN = 0x5b;
const CLOSE = 0x5d;
const COMMA = 0x2c;
const ZERO = 0x30;

function usedLength(fields: FieldList): number {
  let length = fields.length;
  while (length && !fields[length - 1]) length--;
  return length;
}

export function packFields(fields: FieldList): string {
  const list: (string | 0)[] = [];
  for (let at = 0, length = usedLength(fields); at < length; at++) list.push(fields[at] || 0);
  return JSON.stringify(list);
}

/** The same text as `packFields` gives, in UTF-8. */
export function writeFields(fields: FieldList, out: ByteWriter): void {
  out.byte(OPEN);
  for (let at = 0, length = usedLength(fields); at < length; at++) {
    if (at) out.byte(COMMA);
    if (fields[at]) out.json(fields[at]);
    else out.byte(ZERO);
  }
  out.byte(CLOSE);
}

/** As `JSON.stringify` gives them, in UTF-8. */
export function writeCells(cells: readonly string[], out: ByteWriter): void {
  out.byte(OPEN);
  for (let at = 0; at < cells.length; at++) {
    if (at) out.byte(COMMA);
    out.json(cells[at]);
  }
  out.byte(CLOSE);
}

export function packValues(values: Values): string {
  return packFields(fieldsOf(values));
}

export function unpackFields(text: string): FieldList {
  const fields = parseCells(text);
  while (fields.length < FIELDS.length) fields.push("");
  return fields;
}

export function unpackValues(text: string): Values {
  return valuesOf(unpackFields(text));
}

/**
 * Reads a JSON array, with no spaces, of texts and of zeros that stand for "". `JSON.parse` enters every short text in
 * the engine's table of strings, which is slow for millions that are each seen once.
 */
export function parseCells(text: string): string[] {
  if (text.includes("\\")) return (JSON.parse(text) as (string | 0)[]).map((cell) => cell || "");
  const cells: string[] = [];
  for (let at = 1; at < text.length - 1; ) {
    const end = text.charCodeAt(at) === ZERO ? at : text.indexOf('"', at + 1);
    cells.push(end > at + 1 ? text.slice(at + 1, end) : "");
    at = Math.max(end, at) + 2;
  }
  return cells;
}
