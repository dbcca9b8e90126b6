import { AT, type FieldList, LIST_SEPARATOR } from "../../model/fields.ts";
import type { Node } from "../../model/record.ts";
import { type SearchText, toSearchText } from "../../model/search-text.ts";
import { parseName } from "../../normalize/name.ts";
import { dropUmlautSpelling, foldText, hasCharacters, runTogether, splitWords } from "../../normalize/text.ts";

const MAX_ALIAS_CHARACTERS = 10_000;

/** Names and queries are folded alike, so accents, apostrophes and scripts do not matter. */
export function searchWords(text: string): string[] {
  const words = splitWords(foldText(text));
  for (let at = 0; at < words.length; at++) words[at] = dropUmlautSpelling(words[at]);
  return words;
}

/** `nodes` are the company's records, of which one has usually parsed its name already. */
export function searchTextOf(fields: FieldList, nodes: readonly Node[] = []): SearchText {
  const name = fields[AT.name];
  const website = fields[AT.website];
  const words = searchWords(name);
  const seen = words.slice();
  const add = (text: string): void => {
    if (!text) return;
    const found = searchWords(text);
    for (let at = 0; at < found.length; at++) if (!seen.includes(found[at])) seen.push(found[at]);
  };
  add(fields[AT.legal_name].slice(0, MAX_ALIAS_CHARACTERS));
  add(fields[AT.other_names].slice(0, MAX_ALIAS_CHARACTERS));
  if (website.includes(LIST_SEPARATOR)) website.split(LIST_SEPARATOR).map(labelOf).forEach(add);
  else add(labelOf(website));
  const namer = nodes.length === 1 ? nodes[0] : nodes.find((node) => node.fields[AT.name] === name);
  const { key = "", words: own = [] } = namer?.profile.names[0] ?? parseName(name) ?? {};
  add(/[^a-z\d]/.test(key) ? runTogether(searchWords(key)) : key);
  if (own.length > 2 && !hasCharacters(key)) add(acronymTerm(own.map((word) => word[0]).join("")));
  return toSearchText(words, seen.slice(words.length));
}

/** The term under which a name is found by its initials. No word starts so. */
export function acronymTerm(letters: string): string {
  return `0x${letters}`;
}

function labelOf(domain: string): string {
  const label = domain.includes(".") ? domain.slice(0, domain.indexOf(".")) : domain;
  return label.includes("-") ? label.replaceAll("-", "") : label;
}
