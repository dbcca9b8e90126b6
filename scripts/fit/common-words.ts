// Counts the words that very many different businesses use, so that a file of two rows knows them too.
import { wordBucket } from "../../src/match/candidates/keys.ts";
import { isGeneric } from "../../src/match/names/vocabulary.ts";
import type { Node } from "../../src/model/record.ts";

/** A larger set's counts are scaled down to this many different names. */
const NAMES_PER_SET = 10_000;
const LEAST_USERS = 6;

/** How many businesses use each word. Only those that start differently count, so a brand's own word is never common. */
export function countWords(nodes: readonly Node[]): Map<string, number> {
  const users = new Map<string, Set<string>>();
  const keys = new Set<string>();
  for (const { profile } of nodes) {
    const [name] = profile.names;
    if (!name) continue;
    keys.add(name.key);
    for (const word of name.words.slice(1, name.headLength))
      if (word.length > 1 && !/\d/.test(word)) users.set(word, (users.get(word) ?? new Set()).add(name.words[0]));
  }
  const scale = Math.min(1, NAMES_PER_SET / keys.size);
  return new Map(Array.from(users, ([word, { size }]) => [word, size * scale]));
}

/** A text for each word bucket. */
export function commonWordsOf(counts: readonly ReadonlyMap<string, number>[]): string[] {
  const most = new Map<string, number>();
  for (const set of counts) for (const [word, count] of set) most.set(word, Math.max(most.get(word) ?? 0, count));
  const buckets = Array.from({ length: wordBucket(Number.POSITIVE_INFINITY) + 1 }, (): string[] => []);
  for (const [word, count] of most) if (count >= LEAST_USERS && !isGeneric(word)) buckets[wordBucket(count)].push(word);
  return buckets.map((words) => words.sort().join(" "));
}
