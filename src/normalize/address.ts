import { memoize, NONE, plus } from "../base/collections.ts";
import type { Address } from "../model/record.ts";
import streetWords from "./data/street-words.json" with { type: "json" };
import { Mark, marksOf, startsWithDigit } from "./marks.ts";
import { foldWord } from "./name-words.ts";
import { caselessSet, foldText, spellingMap, splitWords } from "./text.ts";

const TYPES = spellingMap(streetWords.types);
const DIRECTIONS = spellingMap(streetWords.directions);
const SMALL_WORDS = new Set(streetWords.smallWords);
const isCommon = caselessSet([...TYPES.keys(), ...DIRECTIONS.keys(), ...SMALL_WORDS]);
const COMPOUND = new RegExp(`^(.*?[a-z]{3})(?:${streetWords.compoundEndings.join("|")})$`);
const HOUSE_NUMBER = /^0*(\d+)[a-z]?$/;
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
const BOX = new RegExp(
  `\\b(?:${streetWords.boxes.join("|").replaceAll(" ?", "[. ]{0,2}")})[.:# ]*(?:n[or]?[. ]*)?(\\d[\\d ]{0,8}\\d|\\d)\\b`,
);
/** Stands for the street of a post box. */
const BOX_STREET = ["pobox"];
const MAX_CHARACTERS = 300;

const wordsOf = memoize((text: string): readonly string[] => splitWords(foldText(text)), 2048);

/** What the record says of its place apart from the street. A whole address repeats it. */
export interface Surroundings {
  places(): readonly string[];
  readonly postcode: string;
}

interface Segment {
  readonly numbers: readonly string[];
  readonly street: readonly string[];
  readonly rest: readonly string[];
  readonly direction: string;
  readonly hasType: boolean;
}

/** Finds the house number and street, or the post box, in an address line or a whole address. Gives null if it names only a town. */
export function parseAddress(text: string, around: Surroundings): Address | null {
  const whole = withoutPostcode(
    foldText(text.length > MAX_CHARACTERS ? text.slice(0, MAX_CHARACTERS) : text),
    around.postcode,
  );
  const box = BOX.exec(whole);
  if (!box) return parseStreet(whole, around);
  // Where there is a door too, that is the place.
  const door = parseStreet(whole.replace(BOX, ","), around);
  const numbers = [box[1].replaceAll(" ", "").replace(/^0+(?=\d)/, "")];
  const isDoor = door?.numbers.some((number) => number.length < 5 && number !== around.postcode);
  return isDoor ? door : { numbers, street: BOX_STREET, words: BOX_STREET, unit: "", direction: "" };
}

function parseStreet(whole: string, around: Surroundings): Address | null {
  const marks = marksOf(whole);
  const { folded, unit } =
    marks & (Mark.hash | Mark.slash) || MAY_HAVE_UNIT.test(whole) ? takeUnit(whole) : { folded: whole, unit: "" };
  const hasParts = marks & (Mark.comma | Mark.sign | Mark.bracket | Mark.dash) && SEGMENT_END.test(folded);
  const parts = hasParts ? folded.split(SEGMENT_END) : [folded];
  let segments: readonly Segment[] = NONE;
  let best = -1;
  for (let at = 0; at < parts.length; at++) {
    const words = splitWords(parts[at]);
    // A place's name seldom starts with a digit, and a street line usually does.
    if (!words.length || (!startsWithDigit(words[0]) && namesPlaces(words, around.places()))) continue;
    const segment = parseSegment(parts[at], words);
    if (streetLikeness(segment) > (best < 0 ? 0 : streetLikeness(segments[best]))) best = segments.length;
    segments = plus(segments, segment);
  }
  if (best < 0) return null;
  const main = segments[best];
  return {
    numbers: main.numbers.length ? main.numbers : numbersBeside(segments, best),
    street: main.street,
    words: segments.length === 1 && !main.rest.length ? main.street : wordsOfAll(segments),
    unit,
    direction: main.direction,
  };
}

