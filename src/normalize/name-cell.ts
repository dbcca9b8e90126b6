// A cell may hold more than a name: a second name, an agent, a status, or a bank's words around a payee.
import notes from "./data/name-notes.json" with { type: "json" };
import { Mark, marksOf } from "./marks.ts";
import { caselessSet } from "./text.ts";

const anyOf = (texts: readonly string[]): string =>
  texts
    .toSorted((a, b) => b.length - a.length)
    .map((text) => text.replace(/[.*+?()|]/g, "\\$&"))
    .join("|");
const pattern = (source: string): RegExp => new RegExp(source, "i");

const END = String.raw`(?![a-zà-ÿ\d])`;
const PHRASES = notes.statuses.filter((status) => /[ .]/.test(status));
const CARE_OF = pattern(String.raw`(?<=\D)[\s,(;-]+(?:${anyOf(notes.careOf)})${END}.*\S.*$`);
const OTHER_NAME = pattern(String.raw`(?<=\S\S)[\s,(\[;/-]+(?:${anyOf(notes.alsoKnownAs)})${END}[.:]?\s*(?=\S\S)`);
const STATUS = pattern(
  String.raw`(?:^|[\s,(\[*-]+)(?:${anyOf(PHRASES)})${END}[)\]*]*|(?:[(\[*]+|\s-\s)\s*(?:${anyOf(notes.statuses)})\s*(?:[)\]*]+|$)`,
);
const OPENING = pattern(
  String.raw`^(?:${anyOf(notes.paymentOpenings)})${END}(?:[\s,:-]+(?:${anyOf(notes.paymentFillers)}|\d[\d/.-]{3,})${END})*[\s,:-]+`,
);
const PROCESSOR = pattern(String.raw`^(?:[a-z]{2,3}|${anyOf(notes.processors)})[\s_]?\*\s?(?=[a-z]{2}.{2})`);
const ORDER_CODE = /(?<=\w{3})\s?\*\s?[a-z]*\d\w{3,}.*$/i;
const REFERENCE = pattern(
  String.raw`(?<=\w\w\W?)[\s,(-]+(?:(?:${anyOf(notes.references)})[\s.:#]*(?:n[or]\.?\s?)?[a-z]{0,3}-?\d[\d/-]{3,}|\d{7,}|\d\d[/.]\d\d[/.]\d{2,4})[\d\s/.,)-]*$`,
);
/** Only a reference tells a bank's code from the start of a name, as in "SO Energy". */
const PAYMENT_CODE = pattern(String.raw`^(?:${anyOf(notes.paymentCodes)})\s+(?=\S{3})`);
const TITLE = pattern(String.raw`^(?:${anyOf(notes.titles)})\.?\s+(?=\S\S)`);
/** A bank's opening is also a trade, as in "Payment Solutions Ltd", unless a proper name is left. */
const LEFT_OF_PAYMENT = /^\S+\s+\S+\s+\S|^\S{3,}\s+\S{4,}|^\S{5,}$/;

/** A name without signs or digits has a note only if it has the first word of one. */
const opensNote = caselessSet(
  [...notes.careOf, ...notes.alsoKnownAs, ...PHRASES, ...notes.paymentOpenings, ...notes.titles].map(
    (text) => text.split(" ")[0],
  ),
);

/** The names in a cell, the main one first, without what is no part of them. */
export function namesInCell(cell: string): readonly string[] {
  const marks = marksOf(cell);
  if (!(marks & ~(Mark.letter | Mark.space | Mark.ampersand)) && !cell.split(" ").some(opensNote)) return [cell];
  let text = withoutOpening(cell);
  if (marks & Mark.sign) text = text.replace(PROCESSOR, "").replace(ORDER_CODE, "");
  if (marks & Mark.digit && REFERENCE.test(text)) text = text.replace(REFERENCE, "").replace(PAYMENT_CODE, "");
  text = text.replace(CARE_OF, "").replace(STATUS, " ").replace(TITLE, "").trim();
  if (!text) return [cell];
  return OTHER_NAME.test(text) ? text.split(OTHER_NAME) : [text];
}

function withoutOpening(text: string): string {
  const opening = OPENING.exec(text)?.[0];
  if (!opening) return text;
  const rest = text.slice(opening.length);
  return /\S[\s,:-]+\S/.test(opening) && LEFT_OF_PAYMENT.test(rest) ? rest : text;
}
