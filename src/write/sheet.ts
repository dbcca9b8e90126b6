import type { Cell, Heading } from "../engine/steps/tables.ts";

export type { Cell };

/** A table on its way out. Its rows can be read once. */
export interface Sheet extends Heading {
  /** How many of the columns, at the end, are ours and not a source's own. */
  readonly addedColumns?: number;
  /** The columns whose text is a plain number, which must not lose a digit. */
  readonly decimals?: readonly string[];
  readonly rows: Iterable<readonly Cell[]>;
}

const CHUNK_CHARACTERS = 1 << 16;

/** Gathers many short texts into fewer long ones, which streams pass on far faster. */
export function* inChunks(texts: Iterable<string>): Generator<string> {
  let chunk = "";
  for (const text of texts) {
    chunk += text;
    if (chunk.length < CHUNK_CHARACTERS) continue;
    yield chunk;
    chunk = "";
  }
  yield chunk;
}
