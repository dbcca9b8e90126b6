import type { CellObject } from "@e965/xlsx";
import { lazyPackage } from "../base/packages.ts";
import type { CellType } from "../model/record.ts";
import { cellText } from "./flatten.ts";

/** Only its CommonJS build has the code pages that old workbooks use. */
export const sheetJs = lazyPackage<typeof import("@e965/xlsx")>("@e965/xlsx");

const DAY = 86_400_000;
const DAYS_TO_1970 = { from1900: 25_569, from1904: 24_107 };
const LITERALS = /"[^"]*"|\\.|\[[^\]]*\]|_./g;

/** A cell as a CSV of the sheet would hold it, with dates in ISO 8601 and numbers in full. */
export function sheetCellText(cell: CellObject | undefined, is1904: boolean): string {
  if (!cell || cell.t === "e" || cell.t === "z") return "";
  const { v: value, z: format } = cell;
  if (typeof value !== "number" || typeof format !== "string" || format === "General") return cellText(value);
  if (sheetJs().SSF.is_date(format)) return timeText(value, format, is1904);
  return isCode(value, format) ? shown(value, format) : cellText(value);
}

export function cellTypeOf(cell: CellObject | undefined): CellType {
  if (cell?.t !== "n") return cell?.t === "d" ? "date" : "text";
  const format = typeof cell.z === "string" ? cell.z : "General";
  return sheetJs().SSF.is_date(format) ? "date" : isCode(cell.v as number, format) ? "text" : "number";
}

function timeText(days: number, format: string, is1904: boolean): string {
  const seconds = Math.round(days * 86_400);
  if (/[dy]/i.test(format.replace(LITERALS, "")) || (days >= 1 && !/\[[hms]/i.test(format)))
    return cellText(new Date(seconds * 1000 - DAYS_TO_1970[is1904 ? "from1904" : "from1900"] * DAY));
  const parts = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60, seconds % 60];
  return parts.map((part) => String(part).padStart(2, "0")).join(":");
}

/** A postcode or a phone that is stored as a number, with a format that puts its leading zeros back. */
function isCode(value: number, format: string): boolean {
  if (!Number.isSafeInteger(value) || value < 0) return false;
  const sections = format
    .split(";")
    .map((section) => section.replace(LITERALS, (text) => (/^["\\]\+?\d/.test(text) ? "00" : "")));
  return /^["\\]?\+/.test(format) || sections.some((section) => /^[(\s]*0[0#][0#\s()/-]*$/.test(section));
}

function shown(value: number, format: string): string {
  // The library fails on many masks that have signs between their digits, so a plain mask is filled here.
  const tokens = format.includes(";") ? [] : (format.match(/"[^"]*"|\\.|\[[^\]]*\]|./g) ?? []);
  if (!tokens.length) {
    try {
      return sheetJs().SSF.format(format, value);
    } catch {
      return String(value);
    }
  }
  const digits = [...String(value)];
  const first = tokens.findIndex((token) => token === "0" || token === "#");
  return tokens.reduceRight((text, token, at) => {
    if (token !== "0" && token !== "#") return token.replace(/^\[.*|^\\|"/g, "") + text;
    return ((at === first ? digits.join("") : digits.pop()) || (token === "0" ? "0" : "")) + text;
  }, "");
}
