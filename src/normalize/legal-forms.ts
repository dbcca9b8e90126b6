import nameWords from "./data/name-words.json" with { type: "json" };

const TRAILING = new Set(nameWords.legalForms);
const LEADING = new Set(nameWords.leadingLegalForms);
const UNMISTAKABLE = new Set(nameWords.unmistakableLegalForms);
const LONGEST_TRAILING = 5;
const LONGEST_LEADING = 3;

/** The words that start or end a form of several words. */
const FIRST_WORDS = new Set(nameWords.leadingLegalForms.flatMap((form) => /^(\S+) /.exec(form)?.[1] ?? []));
const LAST_WORDS = new Set(nameWords.legalForms.flatMap((form) => / (\S+)$/.exec(form)?.[1] ?? []));

/** A name with none of these words has no legal form. */
export const LEGAL_FORM_WORDS: ReadonlySet<string> = new Set([
  ...TRAILING,
  ...LEADING,
  ...UNMISTAKABLE,
  ...FIRST_WORDS,
  ...LAST_WORDS,
]);

/** At least `keep` words are left. */
export function withoutLegalForms(words: readonly string[], keep: number): string[] {
  let start = 0;
  let end = words.length;
  for (let length = FIRST_WORDS.has(words[0]) ? LONGEST_LEADING : 1; length > 0 && !start; length--) {
    if (length < end && LEADING.has(phrase(words, 0, length))) start = length;
  }
  for (let length = longestBefore(words, end, start + keep); length > 0; length--) {
    // "The Company" would be left with "the".
    if (!TRAILING.has(phrase(words, end - length, end)) || (keep && end - length === 1 && words[0] === "the")) continue;
    end -= length;
    if (end - start > 1 && words[end - 1] === "and") end--;
    length = longestBefore(words, end, start + keep) + 1;
  }
  const bare: string[] = [];
  for (let at = start; at < end; at++) if (at - start < keep || !UNMISTAKABLE.has(words[at])) bare.push(words[at]);
  return bare;
}

function longestBefore(words: readonly string[], end: number, kept: number): number {
  return end <= kept ? 0 : LAST_WORDS.has(words[end - 1]) ? Math.min(LONGEST_TRAILING, end - kept) : 1;
}

function phrase(words: readonly string[], start: number, end: number): string {
  return end - start === 1 ? words[start] : words.slice(start, end).join(" ");
}
