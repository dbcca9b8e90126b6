import { FirmgraphError } from "../model/errors.ts";
import { MAX_NESTING, MAX_ROW_CHARACTERS, rowTooLong, tooLarge } from "./limits.ts";

export interface Piece {
  readonly line: number;
  readonly text: string;
}

/** Where a document keeps its records: one after another, in its array, or in the array under a key of its object. */
export type JsonShape = "sequence" | "array" | { readonly key: string };

/** Cuts a stream of JSON into the texts of its records, without holding the whole document. */
export class JsonScanner {
  /** The keys of the outermost object, and whether each holds a list of objects. */
  readonly keys = new Map<string, boolean>();
  private readonly open: string[] = [];
  private readonly recordDepth: number;
  private inString = false;
  private isEscaped = false;
  private key = "";
  private isKeyNext = true;
  private line = 1;
  private piece: { line: number; text: string } | undefined;

  constructor(
    private readonly shape: JsonShape,
    private readonly label: string,
  ) {
    this.recordDepth = shape === "sequence" ? 0 : shape === "array" ? 1 : 2;
  }

  write(chunk: string): Piece[] {
    const pieces: Piece[] = [];
    const { open } = this;
    let start = 0;
    const finish = (end: number): void => {
      if (this.piece) pieces.push({ line: this.piece.line, text: this.piece.text + chunk.slice(start, end) });
      this.piece = undefined;
    };
    for (let at = 0; at < chunk.length; at++) {
      const unit = chunk[at];
      if (unit === "\n") this.line++;
      if (this.inString) {
        this.readInString(unit);
        continue;
      }
      if (unit <= " ") continue;
      const closes = unit === "}" || unit === "]";
      if (open.length === this.recordDepth && (closes || unit === ",")) finish(at);
      else if (open.length === this.recordDepth && !this.piece && this.isInRecords()) {
        this.piece = { line: this.line, text: "" };
        start = at;
      }
      if (closes) {
        if (open.pop() !== (unit === "}" ? "{" : "[")) throw this.broken(`a "${unit}" closes nothing`);
        if (open.length === this.recordDepth) finish(at + 1);
      } else this.readToken(unit);
    }
    if (this.piece) this.piece.text += chunk.slice(start);
    if (this.piece && this.piece.text.length > MAX_ROW_CHARACTERS) throw rowTooLong(this.label, this.piece.line);
    return pieces;
  }

  /** A document that stops short must not pass for a shorter list. */
  end(): Piece[] {
    if (this.open.length || this.inString) throw this.broken("it ends before all its brackets and quotes are closed");
    return this.piece ? [this.piece] : [];
  }

  private readInString(unit: string): void {
    if (this.isEscaped) this.isEscaped = false;
    else if (unit === "\\") this.isEscaped = true;
    else if (unit === '"') this.inString = false;
    else if (this.isKeyNext && this.open.length === 1 && this.key.length < 200) this.key += unit;
  }

  private readToken(unit: string): void {
    const { open } = this;
    const isInTopObject = open.length === 1 && open[0] === "{";
    if (unit === '"') {
      this.inString = true;
      if (isInTopObject && this.isKeyNext) this.key = "";
    } else if (unit === "{" || unit === "[") {
      if (unit === "{" && open.length === 2 && open[0] === "{" && open[1] === "[") this.keys.set(this.key, true);
      if (!open.length) this.isKeyNext = true;
      if (open.push(unit) > MAX_NESTING + 3) {
        throw tooLarge(
          `${this.label}, line ${this.line}`,
          "its values are nested too deep",
          MAX_NESTING,
          "Flatten them first.",
        );
      }
    } else if (isInTopObject && (unit === ":" || unit === ",")) {
      this.isKeyNext = unit === ",";
      if (unit === ":" && this.keys.size < 200) this.keys.set(this.key, false);
    }
  }

  private isInRecords(): boolean {
    return typeof this.shape === "string" || (this.open[1] === "[" && this.key === this.shape.key);
  }

  private broken(cause: string): FirmgraphError {
    return new FirmgraphError(
      "BAD_INPUT",
      `${this.label}, line ${this.line}: the JSON is broken or cut short: ${cause}. Export it again.`,
    );
  }
}
