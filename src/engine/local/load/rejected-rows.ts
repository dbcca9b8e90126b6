// A row that cannot be read tonight is still in the file, so its record has not vanished.
import { append } from "../../../base/collections.ts";

/** A reject's rarest words each propose a few records. */
const PROPOSING_WORDS = 8;
const MAX_PROPOSALS = 20;
const JSON_KEY = /"[^"]{1,80}" ?:/g;
const READ_CHARACTERS = 5000;
/** The stores of a chain have most of their words in common, so a record needs nearly all, or else its key. */
const LEAST_SHARE = { withKey: 0.5, without: 0.85 };

function wordsOf(text: string): Set<string> {
  const start = text
    .slice(0, READ_CHARACTERS)
    .replace(/\\u([\da-f]{4})/gi, (_, code) => String.fromCharCode(Number.parseInt(code, 16)));
  return new Set(start.toLowerCase().match(/[\p{L}\p{N}]+/gu));
}

/** The records that some rejects stand for: each has most of its words in a reject, or the reject most of its own in it. */
export function recordsOfRejects<
  R extends { readonly cells: readonly string[]; readonly stamp: { readonly key: string } },
>(records: readonly R[], rejects: Iterable<{ readonly text: string }>): Set<R> {
  // A key may be a row's number, and another tonight.
  const words = new Map(
    records.map((record) => [record, wordsOf(record.cells.filter((cell) => cell !== record.stamp.key).join(" "))]),
  );
  const holders = new Map<string, R[]>();
  for (const [record, own] of words) for (const word of own) append(holders, word, record);
  const found = new Set<R>();
  for (const { text } of rejects) {
    let left = [...wordsOf(text.replace(JSON_KEY, ""))];
    const lists = left.map((word) => holders.get(word) ?? []).filter(({ length }) => length);
    const rarest = lists.sort((a, b) => a.length - b.length).slice(0, PROPOSING_WORDS);
    const proposed = new Set(rarest.flatMap((list) => list.slice(0, MAX_PROPOSALS)));
    // Where a line break was lost, one reject is two rows.
    for (let isFirst = true; ; isFirst = false) {
      const fits = [...proposed].flatMap((record) => {
        const own = words.get(record) as Set<string>;
        const shared = left.filter((word) => own.has(word)).length;
        const key = [...wordsOf(record.stamp.key)];
        const hasKey = key.length > 0 && key.every((word) => left.includes(word));
        const least = isFirst ? Math.max(Math.min(own.size, left.length), Math.min(own.size, 3)) : own.size;
        return !found.has(record) && shared >= least * LEAST_SHARE[hasKey ? "withKey" : "without"]
          ? { record, own, score: shared + shared / own.size }
          : [];
      });
      if (!fits.length) break;
      const best = fits.reduce((x, y) => (y.score > x.score ? y : x));
      found.add(best.record);
      left = left.filter((word) => !best.own.has(word));
    }
  }
  return found;
}
