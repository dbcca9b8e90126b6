import type { SourceConfig } from "../model/config.ts";
import { frameTable } from "./json-frame.ts";
import { type Collection, findCollections, identifies, isObject, nameOf, parseLoosely } from "./json-outline.ts";
import { JsonScanner, type Piece } from "./json-scanner.ts";
import { parseJson } from "./json-text.ts";
import { MAX_ROW_CHARACTERS, rowTooLong } from "./limits.ts";
import { type Item, objectTable } from "./object-table.ts";
import type { Table } from "./table.ts";
import type { TextSource } from "./text-source.ts";

// A comment or a code fence before JSON Lines is one more line that is no record.
const PREAMBLE = /^\s*((\/\/|#|```)[^\r\n]*\s+)+\{"/;
const ABOUT_THE_FILE = /(^|\.)(fields|columns|_?links)$/;
const LINE_BREAK = /\r\n|\n|\r/;

export function looksLikeJson(head: string): boolean {
  return /^\s*(\[\s*(\]\s*$|[[{]|null\b)|\{\s*["}])/.test(head) || PREAMBLE.test(head);
}

/** Whether each line is one record. */
export function isJsonLines(head: string, sheet: string | undefined): boolean {
  const lines = wholeLines(head);
  const chosen = lines && chosenOf(findCollections(lines), lines, sheet, false);
  return chosen?.kind === "records" && chosen.path.length === 1;
}

/** JSON Lines, or JSON with its records in a list or by their ids, at any depth. `sheet` chooses among lists. */
export async function jsonTable(
  first: TextSource,
  reopen: () => Promise<TextSource>,
  label: string,
  options: SourceConfig,
): Promise<Table> {
  const lines = wholeLines(first.head);
  const documents = lines ?? parseLoosely(first.head);
  const collections = findCollections(documents);
  const { path, kind } = chosenOf(collections, documents, options.sheet || undefined, first.isWhole);
  if (kind !== "records") return frameTable(first, label, options);
  first.close();

  const name = nameOf({ path });
  const isLines = lines !== undefined && path.length === 1;
  const warnings = new Set<string>();
  const isRecord = collections.length && identifies(collections[0]) && collections.every(({ count }) => count < 2);
  if (documents.length === 1 && path.length === 1 && !isLines && !isRecord)
    warnings.add(
      "the whole file was read as one record. If a list in it holds the records, name that with --sheet KEY.",
    );
  async function* read(): AsyncGenerator<Item[]> {
    const text = await reopen();
    const cutter = isLines ? new LineCutter(label) : new JsonScanner(path, label);
    try {
      yield cutter.write(text.head).map(toItem);
      for await (const chunk of text.rest) yield cutter.write(chunk).map(toItem);
      yield cutter.end().map(toItem);
      for (const warning of text.warnings) warnings.add(warning);
      const others =
        cutter instanceof JsonScanner && name !== options.sheet
          ? [...cutter.otherLists].filter((list) => !ABOUT_THE_FILE.test(list))
          : [];
      if (others.length)
        warnings.add(
          `only "${name}" was read, not "${others.join('", "')}". Load another list with --sheet KEY --source NAME.`,
        );
    } finally {
      text.close();
    }
  }
  const format = isLines ? "JSON Lines" : name ? `JSON, the list "${name}"` : "JSON";
  return objectTable(`${format}, ${first.encoding}`, label, read, warnings);
}

/** The list that is wanted may lie beyond the text that was searched. */
function chosenOf(
  collections: readonly Collection[],
  documents: readonly unknown[],
  wanted: string | undefined,
  isWhole: boolean,
): Pick<Collection, "path" | "kind"> {
  const named = collections.find((collection) => wanted && nameOf(collection) === wanted);
  if (named) return named;
  if (wanted && !isWhole && documents.length === 1 && isObject(documents[0]))
    return { path: [null, ...wanted.split("."), null], kind: "records" };
  return collections[0] ?? { path: Array.isArray(documents[0]) ? [null, null] : [null], kind: "records" };
}

/** The first records, if the text is JSON Lines. */
function wholeLines(head: string): unknown[] | undefined {
  const text = head.trimStart();
  if (text[0] === "[") return undefined;
  const lines = text.split(LINE_BREAK, 20).filter((line) => line.trim());
  const whole = lines.map((line) => (line[0] === "{" ? parseJson(line) : undefined)).filter(isObject);
  const isLines = lines.length > 1 && whole.length * 2 >= lines.length && !/\[\s*$/.test(lines[0]);
  return isLines || PREAMBLE.test(text) ? whole : undefined;
}

function toItem({ line, text, key }: Piece): Item {
  const value = parseJson(text);
  if (isObject(value)) return { kind: "object", line, value, key };
  if (value !== undefined) return { kind: "reject", line, cause: "it is not a JSON object", text };
  return { kind: "reject", line, cause: "it is not valid JSON", text, isShort: /^\s*\{/.test(text) };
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
