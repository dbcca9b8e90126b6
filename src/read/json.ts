import { FirmgraphError } from "../model/errors.ts";
import { guessField } from "./headers.ts";
import { JsonScanner, type JsonShape, type Piece } from "./json-scanner.ts";
import { MAX_ROW_CHARACTERS, rowTooLong } from "./limits.ts";
import { type Item, objectTable } from "./object-table.ts";
import type { Table } from "./table.ts";
import type { TextSource } from "./text-source.ts";

const USUAL_LISTS =
  /^(features|elements|data|results?|records|items|rows|value|businesses|companies|places|locations|accounts)$/i;
// JSON.parse would round a long number, such as an id.
const STRING_OR_LONG_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|(?<![\d.eE+-])-?\d{16,}(?![\d.eE])/g;
// A comment or a code fence before JSON Lines is one more line that is no record.
const PREAMBLE = /^\s*((\/\/|#|```)[^\r\n]*\s+)+\{"/;
const LINE_BREAK = /\r\n|\n|\r/;

export function looksLikeJson(head: string): boolean {
  return /^\s*(\[\s*(\]\s*$|[[{]|null\b)|\{\s*["}])/.test(head) || PREAMBLE.test(head);
}

/** An array of records, an object that holds one (GeoJSON, an API's answer), JSON Lines, or records one after another. */
export function jsonTable(first: TextSource, reopen: () => Promise<TextSource>, label: string): Promise<Table> {
  first.close();
  const shape = shapeOf(first.head, label);
  const warnings = new Set<string>();
  async function* read(): AsyncGenerator<Item[]> {
    const text = await reopen();
    const cutter = shape === "lines" ? new LineCutter(label) : new JsonScanner(shape, label);
    try {
      yield cutter.write(text.head).map(toItem);
      for await (const chunk of text.rest) yield cutter.write(chunk).map(toItem);
      yield cutter.end().map(toItem);
      for (const warning of text.warnings) warnings.add(warning);
    } finally {
      text.close();
    }
  }
  const kind = shape === "lines" ? "JSON Lines" : typeof shape === "string" ? "JSON" : `JSON, the list "${shape.key}"`;
  return objectTable(`${kind}, ${first.encoding}`, label, read, warnings);
}

function shapeOf(head: string, label: string): JsonShape | "lines" {
  const text = head.trimStart();
  if (/^\[\s*\[/.test(text)) {
    throw new FirmgraphError(
      "BAD_INPUT",
      `${label} is a list of lists. Save each record as an object, such as {"name": "Acme"}.`,
    );
  }
  if (PREAMBLE.test(text)) return "lines";
  if (text[0] === "[") return "array";
  const lines = text.split(LINE_BREAK, 20).filter((line) => line.trim());
  const whole = lines.filter((line) => line[0] === "{" && toItem({ line: 0, text: line }).kind === "object");
  if (lines.length > 1 && whole.length * 2 >= lines.length && !/\[\s*$/.test(lines[0])) return "lines";
  const scanner = new JsonScanner({ key: "" }, label);
  scanner.write(text);
  const lists = [...scanner.keys].filter(([, isList]) => isList).map(([key]) => key);
  const isRecord =
    [...scanner.keys.keys()].some((key) => guessField(key)?.field === "name") && !lists.includes("features");
  const key = lists.find((name) => USUAL_LISTS.test(name)) ?? lists[0];
  return key === undefined || isRecord ? "sequence" : { key };
}

function toItem({ line, text }: Piece): Item {
  try {
    const exact = /\d{16}/.test(text)
      ? text.replace(STRING_OR_LONG_NUMBER, (token) => (token[0] === '"' ? token : `"${token}"`))
      : text;
    const value: unknown = JSON.parse(exact);
    if (typeof value === "object" && value !== null && !Array.isArray(value)) return { kind: "object", line, value };
    return { kind: "reject", line, cause: "it is not a JSON object", text };
  } catch {
    return { kind: "reject", line, cause: "it is not valid JSON", text };
  }
}

/** In JSON Lines a broken record costs its own line, whatever brackets it leaves open. */
class LineCutter {
  private rest = "";
  private line = 0;

  constructor(private readonly label: string) {}

  write(chunk: string): Piece[] {
    // A carriage return at the very end may be the first half of CRLF.
    const lines = (this.rest + chunk).split(/\r\n|\n|\r(?!$)/);
    this.rest = lines.pop() as string;
    if (this.rest.length > MAX_ROW_CHARACTERS) throw rowTooLong(this.label, this.line + lines.length + 1);
    return lines.map((text) => ({ line: ++this.line, text })).filter(({ text }) => text.trim());
  }

  end(): Piece[] {
    return this.write("\n");
  }
}
