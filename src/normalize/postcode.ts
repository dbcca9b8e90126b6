import { Mark, marksOf } from "./marks.ts";

/** How many digits a postcode has, in the countries where it can start with a zero that spreadsheets drop. */
const DIGITS: Record<string, number> = { US: 5, DE: 5, FR: 5, IT: 5, ES: 5, MX: 5, FI: 5, TR: 5, MY: 5, AU: 4, NO: 4 };

/** A postcode as it is shown, or "". */
export function cleanPostcode(text: string, country: string): string {
  if (!text) return "";
  const code =
    marksOf(text) & (Mark.letter | Mark.foreign | Mark.dot | Mark.comma)
      ? text.toUpperCase().replace(/[.,]0$/, "")
      : text;
  if (code.length > 12 || !/[1-9]/.test(code) || code === "99999") return "";
  if (!/^\d+$/.test(code)) return country === "US" && /^\d{3,4}-\d{4}$/.test(code) ? code.padStart(10, "0") : code;
  if (country === "US" && code.length >= 7 && code.length <= 9) return code.padStart(9, "0").replace(/^\d{5}/, "$&-");
  return code.length >= 3 ? code.padStart(DIGITS[country] ?? 0, "0") : code;
}

/** A postcode as it is compared: without spaces, leading zeros or the four extra digits of ZIP+4. */
export function postcodeKey(postcode: string): string {
  if (marksOf(postcode) === Mark.digit && postcode.length < 9 && postcode[0] !== "0") return postcode;
  return postcode
    .replace(/^(\d{5})[- ]?\d{4}$/, "$1")
    .replace(/[^A-Z0-9]+/g, "")
    .replace(/^0+/, "");
}

const IN_ADDRESS = [
  /\b[A-Z]\d[A-Z] ?\d[A-Z]\d\b/i,
  /\b[A-Z]{1,2}\d[A-Z\d]? \d[A-Z]{2}\b/i,
  /(?<=, [A-Za-z ]{2,20},? )\d{5}(-\d{4})?(?=,|$)/,
  /(?<=, )\d{5}(?= \p{L}[^\d,]*(,|$))/u,
];

/** The postcode inside a whole address, or "". */
export function findPostcode(address: string): string {
  if (!address.includes(",")) return "";
  for (const pattern of IN_ADDRESS) {
    const found = pattern.exec(address);
    if (found) return found[0];
  }
  return "";
}
