// A row that cannot be read tonight is still in the file, so its record has not vanished.
import { append } from "../../../base/collections.ts";

/** A reject's rarest words each propose a few records. */
const PROPOSING_WORDS = 8;
const MAX_PROPOSALS = 20;
const READ_CHARACTERS = 5000;
const LEAST_SHARE = 0.6;

function wordsOf(text: string): Set<string> {
  const start = text
    .slice(0, READ_CHARACTERS)
    .replace(/\\u([\da-f]{4})/gi, (_, code) => String.fromCharCode(Number.parseInt(code, 16)));
  return new Set(start.toLowerCase().match(/[\p{L}\p{N}]+/gu));
}

/** The records that some rejects stand for: each has most of its words in a reject, or the reject most of its own in it. */
export function recordsOfRejects<R extends { readonly cells: readonly string[] }>(
  records: readonly R[],
  rejects: Iterable<{ readonly text: string }>,
): Set<R> {
  const words = new Map(records.map((record) => [record, wordsOf(record.cells.join(" "))]));
  const holders = new Map<string, R[]>();
  for (const [record, own] of words) for (const word of own) append(holders, word, record);
  const found = new Set<R>();
  for (const { text } of rejects) {
    let left = [...wordsOf(text)];
    const lists = left.map((word) => holders.get(word) ?? []).filter(({ length }) => length);
    const rarest = lists.sort((a, b) => a.length - b.length).slice(0, PROPOSING_WORDS);
    const proposed = new Set(rarest.flatMap((list) => list.slice(0, MAX_PROPOSALS)));
    // Where a line break was lost, one reject is two rows.
    for (let isFirst = true; ; isFirst = false) {
      const fits = [...proposed].flatMap((record) => {
        const own = words.get(record) as Set<string>;
        const shared = left.filter((word) => own.has(word)).length;
        const least = isFirst ? Math.max(Math.min(own.size, left.length), Math.min(own.size, 3)) : own.size;
        return !found.has(record) && shared >= least * LEAST_SHARE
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
