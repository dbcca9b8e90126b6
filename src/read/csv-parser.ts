import { MAX_ROW_CHARACTERS, rowTooLong } from "./limits.ts";
import { EMPTY_ROW, type Row } from "./table.ts";

export interface Dialect {
  readonly delimiter: string;
  /** Whether a quote inside a quoted field is written `\"`. A doubled quote is understood either way. */
  readonly backslashEscapes: boolean;
}

/** What the rows after the header must look like. */
export interface Shape {
  readonly width: number;
  /** Files that were joined end to end repeat it. */
  readonly header?: readonly string[];
  /** Some programs leave out a row's trailing empty cells. */
  readonly padShortRows: boolean;
}

const ROWS_PER_BATCH = 512;
const QUOTE = 0x22;
const BACKSLASH = 0x5c;
const SPACE = 0x20;
const LF = 0x0a;
const CR = 0x0d;

/** `end` is the offset of the row's line break, and `breaks` counts those inside its quoted fields. */
type Scan = { cells: string[]; end: number; breaks: number } | "unclosed" | "incomplete";

/**
 * A streaming parser of delimited text. It is written here because the common libraries let an unclosed quote
 * swallow the rows after it; this one rejects the line with the quote and goes on from the next.
 */
export class CsvParser {
  /** Quotes that the dialect does not account for. A wrong dialect has more of them. */
  oddities = 0;
  backslashEscapes: boolean;
  private text = "";
  private start = 0;
  private isFinal = false;
  private line = 1;
  private readonly delimiter: number;

  constructor(
    dialect: Dialect,
    private readonly label: string,
    private readonly shape?: Shape,
  ) {
    this.delimiter = dialect.delimiter.charCodeAt(0);
    this.backslashEscapes = dialect.backslashEscapes;
  }

  /** Whether it holds the start of a row that needs more text. */
  get isInRow(): boolean {
    return this.text !== "";
  }

  /** Returns the rows that `chunk` completes. Blank lines are skipped. */
  write(chunk: string, isFinal: boolean): Row[] {
    return ([] as Row[]).concat(...this.batches(chunk, isFinal));
  }

  /** The same, a few at a time, so that a row is garbage again before the collector has had to move it. */
  *batches(chunk: string, isFinal: boolean): Generator<Row[]> {
    this.text += chunk;
    this.isFinal = isFinal;
    this.start = 0;
    for (let rows = this.readRows(); rows.length; rows = this.readRows()) yield rows;
    this.text = this.text.slice(this.start);
    if (this.text.length > MAX_ROW_CHARACTERS + 1) throw rowTooLong(this.label, this.line);
  }

  private readRows(): Row[] {
    const rows: Row[] = [];
    while (this.start < this.text.length && rows.length < ROWS_PER_BATCH) {
      const next = this.readRow(this.start, rows);
      if (next < 0) break;
      this.start = next;
    }
    return rows;
  }

  /** Returns where the next row starts, or -1 if this one needs more text. */
  private readRow(start: number, rows: Row[]): number {
    let scan = this.scanInEitherStyle(start);
    if (scan === "incomplete") {
      if (this.text.length - start <= MAX_ROW_CHARACTERS) return -1;
      scan = "unclosed";
    }
    // A row over several lines that has the wrong width began with a stray quote, which a later row's quote closed.
    if (scan === "unclosed" || (scan.breaks > 0 && !this.fits(scan.cells))) {
      const end = this.endOfLine(start);
      if (end - start > MAX_ROW_CHARACTERS) throw rowTooLong(this.label, this.line);
      const cause = scan === "unclosed" ? "a quote is opened and never closed" : this.wrongWidth(scan.cells);
      const text = this.text.slice(start, end);
      const cells = text.split(String.fromCharCode(this.delimiter)).map((cell) => cell.replace(/^"|"$/g, ""));
      rows.push({ kind: "reject", line: this.line++, cause, text, cells, isShort: scan === "unclosed" });
      return this.afterBreak(end);
    }
    if (scan.end - start > MAX_ROW_CHARACTERS) throw rowTooLong(this.label, this.line);
    if (scan.cells.length > 1 || scan.cells[0].trim()) rows.push(this.toRow(scan.cells, start, scan.end));
    this.line += scan.breaks + 1;
    return this.afterBreak(scan.end);
  }

  /** A file's quoting style may show only late in it. A row that reads cleanly in the other style alone changes it. */
  private scanInEitherStyle(start: number): Scan {
    const { oddities } = this;
    const scan = this.scanRow(start);
    if (!this.shape || (this.oddities === oddities && typeof scan !== "string" && this.fits(scan.cells))) return scan;
    if (scan === "incomplete" && this.text.length - start <= MAX_ROW_CHARACTERS) return scan;
    const end = Math.max(this.endOfLine(start), typeof scan === "string" ? 0 : scan.end);
    if (!this.text.slice(start, end).includes('\\"')) return scan;
    this.backslashEscapes = !this.backslashEscapes;
    const before = this.oddities;
    const other = this.scanRow(start);
    if (this.oddities === before && typeof other !== "string" && other.cells.length === this.shape.width) return other;
    this.backslashEscapes = !this.backslashEscapes;
    return other === "incomplete" && this.text.length - start <= MAX_ROW_CHARACTERS ? other : scan;
  }

