import type { DateOrder } from "../model/record.ts";
import { cleanText } from "./text.ts";

const DEGREES = /^([(+\-−–]?) ?(\d+(?:[.,]\d+)?(?:e[+-]?\d+)?) ?°? ?([)nsew-]?)$/i;

/** A decimal that a number holds exactly, written as JavaScript would write it. */
const SHORTEST_DECIMAL = /^-?[1-9]\d{0,2}\.\d{0,11}[1-9]$/;

/** NaN if the text is no number of degrees. */
export function parseDegrees(text: string): number {
  const plain = text ? Number(text) : Number.NaN;
  if (plain) return plain;
  const parts =
    Number.isNaN(plain) && text ? DEGREES.exec((cleanText(text) || text.trim()).normalize("NFKC")) : undefined;
  if (!parts) return text.trim() ? plain : Number.NaN;
  const isNegative = (parts[1] !== "" && parts[1] !== "+") || /[sw-]/i.test(parts[3]);
  return Number(parts[2].replace(",", ".")) * (isNegative ? -1 : 1);
}

/** `text` is what the degrees were read from. Printing a number is slow, and most are in their shortest form already. */
export function formatDegrees(degrees: number, text: string): string {
  return SHORTEST_DECIMAL.test(text) ? text : String(degrees);
}

/** How each month's name starts, in the main European languages. */
const MONTHS =
  "ja|ene|gen f[eé] m[aä]a?r|mrt|mrz a[pbv]r ma[iyg]|mei jun|juin|giu jul|juil|lug a[uog] se[pt] o[cktu] nov d[eéi]"
    .split(" ")
    .map((starts) => new RegExp(`^(${starts})`, "i"));
const WEEKDAY = /^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /i;
const TIME = String.raw`(?:[T ,]+(\d{1,2}):(\d\d)(?::(\d\d)(?:[.,]\d+)?)? ?(am|pm)? ?(?:z|utc|gmt|([+-]\d\d):?(\d\d)?)?)?$`;
const YEAR_FIRST = new RegExp(String.raw`^(\d{4})[-/.]?(\d\d|\d(?=\D))[-/.]?(\d{1,2})${TIME}`, "i");
const YEAR_LAST = new RegExp(
  String.raw`^(\d{1,2}|[a-zà-ü]{3,10})(?:st|nd|rd|th|er)?[-/. ]+(\d{1,2}|[a-zà-ü]{3,10})(?:st|nd|rd|th)?[-/., ]+(\d{4}|\d\d)${TIME}`,
  "i",
);

/** A time as ISO 8601 in UTC, or "". A date such as 01/02/2024 could be either of two days, and needs `order`. */
export function parseTime(text: string, order?: DateOrder): string {
  // A spreadsheet's date is a number of days. 25,569 of them had passed by 1970.
  if (/^[3-5]\d{4}(\.\d+)?$/.test(text)) return toIso(Math.round((Number(text) - 25_569) * 86_400) * 1000);
  // Since 1970, in seconds or in milli-, micro- or nanoseconds.
  if (/^1\d{9}(\d{3}){0,3}$/.test(text)) return toIso(Number(text.padEnd(13, "0").slice(0, 13)));
  if (/^[3-9]\d{11}$/.test(text)) return toIso(Number(text));
  const plain = /^\d{4}-/.test(text)
    ? text
    : text
        .normalize("NFKC")
        .replace(WEEKDAY, "")
        .replaceAll(" de ", " ")
        .replace(/^(\d{4}) ?[年년.] ?(\d\d?) ?[月월.] ?(\d\d?)[日일.]?/, "$1-$2-$3");
  const parts = YEAR_FIRST.exec(plain) ?? YEAR_LAST.exec(plain);
  const date =
    parts && (parts[1].length === 4 && /\d/.test(parts[1]) ? parts.slice(1, 4).map(Number) : yearLast(parts, order));
  if (!date) return "";
  const [year, month, day] = date;
  const midnight = new Date(Date.UTC(year, month - 1, day));
  if (year < 1900 || midnight.getUTCMonth() !== month - 1) return "";
  const [hour = "0", minute = "0", second = "0", half, zoneHours = "0", zoneMinutes = "0"] = parts.slice(4);
  const hours = half ? (Number(hour) % 12) + (half.toLowerCase() === "pm" ? 12 : 0) : Number(hour);
  const zone = Number(zoneHours) * 60 + Number(zoneMinutes) * (zoneHours.startsWith("-") ? -1 : 1);
  return toIso(midnight.getTime() + ((hours * 60 + Number(minute) - zone) * 60 + Number(second)) * 1000);
}

function yearLast([text, first, second, last]: RegExpExecArray, order: DateOrder | undefined): number[] | undefined {
  // As in spreadsheets and POSIX, two digits are a year from 1969 to 2068.
  const year = last.length > 2 ? last : `${last < "69" ? 20 : 19}${last}`;
  const monthNamed = (word: string): number => MONTHS.findIndex((month) => month.test(word)) + 1;
  if (monthNamed(first)) return [Number(year), monthNamed(first), Number(second)];
  if (monthNamed(second)) return [Number(year), monthNamed(second), Number(first)];
  const [a, b] = [Number(first), Number(second)];
  if (a > 12 || a === b || (b <= 12 && (order ? order === "day-first" : text[first.length] === ".")))
    return [Number(year), b, a];
  return b > 12 || order ? [Number(year), a, b] : undefined;
}

function toIso(milliseconds: number): string {
  return new Date(milliseconds).toISOString().replace(/\.\d+Z$/, "Z");
}
