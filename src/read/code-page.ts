// Tells which code page some bytes are in, when they are not UTF-8.
import iconv from "iconv-lite";
import { lazyPackage } from "../base/packages.ts";
import table from "./data/code-pages.json" with { type: "json" };
import { guessField } from "./headers.ts";

const chardet = lazyPackage<typeof import("chardet")>("chardet");

const WESTERN = "windows-1252";
const SAMPLED_BYTES = 20_000;
/** The detector's confidence runs to 100, and is mostly noise on a few words. */
const CONFIDENCE = { full: 100, western: 12, telltale: 40 };
const MOST_ODD_WORDS = 0.2;
/** An accented capital after a small letter or inside a word, or a capital after an accented small letter. */
const ODD_CAPITAL = /\p{Ll}[^\P{Lu}A-Z]|\p{Lu}[^\P{Lu}A-Z]\p{Ll}{2}|[^\P{Ll}a-zß]\p{Lu}/u;
const WORDS = /[^\0-@[-`{-\x7f]+/g;
const SIGNS = /[’‘´`“”„«»–—…®™©°ºª·•€£§×№\u00a0\u00ad]|[²³½¼¾](?!\p{L})|(?<!\p{L})[¡¿¥]/u;
const ALPHABETS = table.flatMap(({ alphabets }) => alphabets ?? []);

interface CodePage {
  readonly name: string;
  /** What the detector calls it and its near relations. */
  readonly detected: readonly string[];
  /** Unless it is a Latin one, which has `alphabets`: a pattern that each of its words fits. */
  readonly word?: string;
  /** For a code page of two bytes: a pattern that the bytes of its everyday characters fit. */
  readonly usual?: string;
  /** Words that lists of businesses in its languages are full of. */
  readonly telltales?: string;
}

/** The likeliest code page, or undefined if the bytes read as text in none. Of equals, the first in the table wins. */
export function detectCodePage(lines: readonly Buffer[]): string | undefined {
  // Given whole lines, the detector hears little but the digits and English words.
  const whole = Buffer.concat(lines.slice(0, SAMPLED_BYTES)).toString("latin1");
  const cells = whole.split(/[,;\t\r\n"]+/).filter((cell) => /[^\0-\x7f]/.test(cell));
  const sample = [...new Set(cells)].join("\n");
  const bytes = Buffer.from(sample.slice(0, sample.indexOf("\n", SAMPLED_BYTES) + 1 || undefined), "latin1");
  const guesses = chardet().analyse(bytes);
  const scored = (table as CodePage[]).flatMap((page) => {
    const text = iconv.decode(bytes, page.name);
    const words = foreignWords(text);
    const oddCount = oddWords(words, page).length;
    const odd = oddCount / (words.length || 1);
    if (odd > MOST_ODD_WORDS) return [];
    const confidence = guesses.find(({ name }) => page.detected.includes(name))?.confidence ?? 0;
    const isTold = new RegExp(page.telltales ?? "$^", "i").test(text) || hasForeignHeader(text);
    const bonus = (page.name === WESTERN ? CONFIDENCE.western : 0) + (isTold ? CONFIDENCE.telltale : 0);
    const rare = page.usual ? countForeign(sample.replace(new RegExp(page.usual, "g"), "")) / countForeign(sample) : 0;
    return { name: page.name, score: confidence + bonus - 2 * oddCount - (5 * odd + rare) * CONFIDENCE.full };
  });
  return scored.sort((a, b) => b.score - a.score)[0]?.name;
}

function countForeign(text: string): number {
  return text.replace(/[\0-\x7f]/g, "").length;
}

function hasForeignHeader(text: string): boolean {
  return text.split("\n", 10).some((cell) => !/[a-z]/i.test(cell) && cell.length > 1 && guessField(cell));
}

function foreignWords(text: string): string[] {
  return (text.match(WORDS) ?? []).flatMap((word) => word.split(SIGNS)).filter((word) => /[^\0-\x7f]/.test(word));
}

function oddWords(words: readonly string[], { word: pattern }: CodePage): string[] {
  const shape = new RegExp(pattern ?? "", "u");
  const fits = (word: string): boolean => (pattern ? shape.test(word) && !isMisread(word) : isLatinWord(word));
  return words.filter((word) => word.includes("\ufffd") || !fits(word));
}

/** Another code page read as a Latin one gives signs inside words, or letters that no one language has. */
function isLatinWord(word: string): boolean {
  const letters = [...word.toLowerCase().replace(/[\0-\x7f]|\p{M}/gu, "")];
  if (ODD_CAPITAL.test(word) || (letters.length > 3 && letters.length === word.length)) return false;
  return ALPHABETS.some((alphabet) => letters.every((letter) => alphabet.includes(letter)));
}

/** A Latin word's accented letter, read with the next byte as one character, or capitals and small letters at random. */
function isMisread(word: string): boolean {
  const foreign = countForeign(word);
  return (
    (foreign < 3 && /[a-z]/.test(word) && foreign * 2 <= word.length) ||
    /(\p{Ll}\p{Lu}.?){2}|^\p{Ll}\p{Lu}{3}/u.test(word)
  );
}
