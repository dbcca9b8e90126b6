import { compareText, groupBy } from "../base/collections.ts";
import { hasCharacters, squash } from "../normalize/text.ts";
import { polishOf } from "./offers.ts";

export interface NamedCompany {
  readonly name: string;
  readonly records: number;
}

/** The share of the companies whose names must start with a stem, and the share of those that must go on alike to lengthen it. */
const LEAST_SHARE = { first: 1 / 3, further: 0.85 };
const LOOSE_ENDS = /[\s,&+(|/:–-]+$|\s(?:of|and|the|de|di|du|und|et|for)$/i;
const CHARACTER = String.raw`\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}ー`;
const PIECE = new RegExp(String.raw`(?:[${CHARACTER}]|[^\s${CHARACTER}-]+)[\s-]*`, "gu");
const LEADING_FORM = /^(?:株式会社|有限会社|合同会社|\(株\)|（株）|㈱|주식회사|\(주\))\s*/;

/** `head` is the name of the company at its top, where one is stated. Else it is the longest start that most names have. */
export function nameFamily(companies: readonly NamedCompany[], head: string): string {
  if (head) return head;
  const named = companies
    .filter(({ name }) => name)
    .sort((a, b) => b.records - a.records || a.name.length - b.name.length || compareText(a.name, b.name));
  let starting = named.map(({ name }) => piecesOf(name.replace(LEADING_FORM, "")));
  let stem = "";
  for (let at = 0; ; at++) {
    const longer = starting.filter((pieces) => at < pieces.length);
    const groups = groupBy(longer, (pieces) => (hasCharacters(pieces[at]) ? pieces[at] : squash(pieces[at])));
    const least = Math.max(2, starting.length * LEAST_SHARE[at ? "further" : "first"]);
    starting = [...groups.values()].reduce((most, alike) => (alike.length > most.length ? alike : most), []);
    if (starting.length < least) break;
    const spellings = starting.map((pieces) => pieces.slice(0, at + 1).join(""));
    stem = spellings.reduce((best, text) => (polishOf(text) > polishOf(best) ? text : best));
  }
  const trimmed = stem.trim().replace(LOOSE_ENDS, "").replace(LOOSE_ENDS, "");
  return trimmed.length > 1 && !/^the$/i.test(trimmed) ? trimmed : (named[0]?.name ?? "");
}

/** Words with the spaces and hyphens after them, or single characters. */
function piecesOf(name: string): string[] {
  return name.match(PIECE) ?? [];
}