  private toRow(cells: string[], start: number, end: number): Row {
    const isEmpty = !cells.some((cell) => cell.trim());
    if (isEmpty || !this.fits(cells)) {
      const cause = isEmpty ? EMPTY_ROW : this.wrongWidth(cells);
      const isShort = cells.length < (this.shape?.width ?? 0) && !isEmpty;
      return { kind: "reject", line: this.line, cause, text: this.text.slice(start, end), cells, isShort };
    }
    const width = this.shape?.width ?? cells.length;
    const header = this.shape?.header;
    if (
      header &&
      cells[0].endsWith(header[0]) &&
      header.every((name, index) => name === cells[index]?.replace("\ufeff", ""))
    ) {
      return { kind: "reject", line: this.line, cause: "it repeats the header", text: this.text.slice(start, end) };
    }
    while (cells.length < width) cells.push("");
    if (cells.length > width) cells.length = width;
    return { kind: "row", line: this.line, cells };
  }

  private fits(cells: readonly string[]): boolean {
    if (!this.shape || cells.length === this.shape.width) return true;
    if (cells.length < this.shape.width) return this.shape.padShortRows;
    return cells.slice(this.shape.width).every((cell) => !cell.trim());
  }

  private wrongWidth(cells: readonly string[]): string {
    return `the row has ${cells.length} ${cells.length === 1 ? "field" : "fields"} and the header has ${this.shape?.width}`;
  }

  private scanRow(start: number): Scan {
    const { text } = this;
    const row = { cells: [] as string[], end: start, breaks: 0 };
    for (let at = start; ; at = row.end + 1) {
      const opening = this.skipSpaces(at);
      const fault = text.charCodeAt(opening) === QUOTE ? this.scanQuoted(at, opening, row) : this.scanPlain(at, row);
      if (fault) return fault;
      if (text.charCodeAt(row.end) !== this.delimiter) break;
    }
    // A carriage return at the very end may be the first half of CRLF.
    const mayGoOn = row.end === text.length || (row.end === text.length - 1 && text.charCodeAt(row.end) === CR);
    return mayGoOn && !this.isFinal ? "incomplete" : row;
  }

  private scanPlain(start: number, row: { cells: string[]; end: number }): undefined {
    const { text, delimiter } = this;
    let hasQuote = false;
    let end = start;
    for (; end < text.length; end++) {
      const unit = text.charCodeAt(end);
      if (unit === delimiter || unit === LF || unit === CR) break;
      if (unit === QUOTE) hasQuote = true;
    }
    const cell = text.slice(start, end);
    row.cells.push(hasQuote && this.backslashEscapes ? cell.replaceAll('\\"', '"') : cell);
    row.end = end;
  }

  private scanQuoted(
    start: number,
    opening: number,
    row: { cells: string[]; end: number; breaks: number },
  ): "unclosed" | "incomplete" | undefined {
    const { text } = this;
    let cell = "";
    let from = opening + 1;
    let breaks = 0;
    let bareQuotes = 0;
    for (let at = from; at < text.length; at++) {
      const unit = text.charCodeAt(at);
      const next = text.charCodeAt(at + 1);
      const isEscape =
        unit === QUOTE
          ? next === QUOTE
          : unit === BACKSLASH && this.backslashEscapes && (next === QUOTE || next === BACKSLASH);
      if (isEscape) {
        if (unit === QUOTE && this.backslashEscapes) this.oddities++;
        cell += text.slice(from, at);
        from = ++at;
      } else if (unit === QUOTE && this.endsField(this.skipSpaces(at + 1))) {
        row.cells.push(cell + text.slice(from, at));
        row.end = this.skipSpaces(at + 1);
        row.breaks += breaks;
        return undefined;
      } else if (unit === QUOTE) {
        this.oddities++;
        if (breaks) return "unclosed";
        bareQuotes++;
      } else if (bareQuotes % 2 && this.endsField(at)) {
        // `"Best" Pizza` is not a quoted field, only text that starts with a quotation.
        return this.scanPlain(start, row);
      } else if (unit === LF || (unit === CR && next !== LF)) {
        breaks++;
      }
    }
    if (!this.isFinal) return "incomplete";
    this.oddities++;
    return bareQuotes % 2 ? this.scanPlain(start, row) : "unclosed";
  }

  private endsField(at: number): boolean {
    if (at >= this.text.length) return true;
    const unit = this.text.charCodeAt(at);
    return unit === this.delimiter || unit === LF || unit === CR;
  }

  private skipSpaces(start: number): number {
    let at = start;
    while (this.delimiter !== SPACE && this.text.charCodeAt(at) === SPACE) at++;
    return at;
  }

  private endOfLine(start: number): number {
    let at = start;
    while (at < this.text.length && this.text.charCodeAt(at) !== LF && this.text.charCodeAt(at) !== CR) at++;
    return at;
  }

  private afterBreak(end: number): number {
    return end + (this.text.charCodeAt(end) === CR && this.text.charCodeAt(end + 1) === LF ? 2 : 1);
  }
}
