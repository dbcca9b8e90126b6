import { hashText } from "../../base/hash.ts";
import { IDENTIFYING_FIELDS } from "../../model/fields.ts";
import type { Layout } from "../../model/record.ts";
import { squash } from "../../normalize/text.ts";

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

const DIGITS = Buffer.from("0123456789abcdefghijklmnopqrstuvwxyz");
const contentKey = Buffer.from("h00000000000");

/** The key of a row that has no id: "h" and its hash in base 36, which `toString` is slow to give for a large number. */
export function contentKeyOf(contentHash: number): string {
  for (let at = contentKey.length - 1, rest = contentHash; at > 0; at--) {
    const above = Math.floor(rest / DIGITS.length);
    contentKey[at] = DIGITS[rest - above * DIGITS.length];
    rest = above;
  }
  return contentKey.toString("latin1");
}

export function isContentKey(key: string): boolean {
  return /^h[0-9a-z]{11}([~.]\d+)*$/.test(key);
}

/** Short hashes of the values that say which business a row is. Two rows that have none in common are of two businesses. */
export function marksOf({ mapping }: Layout, cells: readonly string[]): string[] {
  const values = IDENTIFYING_FIELDS.flatMap((field) => mapping[field]?.map((at) => squash(cells[at])) ?? []).filter(
    Boolean,
  );
  return (values.length ? values : [squash(cells.join(""))]).map((value) => (hashText(value) % 2 ** 30).toString(36));
}
