import anyAscii from "any-ascii";
import { RECORD_FIELDS, type RecordField } from "../model/fields.ts";
import headers from "./data/headers.json" with { type: "json" };

export interface HeaderGuess {
  readonly field: RecordField;
  /** Lower is better. */
  readonly rank: number;
}

/** A header in another script is known by its sound. */
const plain = (header: string): string => (/^[a-z\d]+$/.test(header) ? header : headerWords(header).join(""));

/** The sound of Hebrew for "city" is "yr", so such a word stands only for a header that is not in Latin letters either. */
const scriptOf = (header: string): string => (/[^\P{L}\p{sc=Latin}]/u.test(header) ? "*" : "");

const SYNONYMS = new Map<string, HeaderGuess>(
  RECORD_FIELDS.flatMap((field) =>
    headers.fields[field].map((header, rank) => [scriptOf(header) + plain(header), { field, rank }] as const),
  ),
);
const QUALIFIERS = headers.qualifiers.map(plain).sort((a, b) => b.length - a.length);
const OTHERS = new Set(headers.notTheBusiness);
const KEYS = headers.keys.map((header) => scriptOf(header) + plain(header));
/** "Address 1: Name" is not the business's name, nor "Entity.EntityCategory" its trade. */
const MISLEADING = /^(address\d(primarycontact)?name|entityentitycategory|mainland|workshop)$/;
/** Xero's postal and street addresses: POCity, SACity. */
const XERO_ADDRESS = /^(po|sa)(?=addressline|city|region|postalcode|country)/;
const QUALIFIED_RANK = 100;

/** `Main_PostCode` gives main, post, code. */
export function headerWords(header: string): string[] {
  // Russian's soft sign is written as an apostrophe.
  return anyAscii(
    header.normalize("NFKC").replace(/\p{sc=Cyrillic}+/gu, (word) => word.toLowerCase().replace(/[ьъ]/g, "")),
  )
    .replace(/([a-z])([A-Z])/g, "$1 $2")
    .toLowerCase()
    .split(/[^a-z0-9]+|(?<=[a-z])(?=\d)/)
    .filter(Boolean);
}

/** Whether a header has a word that makes it of someone or something other than the business: "Parent Name". */
export function isAboutOthers(header: string): boolean {
  return headerWords(header).some((word) => OTHERS.has(word) || OTHERS.has(word.replace(/s$/, "")));
}

/** The field that a header names, either outright or once words such as "main" and "billing" are dropped. */
export function guessField(header: string): HeaderGuess | undefined {
  if (header.length > 80) return undefined;
  const whole = guessWhole(header);
  // "Phone (work)", and a header in two languages.
  const parts = whole ? null : /^([^(（\n]+?)\s*(?:[(（\n]| \/ )\s*([^)）]+)[)）]?$/.exec(header);
  if (!parts || isAboutOthers(parts[2])) return whole;
  const isTranslated = /[a-z]/i.test(parts[1]) !== /[a-z]/i.test(parts[2]);
  const guess = guessWhole(parts[1]) ?? (isTranslated ? guessWhole(parts[2]) : undefined);
  return guess && { field: guess.field, rank: guess.rank + QUALIFIED_RANK };
}

function guessWhole(header: string): HeaderGuess | undefined {
  const words = headerWords(header);
  // Where a header is in one case, its words may have run together: BILLINGSTREET.
  const isOneCase = header === header.toUpperCase() || header === header.toLowerCase();
  let rest = words.join("");
  if (MISLEADING.test(rest)) return undefined;
  for (let dropped = words[0] === "primary" ? -1 : 0; rest; dropped++) {
    const guess = SYNONYMS.get(rest) ?? SYNONYMS.get(scriptOf(header) + rest) ?? numberedGuess(rest);
    if (guess) return { field: guess.field, rank: guess.rank + dropped * QUALIFIED_RANK };
    const qualifier = qualifierOf(rest, words, isOneCase);
    if (qualifier) rest = rest.slice(qualifier.length);
    else if (/\D\d$/.test(rest)) rest = rest.slice(0, -1);
    else return undefined;
  }
  return undefined;
}

/** The longest qualifier that starts what is left of the header's words. */
function qualifierOf(rest: string, words: readonly string[], mayRunTogether: boolean): string {
  const endsWord = (length: number): boolean => words.some((_, at) => words.slice(at).join("") === rest.slice(length));
  const numbered = /^address\d(?=\D)/.exec(rest)?.[0];
  const found = QUALIFIERS.find(
    (word) => rest.startsWith(word) && (endsWord(word.length) || (mayRunTogether && rest.length >= word.length + 3)),
  );
  return numbered ?? XERO_ADDRESS.exec(rest)?.[0] ?? found ?? "";
}

/** Registers number their lists anywhere in a header: `PreviousName_3.CompanyName`. */
function numberedGuess(text: string): HeaderGuess | undefined {
  const guess = SYNONYMS.get(text.replace(/\d+/, ""));
  return guess?.field === "other_names" ? guess : undefined;
}

/** Whether the column is of an address that a record has besides its main one. GLEIF's legal address is often an agent's. */
export function isSecondAddress(header: string): boolean {
  const words = headerWords(header).join("");
  return (
    /^(shipping|mailing|other|address[2-9]\D|entity(legal|other)address)/.test(words) ||
    XERO_ADDRESS.exec(words)?.[0] === "sa"
  );
}

/** The column that holds each row's own id: its header says so, and most of its values are different. */
export function guessKeyColumn(
  columns: readonly string[],
  sample: readonly (readonly string[])[],
  source: string,
): number | undefined {
  const bare = columns.map(
    (column) => scriptOf(column) + headerWords(column.replace(/^(properties|attributes|fields)\./, "")).join(""),
  );
  const distinct = (index: number): number => new Set(sample.map((cells) => cells[index].trim()).filter(Boolean)).size;
  const first = (names: readonly string[], isKey: (index: number) => boolean): number | undefined =>
    names.map((header) => bare.indexOf(header)).find((index) => index >= 0 && isKey(index));
  const own = [...KEYS, `${scriptOf(source)}${headerWords(source).join("")}id`];
  // A register's number is its key. In any other list, some rows lack it or repeat it.
  return (
    first(
      isAddressBook(columns) ? ["addressnumber", ...own] : own,
      (at) => !sample.length || distinct(at) * 2 > sample.length,
    ) ?? first(headers.keysIfUnique, (at) => sample.length > 1 && distinct(at) === sample.length)
  );
}

/** In JD Edwards, a supplier's number is its "Address Number". */
export function isAddressBook(columns: readonly string[]): boolean {
  return columns.some((column) => plain(column) === "alphaname");
}
