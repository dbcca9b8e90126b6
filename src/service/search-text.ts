import { LIST_SEPARATOR, type Values } from "../model/fields.ts";
import { parseName } from "../normalize/name.ts";
import { dropUmlautSpelling, foldText, splitWords } from "../normalize/text.ts";
import type { SearchText } from "../store/search-index.ts";

/** Names and queries are folded alike, so accents, apostrophes and scripts do not matter. */
export function searchWords(text: string): string[] {
  return splitWords(foldText(text)).map(dropUmlautSpelling);
}

export function searchTextOf({ name = "", legal_name = "", other_names = "", website = "" }: Values): SearchText {
  const words = searchWords(name);
  const labels = website.split(LIST_SEPARATOR).map((domain) => domain.split(".")[0].replaceAll("-", ""));
  const aliases = searchWords(`${legal_name} ${other_names} ${labels.join(" ")} ${parseName(name)?.key ?? ""}`);
  return { name: words.join(" "), aliases: [...new Set(aliases)].filter((word) => !words.includes(word)).join(" ") };
}
