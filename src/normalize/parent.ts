import type { Mention } from "../model/family.ts";
import type { Profile } from "../model/record.ts";
import { type Cells, type Feeds, firstValue } from "./cells.ts";
import { cleanName, parseName } from "./name.ts";
import { cleanText } from "./text.ts";

const MAX_CHARACTERS = 500;
/** What a database writes for no parent: 0, -1, or Salesforce's empty key. */
const NO_ID = /^(-1|[0.-]+|0{15}AAA)$/;

export function readParent(cells: Cells, feeds: Feeds, country: string): Profile["parent"] {
  if (!feeds.parent_id.columns.length && !feeds.parent_name.columns.length && !feeds.parent_name.constant) return null;
  const { id, name } = cleanMention(firstValue(cells, feeds.parent_id), firstValue(cells, feeds.parent_name));
  return id || name ? { id, name, key: (name && parseName(name, country)?.key) || "" } : null;
}

/** A column of numbers with gaps in it comes out of pandas as "12.0". */
export function cleanMention(id: string, name: string): Mention {
  const code = cleanText(id).replace(/(?<=^\d+)\.0$/, "");
  const text = cleanName(name);
  return {
    id: NO_ID.test(code) ? "" : code.slice(0, MAX_CHARACTERS),
    name: NO_ID.test(text) ? "" : text.slice(0, MAX_CHARACTERS),
  };
}
