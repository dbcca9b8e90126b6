// Cuts a name into words, and keeps where its punctuation stood.
import { isDigit, isLowerLetter, Mark, marksOf } from "./marks.ts";
import { foldText, isLatin } from "./text.ts";

export interface Tokens {
  /** As it was written. */
  readonly text: string;
  readonly isLatin: boolean;
  /** Folded. An ampersand is "and", and a number after `#` keeps its sign. */
  readonly words: readonly string[];
  /** A bit for each word that follows a dash, a bar, a bracket or a colon. */
  readonly breaks: number;
  /** The same, and those that follow a comma or a slash. */
  readonly pauses: number;
}

const MAX_TOKENS = 30;
const TOP_LEVEL_DOMAIN = /^www\.|(?<=[a-z\d]{3})\.(com|net|org|io|ca|de|co)(\.[a-z]{2})?(?![.\w])/g;
const STORE_NUMBER = /(?<=[a-z].*)\b(?:store|branch|filiale) (?:no\.? ?|# ?)?(?=\d+\b)/;
/** "S.p.A.", "A/S" and "Co.Ge.Fa.": short pieces with no space between them. */
const DOTTED = /\b[a-z]{1,4}(?:\.[a-z]{1,4})+\b|\b[a-z](?:\/[a-z])+\b/g;
const GLUED_FORM = /(?:ltda|gmbh|srl|eireli)\b(?<=[a-z]{4}(?:ltda|gmbh|srl|eireli))/;
const SEPARATE_PIECES = /^(ltd|ltda|inc|llc|srl|snc|spa|sas|soc|coop|corp|gmbh|pvt|pty|pte|sdn|bhd|san|tic|sti|spol)$/;

export function tokensOf(text: string): Tokens {
  const marks = marksOf(text);
  const folded = prepare(marks & Mark.foreign ? foldText(text) : text.toLowerCase());
  const words: string[] = [];
  let breaks = 0;
  let pauses = 0;
  let word = "";
  for (let at = 0, start = 0; at <= folded.length && words.length < MAX_TOKENS; at++) {
    const unit = at < folded.length ? folded.charCodeAt(at) : 0x20;
    if (isLowerLetter(unit) || isDigit(unit)) continue;
    const sign = at < folded.length ? folded[at] : " ";
    if (at > start) word += folded.slice(start, at);
    start = at + 1;
    if (word && (sign === "'" || sign === "`")) continue;
    if (word) words.push(word);
    word = sign === "#" && words.length && isDigit(folded.charCodeAt(at + 1)) ? sign : "";
    if (sign === " ") continue;
    if (sign === "&") words.push("and");
    else if (isBreak(folded, at)) breaks |= 1 << words.length;
    else if (sign === "," || sign === "/" || sign === "-") pauses |= 1 << words.length;
  }
  return { text, isLatin: !(marks & Mark.foreign) || isLatin(text), words, breaks, pauses: pauses | breaks };
}

function isBreak(text: string, at: number): boolean {
  const sign = text[at];
  if (sign === "-") return text[at + 1] === " " && (text[at - 1] === " " || text[at - 1] === "-");
  if (sign === ":") return text[at + 1] === " ";
  if (sign === "/" || sign === "\\") return text[at - 1] === " " && text[at + 1] !== " ";
  return sign === "|" || sign === "(" || sign === "[" || sign === "@";
}

function prepare(folded: string): string {
  const marks = marksOf(folded);
  // Where a quotation mark has no partner, an apostrophe stands in for that.
  let text = marks & Mark.sign && folded.split('"').length % 2 === 0 ? folded.replace(/'(?=[^"']{3,}")/, " ") : folded;
  if (marks & Mark.dot) text = text.replace(TOP_LEVEL_DOMAIN, "");
  if (marks & (Mark.dot | Mark.slash)) text = text.replace(DOTTED, joinPieces);
  // "AT&T" is one word, and "Smith&Jones" two, as is "Studio54".
  if (marks & Mark.ampersand) text = text.replace(/\b([a-z]{1,2})&(?!co\b)([a-z]{1,2})\b/g, "$1$2");
  if (marks & Mark.digit) {
    text = text.replace(STORE_NUMBER, "#").replace(/# (?=\d)/, "#");
    text = text.replace(/([a-z]{3}|\bn[or])(\d+)\b/g, "$1 $2");
  }
  return GLUED_FORM.test(text) ? text.replace(GLUED_FORM, " $&") : text;
}

/** The pieces make one word, but for a legal form among them: "CO.GE.S.R.L." and "Co.Ltd" are two. */
function joinPieces(chain: string): string {
  const pieces = chain.split(/[./]/);
  const tail = pieces.slice(-3).join("");
  if (pieces.length > 3 && tail.length === 3 && SEPARATE_PIECES.test(tail))
    return `${joinPieces(pieces.slice(0, -3).join("."))} ${tail}`;
  const standsAlone = (piece: string): boolean => piece.length > 3 || SEPARATE_PIECES.test(piece);
  if (/^(st|dr|mt|no)\./.test(chain)) return pieces.join(" ");
  return pieces
    .map((piece) => (standsAlone(piece) ? ` ${piece} ` : piece))
    .join("")
    .trim();
}