function takeUnit(whole: string): { folded: string; unit: string } {
  let unit = "";
  const take = (_: string, value: string): string => {
    unit ||= value.replaceAll("-", "");
    return " ";
  };
  let folded = MAY_HAVE_UNIT.test(whole) ? whole.replace(FLOOR, " ").replace(UNIT, take) : whole;
  if (folded.includes("#")) folded = folded.replace(HASH_UNIT, take);
  if (folded.includes("/")) folded = folded.replace(LEADING_UNIT, take);
  return { folded, unit };
}

function namesPlaces(words: readonly string[], places: readonly string[]): boolean {
  return words.every((word) => places.some((place) => place !== "" && wordsOf(place).includes(word)));
}

function streetLikeness({ street, hasType, numbers }: Segment): number {
  return street.length ? 1 + (hasType ? 2 : 0) + (numbers.length ? 1 : 0) : 0;
}

/** "Via Guelfa, 74" and "3, rue Paillet" keep the number in a part of its own. */
function numbersBeside(segments: readonly Segment[], at: number): readonly string[] {
  const isNumber = (other: number): boolean =>
    other >= 0 && other < segments.length && segments[other].numbers.length > 0 && !segments[other].street.length;
  return isNumber(at + 1) ? segments[at + 1].numbers : isNumber(at - 1) ? segments[at - 1].numbers : NONE;
}

function wordsOfAll(segments: readonly Segment[]): string[] {
  const words: string[] = [];
  for (const { street, rest } of segments) words.push(...street, ...rest);
  return words;
}

function withoutPostcode(folded: string, postcode: string): string {
  const code = postcode.length >= 4 ? postcode.toLowerCase() : "";
  const at = code && folded.includes(code) ? folded.lastIndexOf(code) : -1;
  if (at <= 0 || /\w/.test(folded[at - 1])) return folded;
  return `${folded.slice(0, at)},${folded.slice(at + postcode.length).replace(/^-\d{4}/, "")}`;
}

function houseNumberOf(word: string): string {
  if (!startsWithDigit(word)) return "";
  return word[0] !== "0" && marksOf(word) === Mark.digit ? word : (HOUSE_NUMBER.exec(word)?.[1] ?? "");
}

function parseSegment(text: string, words: readonly string[]): Segment {
  let numbers: readonly string[] = NONE;
  let street: readonly string[] = NONE;
  let rest: readonly string[] = NONE;
  let commonWord = "";
  let direction = "";
  let hasType = false;
  let afterNumber = false;
  // In "187 Clarendon Street Melbourne 3205" the street ends at its type.
  let isClosed = false;
  for (let at = 0; at < words.length; at++) {
    const word = words[at];
    const number = houseNumberOf(word);
    if (number) {
      // In "1829 Highway 190" the second number is the road's name.
      if (!numbers.length || afterNumber) numbers = plus(numbers, number);
      else if (!isClosed || !street.length) street = plus(street, number);
    } else if (!isCommon(word)) {
      const compound = word.length > 5 ? COMPOUND.exec(word) : null;
      const stem = foldWord(compound ? compound[1] : word).replace(/^1st$/, "1");
      hasType ||= compound !== null;
      if (isClosed) rest = plus(rest, stem);
      else street = plus(street, stem);
    } else if (DIRECTIONS.has(word)) {
      if (!rest.length) direction += DIRECTIONS.get(word);
      commonWord ||= direction;
    } else if (TYPES.has(word)) {
      commonWord ||= TYPES.get(word) as string;
      hasType = true;
      isClosed ||= street.length > 0 && word !== "saint";
    }
    afterNumber = number !== "" && numbers[numbers.length - 1] === number;
  }
  // "12 North Street" and "4 Court Street" have no other words to be known by.
  if (!street.length && hasType && numbers.length) street = [commonWord];
  const range = numbers.length > 1 ? NUMBER_RANGE.exec(text) : null;
  return { numbers: range ? plus(numbers, range[1] + range[2]) : numbers, street, rest, direction, hasType };
}
