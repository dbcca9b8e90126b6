import {
  type CountryCode,
  getCountryCallingCode,
  isSupportedCountry,
  parsePhoneNumberFromString,
} from "libphonenumber-js";
import type { Phone } from "../model/record.ts";

export interface ParsedPhone extends Phone {
  /** E.164, or the bare digits where no country can be told. */
  readonly text: string;
}

export const PHONE_SEPARATORS = /[|;,]|\s(?:or|\/)\s(?=[+(\d][\d ().-]{8})|(?<=\d{7})\/(?=[+\d]{7})|(?<=\d{4}) (?=\+)/;

const EXTENSION = /(?<=\d\)?)\s*\(?(?:ext|extension|x|poste|ramal|int|#)\.?:?\s*\d{1,6}\)?$/i;
const NORTH_AMERICAN = /^1?([2-9]\d{2}[2-9]\d{6})$/;
/** These countries have no trunk prefix but 0 and no carrier code but 18…, so what follows the calling code is the number. */
const PLAIN_INTERNATIONAL = /^(3[1-49]|4[13-9]|6[14]|91)(?!0|18)(\d{7,12})$/;
const KEYPAD = "22233344455566677778889999";

/** `country` is where the record is, or "". It reads numbers that have no country code. */
export function parsePhone(raw: string, country: string): ParsedPhone | null {
  const text = dialVanityLetters(
    raw
      .slice(0, 60)
      .replace(EXTENSION, "")
      .replace(/(?<=^\+?\d+)\.0$/, ""),
  );
  const digits = text.replace(/\(0\)/, text.includes("+") ? "" : "0").replace(/\D+/g, "");
  if (digits.length < 7 || digits.length > 17 || isPlaceholder(digits)) return null;
  const hasPlus = /^\D*\+/.test(text);
  const home = isSupportedCountry(country) ? country : undefined;

  // Most numbers in most files are North American, and need none of the library's slower work.
  const northAmerican = NORTH_AMERICAN.exec(digits);
  if (northAmerican && (hasPlus ? digits.length === 11 : home === "US" || home === "CA")) {
    return international("1", northAmerican[1]);
  }
  const plain = hasPlus && PLAIN_INTERNATIONAL.exec(digits);
  if (plain) return international(plain[1], plain[2]);
  return readWithLibrary(digits, hasPlus, home) ?? { text: digits, callingCode: "", key: keyOf(digits) };
}

function readWithLibrary(digits: string, hasPlus: boolean, home: CountryCode | undefined): ParsedPhone | undefined {
  const abroad = `+${digits.replace(/^00/, "")}`;
  const readings: [string, CountryCode | undefined][] = [];
  if (hasPlus || digits.startsWith("00")) readings.push([abroad, undefined]);
  else {
    // A lost plus is common. With no country, ten digits or fewer are as likely a national number.
    const lostPlus = digits[0] !== "0" && digits.length > 10;
    const startsAtHome = home !== undefined && digits.startsWith(getCountryCallingCode(home));
    if (lostPlus && startsAtHome) readings.push([abroad, undefined]);
    if (home) readings.push([digits, home]);
    if (lostPlus && !startsAtHome) readings.push([abroad, undefined]);
  }
  let possible: ParsedPhone | undefined;
  for (const [text, country] of readings) {
    const number = parsePhoneNumberFromString(text, { defaultCountry: country, extract: false });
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
  return national.replace(/^0+/, "").slice(-9);
}

/** `0000000000`, `+1 999 999 9999` and `123-456-7890` are what people type to get past a form. */
function isPlaceholder(digits: string): boolean {
  return /^\d{0,3}(\d)\1{7,}$|^(\d)\2+$|0{7}$|^[01]?1234567|^9876543210$/.test(digits);
}

function dialVanityLetters(text: string): string {
  if (!/^\+?1?[ (.-]*8\d\d[ ).-]+[\dA-Z.-]*[A-Z][\dA-Z.-]*$/.test(text)) return text;
  return text.replace(/[A-Z]/g, (letter) => KEYPAD[letter.charCodeAt(0) - 65]);
}
