// Chinese, Japanese and Korean names are aligned by their characters, since a dictionary may cut two alike names differently.
import { type Alignment, alignEvenly, Match } from "./align.ts";

type Words = readonly string[];

const LONG_LOANWORD = /^\p{sc=Katakana}{6,}$/u;

/** A word is accounted for if all its characters lie in runs that both names have. */
export function alignCharacters(a: Words, b: Words): Alignment {
  const x = a.join("");
  const y = b.join("");
  const inX = new Uint8Array(x.length);
  const inY = new Uint8Array(y.length);
  while (coverLongestRun(x, inX, y, inY));
  const alignment = alignEvenly(a, b, Match.none);
  matchCovered(a, inX, b, alignment.a);
  matchCovered(b, inY, a, alignment.b);
  return alignment;
}

function coverLongestRun(x: string, inX: Uint8Array, y: string, inY: Uint8Array): boolean {
  let longest = 1;
  let startX = -1;
  let startY = -1;
  for (let i = 0; i + longest < x.length; i++) {
    for (let j = 0; j + longest < y.length; j++) {
      let length = 0;
      while (i + length < x.length && x[i + length] === y[j + length] && !inX[i + length] && !inY[j + length]) length++;
      if (length > longest) [longest, startX, startY] = [length, i, j];
    }
  }
  if (startX < 0) return false;
  inX.fill(1, startX, startX + longest);
  inY.fill(1, startY, startY + longest);
  return true;
}

function matchCovered(words: Words, covered: Uint8Array, others: Words, matches: Uint8Array): void {
  for (let at = 0, start = 0; at < words.length; start += words[at++].length) {
    const word = words[at];
    let missing = 0;
    for (let next = start; next < start + word.length; next++) missing += 1 - covered[next];
    // "12" lies within "123", and "ab" within "abc".
    const mayLieWithin = word.charCodeAt(0) >= 0x80 || (word.length > 2 && !/\d/.test(word));
    if (others.includes(word) || (!missing && mayLieWithin)) matches[at] = Match.exact;
    else if (missing === 1 && LONG_LOANWORD.test(word)) matches[at] = Match.typo;
  }
}
