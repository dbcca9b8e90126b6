// Money as ledgers write it: "$11,629.20", "1.234,56 €", "(250.00)", "250.00-", "250.00 CR".

import { once } from "../base/collections.ts";
import type { Decimal } from "../base/decimal.ts";
import currencies from "./data/currencies.json" with { type: "json" };

export const DECIMAL_MARKS = [".", ","] as const;
export type DecimalMark = (typeof DECIMAL_MARKS)[number];

export interface Amount extends Decimal {
  /** Its code, or a sign that several currencies have, such as "$", or "". */
  readonly currency: string;
}

const MAX_LENGTH = 60;
const PARTS = /^(\D*?)([.,]?\d(?:[\d.,' ]*\d)?(?:e[+-]?\d\d?)?)(?:[.,]-{1,2}|\.(?!\d))?(\D*)$/i;
/** Groups of three, or of two before the last as in India. */
const GROUPED = /^(\d*|[1-9]\d{0,2}([.,' ])(\d{3}(\2\d{3})*|\d\d(\2\d\d)*\2\d{3}))$/;
/** One mark before three digits parts either thousands or thousandths. */
const EITHER_WAY = /^[1-9]\d{0,2}[.,]\d{3}$/;

const codes = once(() => new Set(Intl.supportedValuesOf("currency")));
const SIGNS = new Map(Object.entries(currencies.signs));
const SHARED_SIGNS = new Map(Object.entries(currencies.sharedSigns));

function partsOf(text: string): string[] | undefined {
  if (text.length > MAX_LENGTH) return undefined;
  return PARTS.exec(text.normalize("NFKC").trim().replace(/[’`]/g, "'").replace(/[−–—]/g, "-"))?.slice(1);
}

/** The decimal mark that the digits have, or that their thousands leave over. Nothing if they do not tell. */
function markShownBy(digits: string): DecimalMark | undefined {
  const last = /([.,])\d+(e.*)?$/i.exec(digits)?.[1] as DecimalMark | undefined;
  if (!last || EITHER_WAY.test(digits)) return undefined;
  return digits.indexOf(last) === digits.lastIndexOf(last) ? last : last === "." ? "," : ".";
}

/** `mark` is the decimal mark where the text does not show it. Nothing if the text is no amount. */
export function parseAmount(text: string, mark: DecimalMark): Amount | undefined {
  // The accounting format of spreadsheets shows zero as a dash.
  const [before, number, after] =
    partsOf(/^[^\d\p{L}]{0,8}[-–—]\s*\p{Sc}?$/u.test(text) ? text.replace(/[-–—]+/, "0") : text) ?? [];
  if (!number) return undefined;
  const [digits, exponent = "0"] = number.split(/e/i);
  const [whole, fraction = "", more] = digits.split(markShownBy(number) ?? mark);
  if (more !== undefined || !GROUPED.test(whole) || /\D/.test(fraction)) return undefined;
  const isBracketed = before.includes("(") && after.includes(")");
  const around = `${before} ${after.replace(/\b[cd]r\.?$/i, "")}`;
  const currency = currencyOf((isBracketed ? around.replace(/[()]/g, "") : around).replace(/[+-]/, "").trim());
  if (currency === undefined) return undefined;
  const isNegative = isBracketed || around.includes("-") || /\bcr\.?$/i.test(after);
  const scale = fraction.length - Number(exponent);
  const units = BigInt(whole.replace(/\D/g, "") + fraction + "0".repeat(Math.max(-scale, 0)));
  return { units: isNegative ? -units : units, scale: Math.max(scale, 0), currency };
}

/** "" for no text, and nothing for one that names no currency. A code goes before a sign, as in "$ CAD". */
export function currencyOf(text: string): string | undefined {
  const upper = text.toUpperCase();
  const code = upper.replace(/[\p{Sc}\s]/gu, "");
  if (!text || codes().has(code)) return code;
  const sign = upper.replace(/[.\s]/g, "");
  return SIGNS.get(sign) ?? (SHARED_SIGNS.has(sign) || /^\p{Sc}$/u.test(sign) ? sign : undefined);
}

/** Whether amounts in these may be added. "$" may stand for any dollar. */
export function areOneCurrency(a: string, b: string): boolean {
  const standsFor = (sign: string, code: string): boolean => SHARED_SIGNS.get(sign)?.split(" ").includes(code) === true;
  return !a || !b || a === b || standsFor(a, b) || standsFor(b, a);
}

/** What the amounts of one column show of their decimal mark. */
export class AmountStyle {
  private readonly shown = { ".": 0, ",": 0 };
  private doubtful: string | undefined = undefined;

  note(text: string): void {
    const digits = partsOf(text)?.[1] ?? "";
    const mark = markShownBy(digits);
    if (mark) this.shown[mark]++;
    else if (EITHER_WAY.test(digits)) this.doubtful ??= text;
  }

  get mark(): DecimalMark {
    return this.shown[","] > this.shown["."] ? "," : ".";
  }

  /** An amount that can be read in two ways, where the others do not all show one. */
  get doubt(): string | undefined {
    return this.shown["."] > 0 === this.shown[","] > 0 ? this.doubtful : undefined;
  }
}
