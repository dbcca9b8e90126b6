import type { CountryCode, E164Number } from "libphonenumber-js";
import { once } from "../base/collections.ts";
import { lazyPackage } from "../base/packages.ts";
import type { Phone } from "../model/record.ts";
import { isDigit, Mark, marksOf } from "./marks.ts";

export interface ParsedPhone extends Phone {
  /** E.164, or the bare digits where no country can be told. */
  readonly text: string;
}

const EXTENSION = /(?<=\d\)?)\s*\(?(?:ext|extension|x|poste|ramal|int|#)\.?:?\s*\d{1,6}\)?$/i;
const NORTH_AMERICAN = /^1?[2-9]\d{2}[2-9]\d{6}$/;
/** After these starts, a trunk prefix or a carrier code may have to be taken out, which is left to the library. */
const MAY_HAVE_PREFIX = /^(11|78|26|29|35[28]|37[058]|423|4418|506|54|5590|6118|672|692|861|993)/;
const MAX_CHARACTERS = 60;
const KEYPAD = "22233344455566677778889999";

const library = lazyPackage<typeof import("libphonenumber-js")>("libphonenumber-js");

const callingCodes = once(() => {
  const { getCountries, getCountryCallingCode } = library();
  const byCountry = new Map<string, string>(getCountries().map((country) => [country, getCountryCallingCode(country)]));
  return { byCountry, all: new Set(byCountry.values()) };
});

/** `country` is where the record is, or "". It reads numbers that have no country code. */
export function parsePhone(raw: string, country: string): ParsedPhone | null {
  const marks = marksOf(raw);
  const isPlain = raw.length <= MAX_CHARACTERS && !(marks & (Mark.letter | Mark.hash | Mark.dot));
  const text = isPlain ? raw : dialledPart(raw);
  const hasTrunk = marks & Mark.bracket && text.includes("(0)") && text.includes("+");
  const digits = digitsOf(hasTrunk ? text.replace("(0)", "") : text);
  if (digits.length < 7 || digits.length > 17 || isPlaceholder(digits)) return null;
  const hasPlus = (marks & Mark.plus) !== 0 && /^\D*\+/.test(text);

  // Most numbers in most files are North American, and need none of the library's slower work.
  if ((hasPlus ? digits.length === 11 : country === "US" || country === "CA") && NORTH_AMERICAN.test(digits))
    return international("1", digits.slice(-10));

  const home = callingCodes().byCountry.has(country) ? (country as CountryCode) : undefined;
  return (
    readPlain(digits, hasPlus, home) ??
    readWithLibrary(digits, hasPlus, home) ?? { text: digits, callingCode: "", key: keyOf(digits) }
  );
}

/** Whether it has as many digits as a number of its country can. One with no country may have any. */
export function isPossiblePhone({ text, callingCode }: ParsedPhone): boolean {
  return !callingCode || library().isPossiblePhoneNumber(text);
}

function dialledPart(raw: string): string {
  const number = raw.slice(0, MAX_CHARACTERS).replace(EXTENSION, "");
  return dialVanityLetters(number.endsWith(".0") ? number.replace(/(?<=^\+?\d+)\.0$/, "") : number);
}

function digitsOf(text: string): string {
  let digits = "";
  for (let at = 0, start = 0; at <= text.length; at++) {
    if (at < text.length && isDigit(text.charCodeAt(at))) continue;
    if (at > start) digits += text.slice(start, at);
    start = at + 1;
  }
  return digits;
}

/** A calling code and the national number, with nothing between. These need none of the library's slow parser. */
function readPlain(digits: string, hasPlus: boolean, home: CountryCode | undefined): ParsedPhone | undefined {
  const { all, byCountry } = callingCodes();
  let length = 1;
  while (length <= 3 && !all.has(digits.slice(0, length))) length++;
  if (length > 3 || digits[length] === "0" || MAY_HAVE_PREFIX.test(digits)) return undefined;
  const phone = international(digits.slice(0, length), digits.slice(length));
  if (hasPlus) return phone;
  const isAtHome = !home || byCountry.get(home) === phone.callingCode;
  return hasLostPlus(digits) && isAtHome && new (library().PhoneNumber)(phone.text as E164Number).isValid()
    ? phone
    : undefined;
}

/** A lost plus is common. With no country, ten digits or fewer are as likely a national number. */
function hasLostPlus(digits: string): boolean {
  return digits[0] !== "0" && digits.length > 10;
}

function readWithLibrary(digits: string, hasPlus: boolean, home: CountryCode | undefined): ParsedPhone | undefined {
  const abroad = `+${digits.replace(/^00/, "")}`;
  const readings: [string, CountryCode | undefined][] = [];
  if (hasPlus || digits.startsWith("00")) readings.push([abroad, undefined]);
  else {
    const lostPlus = hasLostPlus(digits);
    const startsAtHome = home !== undefined && digits.startsWith(callingCodes().byCountry.get(home) as string);
    if (lostPlus && startsAtHome) readings.push([abroad, undefined]);
    if (home) readings.push([digits, home]);
    if (lostPlus && !startsAtHome) readings.push([abroad, undefined]);
  }
  let possible: ParsedPhone | undefined;
  for (const [text, country] of readings) {
    const number = library().parsePhoneNumberFromString(text, { defaultCountry: country, extract: false });
    if (!number) continue;
    const phone = international(number.countryCallingCode, number.nationalNumber);
    if (hasPlus || number.isValid()) return phone;
    if (country && number.isPossible() && digits.length > 7) possible = phone;
  }
  return possible;
}

function international(callingCode: string, national: string): ParsedPhone {
  return { text: `+${callingCode}${national}`, callingCode, key: keyOf(national) };
}

function keyOf(national: string): string {
  return (national[0] === "0" ? national.replace(/^0+/, "") : national).slice(-9);
}

/** `0000000000`, `+1 999 999 9999` and `123-456-7890` are what people type to get past a form. */
function isPlaceholder(digits: string): boolean {
  return /^\d{0,3}(\d)\1{7,}$|^(\d)\2+$|0{7}$|^[01]?1234567|^9876543210$/.test(digits);
}

function dialVanityLetters(text: string): string {
  if (!/^\+?1?[ (.-]*8\d\d[ ).-]+[\dA-Z.-]*[A-Z][\dA-Z.-]*$/.test(text)) return text;
  return text.replace(/[A-Z]/g, (letter) => KEYPAD[letter.charCodeAt(0) - 65]);
}
