import { FirmgraphError } from "../model/errors.ts";
import { MAX_NESTING, MAX_ROW_CHARACTERS, rowTooLong, tooLarge } from "./limits.ts";

export interface Piece {
  readonly line: number;
  readonly text: string;
  /** Where it is a value of an object, its key. */
  readonly key?: string;
}

/** A step is a key, or null for every item. The first is to the documents of a file, which may have many. */
export type JsonPath = readonly (string | null)[];

interface Frame {
  readonly closer: string;
  readonly isOnPath: boolean;
  /** In an object: the latest key, and whether another is next. */
  key: string;
  isKeyNext: boolean;
}

const MAX_KEY_CHARACTERS = 1000;
const MAX_OTHER_LISTS = 5;

export function unquote(token: string): string {
  try {
    return token[0] !== '"' ? token : token.includes("\\") ? JSON.parse(token) : token.slice(1, -1);
  } catch {
    return token;
  }
}

/** Cuts a stream of JSON into the texts of the values at a path, without holding the whole document. */
export class JsonScanner {
  /** The first few lists of objects that lie off the path. */
  readonly otherLists = new Set<string>();
  private readonly open: Frame[] = [{ closer: "", isOnPath: true, key: "", isKeyNext: false }];
  /** The brackets that are open inside the piece. */
  private readonly closers: string[] = [];
  private inString = false;
  private isEscaped = false;
  private line = 1;
  private piece: { line: number; text: string; key?: string } | undefined;

  constructor(
    private readonly path: JsonPath,
    private readonly label: string,
  ) {}

  write(chunk: string): Piece[] {
    const pieces: Piece[] = [];
    const { closers } = this;
    let start = 0;
    const finish = (end: number): void => {
      if (this.piece) pieces.push({ ...this.piece, text: this.piece.text + chunk.slice(start, end) });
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
      if (!closers.length && (closes || unit === ",")) finish(at);
      else if (!this.piece && this.startPiece(unit)) start = at;

      if (unit === '"') this.inString = true;
      if (!this.piece) this.readOutside(unit);
      else if (unit === "{" || unit === "[") this.requireDepth(closers.push(unit === "{" ? "}" : "]"));
      else if (closes && closers.pop() !== unit) throw this.broken(`a "${unit}" closes nothing`);
      else if (closes && !closers.length) finish(at + 1);
    }
    if (this.piece) this.piece.text += chunk.slice(start);
    if (this.piece && this.piece.text.length > MAX_ROW_CHARACTERS) throw rowTooLong(this.label, this.piece.line);
    return pieces;
  }

  /** A document that stops short must not pass for a shorter list. */
  end(): Piece[] {
    if (this.open.length > 1 || this.closers.length || this.inString)
      throw this.broken("it ends before all its brackets and quotes are closed");
    return this.piece ? [this.piece] : [];
  }

  private get top(): Frame {
    return this.open[this.open.length - 1];
  }

  /** An object of records may also hold a count or a date, which is no row. */
  private startPiece(unit: string): boolean {
    const { top } = this;
    if (this.open.length !== this.path.length || top.isKeyNext || !top.isOnPath) return false;
    if (top.closer === "}" && unit !== "{") return false;
    this.piece = { line: this.line, text: "", key: top.closer === "}" ? unquote(top.key) : undefined };
    return true;
  }

  private readInString(unit: string): void {
    if (this.isEscaped) this.isEscaped = false;
    else if (unit === "\\") this.isEscaped = true;
    else if (unit === '"') this.inString = false;
    if (!this.piece && this.top.isKeyNext && this.top.key.length < MAX_KEY_CHARACTERS) this.top.key += unit;
  }

  private readOutside(unit: string): void {
    const { open, top } = this;
    if (unit === "}" || unit === "]") {
      if (top.closer !== unit) throw this.broken(`a "${unit}" closes nothing`);
      open.pop();
    } else if (unit === "{" || unit === "[") {
      const step = this.path[open.length - 1];
      const isOnPath = top.isOnPath && (step === null || (top.closer === "}" && step === unquote(top.key)));
      if (unit === "{" && top.closer === "]" && !top.isOnPath) this.noteOtherList();
      this.requireDepth(open.push({ closer: unit === "{" ? "}" : "]", isOnPath, key: "", isKeyNext: unit === "{" }));
    } else if (unit === '"' && top.isKeyNext) top.key = unit;
    else if (top.closer === "}" && (unit === ":" || unit === ",")) top.isKeyNext = unit === ",";
  }

  private noteOtherList(): void {
    const { open, otherLists } = this;
    if (otherLists.size === MAX_OTHER_LISTS || open.slice(0, -1).some(({ closer }) => closer === "]")) return;
    otherLists.add(open.flatMap(({ closer, key }) => (closer === "}" ? unquote(key) : [])).join("."));
  }

  private requireDepth(depth: number): void {
    if (depth <= MAX_NESTING + 3) return;
    const where = `${this.label}, line ${this.line}`;
    throw tooLarge(where, "its values are nested too deep", MAX_NESTING, "Flatten them first.");
  }

  private broken(cause: string): FirmgraphError {
    return new FirmgraphError(
      "BAD_INPUT",
      `${this.label}, line ${this.line}: the JSON is broken or cut short: ${cause}. Export it again.`,
    );
  }
}
