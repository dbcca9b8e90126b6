import { hashText } from "../../base/hash.ts";
import { TextCounts } from "../../base/text-counts.ts";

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

const MAX_KEY_LENGTH = 500;

/** Gives the rows of one source their keys, in the order of the rows. */
export class RowKeys {
  /** How many rows have had each key. */
  readonly seen = new TextCounts();

  /** Why a row with this id cannot be a record, if it cannot. `isStrict` says that the user named the key column. */
  faultOf(id: string, isStrict: boolean): string | undefined {
    if (id.length > MAX_KEY_LENGTH) return `its key is longer than ${MAX_KEY_LENGTH} characters`;
    if (isStrict && !id) return "its key is empty";
    return isStrict && this.seen.has(id) ? `an earlier row has the key "${id}"` : undefined;
  }

  /** Equal keys are told apart as `key`, `key~2`, `key~3`. */
  take(key: string): string {
    const count = this.seen.add(key);
    return count === 1 ? key : this.take(`${key}~${count}`);
  }
}

/** Equal for all keys that `RowKeys` may have to tell apart. */
export function stemOfKey(key: string): string {
  return key.includes("~") ? key.slice(0, key.indexOf("~")) : key;
}

/** Follows the ids of a load for as long as they count up by one. */
export class RowNumbers {
  private last: number | undefined = undefined;
  private rejects = 0;
  isUnbroken = true;

  note(id: string): void {
    if (!this.isUnbroken) return;
    const number = /^\d{1,9}$/.test(id) ? Number(id) : Number.NaN;
    const step = number - (this.last ?? Math.min(number, 2) - 1);
    this.isUnbroken = step >= 1 && step <= 1 + this.rejects;
    this.last = number;
    this.rejects = 0;
  }

  noteReject(): void {
    this.rejects++;
  }
}
