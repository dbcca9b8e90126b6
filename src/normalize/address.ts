import { memoize } from "../model/collections.ts";
import type { Address } from "../model/record.ts";
import streetWords from "./data/street-words.json" with { type: "json" };
import { foldWord } from "./name.ts";
import { foldText, spellingMap, splitWords } from "./text.ts";

const TYPES = spellingMap(streetWords.types);
const DIRECTIONS = spellingMap(streetWords.directions);
const SMALL_WORDS = new Set(streetWords.smallWords);
const COMPOUND_ENDING = new RegExp(`(?<=[a-z]{3})(${streetWords.compoundEndings.join("|")})$`);
const UNIT = new RegExp(
  `(?:\\b(?:${streetWords.units.join("|")})\\b\\.? ?#? ?)([a-z]{0,2}-?\\d[a-z\\d-]*|[a-z]\\b)`,
  "g",
);
const FLOORS = streetWords.floors.join("|");
const FLOOR = new RegExp(`\\b\\d+(?:st|nd|rd|th) (?:${FLOORS})\\b|\\b(?:${FLOORS})\\.? ?\\d{1,2}\\b`, "g");
const HASH_UNIT = /(?<=\d.*[a-z].*)# ?([a-z]?-?\d[a-z\d-]*|[a-z]\b)/;
const LEADING_UNIT = /^([a-z]?\d+[a-z]?) ?\/ ?(?=\d+\w?(-\d+)? [a-z])/;
const NUMBER_RANGE = /\b(\d+)[a-z]? ?- ?(\d+)[a-z]?\b/;
const MAY_HAVE_UNIT = new RegExp(`\\b(${streetWords.units.join("|")}|${FLOORS})\\b`);
const SEGMENT_END = /[,;(]| - /;
const MAX_CHARACTERS = 300;

export const wordsOf = memoize((text: string): readonly string[] => splitWords(foldText(text)));

/** What the record says of its place apart from the street. A whole address repeats it. */
export interface Surroundings {
  readonly places: readonly string[];
  readonly postcode: string;
}

interface Segment {
  readonly numbers: string[];
  readonly street: string[];
  readonly rest: string[];
  readonly direction: string;
  readonly hasType: boolean;
}

/** Finds the house number and street in an address line or a whole address. Gives null if it names only a town. */
export function parseAddress(text: string, around: Surroundings): Address | null {
  let unit = "";
  const takeUnit = (_: string, value: string): string => {
    unit ||= value.replaceAll("-", "");
    return " ";
  };
  let folded = withoutPostcode(foldText(text.slice(0, MAX_CHARACTERS)), around.postcode);
  if (MAY_HAVE_UNIT.test(folded)) folded = folded.replace(FLOOR, " ").replace(UNIT, takeUnit);
  if (folded.includes("#")) folded = folded.replace(HASH_UNIT, takeUnit);
  if (folded.includes("/")) folded = folded.replace(LEADING_UNIT, takeUnit);
  const isPlace = (word: string): boolean =>
    around.places.some((place) => place !== "" && wordsOf(place).includes(word));
  const segments: Segment[] = [];
  for (const part of SEGMENT_END.test(folded) ? folded.split(SEGMENT_END) : [folded]) {
    const words = splitWords(part);
    // A place's name seldom starts with a digit, and a street line usually does.
    if (words[0] < "a" || !words.every(isPlace)) segments.push(parseSegment(part, words));
  }

  const main =
    segments.find((part) => part.hasType && part.street.length && part.numbers.length) ??
    segments.find((part) => part.hasType && part.street.length) ??
    segments.find((part) => part.street.length && part.numbers.length) ??
    segments.find((part) => part.street.length);
  if (!main) return null;
  // "Via Guelfa, 74" and "3, rue Paillet" keep the number in a part of its own.
  const at = segments.indexOf(main);
  const beside = [segments[at + 1], segments[at - 1]].find((part) => part?.numbers.length && !part.street.length);
  return {
    numbers: main.numbers.length ? main.numbers : (beside?.numbers ?? []),
    street: main.street,
    words: segments.length === 1 && !main.rest.length ? main.street : segments.flatMap((p) => [...p.street, ...p.rest]),
    unit,
    direction: main.direction,
  };
}

function withoutPostcode(folded: string, postcode: string): string {
  const at = postcode.length >= 4 ? folded.lastIndexOf(postcode.toLowerCase()) : -1;
  if (at <= 0 || /\w/.test(folded[at - 1])) return folded;
  return `${folded.slice(0, at)},${folded.slice(at + postcode.length).replace(/^-\d{4}/, "")}`;
}

const parseStreetWord = memoize((word) => {
  const stem = word.replace(COMPOUND_ENDING, "");
  return { stem: foldWord(stem).replace(/^(\d+)(st|nd|rd|th)$/, "$1"), isCompound: stem !== word };
});

function parseSegment(text: string, words: readonly string[]): Segment {
  const numbers: string[] = [];
  const street: string[] = [];
  const rest: string[] = [];
  let commonWord = "";
  let direction = "";
  let hasType = false;
  let afterNumber = false;
  // In "187 Clarendon Street Melbourne 3205" the street ends at its type.
  let isClosed = false;
  for (const word of words) {
    const number = word <= ":" ? /^0*(\d+)[a-z]?$/.exec(word)?.[1] : undefined;
    const type = TYPES.get(word);
    if (number) {
      // In "1829 Highway 190" the second number is the road's name.
      if (!numbers.length || afterNumber) numbers.push(number);
      else if (!isClosed || !street.length) street.push(number);
    } else if (DIRECTIONS.has(word)) {
      if (!rest.length) direction += DIRECTIONS.get(word);
      commonWord ||= direction;
    } else if (type) {
      commonWord ||= type;
      hasType = true;
      isClosed ||= street.length > 0 && word !== "saint";
    } else if (!SMALL_WORDS.has(word)) {
      const { stem, isCompound } = parseStreetWord(word);
      hasType ||= isCompound;
      (isClosed ? rest : street).push(stem);
    }
    afterNumber = number !== undefined && numbers.at(-1) === number;
  }
  // "12 North Street" and "4 Court Street" have no other words to be known by.
  if (!street.length && hasType && numbers.length) street.push(commonWord);
  const range = numbers.length > 1 ? NUMBER_RANGE.exec(text) : null;
  if (range) numbers.push(range[1] + range[2]);
  return { numbers, street, rest, direction, hasType };
}
