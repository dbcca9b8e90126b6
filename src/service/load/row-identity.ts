import { hashText } from "../../model/hash.ts";

/** Returns the function that hashes a row. The order of the columns, and columns that are empty, do not matter. */
export function contentHasher(columns: readonly string[]): (cells: readonly string[]) => number {
  const seeds = columns.map((name) => hashText(name) | 0);
  return (cells) => {
    let hash = 0;
    for (let i = 0; i < cells.length; i++) {
      if (cells[i]) hash += hashText(cells[i], seeds[i]);
      if (hash >= 2 ** 52) hash -= 2 ** 52;
    }
    return hash;
  };
}

/** The key of a row that has no id. */
export function contentKeyOf(contentHash: number): string {
  return `h${contentHash.toString(36).padStart(11, "0")}`;
}

export function isContentKey(key: string): boolean {
  return /^h[0-9a-z]{11}([~.]\d+)*$/.test(key);
}
