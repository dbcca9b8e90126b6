// Tells what a registration number is, by its column's name, its country, its shape and its check digit.

import { memoize, NONE, once } from "../base/collections.ts";
import { lazyPackage } from "../base/packages.ts";
import type { Registration } from "../model/record.ts";
import { parseCountry } from "./country.ts";
import table from "./data/registrations.json" with { type: "json" };
import { squash } from "./text.ts";

interface Hint {
  readonly scheme: string;
  readonly country?: string;
}

interface Format extends Hint {
  /** Its groups are `number`, `branch` or `state`, `register`, and `series`: letters that are part of the number. */
  readonly shape: RegExp;
  /** Needed where nothing but the shape speaks for the format, since other numbers have that shape too. */
  readonly check?: string;
}

const NO_HINT: Hint = { scheme: "" };
const PLACEHOLDERS = new Set(table.placeholders.split(" "));
const VAT_PREFIXES = new Set(table.vatPrefixes.split(" "));
const COUNTRY_OF_PREFIX: Record<string, string> = { EL: "GR", XI: "GB" };
const LABEL = new RegExp(
  `^(${table.labels.replaceAll(".", "\\.").replaceAll(", ", "|")})(?: ?(?:no|nr|id|number))?[\\s.:#]+`,
  "i",
);
const WRITTEN_AS: readonly (readonly [RegExp, Hint])[] = [
  [/^\d\d-\d{7}$/, { scheme: "tax", country: "US" }],
  [/^\d\d-\d{3}-\d{4}$/, { scheme: "duns" }],
  [/^\d\d\.\d{3}\.\d{3}\/\d{4}-\d\d$/, { scheme: "company", country: "BR" }],
];

/** One body gives out these for the whole world. */
export function isWorldwide(scheme: string): boolean {
  return scheme === "lei" || scheme === "duns" || scheme === "cik" || scheme === "uei" || scheme === "cage";
}

const formats = once(() => {
  const compile = (list: readonly (Hint & { shape: string })[], country?: string): Format[] =>
    list.map((format) => ({ country, ...format, shape: new RegExp(`^(?:${format.shape})$`) }));
  return {
    anywhere: compile(table.anywhere),
    withoutCountry: compile(table.withoutCountry),
    countries: new Map(Object.entries(table.countries).map(([country, list]) => [country, compile(list, country)])),
  };
});

const hintOf = memoize((header): Hint => {
  const name = squash(header);
  return table.headers.find((hint) => new RegExp(hint.header).test(name)) ?? NO_HINT;
}, 64);

const checkerOf = memoize(
  (check) => lazyPackage<{ validate(code: string): { isValid: boolean } }>(`stdnum/lib/cjs/${check}.js`),
  64,
);

/** A registration number as it is shown: without punctuation, or "" if it is too short or too plain to be one. */
export function cleanRegistration(text: string): string {
  const code = squash(text.replace(/\.0$/, "")).toUpperCase();
  return code.length >= 4 && code.length <= 60 && !isPlaceholder(code) ? code : "";
}

function isPlaceholder(code: string): boolean {
  return (
    PLACEHOLDERS.has(code) ||
    !/[1-9]/.test(code) ||
    /^([A-Z]{2,3})?((\d)\3{5,}|(?:9{8,}|1{8,})[\dA-Z]{1,2}|123456789\d*)$|^(\d)\4+$/.test(code)
  );
}

/** `jurisdiction` is a code such as US-DE, and `authority` one of GLEIF's. They hold for a company's number, not its taxes'. */
export function parseRegistration(
  text: string,
  header: string,
  country: string,
  [jurisdiction = "", authority = ""]: readonly string[] = NONE,
): Registration | undefined {
  const found = parseNumber(text, header, country);
  if ((!jurisdiction && !authority) || !found || !["", "company"].includes(hintOf(header).scheme)) return found;
  const [, home = "", state = ""] = /^([A-Z]{2})(?:[-_](\w{1,3}))?$/.exec(jurisdiction.toUpperCase()) ?? [];
  const own = (home && parseNumber(text, header, parseCountry(home) || home)) || found;
  // These two codes say that the register is not known.
  const office = /^RA(?!9{6}|8{6})\d{6}$/.test(authority) ? authority : "";
  const isOfCompany = ["", "company"].includes(own.scheme) && (state || office);
  return isOfCompany ? { ...own, register: [own.register, state, office].join("/") } : own;
}

/** `country` is the record's, which a number that names its own country overrules. */
function parseNumber(text: string, header: string, country: string): Registration | undefined {
  const label = LABEL.exec(text);
  const bare = label ? text.slice(label[0].length) : text;
  const code = cleanRegistration(bare);
  if (!code) return undefined;
  const labelled = label ? hintOf(label[1]) : NO_HINT;
  const written = WRITTEN_AS.find(([shape]) => shape.test(bare))?.[1] ?? NO_HINT;
  const hint = [labelled, hintOf(header), written].find((given) => given !== NO_HINT) ?? NO_HINT;
  if (isWorldwide(hint.scheme)) return plain(code, hint.scheme, "");
  const home = hint.country ?? country;
  const { anywhere, withoutCountry, countries } = formats();
  return (
    byFormat(code, anywhere, false) ??
    byVatPrefix(code) ??
    byFormat(code, home ? (countries.get(home) ?? []) : withoutCountry, home !== "" && hint !== NO_HINT) ??
    plain(home && code.startsWith(home) ? code.slice(2) : code, hint.scheme, home)
  );
}

function byVatPrefix(code: string): Registration | undefined {
  const prefix = code.slice(0, 2);
  // A shorter one is a company number of Northern Ireland or Newfoundland.
  if (!VAT_PREFIXES.has(prefix) || (code.length < 10 && prefix !== "RO")) return undefined;
  return byFormat(code.slice(2), formats().countries.get(COUNTRY_OF_PREFIX[prefix] ?? prefix) ?? [], true);
}

function byFormat(code: string, candidates: readonly Format[], isTrusted: boolean): Registration | undefined {
  for (const { scheme, country = "", shape, check } of candidates) {
    const parts = shape.exec(code)?.groups;
    if (!parts || (check && !isTrusted && !passes(check, code))) continue;
    const { number, series = "", branch = "", state = "", register = "" } = parts;
    return { scheme, country, number: series + number.replace(/^0+/, ""), branch: branch || state, register };
  }
  return undefined;
}

function plain(code: string, scheme: string, country: string): Registration {
  return { scheme, country, number: code.replace(/^0+/, ""), branch: "", register: "" };
}

function passes(check: string, code: string): boolean {
  if (check !== "lei") return checkerOf(check)().validate(code).isValid;
  // ISO 7064: with letters as numbers from 10, the remainder by 97 is 1.
  return BigInt(code.replace(/[A-Z]/g, (letter) => String(Number.parseInt(letter, 36)))) % 97n === 1n;
}
